//! The choices that hold for an engine's whole life.

use crate::Engine;
use poliz_jit::{Eagerness, Listing};
use poliz_runtime::{Flushing, Vm};
use std::{cell::RefCell, fmt, io::Write, rc::Rc};

/// When code is compiled to machine code. It changes nothing but speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jit {
    /// When it is hot.
    #[default]
    Auto,
    /// Never.
    Off,
    /// At the first chance.
    Always,
    /// After this many calls or iterations. It is for the engine's own tests.
    #[doc(hidden)]
    After(u32),
}

/// Sets up an [`Engine`].
///
/// ```
/// # use poliz::{Engine, Jit};
/// let engine = Engine::builder().jit(Jit::Off).seed(7).build();
/// ```
#[derive(Default)]
#[must_use]
pub struct Builder {
    jit: Jit,
    pub(crate) strict: bool,
    seed: Option<u64>,
    arguments: Vec<String>,
    unbuffered: bool,
    typed_input: bool,
    terminal_output: bool,
    listing: Option<Listing>,
    mir: Option<(String, Listing)>,
    disabled_passes: Vec<String>,
}

impl Builder {
    /// Sets when code is compiled.
    pub fn jit(self, jit: Jit) -> Builder {
        Builder { jit, ..self }
    }

    /// Sets whether every extension to the course languages is refused.
    pub fn strict(self, strict: bool) -> Builder {
        Builder { strict, ..self }
    }

    /// Makes random numbers repeatable.
    pub fn seed(self, seed: u64) -> Builder {
        Builder { seed: Some(seed), ..self }
    }

    /// Sets what RBasic's `commandArgs` gives.
    pub fn arguments(self, arguments: impl IntoIterator<Item = impl Into<String>>) -> Builder {
        Builder { arguments: arguments.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets whether output is handed over as it is printed. Otherwise it comes in blocks, before
    /// input is read, and at the end of a run.
    pub fn unbuffered(self, unbuffered: bool) -> Builder {
        Builder { unbuffered, ..self }
    }

    /// Sets whether a person types the input and sees it. Otherwise classic BASIC echoes it.
    pub fn typed_input(self, typed_input: bool) -> Builder {
        Builder { typed_input, ..self }
    }

    /// Sets whether the output is a terminal. Otherwise classic BASIC's `CLS` does nothing.
    pub fn terminal_output(self, terminal_output: bool) -> Builder {
        Builder { terminal_output, ..self }
    }

    /// Writes a listing of all that gets compiled. Its form may change in any release.
    pub fn list_compiled_code(self, listing: impl Write + 'static) -> Builder {
        Builder { listing: Some(Rc::new(RefCell::new(listing))), ..self }
    }

    /// The names of the compiler's passes, in order. They are for work on the engine itself.
    #[doc(hidden)]
    pub fn passes() -> Vec<&'static str> {
        poliz_jit::pass_names()
    }

    /// Writes the MIR of all that gets compiled, as it is after a pass or else after the last.
    #[doc(hidden)]
    pub fn list_mir(self, pass: Option<&str>, listing: impl Write + 'static) -> Builder {
        let pass = pass.unwrap_or(poliz_jit::LAST_PASS).into();
        Builder { mir: Some((pass, Rc::new(RefCell::new(listing)))), ..self }
    }

    /// Switches a pass off.
    #[doc(hidden)]
    pub fn disable_pass(mut self, pass: &str) -> Builder {
        self.disabled_passes.push(pass.into());
        self
    }

    /// The engine.
    pub fn build(self) -> Engine {
        Engine::with_settings(self)
    }

    /// Applies these choices to a new machine.
    pub(crate) fn set_up(&self, vm: &mut Vm, stats: &Rc<poliz_jit::Stats>) {
        if let Some(seed) = self.seed {
            vm.random.seed(seed);
        }
        vm.strict = self.strict;
        vm.console.arguments.clone_from(&self.arguments);
        vm.console.flushing = if self.unbuffered { Flushing::Immediate } else { Flushing::Blocks };
        vm.console.input_is_terminal = self.typed_input;
        vm.console.output_is_terminal = self.terminal_output;
        let eagerness = match self.jit {
            Jit::Off => return,
            Jit::Auto => Eagerness::Auto,
            Jit::Always => Eagerness::Always,
            Jit::After(count) => Eagerness::After(count),
        };
        let (clif, mir, disabled) =
            (self.listing.clone(), self.mir.clone(), self.disabled_passes.clone());
        poliz_jit::attach(
            vm,
            poliz_jit::Settings {
                eagerness,
                stats: stats.clone(),
                clif,
                mir,
                disabled,
                has_room_for_thread: crate::capacity::is_unbounded(),
            },
        );
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Builder");
        fields.field("jit", &self.jit).field("strict", &self.strict).finish_non_exhaustive()
    }
}
