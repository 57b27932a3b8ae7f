//! Built-in functions, and the services that statements stand for.

pub mod basic;
mod natural;
pub mod r;
pub mod rbasic;
mod term;
pub mod trace;
mod tuple;

pub(crate) use natural::forget_input;

use crate::Builtin;

/// The service that the IR calls `name`.
pub(crate) fn service(name: &str) -> Option<&'static Builtin> {
    let tables = [
        rbasic::SERVICES,
        r::SERVICES,
        basic::SERVICES,
        tuple::SERVICES,
        natural::SERVICES,
        term::SERVICES,
        trace::SERVICES,
        crate::context::control::SERVICES,
    ];
    tables.into_iter().flatten().find(|service| service.name == name)
}
