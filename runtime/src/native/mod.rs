//! What the runtime and a compiler know of each other: how functions are called, how the compiler
//! is asked, and how native code comes back.

mod raw;
mod resume;
pub mod routines;

pub use crate::calls::{Binding, bind, bind_builtin};
pub use crate::control::{ControlStack, Opening, StepKind};
pub use crate::interpreter::Frame;
pub use raw::{Exchange, Raw};
pub use resume::{Arrival, Resumption, Suspended, resume_call, resume_calls};
pub use routines::{Excerpt, interpret};

use crate::code::{Heat, Pc};
use crate::fusion::{Kernel, Recipe};
use crate::{Closure, Global, Vm};

/// The arguments of a call.
pub(crate) type Arguments = smallvec::SmallVec<[Raw; 4]>;

/// How every function of the program is called, in either tier.
///
/// It gets the address of the closure, which the caller keeps alive; an argument for each
/// parameter, which it takes at once; and how many more calls may nest, which is negative if this
/// one is too many. Unless it fails, it writes the exported parameters back over their arguments.
pub type Entry = unsafe extern "C" fn(*mut Vm, usize, *mut Raw, isize) -> Raw;

/// How much the interpreter does before it asks the compiler.
#[derive(Clone, Copy, Debug)]
pub struct Patience {
    /// Calls of a function.
    pub calls: u32,
    /// Iterations of a loop.
    pub iterations: u32,
    /// The length from which vector expressions are fused.
    pub length: usize,
}

impl Patience {
    /// That of a machine with no compiler.
    pub(crate) const ENDLESS: Patience =
        Patience { calls: u32::MAX, iterations: u32::MAX, length: usize::MAX };
}

/// A compiler. It may always decline, and then sets the countdown to when it should be asked again.
pub trait Compiler {
    /// A function is hot: it may set the prototype's entry.
    fn hot_function(&self, vm: &mut Vm, closure: &Closure);

    /// The loop that starts at `pc` is hot: it may run it, and says how the frame goes on.
    fn hot_loop(&self, vm: &mut Vm, frame: &mut Frame, pc: Pc, heat: &Heat) -> Resumption;

    /// Code for an expression that is about to be evaluated on `length` elements.
    fn kernel(&self, recipe: &Recipe, length: usize) -> Option<Kernel>;

    /// What native code assumed of a watched global no longer holds. None is running.
    fn forget(&self, global: &Global);
}
