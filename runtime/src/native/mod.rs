//! The door for native code: all that a compiler knows of calls, the routines that its code may
//! use, and the way back to the interpreter.

mod excerpt;
mod resume;
pub mod routines;
pub(crate) mod spares;
mod vectors;

pub use crate::calls::{Binding, bind, bind_builtin, closure_at};
pub use crate::code::Entry;
pub use crate::context::control::{Opening, StepKind};
pub use crate::context::{ControlStack, Exchange, Raw, Thresholds};
pub use crate::interpreter::{Arrival, Compiler, Frame, Resumption, interpret};
pub use excerpt::Excerpt;
pub use resume::{Suspended, reopen_loop, reopen_subroutine, resume_call, resume_calls};
