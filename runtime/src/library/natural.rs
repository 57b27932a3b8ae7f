//! EXPR's input and output.

use crate::Builtin;

pub(super) static SERVICES: &[Builtin] = &[];
