//! Modules, functions, blocks and variables.

use crate::{Constant, Exit, Op, Source, Span};
use cranelift_entity::{EntityList, ListPool, PrimaryMap, entity_impl};
use std::{rc::Rc, sync::Arc};

macro_rules! entities {
    ($($(#[$doc:meta])* $name:ident $prefix:literal,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);
        entity_impl!($name, $prefix);
    )*};
}

entities! {
    /// A function of a module.
    FuncId "fn",
    /// A basic block of a function.
    Block "block",
    /// An SSA value.
    Temp "t",
    /// A variable of one call.
    Local "local",
    /// A variable of an enclosing function, as a closure holds it.
    Capture "capture",
    /// A variable of the engine. Modules that use one name share it.
    Global "global",
    /// The state of one `for` loop over a vector.
    Iteration "iteration",
    /// The cases of a [`crate::Terminator::Switch`].
    JumpTable "table",
}

/// The name of a variable or a function.
pub type Name = Rc<str>;

/// A variable, resolved by the frontend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Var {
    /// Of the running call.
    Local(Local),
    /// Of an enclosing function.
    Captured(Capture),
    /// Of the engine.
    Global(Global),
}

/// What one source text is lowered to.
#[derive(Debug)]
pub struct Module {
    /// The functions. The first is [`Module::MAIN`], and each comes after the one that encloses it.
    pub functions: PrimaryMap<FuncId, Function>,
    /// The globals that the code mentions.
    pub globals: PrimaryMap<Global, GlobalDecl>,
    /// What an error of the program does to the rest of it.
    pub on_error: OnError,
}

impl Module {
    /// The top-level code.
    pub const MAIN: FuncId = FuncId(0);

    /// The name of `var` as `function` writes it.
    pub fn name_of<'a>(&'a self, function: &'a Function, var: Var) -> &'a str {
        match var {
            Var::Local(local) => &function.locals[local].name,
            Var::Captured(capture) => &function.captures[capture].name,
            Var::Global(global) => written_name(&self.globals[global].name),
        }
    }
}

/// A global's name as the program writes it: a tag such as `#array` only tells globals apart.
/// A `#` that no tag follows is part of the name, as in BASIC's `A#`.
pub fn written_name(name: &str) -> &str {
    let end = name.find('#').unwrap_or(name.len());
    let is_suffix = name[end..] == *"#" || name[end..].starts_with("##");
    &name[..end + usize::from(is_suffix)]
}

/// What an error of the program does to the rest of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnError {
    /// The program ends.
    Stop,
    /// The error is reported, and the next top-level statement runs. A limit still ends it.
    Resume,
    /// If the program has asked to handle its errors, the last top-level statement runs, which
    /// leads to its handler. Otherwise the program ends.
    Trap,
}

/// A global variable.
#[derive(Debug)]
pub struct GlobalDecl {
    /// Its key in the engine; see [`written_name`].
    pub name: Name,
    /// The value that it gets when the module is loaded, unless it has one.
    pub initial: Option<Constant>,
}

/// A local variable. It is unset when the call starts.
#[derive(Debug)]
pub struct LocalDecl {
    /// Its name.
    pub name: Name,
    /// What reading it reads while it is unset. With nothing, that is an error. So it is for
    /// a parameter, whose fallback only the search for a called function follows.
    pub fallback: Option<Var>,
    /// Whether closures must share it: one captures it, and it is assigned somewhere. Otherwise
    /// a closure holds a copy of its value.
    pub shared: bool,
}

/// A captured variable.
#[derive(Debug)]
pub struct CaptureDecl {
    /// Its name.
    pub name: Name,
    /// The local or the capture of the enclosing function that a new closure takes it from.
    pub from: Var,
    /// As [`LocalDecl::fallback`].
    pub fallback: Option<Var>,
    /// Whether the local behind it is a parameter.
    pub is_parameter: bool,
    /// As [`LocalDecl::shared`].
    pub shared: bool,
}

/// How a parameter is bound. The parameters are a function's first locals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Param {
    /// A call must supply it.
    Required,
    /// A call may leave it unset.
    Optional,
    /// A call may leave it unset, and the function's first blocks then give it a value.
    Defaulted,
    /// Optional, and its argument may be a promise, which the function forces itself.
    Lazy,
    /// Required, and its last value goes back to the caller; see [`crate::Access::InOut`].
    InOut,
}

/// Where a function came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The program has it as written.
    Program,
    /// The frontend made it from a function of the program. POLIZ dumps leave it out.
    Variant,
    /// It belongs to the language's library. POLIZ dumps leave it out, and its errors are
    /// reported at the program's call.
    Library,
}

/// A function, or the top-level code.
#[derive(Debug)]
pub struct Function {
    /// Its name, for dumps and chains of calls.
    pub name: Name,
    /// Where it came from.
    pub origin: Origin,
    /// The text that its spans refer to.
    pub source: Arc<Source>,
    /// Its whole text, which is how it prints as a value.
    pub text: Span,
    /// Its parameters.
    pub params: Vec<Param>,
    /// Its variables, parameters first.
    pub locals: PrimaryMap<Local, LocalDecl>,
    /// What a closure of it holds.
    pub captures: PrimaryMap<Capture, CaptureDecl>,
    /// Its `for` loops over vectors.
    pub iterations: PrimaryMap<Iteration, ()>,
    /// Its jump tables, each sorted by key.
    pub tables: PrimaryMap<JumpTable, Vec<(i64, Block)>>,
    /// Its blocks.
    pub blocks: PrimaryMap<Block, BlockData>,
    /// The blocks in source order. The first is the entry.
    pub layout: Vec<Block>,
    /// Its SSA values.
    pub temps: PrimaryMap<Temp, ()>,
    /// The storage of argument lists.
    pub lists: ListPool<Temp>,
}

impl Function {
    /// The temporaries in an argument list.
    pub fn args<'a>(&'a self, list: &'a EntityList<Temp>) -> &'a [Temp] {
        list.as_slice(&self.lists)
    }

    /// The blocks in source order.
    pub fn blocks_in_order(&self) -> impl Iterator<Item = (Block, &BlockData)> {
        self.layout.iter().map(|&block| (block, &self.blocks[block]))
    }

    /// What reading `var` reads while it is unset.
    pub fn fallback(&self, var: Var) -> Option<Var> {
        self.call_fallback(var).filter(|_| !self.is_parameter(var))
    }

    /// Whether `var` is a parameter of this function or of one that encloses it.
    pub fn is_parameter(&self, var: Var) -> bool {
        match var {
            Var::Local(local) => (local.0 as usize) < self.params.len(),
            Var::Captured(capture) => self.captures[capture].is_parameter,
            Var::Global(_) => false,
        }
    }

    /// Where a call by name looks next when `var` holds no function.
    pub fn call_fallback(&self, var: Var) -> Option<Var> {
        match var {
            Var::Local(local) => self.locals[local].fallback,
            Var::Captured(capture) => self.captures[capture].fallback,
            Var::Global(_) => None,
        }
    }
}

/// A basic block.
#[derive(Debug, Default)]
pub struct BlockData {
    /// The value that jumps to this block hand it, if any.
    pub param: Option<Temp>,
    /// Whether a statement starts here: a line of the POLIZ, and a place to resume after an error.
    pub starts_statement: bool,
    /// Its instructions.
    pub insts: Vec<Inst>,
    /// How it ends. Only a block under construction has none.
    pub exit: Option<Exit>,
}

/// An operation with its operands.
#[derive(Debug)]
pub struct Inst {
    /// What it does.
    pub op: Op,
    /// Its operands, in the order of evaluation.
    pub args: EntityList<Temp>,
    /// Its result, if [`Op::yields`].
    pub result: Option<Temp>,
    /// The token that errors point at.
    pub span: Span,
    /// Whether the POLIZ has it: bookkeeping is left out.
    pub shown: bool,
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_instruction_stays_small() {
        assert!(size_of::<super::Inst>() <= 48);
    }
}
