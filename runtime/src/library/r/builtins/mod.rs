//! R's built-in functions, a group a file. Those that are written in R are in the frontend's prelude.

mod attributes;
mod binding;
mod combining;
pub(super) mod constants;
mod distances;
mod environments;
mod formatting;
mod frequent;
mod functionals;
mod maths;
pub(super) mod matrices;
mod operators;
mod ordering;
mod output;
mod patterns;
mod sampling;
mod scripts;
mod sequences;
pub(super) mod sets;
mod special;
mod sprintf;
mod summaries;
mod text;
mod types;

use super::declaration::Declaration;

pub(super) fn all() -> impl Iterator<Item = &'static Declaration> {
    [
        super::language::conditions::BUILTINS,
        attributes::BUILTINS,
        binding::BUILTINS,
        combining::BUILTINS,
        distances::BUILTINS,
        environments::BUILTINS,
        formatting::BUILTINS,
        patterns::BUILTINS,
        text::BUILTINS,
        frequent::BUILTINS,
        functionals::BUILTINS,
        maths::BUILTINS,
        maths::MAPPINGS,
        sprintf::BUILTINS,
        matrices::BUILTINS,
        operators::BUILTINS,
        ordering::BUILTINS,
        output::BUILTINS,
        sampling::BUILTINS,
        scripts::BUILTINS,
        special::BUILTINS,
        sequences::BUILTINS,
        sets::BUILTINS,
        summaries::BUILTINS,
        types::BUILTINS,
    ]
    .into_iter()
    .flatten()
}

/// What nearly every file of built-ins uses.
mod toolkit {
    pub(super) use crate::library::r::declaration::{Argument, Call, Declaration, builtin};
    pub(super) use crate::library::r::language::calling::{self, Actuals};
    pub(super) use crate::library::r::model::*;
    pub(super) use crate::library::r::{Session, fail, refuse, texts, warn};
    pub(super) use crate::{
        Form, Result, Text, Truth, TypedForm, Value, VectorForm, Vm, memory, scalar::NA,
    };
}
