//! DL's arrays and results.

use crate::Builtin;

pub(super) static SERVICES: &[Builtin] = &[];
