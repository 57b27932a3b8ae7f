//! Makes the checks that a loop repeats on the same values once, before it. A check that a counter
//! is within a length is made on its last value.

use super::{DEEPEST, conditional, decide, is_pure};
use crate::emit::Word;
use crate::memory::is_count;
use cranelift::codegen::cursor::{Cursor, FuncCursor};
use cranelift::codegen::ir::InstructionData::{Binary, IntCompare, UnaryImm};
use cranelift::codegen::ir::{Function, Inst, Opcode, ValueDef, types::I64};
use cranelift::codegen::loop_analysis::Loop;
use cranelift::codegen::{CodegenResult, Context, isa::TargetIsa};
use cranelift::prelude::{Block, InstBuilder, IntCC};
use rustc_hash::{FxHashMap, FxHashSet};

/// The place before a loop where its checks may be made instead.
pub struct Preheader {
    /// It ends with a branch that always goes on to the loop, and would otherwise go to `exit`.
    pub block: Block,
    /// Leaves the loop to the interpreter, so it is right to go there whatever has failed.
    pub exit: Block,
    pub header: Block,
    /// The addresses of the objects that are alive there.
    pub objects: Vec<Word>,
    /// A word that counts up in the loop's body, and one that it stays below.
    pub counter: Option<[Word; 2]>,
}

/// A condition, and what it must be for the code to go on.
type Check = (Word, bool);

pub fn hoist(
    context: &mut Context,
    isa: &dyn TargetIsa,
    mut preheaders: Vec<Preheader>,
) -> CodegenResult<()> {
    context.flowgraph();
    context.eliminate_unreachable_code(isa)?;
    super::parameters::remove_needless(context);
    for Preheader { objects, counter, .. } in &mut preheaders {
        for word in objects.iter_mut().chain(counter.iter_mut().flatten()) {
            *word = context.func.dfg.resolve_aliases(*word);
        }
    }
    context.func.dfg.resolve_all_aliases();
    context.compute_loop_analysis();
    let loops = Loops::of(context, &preheaders);
    let mut hoisted: FxHashMap<Block, Vec<Check>> = FxHashMap::default();
    let offered: FxHashSet<Block> = preheaders.iter().map(|it| it.block).collect();
    let blocks = context.domtree.cfg_rpo().filter(|block| !offered.contains(block));
    for block in blocks.copied().collect::<Vec<_>>() {
        let Some((branch, check)) = guard(context, block) else { continue };
        let condition = loops.at_last_round(context, branch, check).unwrap_or(check.0);
        if let Some((lp, preheader)) = loops.outermost_for(context, block, condition) {
            move_out(context, condition, lp, preheader.block);
            decide(&mut context.func, branch, check.1);
            hoisted.entry(preheader.block).or_default().push((condition, check.1));
        }
    }
    for preheader in &preheaders {
        if let Some(checks) = hoisted.remove(&preheader.block) {
            insert_checks(&mut context.func, preheader, checks);
        }
    }
    context.flowgraph();
    context.loop_analysis.clear();
    Ok(())
}

/// The branch that ends a block, if one way of it is cold and leaves the loop.
fn guard(context: &Context, block: Block) -> Option<(Inst, Check)> {
    let lp = context.loop_analysis.innermost_loop(block)?;
    let (branch, condition, targets) = conditional(&context.func, block)?;
    let leaves =
        |&to: &Block| context.func.layout.is_cold(to) && !context.loop_analysis.is_in_loop(to, lp);
    targets.iter().position(leaves).map(|failing| (branch, (condition, failing == 1)))
}

struct Loops<'a> {
    preheaders: FxHashMap<Block, &'a Preheader>,
    /// Those in which a count of references may change.
    counting: FxHashSet<Loop>,
}

impl<'a> Loops<'a> {
    fn of(context: &Context, preheaders: &'a [Preheader]) -> Loops<'a> {
        let (function, loops) = (&context.func, &context.loop_analysis);
        let counts = |inst: Inst| {
            let opcode = function.dfg.insts[inst].opcode();
            opcode.is_call() || (opcode.can_store() && is_count(function, inst))
        };
        let blocks = function.layout.blocks();
        let counting = blocks
            .filter(|&block| function.layout.block_insts(block).any(counts))
            .flat_map(|it| {
                std::iter::successors(loops.innermost_loop(it), |&it| loops.loop_parent(it))
            })
            .collect();
        Loops { preheaders: preheaders.iter().map(|it| (it.header, it)).collect(), counting }
    }

    /// If a guard checks that its loop's counter, or a neighbour of that, is at most something: the
    /// same of the counter's last value.
    fn at_last_round(&self, context: &mut Context, branch: Inst, check: Check) -> Option<Word> {
        let lp = context.loop_analysis.innermost_loop(context.func.layout.inst_block(branch)?)?;
        let [counter, end] = self.preheaders.get(&context.loop_analysis.loop_header(lp))?.counter?;
        let dfg = &context.func.dfg;
        let definition = |word| dfg.value_def(word).inst().map(|inst| dfg.insts[inst]);
        let (IntCompare { cond: IntCC::SignedLessThanOrEqual, args: [checked, most], .. }, true) =
            (definition(check.0)?, check.1)
        else {
            return None;
        };
        let distance = match definition(checked) {
            _ if checked == counter => 0,
            Some(Binary { opcode: opcode @ (Opcode::Iadd | Opcode::Isub), args: [from, by] })
                if from == counter
                    && let Some(UnaryImm { imm, .. }) = definition(by) =>
            {
                let by = i64::from(i32::try_from(imm.bits()).ok()?);
                if opcode == Opcode::Iadd { by } else { -by }
            }
            _ => return None,
        };
        let mut cursor = FuncCursor::new(&mut context.func).at_inst(branch);
        let distance = cursor.ins().iconst(I64, distance - 1);
        let last = cursor.ins().iadd(end, distance);
        Some(cursor.ins().icmp(IntCC::SignedLessThanOrEqual, last, most))
    }

    /// The outermost loop that makes the same check in `block` on each of its rounds.
    fn outermost_for(
        &self,
        context: &Context,
        mut block: Block,
        condition: Word,
    ) -> Option<(Loop, &'a Preheader)> {
        let (loops, mut outermost) = (&context.loop_analysis, None);
        while let Some(lp) = loops.innermost_loop(block)
            && let Some(&preheader) = self.preheaders.get(&loops.loop_header(lp))
            && context.cfg.pred_iter(preheader.header).all(|from| {
                !loops.is_in_loop(from.block, lp)
                    || context.domtree.block_dominates(block, from.block)
            })
            && self.is_invariant(context, condition, lp, DEEPEST)
        {
            (outermost, block) = (Some((lp, preheader)), preheader.block);
        }
        outermost
    }

    fn is_invariant(&self, context: &Context, word: Word, lp: Loop, depth: u32) -> bool {
        if !is_defined_in(context, word, lp) {
            return true;
        }
        let dfg = &context.func.dfg;
        let Some(inst) = dfg.value_def(word).inst().filter(|_| depth != 0) else { return false };
        if is_count(&context.func, inst) {
            let preheader = self.preheaders[&context.loop_analysis.loop_header(lp)];
            return !self.counting.contains(&lp)
                && preheader.objects.contains(&dfg.inst_args(inst)[0]);
        }
        is_pure(dfg.insts[inst].opcode())
            && dfg.inst_args(inst).iter().all(|&it| self.is_invariant(context, it, lp, depth - 1))
    }
}

fn is_defined_in(context: &Context, word: Word, lp: Loop) -> bool {
    let block = match context.func.dfg.value_def(word) {
        ValueDef::Result(inst, _) => context.func.layout.inst_block(inst),
        ValueDef::Param(block, _) => Some(block),
        ValueDef::Union(..) => None,
    };
    block.is_none_or(|block| context.loop_analysis.is_in_loop(block, lp))
}

/// Moves the instructions of a loop that give an invariant word to the end of a block.
fn move_out(context: &mut Context, word: Word, lp: Loop, to: Block) {
    if is_defined_in(context, word, lp)
        && let Some(inst) = context.func.dfg.value_def(word).inst()
        && let Some(end) = context.func.layout.last_inst(to)
    {
        for operand in context.func.dfg.inst_args(inst).to_vec() {
            move_out(context, operand, lp, to);
        }
        context.func.layout.remove_inst(inst);
        context.func.layout.insert_inst(inst, end);
    }
}

fn insert_checks(function: &mut Function, preheader: &Preheader, checks: Vec<Check>) {
    let (branch, _, [on, _]) = conditional(function, preheader.block).expect("it has been spared");
    function.layout.remove_inst(branch);
    let mut cursor = FuncCursor::new(function).at_bottom(preheader.block);
    for (condition, holds) in checks {
        let next = cursor.func.dfg.make_block();
        let [yes, no] = if holds { [next, preheader.exit] } else { [preheader.exit, next] };
        cursor.ins().brif(condition, yes, &[], no, &[]);
        cursor.insert_block(next);
    }
    cursor.ins().jump(on, &[]);
}
