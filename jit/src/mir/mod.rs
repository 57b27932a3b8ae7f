//! The MIR: typed SSA between register code and machine code.
//!
//! Every instruction is a node, named by the [`Value`] that it gives. Values are machine words,
//! doubles and truths, so what a tag or a subscript needs checked is an explicit comparison that a
//! pass can move or remove. `x[i]`, for a vector of numbers, is:
//!
//! ```text
//! v3 = load.header v1+16        the length
//! v4 = below v2, v3
//! guard v4 -> s0                leave for the interpreter unless it holds
//! v6 = load.elements v5, ...    not before v4 is known
//! ```
//!
//! A *guard* leaves native code unless its condition holds. It names a *frame state*: the values
//! from which the interpreter's frames can be rebuilt. That state is as of the last side effect,
//! and the interpreter repeats whatever came after it, so any pass may add a guard or move one up.
//!
//! A counted reference is a value of its own, apart from the bare address that loads use. No pass
//! counts references until the last, which does it from their liveness.

mod algebra;
mod cfg;
mod effects;
mod loops;
mod op;
mod range;
mod text;
mod verify;

pub use cfg::{Cfg, Visit};
pub use effects::{Area, Effects};
pub use loops::{Counted, Induction, Loop, Loops};
pub use op::{Access, Callee, EXACT_BITS, Function, IntOp, Op, Repr, Routine, Width};
pub use range::{Range, mirrored, opposite};
pub use text::Names;
pub use verify::verify;

use cranelift_entity::{PrimaryMap, entity_impl};
use poliz_runtime::code::SlowCase;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// An instruction, a constant or a block's parameter.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(u32);
entity_impl!(Value, "v");

/// A basic block.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Block(u32);
entity_impl!(Block, "b");

/// A [`FrameState`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct State(u32);
entity_impl!(State, "s");

/// The instruction of register code that an exit is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Site(u32);
entity_impl!(Site, "site");

pub type Values = SmallVec<[Value; 4]>;

/// What the interpreter's frames are rebuilt from.
#[derive(Clone)]
pub struct FrameState {
    /// The builder's number for its description of those frames.
    pub layout: u32,
    pub values: Vec<Value>,
}

/// Why native code leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Nothing has failed: a loop has ended, the alarm is up, or an error is on its way.
    Planned,
    /// A speculation has failed, which the site should record as this slow case. With none, running
    /// the site in the interpreter records what was missing.
    Failed(SlowCase),
}

/// A way out of native code.
#[derive(Clone, Copy, Debug)]
pub struct Exit {
    pub state: State,
    pub site: Site,
    pub reason: Reason,
    /// The speculations that have failed at the site before, and must not be made again.
    pub history: SlowCase,
}

impl Exit {
    /// The same exit for another speculation, unless that has failed here before.
    pub fn speculating(self, case: SlowCase) -> Option<Exit> {
        (!self.history.intersects(case)).then_some(Exit { reason: Reason::Failed(case), ..self })
    }
}

#[derive(Clone)]
pub struct Node {
    pub op: Op,
    pub args: Values,
    pub repr: Repr,
    /// A guard's way out. Jumps and arithmetic have one too, for passes that add guards there.
    pub exit: Option<Exit>,
    /// Where it is. A constant counts as in the entry block, and is listed in none.
    pub block: Block,
}

#[derive(Clone, Default)]
pub struct BlockData {
    pub params: Vec<Value>,
    pub insts: Vec<Value>,
    /// Its terminator.
    pub end: Option<Value>,
    /// Whether it seldom runs.
    pub is_cold: bool,
}

/// A function or a loop.
#[derive(Clone)]
pub struct Graph {
    pub nodes: PrimaryMap<Value, Node>,
    pub blocks: PrimaryMap<Block, BlockData>,
    pub states: PrimaryMap<State, FrameState>,
    /// Where new instructions go: at its end, before any terminator.
    pub current: Block,
    /// For each exit, the references that native code owns there. The last pass fills it in.
    pub owned: FxHashMap<Value, Values>,
    constants: FxHashMap<(Repr, u64), Value>,
}

impl std::ops::Index<Value> for Graph {
    type Output = Node;

    fn index(&self, value: Value) -> &Node {
        &self.nodes[value]
    }
}

impl Graph {
    /// Its parameters are the running closure, and how many more calls may nest.
    pub const ENTRY: Block = Block(0);

    pub fn new() -> Graph {
        let (nodes, blocks, states, owned, constants) = Default::default();
        let mut graph = Graph { nodes, blocks, states, current: Graph::ENTRY, owned, constants };
        graph.block(false);
        graph
    }

    pub fn block(&mut self, is_cold: bool) -> Block {
        self.blocks.push(BlockData { is_cold, ..BlockData::default() })
    }

    /// A new block that is cold if the current one is.
    pub fn sibling(&mut self) -> Block {
        self.block(self.is_cold())
    }

    pub fn is_cold(&self) -> bool {
        self.blocks[self.current].is_cold
    }

    fn node(&mut self, block: Block, op: Op, args: &[Value], repr: Repr) -> Value {
        self.nodes.push(Node { op, args: args.into(), repr, exit: None, block })
    }

    pub fn param(&mut self, block: Block, repr: Repr) -> Value {
        let param = self.node(block, Op::Param, &[], repr);
        self.blocks[block].params.push(param);
        param
    }

    /// Appends an instruction just as it is given. See also [`Graph::emit`].
    pub fn append(&mut self, op: Op, args: &[Value], repr: Repr) -> Value {
        let value = self.node(self.current, op, args, repr);
        self.blocks[self.current].insts.push(value);
        value
    }

    /// Puts an instruction straight after another.
    pub fn insert_after(&mut self, earlier: Value, op: Op, args: &[Value], repr: Repr) -> Value {
        let block = self[earlier].block;
        let value = self.node(block, op, args, repr);
        let insts = &mut self.blocks[block].insts;
        let at =
            insts.iter().rposition(|&it| it == earlier).expect("an instruction is in its block");
        insts.insert(at + 1, value);
        value
    }

    /// Appends an instruction that a pass has taken out of its block.
    pub fn keep(&mut self, value: Value) {
        self.nodes[value].block = self.current;
        self.blocks[self.current].insts.push(value);
    }

    /// Makes `block` current, and takes out its instructions for a pass to keep or drop.
    pub fn reopen(&mut self, block: Block) -> Vec<Value> {
        self.current = block;
        std::mem::take(&mut self.blocks[block].insts)
    }

    /// Gives the current block its terminator, or another.
    pub fn terminate(&mut self, op: Op, args: &[Value], exit: Option<Exit>) {
        let end = self.node(self.current, op, args, Repr::Nothing);
        self.nodes[end].exit = exit;
        self.blocks[self.current].end = Some(end);
    }

    /// Ends the current block with a branch to two new ones: for true, and for false.
    pub fn branch(&mut self, condition: Value) -> [Block; 2] {
        let ways = [self.sibling(), self.sibling()];
        self.terminate(Op::Branch { ways, is_erratic: false }, &[condition], None);
        ways
    }

    pub fn guard(&mut self, condition: Value, exit: Exit) {
        if self.known(condition) != Some(1) {
            let guard = self.append(Op::Guard, &[condition], Repr::Nothing);
            self.nodes[guard].exit = Some(exit);
        }
    }

    pub fn end(&self, block: Block) -> Value {
        self.blocks[block].end.expect("a finished block has a terminator")
    }

    pub fn successors(&self, block: Block) -> &[Block] {
        match &self[self.end(block)].op {
            Op::Jump(to) => std::slice::from_ref(to),
            Op::Branch { ways, .. } => ways,
            _ => &[],
        }
    }

    /// A block's instructions and then its terminator.
    pub fn body(&self, block: Block) -> impl DoubleEndedIterator<Item = Value> {
        self.blocks[block].insts.iter().copied().chain(self.blocks[block].end)
    }

    /// An instruction's operands, and if it may leave the values of its frame state.
    pub fn uses(&self, value: Value) -> impl Iterator<Item = Value> {
        let Node { op, args, exit, .. } = &self[value];
        let state = exit.filter(|_| op.may_exit()).map(|exit| &self.states[exit.state].values);
        args.iter().chain(state.into_iter().flatten()).copied()
    }

    // Constants

    pub fn constant(&mut self, repr: Repr, bits: u64) -> Value {
        if let Some(&known) = self.constants.get(&(repr, bits)) {
            return known;
        }
        let value = self.node(Graph::ENTRY, Op::Const(bits), &[], repr);
        self.constants.insert((repr, bits), value);
        value
    }

    pub fn int(&mut self, integer: i64) -> Value {
        self.constant(Repr::Int, integer as u64)
    }

    pub fn size(&mut self, size: usize) -> Value {
        self.constant(Repr::Int, size as u64)
    }

    pub fn double(&mut self, number: f64) -> Value {
        self.constant(Repr::Double, number.to_bits())
    }

    pub fn truth(&mut self, holds: bool) -> Value {
        self.constant(Repr::Bool, holds.into())
    }

    /// The bits of a constant.
    pub fn known(&self, value: Value) -> Option<i64> {
        if let Op::Const(bits) = self[value].op { Some(bits as i64) } else { None }
    }

    pub fn known_double(&self, value: Value) -> Option<f64> {
        self.known(value).map(|bits| f64::from_bits(bits as u64))
    }

    // Replacement

    /// Has `new` stand for `old`. Uses of `old` follow when they are canonicalised.
    pub fn replace(&mut self, old: Value, new: Value) {
        let node = &mut self.nodes[old];
        (node.op, node.args, node.exit) = (Op::Alias, [new][..].into(), None);
    }

    pub fn resolve(&self, mut value: Value) -> Value {
        while self[value].op == Op::Alias {
            value = self[value].args[0];
        }
        value
    }

    /// Points an instruction's operands at what has replaced them.
    pub fn canonicalise(&mut self, value: Value) {
        for at in 0..self[value].args.len() {
            self.nodes[value].args[at] = self.resolve(self[value].args[at]);
        }
    }

    /// Canonicalises everything, and drops the instructions that have been replaced.
    pub fn sweep(&mut self) {
        self.nodes.keys().for_each(|value| self.canonicalise(value));
        let Graph { nodes, blocks, states, .. } = self;
        let is_alias = |value: Value| nodes[value].op == Op::Alias;
        blocks.values_mut().for_each(|block| block.insts.retain(|&it| !is_alias(it)));
        let stored = states.values_mut().flat_map(|state| &mut state.values);
        stored.filter(|it| is_alias(**it)).for_each(|it| *it = nodes[*it].args[0]);
    }

    /// Drops the parameters of a block that `keeps` refuses, with their arguments.
    pub fn retain_params(
        &mut self,
        cfg: &Cfg,
        block: Block,
        keeps: impl Fn(&Graph, Value) -> bool,
    ) {
        let kept: Vec<bool> = self.blocks[block].params.iter().map(|&it| keeps(self, it)).collect();
        if kept.contains(&false) {
            let mut flags = kept.iter().cycle().copied();
            self.blocks[block].params.retain(|_| flags.next() == Some(true));
            for &from in &cfg.predecessors[block] {
                let jump = self.end(from);
                self.nodes[jump].args.retain(|_| flags.next() == Some(true));
            }
        }
    }

    /// What each jump to its block passes for a parameter, and the block that jumps.
    pub fn inputs(&self, cfg: &Cfg, param: Value) -> SmallVec<[(Block, Value); 2]> {
        let block = self[param].block;
        let at = self.blocks[block].params.iter().position(|&it| it == param);
        let passed = |&from: &Block| Some((from, self.resolve(self[self.end(from)].args[at?])));
        cfg.predecessors[block].iter().filter_map(passed).collect()
    }
}
