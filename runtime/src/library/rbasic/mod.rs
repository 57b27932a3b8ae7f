//! RBasic's built-ins: one file for each group, which opens with the group's declarations.

mod applying;
mod block;
mod call;
pub(super) mod distinct;
pub(super) mod draft;
mod extremes;
mod format;
pub(super) mod maths;
mod matrices;
mod ordering;
mod output;
mod outside;
pub(super) mod product;
mod random;
mod sequences;
mod sets;
pub(super) mod solve;
pub(super) mod sprintf;
mod summaries;
pub(super) mod text;
mod types;
mod vectors;

use crate::{Builtin, Value};

pub(super) static SERVICES: &[Builtin] = &[
    Builtin::service("vector.show", |vm, it| output::show(vm, &it[0]).map(|()| Value::Unset)),
    Builtin::service("vector.show_visible", |vm, it| {
        if vm.visible {
            output::show(vm, &it[0])?;
        }
        Ok(Value::Unset)
    }),
    Builtin::service("vector.product", |vm, it| product::multiply(vm, &it[0], &it[1]))
        .form(crate::Form::Vector(crate::VectorForm::MatrixProduct)),
    Builtin::service("vector.member", |vm, it| sets::member(vm, &it[0], &it[1]))
        .form(crate::Form::Vector(crate::VectorForm::Member)),
];

static GROUPS: &[&[Builtin]] = &[
    vectors::BUILTINS,
    output::BUILTINS,
    types::BUILTINS,
    maths::BUILTINS,
    maths::MAPPINGS,
    summaries::BUILTINS,
    extremes::BUILTINS,
    sequences::BUILTINS,
    text::BUILTINS,
    sprintf::BUILTINS,
    format::BUILTINS,
    matrices::BUILTINS,
    solve::BUILTINS,
    ordering::BUILTINS,
    sets::BUILTINS,
    applying::BUILTINS,
    random::BUILTINS,
    outside::BUILTINS,
];

/// The built-ins of the course language.
const COURSE: &[&str] = &["c", "length", "mode", "matrix", "t", "is.vector", "is.matrix"];

/// Every built-in function.
pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    GROUPS.iter().copied().flatten()
}

type Variable = (&'static str, fn() -> Value);

/// The predefined variables.
const VARIABLES: &[Variable] = &[
    ("T", || true.into()),
    ("F", || false.into()),
    ("pi", || Value::Number(std::f64::consts::PI)),
    ("Inf", || Value::Number(f64::INFINITY)),
    ("NaN", || Value::Number(f64::NAN)),
    // Not a logical as in R, or `rep(NA, n)` would turn the numbers put in it into logicals.
    ("NA", || Value::Null),
];

/// Every predefined name.
pub fn names() -> Vec<&'static str> {
    builtins().map(|builtin| builtin.name).chain(VARIABLES.iter().map(|it| it.0)).collect()
}

/// What an RBasic name means before the program assigns it.
pub fn predefined(name: &str) -> Option<Value> {
    let variable = VARIABLES.iter().find(|it| it.0 == name).map(|(_, value)| value());
    variable.or_else(|| builtins().find(|builtin| builtin.name == name).map(Value::Builtin))
}

/// Whether a name is predefined, but not in the course language.
pub fn is_extension(name: &str) -> bool {
    !COURSE.contains(&name) && predefined(name).is_some()
}

/// As [`predefined`], without the extensions.
pub fn in_course(name: &str) -> Option<Value> {
    predefined(name).filter(|_| COURSE.contains(&name))
}
