//! BASIC's statements and functions.

use crate::Builtin;

pub(super) static SERVICES: &[Builtin] = &[];
