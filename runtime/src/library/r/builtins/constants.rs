//! The predefined variables.

use super::toolkit::*;
use crate::Environment;

const MONTHS: &str =
    "January February March April May June July August September October November December";

type Constant = (&'static str, fn() -> Value);

const CONSTANTS: &[Constant] = &[
    ("NULL", || Value::Nil),
    ("NA", || Value::Logical(Truth::Null)),
    ("NA_integer_", || Value::integer(NA)),
    ("NA_real_", || Value::Number(NA)),
    ("NA_character_", || Value::vector::<Str>(vec![None])),
    ("Inf", || Value::Number(f64::INFINITY)),
    ("NaN", || Value::Number(f64::NAN)),
    ("T", || true.into()),
    ("F", || false.into()),
    ("pi", || Value::Number(std::f64::consts::PI)),
    ("letters", || strings(('a'..='z').map(String::from))),
    ("LETTERS", || strings(('A'..='Z').map(String::from))),
    ("month.name", || strings(MONTHS.split(' '))),
    ("month.abb", || strings(MONTHS.split(' ').map(|name| &name[..3]))),
    (".EmptyEnv", || Value::Environment(Environment::new(Value::Nil, crate::Layout::Frame))),
];

pub fn named(name: &str) -> Option<Value> {
    CONSTANTS.iter().find(|it| it.0 == name).map(|it| it.1())
}

pub fn names() -> impl Iterator<Item = &'static str> {
    CONSTANTS.iter().map(|it| it.0)
}
