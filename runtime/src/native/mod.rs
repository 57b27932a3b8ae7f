//! The door for native code: all that a compiler knows of calls, the routines that its code may
//! use, and the way back to the interpreter.

mod resume;
pub mod routines;

pub use crate::calls::{Binding, bind, bind_builtin};
pub use crate::code::Entry;
pub use crate::context::control::{Opening, StepKind};
pub use crate::context::{ControlStack, Exchange, Raw, Thresholds};
pub use crate::interpreter::{Arrival, Compiler, Frame, Resumption, interpret};
pub use resume::{Suspended, resume_call, resume_calls};
pub use routines::Excerpt;
