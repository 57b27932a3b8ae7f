//! Walks the MIR, and writes its control flow and its accesses to memory in Cranelift's IR.

use super::emit::{Emitter, RETURNS_IN_MEMORY, Word, c_convention, signature};
use super::exits::{ExitData, Exits};
use super::{Linkage, layout, sinking};
use crate::mir::{Access, Block, Cfg, Graph, IntOp, Loops, Op, Repr, Value, Width};
use cranelift::codegen::ir::{self, Function, UserFuncName};
use cranelift::prelude::types::{F64, F64X2, I8, I64};
use cranelift::prelude::{InstBuilder, IntCC, MemFlagsData, Type};
use cranelift_entity::{EntitySet, SecondaryMap};
use poliz_runtime::native::Raw;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// The words of a value. A reference has its tag and its payload.
pub type Words = SmallVec<[Word; 2]>;

pub struct Lowering<'a> {
    pub graph: &'a Graph,
    pub emit: Emitter<'a>,
    pub linkage: Linkage,
    /// Of the values that are computed in place. A reference of a known tag has just its payload.
    words: SecondaryMap<Value, Words>,
    /// Of those that have sunk to the current instruction.
    pub sunk: FxHashMap<Value, Words>,
    blocks: SecondaryMap<Block, Option<ir::Block>>,
    /// The blocks of the loops that make no calls.
    pub callless: EntitySet<Block>,
    fallthroughs: EntitySet<Block>,
    /// The results that checks for overflow in the current block have computed anyway.
    pub checked: FxHashMap<(IntOp, Value, Value), Word>,
    /// Likewise the doubles that it has truncated.
    pub truncated: FxHashMap<Word, Word>,
    pub exits: Exits,
    /// The parameters of the entry.
    pub arguments: Word,
    pub depth: Word,
    result: Option<Word>,
}

pub fn type_of(repr: Repr) -> Type {
    match repr {
        Repr::Bool => I8,
        Repr::Double => F64,
        Repr::Pair => F64X2,
        _ => I64,
    }
}

/// A function with the signature of a [`poliz_runtime::native::Entry`], and its exits.
pub fn lower(graph: &Graph, linkage: Linkage) -> (Function, Vec<ExitData>) {
    let (params, returns): (&[Type], &[Type]) =
        if RETURNS_IN_MEMORY { (&[I64; 5], &[I64]) } else { (&[I64; 4], &[I64; 2]) };
    let mut function = Function::with_name_signature(
        UserFuncName::default(),
        signature(c_convention(), params, returns),
    );
    let (emit, mut params) = Emitter::new(&mut function);
    let (cfg, result) = (Cfg::of(graph), RETURNS_IN_MEMORY.then(|| params.remove(0)));
    let (words, sunk, blocks, callless, fallthroughs, checked, truncated, exits) =
        Default::default();
    let mut lowering = Lowering {
        graph,
        emit,
        linkage,
        words,
        sunk,
        blocks,
        callless,
        fallthroughs,
        checked,
        truncated,
        exits,
        arguments: params[2],
        depth: params[3],
        result,
    };
    for (&param, word) in graph.blocks[Graph::ENTRY].params.iter().zip([params[1], params[3]]) {
        lowering.words[param] = smallvec![word];
    }
    lowering.run(&cfg);
    let exits = lowering.finish_exits();
    (function, exits)
}

impl Lowering<'_> {
    fn run(&mut self, cfg: &Cfg) {
        let (graph, placed) = (self.graph, sinking::placed(self.graph, cfg));
        let loops = Loops::of(graph, cfg);
        self.fallthroughs = layout::fallthroughs(graph, cfg, &loops);
        for the_loop in loops {
            if the_loop
                .insts(graph)
                .all(|it| graph.blocks[graph[it].block].is_cold || !graph[it].op.is_call())
            {
                self.callless.extend(the_loop.blocks);
            }
        }
        self.blocks[Graph::ENTRY] = Some(self.emit.current());
        for &block in &cfg.order[1..] {
            let lowered = self.emit.block_like(graph.blocks[block].is_cold);
            self.blocks[block] = Some(lowered);
            for &param in &graph.blocks[block].params {
                let count = 1 + usize::from(graph[param].repr == Repr::Ref(None));
                self.words[param] = (0..count)
                    .map(|_| self.emit.param(lowered, type_of(graph[param].repr)))
                    .collect();
            }
        }
        for &block in &cfg.order {
            self.emit.switch(self.block(block));
            for inst in graph.body(block).filter(|&inst| placed.contains(inst)) {
                self.sunk.clear();
                let mut words = self.inst(inst);
                if matches!(graph[inst].repr, Repr::Ref(Some(_))) && words.len() == 2 {
                    words.remove(0);
                }
                self.words[inst] = words;
            }
            self.checked.clear();
            self.truncated.clear();
        }
    }

    fn block(&self, block: Block) -> ir::Block {
        self.blocks[block].expect("every block that is reached has been made")
    }

    pub fn has_sunk(&self, value: Value) -> bool {
        self.words[value].is_empty()
    }

    pub fn words(&mut self, value: Value) -> Words {
        match (&self.words[value][..], self.graph[value].repr) {
            (&[payload], Repr::Ref(Some(tag))) => smallvec![self.emit.int(tag as i64), payload],
            ([], _) => self.sunk.get(&value).cloned().unwrap_or_else(|| {
                let words = self.pure(value);
                self.sunk.insert(value, words.clone());
                words
            }),
            (words, _) => words.into(),
        }
    }

    pub fn word(&mut self, value: Value) -> Word {
        self.words(value)[0]
    }

    fn inst(&mut self, inst: Value) -> Words {
        let (node, flags) = (&self.graph[inst], MemFlagsData::new().with_notrap());
        let args = &node.args;
        match node.op {
            Op::Load(Access { width, offset, .. }) => {
                let address = self.word(args[0]);
                return smallvec![match width {
                    Width::Byte => self.emit.ins().uload8(I64, flags, address, offset),
                    Width::Half => self.emit.ins().sload32(flags, address, offset),
                    _ => self.emit.ins().load(type_of(node.repr), flags, address, offset),
                }];
            }
            Op::Store(Access { width, offset, .. }) => {
                let (address, word) = (self.word(args[0]), self.word(args[2]));
                match width {
                    Width::Byte => self.emit.ins().istore8(flags, word, address, offset),
                    Width::Half => self.emit.ins().istore32(flags, word, address, offset),
                    _ => self.emit.ins().store(flags, word, address, offset),
                };
            }
            Op::Spill => {
                let (word, address) = (self.word(args[0]), self.emit.stack_room(size_of::<u64>()));
                self.emit.store(word, address, 0);
                return smallvec![address];
            }
            Op::Poll | Op::StackCheck => {
                let top =
                    (node.op == Op::StackCheck).then(|| self.emit.ins().get_stack_pointer(I64));
                let address = self.emit.size(self.linkage.floor);
                let floor = self.emit.word(address, 0);
                return smallvec![match top {
                    Some(top) => self.emit.ins().icmp(IntCC::UnsignedGreaterThan, top, floor),
                    None => self.emit.differs(floor, -1),
                }];
            }
            Op::Argument(at) => {
                return self.emit.pair(self.arguments, at as usize * size_of::<Raw>()).into();
            }
            Op::Output(at) => {
                let row = self.emit.scratch((at as usize + 1) * size_of::<Raw>());
                return self.emit.pair(row, at as usize * size_of::<Raw>()).into();
            }
            Op::Routine(_) | Op::Call(_) => return self.call(inst),
            Op::Increment | Op::Decrement => self.count(inst),
            Op::Forget | Op::KeepAlive | Op::Give => {}
            Op::Guard => {
                let (on, exit) = (self.emit.block(), self.exit(inst));
                self.branch(args[0], [on, exit], on);
                self.emit.switch(on);
            }
            Op::Exit => {
                let exit = self.exit(inst);
                self.emit.jump(exit, &[]);
            }
            Op::Jump(to) => {
                let mut passed = Vec::new();
                for (&arg, &param) in args.iter().zip(&self.graph.blocks[to].params) {
                    let words = self.words(arg);
                    passed.extend(&words[words.len() - self.words[param].len()..]);
                }
                self.emit.jump(self.block(to), &passed);
            }
            Op::Branch { ways, .. } => {
                let next = ways[usize::from(self.fallthroughs.contains(ways[1]))];
                self.branch(args[0], ways.map(|it| self.block(it)), self.block(next));
            }
            Op::Return => {
                let words = self.words(args[0]);
                self.return_pair(&words);
            }
            _ => return self.pure(inst),
        }
        Words::new()
    }

    pub fn return_pair(&mut self, words: &[Word]) {
        self.result.inspect(|&result| self.emit.store_all(words, result, 0));
        self.emit.ins().return_(self.result.as_ref().map_or(words, std::slice::from_ref));
    }

    /// Branches on a condition, or on its parts in turn. `next` is the way to lay out first.
    fn branch(&mut self, condition: Value, [yes, no]: [ir::Block; 2], next: ir::Block) {
        let node = &self.graph[condition];
        match node.op {
            Op::Not if self.has_sunk(condition) => self.branch(node.args[0], [no, yes], next),
            Op::Int(op @ (IntOp::And | IntOp::Or)) if self.has_sunk(condition) => {
                let (second, decided) =
                    (self.emit.block(), if op == IntOp::And { no } else { yes });
                let ways = if op == IntOp::And { [second, no] } else { [yes, second] };
                let is_rare = self.emit.is_cold_block(if decided == yes { no } else { yes });
                if is_rare && next == decided {
                    self.emit.make_cold(second);
                }
                self.branch(
                    node.args[0],
                    ways,
                    if is_rare && next == decided { next } else { second },
                );
                self.emit.switch(second);
                self.sunk.clear();
                self.branch(node.args[1], [yes, no], next);
            }
            _ => {
                let holds = self.word(condition);
                self.emit.branch(holds, [yes, no], next);
            }
        }
    }
}
