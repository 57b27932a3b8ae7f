//! Built-ins that call a function.

use super::call::{Argument, Call, builtin};
use super::vectors::{concatenate, pick, pick_cells, recycle};
use crate::operators::short;
use crate::vector::{self, Extent, Mode, with_mode};
use crate::{
    Builtin, Elements, Error, ErrorKind, Form, Lines, Result, Shape, Value, VectorForm, Vm, memory,
    with_elements, with_vector,
};
use poliz_ir::{Arith, Compare, Logic, Name};
use smallvec::SmallVec;

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("sapply", ["X", "FUN", "...", "simplify", "USE.NAMES", "...names"], apply_to_elements)
        .form(Form::Vector(VectorForm::Mapped)),
    builtin!("apply", ["X", "MARGIN", "FUN", "...", "...names"], apply_to_lines)
        .form(Form::Vector(VectorForm::MappedLines)),
    builtin!("outer", ["X", "Y", "FUN", "...", "...names"], outer)
        .form(Form::Vector(VectorForm::Outer)),
];

macro_rules! operators {
    ($($name:literal $function:ident $op:expr,)*) => {
        &[$(builtin!($name, ["e1", "e2"], |vm, call| {
            let [left, right] = call.named();
            vector::$function(vm, $op, left.value()?, right.value()?)
        })),*]
    };
}

/// The operators that a string can name where a function is wanted. The first is `outer`'s usual.
static OPERATORS: &[Builtin] = operators! {
    "*" arith Arith::Mul, "+" arith Arith::Add, "-" arith Arith::Sub, "/" arith Arith::Div,
    "^" arith Arith::Pow, "%%" arith Arith::Rem, "%/%" arith Arith::FloorDiv,
    "==" compare Compare::Eq, "!=" compare Compare::Ne, "<" compare Compare::Lt,
    "<=" compare Compare::Le, ">" compare Compare::Gt, ">=" compare Compare::Ge,
    "&" logic Logic::And, "|" logic Logic::Or,
};

/// A function, or the name of an operator or a global function.
fn function(vm: &Vm, argument: Argument) -> Result<Value> {
    let name = match argument.value()? {
        function if function.is_function() => return Ok(function.clone()),
        Value::Text(name) => &**name,
        _ => return Err(argument.invalid("must be a function")),
    };
    let operator = || OPERATORS.iter().find(|it| it.name == name).map(Value::Builtin);
    let found = vm.global(name)?.filter(Value::is_function).or_else(operator);
    let found = found.or_else(|| super::predefined(name).filter(Value::is_function));
    found.ok_or_else(|| argument.invalid(&format!("names no function: \"{name}\"")))
}

/// Calls `function` on `first`, and then the remaining arguments of `call`.
#[inline(always)]
fn invoke<const N: usize>(
    vm: &mut Vm,
    call: Call,
    function: &Value,
    mut first: [Value; N],
) -> Result<Value> {
    vm.poll()?;
    if call.rest().is_empty() {
        if let Value::Builtin(builtin) = function
            && let Some(result) =
                short::form(builtin.form, first.iter(), usize::MAX).filter(|_| N == 1)
        {
            return Ok(result);
        }
        return vm.call(function, &[], &mut first);
    }
    let mut arguments: SmallVec<[Value; 4]> =
        first.into_iter().chain(call.rest().iter().cloned()).collect();
    let mut names = Vec::new();
    if let Elements::Texts(last @ [_, ..]) = call.rest_names().elements() {
        names.resize(arguments.len() - last.len(), None);
        names.extend(last.iter().map(|name| name.as_deref().map(Name::from)));
    }
    vm.call(function, &names, &mut arguments)
}

/// The results of `count` calls: a vector if each has one element, and else a column for each.
fn collect(
    vm: &mut Vm,
    call: Call,
    function: &Value,
    count: usize,
    argument: impl Fn(&mut Vm, usize) -> Result<Value>,
) -> Result<Value> {
    // Results are kept as plain numbers for as long as they are.
    let (mut numbers, mut results) = (memory::with_capacity(count)?, Vec::new());
    for at in 0..count {
        let argument = argument(vm, at)?;
        match invoke(vm, call, function, [argument])? {
            Value::Number(number) if results.is_empty() => numbers.push(number),
            result => {
                if results.is_empty() {
                    results = memory::with_capacity(count)?;
                    results.extend(std::mem::take(&mut numbers).into_iter().map(Value::Number));
                }
                results.push(result);
            }
        }
    }
    if !numbers.is_empty() {
        return Ok(Value::vector(numbers));
    }
    let rows = results.first().map_or(0, Value::length);
    if results.iter().any(|result| result.length() != rows) {
        return Err(no_lists(call).with_hint("make all the results of the function equally long"));
    }
    let shape = (rows > 1).then_some(Shape { rows, columns: count });
    with_mode!(Mode::common(&results, call.name)?, |T| {
        concatenate::<T>(vm, &results).map(|all| Value::shaped(all, shape))
    })
}

fn no_lists(call: Call) -> Error {
    let message = format!("RBasic does not support lists, which '{}' would give here", call.name);
    Error::new(ErrorKind::Unsupported, message)
}

fn apply_to_elements(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, named, simplify] = call.named();
    if !simplify.flag_or(true)? {
        return Err(no_lists(call));
    }
    let (x, function) = (x.value()?, function(vm, named)?);
    collect(vm, call, &function, x.length(), |_, at| Ok(x.element(at)))
}

fn apply_to_lines(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, margin, named] = call.named();
    let ((x, shape), function) = (x.matrix()?, function(vm, named)?);
    let side = match *margin.numbers(vm)? {
        [1.0] => Lines::Rows,
        [2.0] => Lines::Columns,
        [1.0, 2.0] => {
            let cells = collect(vm, call, &function, x.length(), |_, at| Ok(x.element(at)))?;
            return reshape(vm, call, cells, shape);
        }
        _ => return Err(margin.invalid("must be 1, 2 or c(1, 2)")),
    };
    let (count, length) = side.lines(shape);
    collect(vm, call, &function, count, |vm, line| {
        pick(vm, x, length, |at| side.position(shape, line, at))
    })
}

fn outer(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, y, named] = call.named();
    let (x, y) = (x.value()?, y.value()?);
    if x.shape().or(y.shape()).is_some() {
        let message = "RBasic does not support arrays of more than two dimensions, which 'outer' of a matrix is";
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    let function = named.option(|it| function(vm, it))?.unwrap_or(Value::Builtin(&OPERATORS[0]));
    let shape = Shape { rows: x.length(), columns: y.length() };
    let length = shape.rows.saturating_mul(shape.columns);
    let down = with_elements!(x.elements(), |all| recycle(vm, all, length).map(Value::vector))?;
    let across = pick(vm, y, length, |at| at / shape.rows)?;
    let cells = invoke(vm, call, &function, [down, across])?;
    reshape(vm, call, cells, shape)
}

/// The matrix of what a function gave for each cell.
fn reshape(vm: &mut Vm, call: Call, mut cells: Value, shape: Shape) -> Result<Value> {
    let matrix = Extent { length: shape.rows * shape.columns, shape: Some(shape) };
    if cells.length() != matrix.length {
        let hint = format!("the function of '{}' must give one element for each cell", call.name);
        return Err(Extent::of(&cells).mismatch(matrix).with_hint(hint));
    }
    with_vector!(&mut cells, |vector| vector.reshape(Some(shape))?, {
        return pick_cells(vm, &cells, shape, |_, _| 0);
    });
    Ok(cells)
}
