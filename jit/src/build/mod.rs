//! Builds MIR from register code and its feedback.
//!
//! The builder runs the code in the abstract. For each register it knows a [`Val`]: what kind of
//! value is there, and which MIR values hold it. An instruction on known kinds becomes its fast
//! case; where only feedback suggests a kind, a guard comes first; anything else is handed to the
//! interpreter, one instruction at a time.
//!
//! What a loop's variables hold depends on its back edges, which come after its body. So the whole
//! build is repeated, with what the back edges brought, until nothing changes.

mod arithmetic;
mod arrays;
mod boxing;
mod calls;
mod control;
mod elements;
mod forms;
mod generic;
mod globals;
mod guards;
mod inline;
mod iteration;
mod joins;
mod lists;
mod liveness;
mod logic;
mod loops;
mod objects;
mod region;
mod routines;
mod shape;
mod strings;
mod typed;
mod usage;
mod value;
mod variables;
mod vectors;
mod walk;

pub use control::Opened;
pub use region::Region;
pub use shape::Shape;
pub use value::Kind;

use crate::deopt::{FrameLayout, SiteData};
use crate::mir::{Graph, Names, Op, Repr, Site, State, Value};
use cranelift_entity::PrimaryMap;
use globals::Cached;
use poliz_runtime::code::{Pc, Prototype, Seen};
use poliz_runtime::native::Excerpt;
use poliz_runtime::{Global, Vm};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use value::Val;
use walk::Activation;

/// How many inlined calls may nest. Native code runs only while the limit on depth allows as many.
pub const DEEPEST_INLINING: isize = 8;
/// A unit whose loops have not settled after this many builds is left to the interpreter.
const MOST_BUILDS: usize = 40;

/// What to build.
pub struct Request<'a> {
    pub vm: &'a Vm,
    pub prototype: &'a Rc<Prototype>,
    pub region: &'a Rc<Region>,
    /// For a loop, what each of the region's registers has held as it was entered.
    pub entries: Option<&'a [Seen]>,
    /// Those of its registers that hold ranges just now, and that it does not assign.
    pub ranges: &'a [usize],
    pub stance: Stance,
    /// The names of the passes that are switched off.
    pub disabled: &'a [String],
}

/// How far feedback is trusted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stance {
    /// What has never run is left out.
    Trusting,
    /// There is little feedback yet, so everything is built.
    Complete,
    /// Speculation has failed too often, so there is none.
    Cautious,
}

/// What native code refers to by address or by number. It stays on the engine's thread.
#[derive(Default)]
pub struct Tables {
    pub layouts: Vec<FrameLayout>,
    pub sites: PrimaryMap<Site, SiteData>,
    pub prototypes: Vec<Rc<Prototype>>,
    pub excerpts: Vec<Rc<Excerpt>>,
    pub globals: Vec<Rc<Global>>,
    pub constants: Vec<poliz_runtime::Value>,
    /// The globals whose values or writers the code relies on.
    pub assumptions: Vec<Rc<Global>>,
    /// Whether one of those has changed while the code may be running.
    pub is_void: Box<std::cell::Cell<bool>>,
    /// The instructions of its loops that it leaves to the interpreter.
    pub interpreted: Vec<SiteData>,
}

pub struct Built {
    pub graph: Graph,
    pub names: Names,
    pub tables: Tables,
}

/// What is known at a point of the code.
#[derive(Clone, Default)]
struct Env {
    /// For each call, its closure and then its registers.
    vals: Vec<Val>,
    globals: Vec<Cached>,
    /// The subroutines and `FOR` loops that are open and not yet on the machine's control stack.
    opened: Vec<Opened>,
    /// The limit and the step of each of those loops.
    bounds: Vec<Val>,
    /// The frame state from which the interpreter could repeat all that has been done since.
    checkpoint: Option<State>,
}

/// Why an instruction's fast case has not come to its end.
enum Stop {
    /// It does not apply, and has changed nothing.
    Unsupported,
    /// Control has gone elsewhere.
    Gone,
}

type Outcome<T = ()> = Result<T, Stop>;

struct Builder<'a> {
    request: &'a Request<'a>,
    graph: Graph,
    names: Names,
    tables: Tables,
    env: Env,
    /// The function or loop, and the calls inlined in it.
    calls: Vec<Activation>,
    /// While this is there, a guard that fails goes to the instruction's general case.
    slow_edges: Option<Vec<joins::Edge>>,
    depth: Value,
    sites: FxHashMap<(*const Prototype, Pc), Site>,
    /// How many instructions have been inlined.
    inlined: usize,
    history: loops::History,
    /// For the payload of a string that is known to be one character of ASCII, its code.
    letters: FxHashMap<Value, Value>,
    /// For the payload of a vector that is known to count up by ones, its first element.
    ranges: FxHashMap<Value, Value>,
    /// For the double of a mixed number, the most bits that it has if it is an `Int`.
    int_bits: FxHashMap<Value, u8>,
    /// While an element of a lazy vector is computed, the instruction that its guards are about.
    origin: Option<SiteData>,
    /// While a function is inlined in a built-in, the only checkpoint that there is.
    frozen: Option<State>,
    carried: &'a mut Carried,
}

/// What one build hands to the next.
#[derive(Default)]
struct Carried {
    headers: FxHashMap<loops::HeaderKey, loops::Header>,
    globals: Vec<Rc<Global>>,
    regions: FxHashMap<(*const Prototype, bool), Option<Rc<Region>>>,
    /// The calls of built-ins whose functions have turned out to have side effects.
    impure: Vec<(*const Prototype, Pc)>,
    is_unsettled: bool,
}

pub fn build(request: &Request) -> Option<Built> {
    let mut carried = Carried::default();
    (0..MOST_BUILDS).find_map(|_| {
        let mut graph = Graph::new();
        let [closure, depth] = [(); 2].map(|()| graph.param(Graph::ENTRY, Repr::Int));
        let (names, tables, env, calls, sites, history, letters, ranges, int_bits, origin, frozen) =
            Default::default();
        let (slow_edges, inlined, carried) = (None, 0, &mut carried);
        let mut builder = Builder {
            request,
            graph,
            names,
            tables,
            env,
            calls,
            slow_edges,
            depth,
            sites,
            inlined,
            history,
            letters,
            ranges,
            int_bits,
            origin,
            frozen,
            carried,
        };
        builder.enter(closure);
        let Builder { graph, names, tables, carried, .. } = builder;
        let tables = Tables { globals: carried.globals.clone(), ..tables };
        (!std::mem::take(&mut carried.is_unsettled)).then_some(Built { graph, names, tables })
    })
}

impl Builder<'_> {
    fn is_enabled(&self, pass: &str) -> bool {
        !self.request.disabled.iter().any(|it| it == pass)
    }

    /// An address as a constant, with what a listing calls it.
    fn address<T>(&mut self, address: *const T, name: &str) -> Value {
        self.names.addresses.entry(address as u64).or_insert_with(|| name.into());
        self.graph.size(address as usize)
    }

    /// The address of what lies at an offset in the machine.
    fn in_vm(&mut self, offset: usize, name: &str) -> Value {
        self.address(std::ptr::from_ref(self.request.vm).wrapping_byte_add(offset), name)
    }

    /// Takes the arguments, and builds everything.
    fn enter(&mut self, closure: Value) {
        let Request { prototype, region, entries, .. } = *self.request;
        let start = region.points[0].pc;
        self.names.title = match entries {
            Some(_) => format!("loop at line {}", prototype.line(start)),
            None => format!("function {}", poliz_ir::written_name(&prototype.name)),
        };
        self.calls.push(Activation::root(prototype.clone(), region.clone()));
        if entries.is_none() {
            self.check_room(closure);
        }
        let running = self.known_closure(closure, prototype);
        self.env.vals = vec![Val::Unset; 1 + region.registers.len()];
        self.env.vals[0] = running;
        let seen: Vec<Seen> = entries
            .map_or_else(|| prototype.params.iter().map(|it| it.seen.get()).collect(), Vec::from);
        let passed: Vec<usize> =
            (0..seen.len()).filter(|&at| entries.is_none() || region.is_live(start, at)).collect();
        for &at in &passed {
            let argument = self.graph.append(Op::Argument(at as u32), &[], Repr::Ref(None));
            self.env.vals[1 + at] = Val::Boxed(self.owned(argument, seen[at]));
        }
        self.checkpoint();
        for at in passed {
            self.env.vals[1 + at] = self.speculate(self.env.vals[1 + at].clone());
        }
        self.request
            .ranges
            .iter()
            .for_each(|&at| self.take_as_range(&self.env.vals[1 + at].clone()));
        self.env.checkpoint = None;
        self.walk();
    }
}
