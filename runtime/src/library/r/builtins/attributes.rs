//! Lengths, names, dimensions, classes and other attributes.

use super::toolkit::*;
use crate::library::r::language::{dispatch, extraction, operators::retyped, scope};

pub static BUILTINS: &[Declaration] = &[
    builtin!("length", ["x"], |vm, call| Ok(Value::Int(own_length(vm, call.x()?) as i64))),
    builtin!(".has", ["x", "name"], |vm, call| {
        let name = call.named::<2>()[1].text()?;
        Ok(match call.x()? {
            Value::List(list) => list.position_of(name).is_some(),
            Value::Environment(it) => scope::own_variable(vm, it, name)?.is_some(),
            _ => return Err(call.first().unsupported()),
        }
        .into())
    }),
    builtin!("nrow", ["x"], |vm, call| Ok(extent(vm, call, 0)?.typed(Type::Integer))),
    builtin!("ncol", ["x"], |vm, call| Ok(extent(vm, call, 1)?.typed(Type::Integer))),
    // These three give doubles, as their forms promise. The frontend uses them where it can.
    builtin!(".length", ["x"], |vm, call| length(vm, call.x()?).map(|it| Value::Number(it as f64)))
        .form(Form::Length),
    builtin!(".nrow", ["x"], |vm, call| extent(vm, call, 0)).form(Form::Rows),
    builtin!(".ncol", ["x"], |vm, call| extent(vm, call, 1)).form(Form::Columns),
    builtin!("lengths", ["x", "use.names"], |vm, call| {
        let lengths = Value::of(vm, call.x()?)?
            .iter()
            .map(|it| length(vm, it))
            .collect::<Result<Vec<_>>>()?;
        if call.named::<2>()[1].flag_or(true)? {
            integers(lengths).laid_out_as(call.x()?)
        } else {
            Ok(integers(lengths))
        }
    }),
    builtin!("length<-", ["x", "value"], |_, call| {
        let (x, length) = (call.x()?, call.named::<2>()[1]);
        if length.value()?.size() != 1 {
            return Err(length.invalid());
        }
        let length = length.count()?;
        let mut resized = if x.is_nil() && length > 0 { list(Vec::new()) } else { x.clone() }
            .select(&memory::collect(0..length)?)?;
        if let Some(names) = x.names() {
            resized.set_names(
                (0..length).map(|at| names.get(at).cloned().unwrap_or(Some("".into()))).collect(),
            )?;
        }
        Ok(resized)
    }),
    builtin!("names", ["x"], |vm, call| Ok(match call.x()? {
        Value::Environment(environment) =>
            Value::vector(scope::listed(vm, environment, true, false)),
        x => x.attribute("names"),
    })),
    builtin!("dim", ["x"], |_, call| Ok(call.x()?.attribute("dim"))),
    builtin!("dimnames", ["x"], |_, call| Ok(call.x()?.attribute("dimnames"))),
    builtin!("levels", ["x"], |_, call| Ok(call.x()?.attribute("levels"))),
    builtin!("class", ["x"], |_, call| Ok(call.x()?.class())),
    builtin!(".class2", ["x"], |_, call| Ok(strings(
        dispatch::classes(call.x()?).iter().map(|it| &**it)
    ))),
    builtin!("oldClass", ["x"], |_, call| Ok(call.x()?.attribute("class"))),
    builtin!("names<-", ["x", "value"], |vm, call| replaced(vm, call, "names")),
    builtin!("dimnames<-", ["x", "value"], |vm, call| replaced(vm, call, "dimnames")),
    builtin!("oldClass<-", ["x", "value"], |vm, call| replaced(vm, call, "class")),
    builtin!("setNames", ["object", "nm"], |vm, call| {
        let [object, names] = call.named();
        set(vm, object.given().map_or(names.value(), Ok)?.clone(), "names", names.value()?)
    }),
    builtin!("dim<-", ["x", "value"], |vm, call| replaced(vm, call, "dim")?
        .with("dimnames", Value::Nil)?
        .with("names", Value::Nil)),
    builtin!("class<-", ["x", "value"], set_class),
    // A time series is refused, unless it is one that the library makes.
    builtin!(".series", ["x"], |_, call| {
        let span = Value::vector(vec![1.0, call.x()?.size() as f64, 1.0]);
        call.x()?.bare()?.with("tsp", span)?.with("class", "ts".into())
    }),
    builtin!("unclass", ["x"], |_, call| call.x()?.clone().with("class", Value::Nil)),
    builtin!("unname", ["obj", "force"], |_, call| call
        .x()?
        .clone()
        .with("names", Value::Nil)?
        .with("dimnames", Value::Nil)),
    builtin!("drop", ["x"], |_, call| extraction::dropped(call.x()?.clone())),
    builtin!("attr", ["x", "which", "exact"], |_, call| {
        let [x, which, exact] = call.named();
        let (mut all, which) = (x.value()?.all_attributes(), which.text()?);
        all.retain(|it| it.0.starts_with(which));
        Ok(if all.len() == 1 && !exact.flag()? {
            all.remove(0).1
        } else {
            x.value()?.attribute(which)
        })
    }),
    builtin!("attr<-", ["x", "which", "value"], |vm, call| {
        let [x, which, value] = call.named();
        set(vm, x.value()?.clone(), which.text()?, value.value()?)
    }),
    builtin!("attributes", ["x"], |_, call| {
        let (names, values): (Vec<Str>, Vec<Value>) =
            call.x()?.all_attributes().into_iter().map(|it| (Some(it.0), it.1)).unzip();
        Ok(if values.is_empty() { Value::Nil } else { named_list(values, &names) })
    }),
    builtin!("attributes<-", ["x", "value"], |vm, call| {
        let value = call.named::<2>()[1].value()?;
        set_all(vm, call.x()?.bare()?, &Value::own(value), value.names().unwrap_or(&[]))
    }),
    builtin!("structure", [".Data", "..."], |vm, call| {
        let (values, names) = call.rest()?;
        set_all(vm, call.x()?.clone(), values, names)
    }),
    builtin!("inherits", ["x", "what", "which"], |vm, call| {
        let [x, what, which] = call.named();
        let (class, what) = (x.value()?.class(), what.texts(vm)?);
        let mut places = what
            .iter()
            .map(|it| Str::own(&class).iter().position(|own| own == it).map_or(0, |at| at + 1));
        Ok(if which.flag()? { integers(places) } else { places.any(|at| at > 0).into() })
    }),
];

/// The length of a value, as its method gives it if it has one.
pub fn length(vm: &mut Vm, x: &Value) -> Result<usize> {
    match dispatch::method(vm, "length", x) {
        Some(method) => {
            let length = calling::call(vm, &method, [x.clone()])?;
            Ok(f64::of(vm, &length)?.first().map_or(0, |&it| it as usize))
        }
        None => Ok(own_length(vm, x)),
    }
}

#[inline]
fn own_length(vm: &Vm, x: &Value) -> usize {
    match x {
        Value::Environment(it) if it.is_global() => scope::listed(vm, it, true, false).len(),
        _ => x.size(),
    }
}

fn extent(vm: &mut Vm, call: Call, dimension: usize) -> Result<Value> {
    let dim = match dispatch::method(vm, "dim", call.x()?) {
        Some(method) => calling::call(vm, &method, [call.x()?.clone()])?,
        None => call.x()?.attribute("dim"),
    };
    Ok(dim.item(dimension).widened())
}

fn replaced(vm: &mut Vm, call: Call, name: &str) -> Result<Value> {
    set(vm, call.x()?.clone(), name, call.named::<2>()[1].value()?)
}

fn set_class(vm: &mut Vm, call: Call) -> Result<Value> {
    let (x, class) = (call.x()?.clone(), call.named::<2>()[1].value()?);
    let basic =
        [Type::Logical, Type::Integer, Type::Double, Type::Character, Type::List, Type::Function];
    match basic.into_iter().find(|it| class.as_str() == Some(it.class())) {
        Some(Type::Double) if x.type_of() == Type::Integer => x.with("class", Value::Nil),
        Some(of) => retyped(vm, &x.with("class", Value::Nil)?, of),
        None if matches!(class.as_str(), Some("matrix" | "array")) && x.dim().is_some() => {
            x.with("class", Value::Nil)
        }
        None => set(vm, x, "class", class),
    }
}

fn set_all(vm: &mut Vm, mut x: Value, values: &[Value], names: &[Str]) -> Result<Value> {
    if names.len() != values.len() {
        return Err(fail("attributes must be named"));
    }
    for is_dim in [true, false] {
        for (name, value) in names.iter().flatten().zip(values) {
            let name = match &**name {
                ".Dim" => "dim",
                ".Dimnames" => "dimnames",
                ".Names" => "names",
                ".Label" => "levels",
                name => name,
            };
            if (name == "dim") == is_dim {
                x = set(vm, x, name, value)?;
            }
        }
    }
    Ok(x)
}

/// `x` with an attribute, which is checked and converted as R does.
pub fn set(vm: &mut Vm, x: Value, name: &str, value: &Value) -> Result<Value> {
    if let Value::Environment(environment) = &x {
        vm.collector.track(&environment.attributes);
    }
    let is_line = x.dim().is_some_and(|dim| dim.len() == 1);
    match name {
        "names" if is_line => set(vm, x, "dimnames", &list(vec![value.clone()])),
        "tsp" => Err(refuse("time series")),
        "dim" if value.is_nil() => x.with("dimnames", Value::Nil)?.with(name, Value::Nil),
        _ if value.is_nil() || value.size() == 0 && matches!(name, "class" | "dimnames") => {
            x.with(name, Value::Nil)
        }
        _ if x.is_nil() && name == "names" => Err(fail("attempt to set an attribute on NULL")),
        _ if x.is_nil() => set(vm, list(Vec::new()), name, value),
        "names" => {
            let (mut names, length) = (texts(vm, value)?.into_owned(), x.size());
            if x.type_of() > Type::List {
                return Err(fail("names() applied to a non-vector"));
            }
            if names.len() > length {
                return Err(fail(format!(
                    "'names' attribute [{}] must be the same length as the vector [{length}]",
                    names.len()
                )));
            }
            names.resize(length, None);
            x.with(name, Value::vector(names))
        }
        "dim" => {
            let dim = f64::of(vm, value)?;
            let product: f64 = dim.iter().map(|it| it.trunc()).product();
            if dim.is_empty()
                || dim.iter().any(|&it| !(0.0..=f64::from(i32::MAX)).contains(&it))
                || x.type_of() > Type::List
            {
                return Err(fail("the dims contain missing or negative values"));
            }
            if product != x.size() as f64 {
                return Err(fail(format!(
                    "dims [product {product}] do not match the length of object [{}]",
                    x.size()
                )));
            }
            x.with("dimnames", Value::Nil)?.with(name, Value::vector(dim.into_owned()))
        }
        "dimnames" => {
            let dim = x.dim().ok_or_else(|| fail("'dimnames' applied to non-array"))?;
            if value.type_of() != Type::List || value.size() > dim.len() {
                return Err(fail("'dimnames' must be a list no longer than 'dims'"));
            }
            let along = |(at, &extent): (usize, &usize)| match value.item(at) {
                names if names.size() == 0 => Ok(Value::Nil),
                names if names.size() == extent => {
                    Ok(Value::vector(texts(vm, &names)?.into_owned()))
                }
                _ => Err(fail(format!(
                    "length of 'dimnames' [{}] not equal to array extent",
                    at + 1
                ))),
            };
            let all = dim.iter().enumerate().map(along).collect::<Result<Vec<_>>>()?;
            let titles = value.names().filter(|it| it.len() == dim.len()).unwrap_or(&[]);
            x.with(
                name,
                if all.iter().all(Value::is_nil) && titles.is_empty() {
                    Value::Nil
                } else {
                    named_list(all, titles)
                },
            )
        }
        "class" if value.type_of() != Type::Character => {
            Err(fail("attempt to set invalid 'class' attribute"))
        }
        "class"
            if Str::own(value)
                .iter()
                .flatten()
                .any(|it| matches!(&**it, "data.frame" | "Date" | "ts" | "formula")) =>
        {
            Err(refuse(format!("class '{}'", value.item(0).as_str().unwrap_or(""))))
        }
        _ => x.with(name, value.clone()),
    }
}
