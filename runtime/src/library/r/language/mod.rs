//! What R's syntax means: operators, subscripts, calls, methods, scope and conditions.

pub(super) mod blame;
pub(super) mod calling;
pub(super) mod conditions;
pub(super) mod dispatch;
pub(super) mod extraction;
mod lent;
pub(super) mod matching;
pub(super) mod operators;
pub(super) mod replacement;
pub(super) mod scope;
pub(super) mod services;
pub(super) mod subscripts;

use crate::Dialect;

/// R's operators, for a machine that runs it.
pub static DIALECT: Dialect = Dialect {
    arith: operators::arith,
    compare: operators::compare,
    logic: operators::logic,
    unary: operators::unary,
    truth: operators::truth,
    condition: operators::condition,
    range: operators::range,
    index: extraction::index,
    assign: replacement::in_place,
    indexes_plainly: dispatch::indexes_plainly,
    variable: scope::plain_variable,
    set_variable: scope::set_plain_variable,
    assign_with_methods: replacement::with_methods,
    sequence: operators::sequence,
    call: calling::call_by_names,
    mismatch: |vm, closure, names, values| {
        calling::mismatch(vm, closure, &calling::labels_of(names), values)
    },
};
