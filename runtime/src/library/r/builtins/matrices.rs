//! Making and rearranging matrices and arrays.

use super::attributes::set;
use super::toolkit::*;
use crate::library::r::language::subscripts;
use crate::library::rbasic::{product, solve};

pub static BUILTINS: &[Declaration] = &[
    builtin!("matrix", ["data", "nrow", "ncol", "byrow", "dimnames"], matrix)
        .form(Form::Vector(VectorForm::Shaped)),
    builtin!("array", ["data", "dim", "dimnames"], |vm, call| {
        let [data, dim, dimnames] = call.named();
        let data = data.given().unwrap_or(&Value::Logical(Truth::Null));
        let dim = dim.given().cloned().unwrap_or_else(|| integers([data.size()]));
        let filled = filled(
            data,
            f64::of(vm, &dim)?.iter().fold(1, |size, &it| (it as usize).saturating_mul(size)),
        )?;
        let array = set(vm, filled, "dim", &dim)?;
        set(vm, array, "dimnames", dimnames.given().unwrap_or(&Value::Nil))
    }),
    builtin!("t", ["x"], |_, call| match (call.x()?, call.x()?.dim().as_deref()) {
        (x, Some([_, _])) => permuted(x, &[1, 0])?.with("class", x.attribute("class")),
        (x, None | Some([_])) if (Type::Logical..=Type::List).contains(&x.type_of()) => {
            let names = x.names().map(|_| {
                named_list(
                    vec![Value::Nil, x.attribute("names")],
                    &x.dimension_titles()
                        .map_or_else(Vec::new, |it| vec![Some("".into()), it[0].clone()]),
                )
            });
            x.bare()?
                .into_array(&[1, x.size()], Vec::new())?
                .with("levels", x.attribute("levels"))?
                .with("dimnames", names.unwrap_or(Value::Nil))?
                .with("class", x.attribute("class"))
        }
        _ => Err(fail("argument is not a matrix")),
    })
    .form(Form::Vector(VectorForm::Transposed)),
    builtin!(".pivots", ["a"], |vm, call| {
        let cells = memory::owned(call.first().numbers(vm)?)?;
        if cells.len().isqrt().pow(2) != cells.len() {
            return Err(call.first().invalid());
        }
        solve::signed_pivots(vm, cells).map(Value::vector)
    }),
    builtin!(".solve", ["a", "b", "tol"], |vm, call| {
        let [a, b, tolerance] = call.named();
        let mut plain =
            [doubles(a.value()?)?, doubles(b.value()?)?, Value::Number(tolerance.number()?)];
        (solve::SOLVE.run)(vm, &mut plain)
            .or_else(|error| if error.is_fatal() { Err(error) } else { Ok(Value::Nil) })
    }),
    builtin!("outer", ["X", "Y", "FUN", "..."], outer).form(Form::Vector(VectorForm::Outer)),
    builtin!(".slices", ["x", "margin"], slices),
    builtin!("aperm", ["a", "perm"], |vm, call| {
        let [array, order] = call.named();
        let rank = array.value()?.dim().ok_or_else(|| array.invalid())?.len();
        let given = order
            .option(|it| it.numbers(vm))?
            .map(|it| it.iter().map(|&it| (it as usize).wrapping_sub(1)).collect());
        let given: Vec<usize> = given.unwrap_or_else(|| (0..rank).rev().collect());
        if given.len() != rank || !(0..rank).all(|it| given.contains(&it)) {
            return Err(order.invalid());
        }
        permuted(array.value()?, &given)?.with("class", array.value()?.attribute("class"))
    }),
];

/// A vector or a matrix as RBasic has it.
fn doubles(value: &Value) -> Result<Value> {
    if value.type_of().is_numeric() {
        Ok(value.data().widened())
    } else {
        Err(fail("'a' must be a numeric matrix"))
    }
}

/// The elements of `data` over and over.
fn filled(data: &Value, length: usize) -> Result<Value> {
    let (data, of) = (data.labelled()?, data.type_of());
    if !(Type::Logical..=Type::List).contains(&of) {
        return Err(fail(format!("'data' must be of a vector type, was '{}'", of.name())));
    }
    with_type!(data.type_of(), |T| {
        let (all, mut cells) = (T::own(&data), memory::with_capacity(length)?);
        if all.len() < 2 {
            cells.resize(length, all.first().cloned().unwrap_or(T::NA));
        }
        while cells.len() < length {
            cells.extend_from_slice(&all[..all.len().min(length - cells.len())]);
        }
        Ok(T::plain(cells).typed(data.type_of()))
    })
}

fn matrix(vm: &mut Vm, call: Call) -> Result<Value> {
    let [data, rows, columns, by_row, dimnames] = call.named();
    let data = data.given().unwrap_or(&Value::Logical(Truth::Null));
    let across = |extent: usize| if extent == 0 { 0 } else { data.size().div_ceil(extent) };
    let (rows, columns) = match (rows.option(Argument::count)?, columns.option(Argument::count)?) {
        (Some(rows), Some(columns)) => (rows, columns),
        (Some(rows), None) => (rows, across(rows)),
        (None, columns) => (across(columns.unwrap_or(1)), columns.unwrap_or(1)),
    };
    let cells = filled(data, rows.saturating_mul(columns))?;
    if data.size() > 1 && cells.size() % data.size() != 0 {
        warn(
            vm,
            &format!(
                "data length [{}] is not a sub-multiple or multiple of the number of rows [{rows}]",
                data.size()
            ),
        )?;
    }
    let matrix = match by_row.flag()? {
        true => permuted(&cells.into_array(&[columns, rows], Vec::new())?, &[1, 0])?,
        false => cells.into_array(&[rows, columns], Vec::new())?,
    };
    set(vm, matrix, "dimnames", dimnames.given().unwrap_or(&Value::Nil))
}

/// An array with its dimensions in another order.
fn permuted(array: &Value, order: &[usize]) -> Result<Value> {
    let dim = array.dim().unwrap_or_default();
    let cells = offsets(&dim, order)?;
    let extents: Vec<usize> = order.iter().map(|&at| dim[at]).collect();
    array
        .pick(&cells)?
        .into_array(&extents, Vec::new())?
        .with("dimnames", array.attribute("dimnames").select(order)?)
}

/// `left %*% right`
pub fn multiply(vm: &mut Vm, left: &Value, right: &Value) -> Result<Value> {
    if !left.type_of().is_numeric() || !right.type_of().is_numeric() {
        return Err(fail("requires numeric/complex matrix/vector arguments"));
    }
    let product = product::multiply(vm, &left.data().widened(), &right.data().widened());
    let product = product.map_err(|error| {
        if error.is_fatal() { error } else { fail("non-conformable arguments") }
    })?;
    let names = |of: &Value, at| {
        if of.data().shape().is_some() { of.attribute("dimnames").item(at) } else { Value::Nil }
    };
    let dim = product.dim().unwrap_or_default();
    let title = |of: &Value, at: usize| {
        of.dimension_titles().filter(|it| it.len() == 2).map(|it| it[at].clone())
    };
    with_titles(
        product.into_array(&dim, vec![names(left, 0), names(right, 1)])?,
        [title(left, 0), title(right, 1)].into(),
    )
}

/// An array with names for its dimensions, if any has one.
fn with_titles(array: Value, titles: Vec<Option<Str>>) -> Result<Value> {
    if titles.iter().all(Option::is_none) {
        return Ok(array);
    }
    let titles = titles.into_iter().map(|it| it.unwrap_or_else(|| Some("".into()))).collect();
    let dimnames = array.attribute("dimnames").with("names", Value::vector(titles))?;
    array.with("dimnames", dimnames)
}

fn outer(vm: &mut Vm, call: Call) -> Result<Value> {
    let ([one, other, function], (more, labels)) = (call.named(), call.rest()?);
    let is_product = function.given().is_none_or(|it| it.as_str() == Some("*"));
    let (x, y) = (one.value()?, other.value()?);
    let count = x.size().saturating_mul(y.size());
    let cells = if is_product {
        let (x, y) = (one.numbers(vm)?, other.numbers(vm)?);
        let mut cells = memory::with_capacity(count)?;
        y.iter().for_each(|factor| cells.extend(x.iter().map(|it| it * factor)));
        Value::vector(cells)
    } else {
        let mut positions = [memory::with_capacity(count)?, memory::with_capacity(count)?];
        for at in 0..y.size() {
            positions[0].extend(0..x.size());
            positions[1].extend(std::iter::repeat_n(at, x.size()));
        }
        let mut actuals = Actuals::default();
        actuals.values.extend([x.select(&positions[0])?, y.select(&positions[1])?]);
        actuals.extend(more, labels);
        let function = function.function(vm)?;
        actuals.call(vm, &function)?
    };
    let (mut dim, mut dimnames, mut titles) = (Vec::new(), Vec::new(), Vec::new());
    for part in [x, y] {
        let Some(own) = part.dim() else {
            dim.push(part.size());
            dimnames.push(part.attribute("names"));
            titles.push(None);
            continue;
        };
        dimnames.extend((0..own.len()).map(|at| part.attribute("dimnames").item(at)));
        titles.extend((0..own.len()).map(|at| part.dimension_titles().map(|it| it[at].clone())));
        dim.extend(own);
    }
    if cells.size() != count || cells.type_of() > Type::List {
        return Err(fail(format!(
            "dims [product {count}] do not match the length of object [{}]",
            cells.size()
        )));
    }
    with_titles(
        cells
            .with("names", Value::Nil)?
            .with("dimnames", Value::Nil)?
            .into_array(&dim, dimnames)?,
        titles,
    )
}

/// The part of an array at each combination of positions along some of its dimensions.
fn slices(vm: &mut Vm, call: Call) -> Result<Value> {
    let (array, margin) = (call.x()?, call.named::<2>()[1]);
    let (dim, dimnames) =
        (array.dim().ok_or_else(|| call.first().invalid())?, array.attribute("dimnames"));
    let outer: Vec<usize> =
        margin.numbers(vm)?.iter().map(|&it| (it as usize).wrapping_sub(1)).collect();
    let inner: Vec<usize> = (0..dim.len()).filter(|it| !outer.contains(it)).collect();
    if inner.len() + outer.len() != dim.len() {
        return Err(margin.invalid());
    }
    let (starts, within) = (offsets(&dim, &outer)?, offsets(&dim, &inner)?);
    let extents: Vec<usize> = inner.iter().map(|&at| dim[at]).collect();
    let mut positions = within.clone();
    let slice = |start: &usize| {
        vm.poll()?;
        positions.iter_mut().zip(&within).for_each(|(position, offset)| *position = start + offset);
        let part = array.pick(&positions)?;
        match inner[..] {
            [] => Ok(part),
            [only] => part.with("names", dimnames.item(only)),
            _ => part.into_array(&extents, Vec::new())?.with("dimnames", dimnames.select(&inner)?),
        }
    };
    starts.iter().map(slice).collect::<Result<_>>().map(list)
}

/// The position in an array of each combination along some dimensions, the first varying fastest.
fn offsets(dim: &[usize], dimensions: &[usize]) -> Result<Vec<usize>> {
    let along = |&dimension: &usize| {
        let stride = dim[..dimension].iter().product::<usize>();
        (0..dim[dimension]).map(|at| at * stride).collect()
    };
    subscripts::cells(&dimensions.iter().map(along).collect::<Vec<_>>(), &vec![1; dimensions.len()])
}
