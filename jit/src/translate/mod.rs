//! Specialises a region of code to the types that it has been seen with, and writes it as Cranelift
//! IR.
//!
//! Inference and code generation are one walk. A [`State`] holds, for each register, a type and the
//! words that represent it, and each instruction turns it into the next. What cannot be inferred is
//! guarded, and a failed guard leaves for the interpreter with the state as it was. A loop's header
//! assumes what earlier walks have learnt of it; if its back edge brings more, the walk is repeated.
//!
//! An instruction's fast case makes all its checks before it changes anything. So it can give up at
//! any check, and have the interpreter do that one instruction (see [`fallback`]).

mod arithmetic;
mod calls;
mod control;
mod counters;
mod division;
mod elements;
mod entry;
mod fallback;
mod for_loops;
mod forms;
mod globals;
mod guards;
mod inlining;
mod iteration;
mod joins;
mod library;
mod logic;
mod loops;
mod narrowing;
mod numbers;
mod ownership;
mod state;
mod strings;
mod variables;
mod walk;

use crate::backend::Draft;
use crate::emit::{Emitter, Word, c_convention, signature};
use crate::exit::{Exits, Progress, Site};
use crate::pruning::Preheader;
use crate::region::Region;
use cranelift::codegen::ir::{Function, StackSlot, UserFuncName};
use cranelift::prelude::types::I64;
use poliz_runtime::code::{Prototype, Seen};
use poliz_runtime::{Closure, Global};
use rustc_hash::{FxHashMap, FxHashSet};
use state::{Edge, State};
use std::cell::Cell;
use std::rc::Rc;

/// How many calls deep code is inlined. Native code only runs where this many may still nest.
pub const DEEPEST_INLINING: isize = 8;
/// Types only ever widen, so walks settle; this bounds how long that may take.
const MOST_WALKS: usize = 40;

/// How far to trust what has been seen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caution {
    /// Wholly. Code that has never run is left to the interpreter.
    None,
    /// Wholly, but compile code that has never run too.
    CompileAll,
    /// As little as possible.
    DoubtAll,
}

/// What is compiled.
pub enum Subject {
    /// The function of this closure.
    Function(Closure),
    /// A loop, with what each of its registers has held on entry.
    Loop(Vec<Rc<Cell<Seen>>>),
}

/// What to translate, and the addresses that its code needs.
pub struct Request<'a> {
    pub vm: usize,
    pub floor: usize,
    pub preserving_call: usize,
    pub version: usize,
    pub prototype: &'a Rc<Prototype>,
    pub region: &'a Rc<Region>,
    pub subject: Subject,
    pub caution: Caution,
}

/// What must outlive the code, since that holds its address.
#[derive(Default)]
pub struct Kept {
    /// The globals that it assumes something of.
    pub watched: Vec<Rc<Global>>,
    prototypes: Vec<Rc<Prototype>>,
    closure: Option<Closure>,
}

/// The outcome.
pub struct Translation {
    pub draft: Draft,
    pub exits: Exits,
    pub kept: Kept,
}

/// Why the translation of an instruction does not go on to the next.
enum Stop {
    /// It has no fast case for these types, and has changed nothing.
    Unsupported,
    /// Control has gone elsewhere.
    Gone,
}

type Outcome<T = ()> = Result<T, Stop>;

/// One walk.
struct Translator<'a> {
    request: &'a Request<'a>,
    lessons: &'a mut loops::Lessons,
    emit: Emitter<'a>,
    state: State,
    /// The function itself, and then each call that is being inlined.
    calls: Vec<walk::Call>,
    progress: Progress,
    /// While an instruction's general case is wanted in native code, the edges that lead to it.
    diverted: Option<Vec<Edge>>,
    checkpoints: Vec<guards::Checkpoint>,
    sites: Vec<Site>,
    open_loops: Vec<loops::OpenLoop>,
    preheaders: Vec<Preheader>,
    /// How many loop headers the walk has passed.
    clock: u32,
    /// The addresses of the globals that this walk has come to.
    mentioned: FxHashSet<usize>,
    /// What is known of the words that stand for truth values.
    flags: FxHashMap<Word, logic::Flag>,
    /// The doubles that are whole if something is that a header has been given.
    carried: FxHashMap<Word, (loops::Key, counters::Spot)>,
    /// The closures whose addresses are constants.
    known_closures: FxHashMap<Word, Closure>,
    inlined: usize,
    kept: Kept,
    /// Where arguments, and registers for the interpreter, are laid out.
    scratch: Option<StackSlot>,
    arguments: Word,
    depth: Word,
}

/// Gives `None` if the types do not settle.
pub fn translate(request: &Request) -> Option<Translation> {
    let mut lessons = loops::Lessons::default();
    (0..MOST_WALKS).find_map(|_| {
        let name = UserFuncName::testcase(
            request.prototype.name.replace(|it: char| !it.is_ascii_alphanumeric(), "_"),
        );
        let mut function =
            Function::with_name_signature(name, signature(c_convention(), &[I64; 4], &[I64; 2]));
        let (mut emit, params) = Emitter::new(&mut function);
        emit.anchor = Some((params[0], request.vm));
        let mut translator = Translator {
            request,
            lessons: &mut lessons,
            emit,
            state: State::default(),
            calls: Vec::new(),
            progress: Progress::Start,
            diverted: None,
            checkpoints: Vec::new(),
            sites: Vec::new(),
            open_loops: Vec::new(),
            preheaders: Vec::new(),
            clock: 0,
            mentioned: FxHashSet::default(),
            flags: FxHashMap::default(),
            carried: FxHashMap::default(),
            known_closures: FxHashMap::default(),
            inlined: 0,
            kept: Kept::default(),
            scratch: None,
            arguments: params[2],
            depth: params[3],
        };
        if translator.enter(params[1]).is_ok() {
            translator.walk();
        }
        if translator.lessons.start_again() {
            return None;
        }
        let exits = translator.write_exits();
        let Translator { preheaders, kept, .. } = translator;
        let alarm = request.floor.wrapping_sub(request.vm) as i64;
        Some(Translation { draft: Draft { function, preheaders, alarm }, exits, kept })
    })
}
