//! The routines of the runtime that native code calls, each with its effects.

use super::Builder;
use crate::mir::{Area, Effects, Op, Repr, Routine, Value};
use poliz_runtime::native::routines as runtime;

/// It touches nothing that native code has loaded.
const ALLOCATES: Effects = Effects::FIXED;
/// It changes an object in place if nothing else holds that.
const GROWS: Effects = ALLOCATES
    .union(Effects::writing(Area::Header))
    .union(Effects::writing(Area::Length))
    .union(Effects::writing(Area::Elements));

/// It reads elements, so no store to them may be put off.
const READS: Effects = Effects::FIXED;

pub use runtime::Runner;
pub const BUILTIN: Runner = runtime::builtin;
pub const SERVICE: Runner = runtime::service;

macro_rules! routines {
    ($($name:ident: $effects:expr,)*) => {$(
        pub fn $name() -> Routine {
            Routine { name: stringify!($name), address: runtime::$name as *const () as usize, effects: $effects }
        }
    )*};
}

routines! {
    decline: Effects::all(),
    finish_tail_calls: Effects::all(),
    new_tuple: ALLOCATES,
    new_closure: ALLOCATES,
    new_cell: ALLOCATES.union(Effects::writing(Area::Count)),
    new_vector: ALLOCATES,
    new_numbers: ALLOCATES,
    counts_up: READS,
    shorten: ALLOCATES,
    new_range: ALLOCATES,
    slice: ALLOCATES.union(Effects::writing(Area::Count)),
    sum: READS,
    mean: READS,
    corrected_mean: Effects::FIXED,
    precise_mean: Effects::FIXED,
    name_position: READS,
    new_list: ALLOCATES,
    indexes_plainly: READS,
    variable: ALLOCATES.union(Effects::writing(Area::Count)),
    set_variable: ALLOCATES.union(Effects::writing(Area::Count)).union(Effects::writing(Area::Cell)).union(Effects::FREES),
    unshare: GROWS.union(Effects::writing(Area::Count)),
    unshare_variable: Effects::all(),
    push_number: GROWS,
    element: ALLOCATES.union(Effects::writing(Area::Count)),
    track: ALLOCATES.union(Effects::FREES),
    order_texts: READS,
    texts_differ: READS,
    join_texts: ALLOCATES,
    append_text: GROWS,
    prepend_text: GROWS,
    uncover: Effects::writing(Area::Machine),
    close_loop: Effects::writing(Area::Machine),
    close_loops: Effects::writing(Area::Machine),
}

impl Builder<'_> {
    pub(super) fn routine(&mut self, routine: Routine, args: &[Value], result: Repr) -> Value {
        self.graph.append(Op::Routine(routine), args, result)
    }
}
