//! RBasic's built-ins.

use crate::Builtin;

pub(super) static SERVICES: &[Builtin] = &[];

/// What an RBasic name means before the program assigns it.
pub fn predefined(_name: &str) -> Option<crate::Value> {
    None
}

/// Whether a name is predefined, but not in the course language.
pub fn is_extension(_name: &str) -> bool {
    false
}
