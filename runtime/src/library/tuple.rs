//! Vec's output.

use crate::Builtin;

pub(super) static SERVICES: &[Builtin] = &[];
