//! What the frontend makes of R's special forms. Operands are given in brackets.

use super::calling::{self, Actuals};
use super::{conditions, dispatch, operators, scope};
use crate::library::r::declaration::split_labels;
use crate::library::r::model::{Item, Str, Type, list};
use crate::library::r::{Session, builtins, fail, printing};
use crate::{
    Attributes, Builtin, Environment, Form, List, Object, Result, Shared, Truth, TypedForm, Value,
    VectorForm, Vm, scalar,
};

pub static SERVICES: &[Builtin] = &[
    // [value]
    Builtin::service("r.show", |vm, it| printing::show(vm, &it[0]).map(|()| Value::Unset)),
    Builtin::service("r.show_visible", |vm, it| {
        if vm.visible {
            printing::show(vm, &it[0])?;
        }
        Ok(Value::Unset)
    }),
    // [function, arguments, labels]
    Builtin::service("r.call", |vm, it| {
        let (values, labels) = split_labels(&it[1..]);
        Actuals::of(values, labels).call(vm, &it[0])
    }),
    // [the caller's environment, function, arguments, labels]
    Builtin::service("r.call_from", |vm, it| {
        let (values, labels) = split_labels(&it[2..]);
        vm.state::<Session>().caller = Some(it[0].clone());
        let outcome = Actuals::of(values, labels).call(vm, &it[1]);
        vm.state::<Session>().caller = None;
        outcome
    }),
    Builtin::service("r.caller", |vm, _| {
        Ok(vm.state::<Session>().caller.take().unwrap_or(Value::Nil))
    }),
    // [environment, name, whether the assignment is by `<<-`]
    Builtin::service("r.writable", |vm, it| {
        let is_enclosing = matches!(it[2], Value::Logical(Truth::True));
        scope::check_assignment(vm, &it[0], it[1].as_str().unwrap_or(""), is_enclosing)
            .map(|()| Value::Unset)
    }),
    // [name, the values of its variables from the innermost, which may be unset]
    Builtin::service("r.function", |vm, it| {
        for candidate in &mut it[1..] {
            calling::force_in_place(vm, candidate)?;
            if candidate.is_function() {
                return Ok(candidate.take());
            }
        }
        Err(scope::undefined_function(it[0].as_str().unwrap_or("")))
    }),
    // [closure that takes `...`]
    Builtin::service("r.variadic", |_, it| {
        Ok(Value::Wrapped(Shared::new(Object {
            data: it[0].take(),
            attributes: Attributes::default(),
        })))
    }),
    // [closure without parameters]
    Builtin::service("r.promise", |_, it| Ok(calling::promise(it[0].take()))),
    // [value or promise]
    Builtin::service("r.force", |vm, it| {
        vm.visible = true;
        calling::force_in_place(vm, &mut it[0]).map(|()| it[0].take())
    })
    .form(Form::Typed(TypedForm::Forced)),
    // [items, labels]
    Builtin::service("r.list", |_, it| {
        let (items, names) = match it {
            [items @ .., Value::Labels(names)] => (items, Value::Texts(names.clone())),
            items => (items, Value::Nil),
        };
        Ok(List::value(items.iter_mut().map(Value::take).collect(), Attributes::named(names)))
    }),
    // [a count or NULL]
    Builtin::service("r.integer", |_, it| Ok(it[0].take().typed(Type::Integer)))
        .form(Form::FloorToInt),
    // [range]
    Builtin::service("r.counted", |_, it| Ok(operators::counted(it[0].take())))
        .form(Form::Typed(TypedForm::Integers)),
    // [from, to] Whether their range is of integers.
    Builtin::service("r.counts", |vm, it| {
        let mut end = |at: usize| {
            Ok::<_, crate::Error>(f64::of(vm, &it[at])?.first().copied().unwrap_or(0.0))
        };
        let (from, to) = (end(0)?, end(1)?);
        Ok((from.fract() == 0.0 && from.abs().max(to.abs()) <= scalar::MAX_INTEGER as f64).into())
    })
    .form(Form::Typed(TypedForm::AreIntegers)),
    // [generic, object or nothing, parameters, labels]
    Builtin::service("r.use_method", |vm, it| {
        let (values, params) = split_labels(&it[2..]);
        dispatch::use_method(
            vm,
            it[0].as_str().ok_or_else(|| fail("'generic' argument must be a character string"))?,
            &it[1],
            values,
            params,
        )
    }),
    // [the method's name, its generic, list of more arguments, parameters as given and as they are, labels]
    Builtin::service("r.next_method", |vm, it| {
        let ((values, params), text) =
            (split_labels(&it[3..]), |at: usize| it[at].as_str().unwrap_or(""));
        let extra = Actuals::of(&Value::own(&it[2]), it[2].names().unwrap_or(&[]));
        dispatch::next_method(vm, (text(0), text(1)), values, params, &extra)
    }),
    Builtin::service("r.generic", |vm, _| {
        Ok(vm.state::<Session>().generic.clone().map_or(Value::Nil, Value::Text))
    }),
    // [parameters, labels]
    Builtin::service("r.nargs", |_, it| {
        let (values, params) = split_labels(it);
        Ok(Value::Int(
            Actuals::of(values, params).values.iter().filter(|it| !it.is_unset()).count() as i64,
        ))
    }),
    // [selector, labels of the alternatives] The number of the one that it picks, or 0.
    Builtin::service("r.switch", |vm, it| {
        select(vm, &it[0], split_labels(it).1).map(|at| Value::Number(at as f64))
    }),
    // [test] Whether `ifelse` needs its second argument, and whether its third.
    Builtin::service("r.needs_yes", |vm, it| {
        Ok(Truth::of(vm, &it[0])?.contains(&Truth::True).into())
    })
    .form(Form::Vector(VectorForm::Quantifier(poliz_ir::Logic::Or))),
    Builtin::service("r.needs_no", |vm, it| {
        Ok(Truth::of(vm, &it[0])?.contains(&Truth::False).into())
    })
    .form(Form::Typed(TypedForm::HasFalse)),
    // [value, its text, how that is worded]
    Builtin::service("r.check", |vm, it| {
        conditions::check(vm, &it[0], it[1].as_str().unwrap_or(""), it[2].as_str().unwrap_or(""))
            .map(|()| Value::Unset)
    }),
    // [body, closure that gives a list of what to run after it]
    Builtin::service("r.protect", |vm, it| {
        let outcome = calling::call(vm, &it[0], []);
        let visible = vm.visible;
        let exits = calling::call(vm, &it[1], [])?;
        vm.visible = visible;
        Value::own(&exits)
            .iter()
            .try_for_each(|exit| conditions::finish(vm, exit, &outcome))
            .and(outcome)
    }),
    // [such a list, closure, add, after]
    Builtin::service("r.on_exit", |_, it| {
        let mut exits =
            if operators::condition(&it[2])? { Value::own(&it[0]).to_vec() } else { Vec::new() };
        exits.insert(if operators::condition(&it[3])? { exits.len() } else { 0 }, it[1].take());
        Ok(list(exits))
    }),
    // [parent, closure that shares a call's variables, their names]
    Builtin::service("r.environment", |_, it| {
        let environment = Environment::new(it[0].take(), crate::Layout::Frame);
        if let [_, Value::Closure(closure), Value::Labels(names)] = it {
            for (name, capture) in names.iter().flatten().zip(closure.captures()) {
                if let (Value::Cell(cell), false) = (capture, name.is_empty()) {
                    environment.insert(name.clone(), cell.clone());
                }
            }
        }
        Ok(Value::Environment(environment))
    }),
    Builtin::service("r.globals", |vm, _| Ok(scope::global_environment(vm))),
    // [left, right]
    Builtin::service("r.product", |vm, it| builtins::matrices::multiply(vm, &it[0], &it[1]))
        .form(Form::Vector(VectorForm::MatrixProduct)),
    Builtin::service("r.member", |vm, it| builtins::sets::member(vm, &it[0], &it[1]))
        .form(Form::Vector(VectorForm::Member)),
];

pub fn select(vm: &mut Vm, selector: &Value, labels: &[Str]) -> Result<usize> {
    if selector.size() != 1 || !selector.type_of().is_atomic() {
        return Err(fail("EXPR must be a length 1 vector"));
    }
    let Some([name]) = Str::borrowed(selector) else {
        return Ok(Some(f64::of(vm, selector)?[0] as usize)
            .filter(|&at| at <= labels.len())
            .unwrap_or(0));
    };
    let find = |name: &str| labels.iter().position(|it| it.as_deref() == Some(name));
    Ok(find(name.as_deref().unwrap_or("NA")).or_else(|| find("")).map_or(0, |at| at + 1))
}
