//! The functions that call others for each element.

use super::toolkit::*;
use super::{combining::combine, types::as_list};
use crate::library::r::language::{dispatch, scope};

pub static BUILTINS: &[Declaration] = &[
    builtin!("lapply", ["X", "FUN", "..."], |vm, call| each(vm, call, false))
        .form(Form::Typed(TypedForm::Listed)),
    builtin!("sapply", ["X", "FUN", "...", "simplify", "USE.NAMES"], |vm, call| {
        let [_, _, simplify, uses_names] = call.named();
        let results = each(vm, call, uses_names.flag_or(true)?)?;
        simplified_if(vm, results, simplify)
    })
    .form(Form::Vector(VectorForm::Mapped)),
    builtin!("vapply", ["X", "FUN", "FUN.VALUE", "...", "USE.NAMES"], checked)
        .form(Form::Typed(TypedForm::Checked)),
    builtin!("mapply", ["FUN", "...", "MoreArgs", "SIMPLIFY", "USE.NAMES"], |vm, call| {
        let [_, _, simplify, uses_names] = call.named();
        let results = in_parallel(vm, call, uses_names.flag_or(true)?)?;
        simplified_if(vm, results, simplify)
    })
    .form(Form::Typed(TypedForm::Zipped { simplifies: true })),
    builtin!("Map", ["f", "...", "MoreArgs"], |vm, call| in_parallel(vm, call, true))
        .form(Form::Typed(TypedForm::Zipped { simplifies: false })),
    builtin!("simplify2array", ["x", "higher"], |vm, call| simplified(
        vm,
        call.x()?.clone(),
        call.named::<2>()[1].flag_or(true)?
    )),
    builtin!("Reduce", ["f", "x", "init", "right", "accumulate", "simplify"], reduce),
    builtin!(transparent ".dispatch", [".generic", "..."], |vm, call| {
    let (values, labels) = call.rest_with_blanks();
    dispatch::generic(vm, call.first().text()?, &Value::Unset, Actuals::of(values, labels))
    .and_then(|result| result.ok_or_else(|| refuse(format!("'{}'", call.first().text().unwrap_or("")))))
    }),
    builtin!(transparent "do.call", ["what", "args", "quote"], |vm, call| {
        let (function, arguments) = (call.first().function(vm)?, call.named::<2>()[1].value()?);
        if arguments.type_of() != Type::List { return Err(fail("second argument must be a list")); }
        Actuals::of(&Value::own(arguments), arguments.names().unwrap_or(&[])).call(vm, &function)
    }),
    builtin!("match.fun", ["FUN"], |vm, call| call.first().function(vm)),
    builtin!("identity", ["x"], |_, call| call.x().cloned()),
    builtin!("force", ["x"], |_, call| call.x().cloned()),
    builtin!("cmpfun", ["f", "options"], |_, call| call.x().cloned()),
    builtin!(invisible "invisible", ["x"], |_, call| Ok(call.first().given().cloned().unwrap_or(Value::Nil))),
    builtin!("formalArgs", ["def"], |vm, call| match call.first().function(vm)?.data() {
        Value::Closure(closure) if closure.prototype().params.is_empty() => Ok(Value::Nil),
        Value::Closure(closure) =>
            Ok(strings(closure.prototype().params.iter().map(|it| &it.name))),
        Value::Builtin(builtin) => Ok(strings(crate::library::r::BY_NAME[builtin.name].params)),
        _ => Err(call.first().unsupported()),
    }),
    builtin!(transparent ".default", [".generic", "..."], |vm, call| {
        let (name, (values, labels)) = (call.first().text()?, call.rest()?);
        let builtin = crate::library::r::predefined(name).ok_or_else(|| scope::undefined_function(name))?;
        dispatch::without_dispatch(vm, &builtin, &mut values.to_vec(), labels)
    }),
];

/// What a function is mapped over: an atomic vector as it is, and anything else as a list.
fn elements(vm: &mut Vm, x: &Value) -> Result<Value> {
    match dispatch::method(vm, "as.list", x) {
        Some(method) => calling::call(vm, &method, [x.clone()]),
        None if x.type_of() < Type::List && !x.is_factor() => Ok(x.clone()),
        None => as_list(vm, x),
    }
}

/// The names of what is made from each element: its own, or if `uses_text` its strings.
fn names_for(x: &Value, uses_text: bool) -> &[Str] {
    x.names().or(Str::borrowed(x).filter(|_| uses_text)).unwrap_or(&[])
}

fn each(vm: &mut Vm, call: Call, uses_text: bool) -> Result<Value> {
    let (x, function) = (elements(vm, call.x()?)?, call.named::<2>()[1].function(vm)?);
    let (more, labels) = call.rest_with_blanks();
    let mut actuals = Actuals::of(&[Value::Nil], &[]);
    actuals.extend(more, labels);
    let mut results = memory::with_capacity(x.size())?;
    for at in 0..x.size() {
        vm.poll()?;
        results.push(if more.is_empty() {
            vm.call(&function, &[], &mut [x.item(at)])?
        } else {
            let mut values = actuals.values.clone();
            values[0] = x.item(at);
            calling::apply(vm, &function, &mut values, &actuals.labels)?
        });
    }
    let names = names_for(&x, uses_text);
    if x.size() == 0 && (x.names().is_some() || uses_text && x.type_of() == Type::Character) {
        return list(results).with("names", Value::vector::<Str>(Vec::new()));
    }
    Ok(named_list(results, names))
}

fn in_parallel(vm: &mut Vm, call: Call, uses_names: bool) -> Result<Value> {
    let ([function, more], (values, labels)) = (call.named(), call.rest()?);
    let (function, more) = (function.function(vm)?, more.given().unwrap_or(&Value::Nil));
    let values = values.iter().map(|it| elements(vm, it)).collect::<Result<Vec<_>>>()?;
    let length = if values.iter().any(|it| it.size() == 0) {
        0
    } else {
        values.iter().map(Value::size).max().unwrap_or(0)
    };
    let mut actuals = Actuals::of(&values, labels);
    actuals.extend(&Value::of(vm, more)?, more.names().unwrap_or(&[]));
    let mut results = memory::with_capacity(length)?;
    for at in 0..length {
        vm.poll()?;
        let mut own = actuals.values.clone();
        own.iter_mut().zip(&values).for_each(|(own, all)| *own = all.item(at % all.size()));
        results.push(calling::apply(vm, &function, &mut own, &actuals.labels)?);
    }
    let mut names =
        values.first().filter(|_| uses_names).map_or(&[][..], |it| names_for(it, true)).to_vec();
    if !names.is_empty() && length == 0 {
        return list(results).with("names", Value::vector::<Str>(Vec::new()));
    }
    if !names.is_empty() {
        names.resize(length, None);
    }
    Ok(named_list(results, &names))
}

fn simplified_if(vm: &mut Vm, results: Value, simplify: Argument) -> Result<Value> {
    let is_higher = simplify.given().and_then(Value::as_str) == Some("array");
    if is_higher || simplify.flag_or(true)? {
        simplified(vm, results, is_higher)
    } else {
        Ok(results)
    }
}

/// A list of results of one length as a vector or a matrix; with `is_higher`, of arrays as an array.
fn simplified(vm: &mut Vm, results: Value, is_higher: bool) -> Result<Value> {
    let (items, names) = (Value::own(&results), results.names().unwrap_or(&[]));
    let Some(first) = items
        .first()
        .filter(|first| first.size() > 0 && items.iter().all(|it| it.size() == first.size()))
    else {
        return Ok(results.clone());
    };
    if first.size() == 1 {
        let all = combine(vm, &items, names, false, true)?;
        let is_plain = |it: &Value| it.type_of().is_atomic() && it.names().is_none();
        // Joining would turn a name that is NA into an empty one.
        let keeps_names = names.contains(&None) && items.iter().all(is_plain);
        return if keeps_names { all.with("names", results.attribute("names")) } else { Ok(all) };
    }
    let all = combine(vm, &items, &[], false, false)?.labelled()?.into_owned();
    if all.size() != first.size() * items.len() {
        return Ok(results.clone());
    }
    match first
        .dim()
        .filter(|dim| is_higher && items.iter().all(|it| it.dim().as_ref() == Some(dim)))
    {
        Some(dim) => {
            let dimnames = (0..dim.len())
                .map(|at| first.attribute("dimnames").item(at))
                .chain([results.attribute("names")]);
            all.into_array(&[&dim[..], &[items.len()]].concat(), dimnames.collect())
        }
        None => all.into_array(
            &[first.size(), items.len()],
            vec![first.attribute("names"), results.attribute("names")],
        ),
    }
}

/// `vapply`
fn checked(vm: &mut Vm, call: Call) -> Result<Value> {
    let [_, _, model, uses_names] = call.named();
    let (model, uses_names) = (model.value()?, uses_names.flag_or(true)?);
    let results = each(vm, call, uses_names)?;
    let (items, of, size) = (Value::own(&results), model.type_of(), model.size());
    for (number, item) in (1..).zip(items.iter()) {
        if item.size() != size {
            return Err(fail(format!(
                "values must be length {size},\n but FUN(X[[{number}]]) result is length {}",
                item.size()
            )));
        }
        if item.type_of() != of && !(of.is_numeric() && item.type_of() < of) {
            return Err(fail(format!(
                "values must be type '{}',\n but FUN(X[[{number}]]) result is type '{}'",
                of.name(),
                item.type_of().name()
            )));
        }
    }
    let (all, names) = (
        items_as(vm, &items, of)?,
        if uses_names { results.attribute("names") } else { Value::Nil },
    );
    let rows = [model, &results.item(0)]
        .iter()
        .map(|it| it.attribute("names"))
        .find(|it| !it.is_nil() && uses_names);
    match model.dim() {
        _ if size == 1 => all.with("names", names),
        Some(dim) => all.into_array(
            &[&dim[..], &[items.len()]].concat(),
            vec![Value::Nil; dim.len()].into_iter().chain([names]).collect(),
        ),
        None => all.into_array(&[size, items.len()], vec![rows.unwrap_or(Value::Nil), names]),
    }
}

fn reduce(vm: &mut Vm, call: Call) -> Result<Value> {
    let [function, x, first, from_right, accumulates, simplify] = call.named();
    let (function, x) = (function.function(vm)?, elements(vm, x.value()?)?);
    let (from_right, accumulates) = (from_right.flag()?, accumulates.flag()?);
    let items = (0..x.size()).map(|at| x.item(if from_right { x.size() - 1 - at } else { at }));
    let mut items = first.given().cloned().into_iter().chain(items);
    let Some(mut result) = items.next() else { return Ok(Value::Nil) };
    // `cbind` and `rbind` name an argument after its variable, which in R's `Reduce` is `init`.
    let binds = matches!(function, Value::Builtin(it) if matches!(it.name, "cbind" | "rbind"));
    let mut labels = if binds { vec![Some("init".into()), Some("".into())] } else { Vec::new() };
    labels.rotate_left(usize::from(binds && from_right));
    let mut steps = Vec::new();
    for item in items {
        vm.poll()?;
        steps.extend(accumulates.then(|| result.clone()));
        let mut pair = if from_right { [item, result] } else { [result, item] };
        result = if binds {
            calling::apply(vm, &function, &mut pair, &labels)?
        } else {
            vm.call(&function, &[], &mut pair)?
        };
    }
    if !accumulates {
        return Ok(result);
    }
    steps.push(result);
    if from_right {
        steps.reverse();
    }
    if simplify.flag_or(true)? && steps.iter().all(|it| it.size() == 1) {
        combine(vm, &steps, &[], false, true)
    } else {
        Ok(list(steps))
    }
}
