//! Making matrices, and taking them apart.

use super::call::{Argument, Call, builtin};
use super::vectors::{pick, pick_cells, recycle};
use crate::vector::{self, Coerce, Extent, Mode, paced, recycled, with_mode};
use crate::{
    Builtin, Form, Lines, Result, Shape, Value, VectorForm, Vm, memory, sum, with_elements,
};

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("matrix", ["data", "nrow", "ncol", "byrow"], matrix)
        .form(Form::Vector(VectorForm::Shaped)),
    builtin!("t", ["x"], |vm, call| transpose(vm, call.first().value()?))
        .form(Form::Vector(VectorForm::Transposed)),
    builtin!("nrow", ["x"], |_, call| measure(call, |it| Value::Number(it.rows as f64)))
        .form(Form::Rows),
    builtin!("ncol", ["x"], |_, call| measure(call, |it| Value::Number(it.columns as f64)))
        .form(Form::Columns),
    builtin!("dim", ["x"], |_, call| {
        measure(call, |it| Value::vector(vec![it.rows as f64, it.columns as f64]))
    }),
    builtin!("cbind", ["..."], |vm, call| bind(vm, call, Lines::Columns))
        .form(Form::Vector(VectorForm::Bound(Lines::Columns))),
    builtin!("rbind", ["..."], |vm, call| bind(vm, call, Lines::Rows))
        .form(Form::Vector(VectorForm::Bound(Lines::Rows))),
    builtin!("diag", ["x", "nrow", "ncol"], diagonal).form(Form::Vector(VectorForm::Diagonal)),
    builtin!("rowSums", ["x", "na.rm"], |vm, call| sums(vm, call, Lines::Rows, |it| it)
        .map(Value::vector))
    .form(Form::Vector(VectorForm::LineSums(Lines::Rows))),
    builtin!("colSums", ["x", "na.rm"], |vm, call| sums(vm, call, Lines::Columns, |it| it)
        .map(Value::vector))
    .form(Form::Vector(VectorForm::LineSums(Lines::Columns))),
    builtin!("rowMeans", ["x", "na.rm"], |vm, call| means(vm, call, Lines::Rows))
        .form(Form::Vector(VectorForm::LineMeans(Lines::Rows))),
    builtin!("colMeans", ["x", "na.rm"], |vm, call| means(vm, call, Lines::Columns))
        .form(Form::Vector(VectorForm::LineMeans(Lines::Columns))),
];

impl Lines {
    /// How many lines a matrix has, and how long each is.
    pub(super) fn lines(self, shape: Shape) -> (usize, usize) {
        match self {
            Lines::Rows => (shape.rows, shape.columns),
            Lines::Columns => (shape.columns, shape.rows),
        }
    }

    /// Where the element `at` of a `line` lies in a matrix.
    pub(super) fn position(self, shape: Shape, line: usize, at: usize) -> usize {
        match self {
            Lines::Rows => line + at * shape.rows,
            Lines::Columns => at + line * shape.rows,
        }
    }
}

/// A number of rows or columns. Its bound keeps loops over an empty matrix short.
fn bounded(count: usize) -> Result<usize> {
    if i32::try_from(count).is_ok() { Ok(count) } else { Err(memory::exhausted()) }
}

fn dimension(argument: Argument) -> Result<Option<usize>> {
    argument.option(|it| bounded(it.count()?))
}

fn matrix(vm: &mut Vm, call: Call) -> Result<Value> {
    let [data, rows, columns, by_row] = call.named();
    let data = data.given().cloned().unwrap_or(Value::Null);
    let length = data.length();
    let inferred = |other: usize| match (length, other) {
        (0, _) => Ok(0),
        (_, 0) => Err(call.refuse("has data, but no room for it")),
        _ => Ok(length.div_ceil(other)),
    };
    let shape = match (dimension(rows)?, dimension(columns)?) {
        (Some(rows), Some(columns)) => Shape { rows, columns },
        (Some(rows), None) => Shape { rows, columns: inferred(rows)? },
        (None, Some(columns)) => Shape { rows: inferred(columns)?, columns },
        (None, None) => Shape { rows: length, columns: 1 },
    };
    if by_row.flag()? && length > 1 {
        return pick_cells(vm, &data, shape, |row, column| (row * shape.columns + column) % length);
    }
    with_elements!(data.elements(), |all| {
        recycle(vm, all, shape.rows * shape.columns).map(|cells| Value::shaped(cells, Some(shape)))
    })
}

pub(super) fn transpose(vm: &mut Vm, x: &Value) -> Result<Value> {
    let Shape { rows, columns } = Extent::of(x).as_column();
    pick_cells(vm, x, Shape { rows: columns, columns: rows }, |row, column| column + row * rows)
}

fn measure(call: Call, measure: fn(Shape) -> Value) -> Result<Value> {
    Ok(call.first().value()?.shape().map_or(Value::Null, measure))
}

/// Joins matrices, and vectors as one line each, into a matrix of all their lines.
fn bind(vm: &mut Vm, call: Call, side: Lines) -> Result<Value> {
    let mode = Mode::common(call.rest(), call.name)?;
    let mut matrices = call.rest().iter().filter_map(|it| Some((it, side.lines(it.shape()?).1)));
    let length = match matrices.next() {
        None => call.rest().iter().map(Value::length).max().unwrap_or(0),
        Some((first, length)) => match matrices.find(|&(_, other)| other != length) {
            Some((other, _)) => return Err(Extent::of(first).mismatch(Extent::of(other))),
            None => length,
        },
    };
    if mode == Mode::Null && call.rest().iter().all(|it| it.length() == 0 && it.shape().is_none()) {
        return Ok(Value::vector::<()>(Vec::new()));
    }
    with_mode!(mode, |T| bind_lines::<T>(vm, call.rest(), side, length))
}

fn bind_lines<T: Coerce>(
    vm: &mut Vm,
    values: &[Value],
    side: Lines,
    length: usize,
) -> Result<Value> {
    let mut parts = Vec::new();
    for value in values {
        let all = vector::coerce::<T>(vm, value)?;
        match value.shape() {
            Some(shape) => parts.push((all, side.lines(shape).0)),
            None if all.len() == length => parts.push((all, 1)),
            None if all.is_empty() => {}
            None => parts.push((recycle(vm, &all, length)?.into(), 1)),
        }
    }
    let lines = bounded(parts.iter().map(|(_, lines)| lines).sum())?;
    let mut cells = memory::with_capacity(lines.saturating_mul(length))?;
    // Columns follow one another whole, but rows give a piece to each column of the result.
    let (shape, pieces) = match side {
        Lines::Rows => (Shape { rows: lines, columns: length }, length),
        Lines::Columns => (Shape { rows: length, columns: lines }, 1),
    };
    for piece in 0..pieces {
        for (all, lines) in &parts {
            vm.poll()?;
            let size = if side == Lines::Rows { *lines } else { all.len() };
            cells.extend_from_slice(&all[piece * size..][..size]);
        }
    }
    Ok(Value::shaped(cells, Some(shape)))
}

fn diagonal(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, rows, columns] = call.named();
    let (rows, columns) = (dimension(rows)?, dimension(columns)?);
    let one = || std::borrow::Cow::Borrowed(&[1.0][..]);
    let (entries, rows) = match (x.given().and_then(Value::shape), x.given(), rows) {
        (Some(_), ..) if rows.or(columns).is_some() => {
            return Err(call.refuse("takes no size with a matrix"));
        }
        (Some(shape), ..) => {
            return pick(vm, x.value()?, shape.rows.min(shape.columns), |at| at * (shape.rows + 1));
        }
        (_, None, Some(rows)) => (one(), rows),
        (_, Some(Value::Number(_)), None) if columns.is_none() => (one(), x.count()?),
        _ => (x.numbers(vm)?, rows.unwrap_or(x.value()?.length())),
    };
    let shape = Shape { rows, columns: columns.unwrap_or(rows) };
    let cell = |row, column| if row == column { recycled(&entries, row) } else { 0.0 };
    Ok(Value::shaped(paced::cells(vm, shape, cell)?, Some(shape)))
}

/// The sum of a `term` of each number in each line, without the NULLs if `na.rm` is set.
fn sums(vm: &mut Vm, call: Call, side: Lines, term: impl Fn(f64) -> f64) -> Result<Vec<f64>> {
    let [x, na_rm] = call.named();
    let (shape, all, skips_nulls) = (x.matrix()?.1, x.numbers(vm)?, na_rm.flag()?);
    let term = |number: &f64| if skips_nulls && number.is_nan() { 0.0 } else { term(*number) };
    let mut sums = memory::filled(0.0, side.lines(shape).0)?;
    for (at, column) in all.chunks(shape.rows.max(1)).enumerate() {
        vm.poll()?;
        match side {
            Lines::Rows => sums.iter_mut().zip(column).for_each(|(sum, it)| *sum += term(it)),
            Lines::Columns => sums[at] = sum(&paced::map(vm, column, term)?),
        }
    }
    Ok(sums)
}

fn means(vm: &mut Vm, call: Call, side: Lines) -> Result<Value> {
    let (totals, counts) = (sums(vm, call, side, |it| it)?, sums(vm, call, side, |_| 1.0)?);
    vector::zip(vm, &totals, &counts, |total, count| total / count).map(Value::vector)
}
