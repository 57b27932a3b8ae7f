//! `apply`, `head`, `tail` and `diff`, which loops call so often that native code inlines them. Their
//! plain cases are here, and any other goes to the prelude.

use super::toolkit::*;
use crate::library::r::language::{dispatch, scope};
use crate::vector;

pub static BUILTINS: &[Declaration] = &[
    builtin!("apply", ["X", "MARGIN", "FUN", "...", "simplify"], apply)
        .form(Form::Vector(VectorForm::MappedLines)),
    builtin!(transparent "head", ["..."], |vm, call| end(vm, call, false))
        .form(Form::Vector(VectorForm::Head)),
    builtin!(transparent "tail", ["..."], |vm, call| end(vm, call, true))
        .form(Form::Vector(VectorForm::Tail)),
    builtin!(transparent "diff", ["..."], |vm, call| match call.rest()? {
        ([x @ Value::Numbers(all)], []) if !x.has_attributes() => {
            vm.visible = true;
            memory::collect(all.windows(2).map(|pair| pair[1] - pair[0])).map(Value::vector)
        }
        _ => by_method(vm, call),
    })
    .form(Form::Vector(VectorForm::Differences)),
];

fn by_method(vm: &mut Vm, call: Call) -> Result<Value> {
    let (values, labels) = call.rest_with_blanks();
    dispatch::written(vm, call.name, &Value::Unset, &Actuals::of(values, labels))?
        .ok_or_else(|| scope::undefined_function(call.name))
}

fn end(vm: &mut Vm, call: Call, is_last: bool) -> Result<Value> {
    if let ([x, count], []) = call.rest_with_blanks()
        && x.type_of().is_atomic()
        && x.size() > 1
        && !x.has_attributes()
        && let Value::Number(count) = count.widened()
        && count.fract() == 0.0
    {
        let size = x.size();
        let kept = (if count < 0.0 { size as f64 + count } else { count } as usize).min(size);
        vm.visible = true;
        return match if is_last { size - kept..size } else { 0..kept } {
            part if kept == 1 => Ok(x.item(part.start)),
            part => vector::slice(x, part),
        };
    }
    by_method(vm, call)
}

/// Over the rows or the columns of a plain matrix, the function is called here. The prelude puts the
/// results together, unless each is one element.
fn apply(vm: &mut Vm, call: Call) -> Result<Value> {
    let ([x, margin, function, simplify], (more, labels)) = (call.named(), call.rest_with_blanks());
    let (x, margin, function) = (x.value()?, margin.value()?, function.function(vm)?);
    let mut results = Value::Nil;
    if let (Some(&[rows @ (1..), columns @ (1..)]), Value::Number(along @ (1.0 | 2.0))) =
        (x.dim().as_deref(), margin.widened())
        && !matches!(x, Value::Object(_) | Value::List(_))
    {
        let (count, start, step, length) =
            if along == 1.0 { (rows, 1, rows, columns) } else { (columns, rows, 1, rows) };
        let (mut actuals, mut all) =
            (Actuals::of(&[Value::Nil], &[]), memory::with_capacity(count)?);
        actuals.extend(more, labels);
        for at in 0..count {
            vm.poll()?;
            let mut values = actuals.values.clone();
            values[0] = with_type!(x.type_of(), |T| {
                T::plain(memory::collect(
                    T::own(x)[at * start..].iter().step_by(step).take(length).cloned(),
                )?)
            })
            .typed(x.type_of());
            all.push(calling::apply(vm, &function, &mut values, &actuals.labels)?);
        }
        let is_single =
            |it: &Value| it.size() == 1 && it.type_of().is_atomic() && !it.has_attributes();
        if simplify.flag_or(true)? && all.iter().all(is_single) {
            return super::combining::combine(vm, &all, &[], false, false);
        }
        results = list(all);
    }
    let simplify = simplify.flag_or(true)?.into();
    let more = named_list(more.to_vec(), labels);
    let general = scope::function_of(vm, &".apply.general".into())?;
    calling::call(vm, &general, [x.clone(), margin.clone(), function, more, simplify, results])
}
