//! Puts constants in the forms and places that give the best machine code. Cranelift's optimiser
//! would undo this, so it comes after.

use cranelift::codegen::Context;
use cranelift::codegen::cursor::{Cursor, FuncCursor};
use cranelift::codegen::ir::InstructionData::{Binary, UnaryImm};
use cranelift::codegen::ir::{Function, InstBuilder, Opcode, types::I64};

/// Makes each subtraction of a constant an addition, since only that becomes part of an address.
pub fn add_constants(function: &mut Function) {
    let mut cursor = FuncCursor::new(function);
    while cursor.next_block().is_some() {
        while let Some(inst) = cursor.next_inst() {
            let dfg = &cursor.func.dfg;
            if let Binary { opcode: Opcode::Isub, args: [from, by] } = dfg.insts[inst]
                && dfg.value_type(by) == I64
                && let Some(UnaryImm { imm, .. }) = dfg.value_def(by).inst().map(|it| dfg.insts[it])
            {
                let negative = cursor.ins().iconst(I64, imm.bits().wrapping_neg());
                cursor.func.dfg.insts[inst] =
                    Binary { opcode: Opcode::Iadd, args: [from, negative] };
            }
        }
    }
}

/// Makes the doubles of a loop before it, since each takes two instructions.
pub fn hoist_doubles(context: &mut Context) {
    context.compute_loop_analysis();
    let Context { func, domtree, loop_analysis: loops, .. } = context;
    for &block in domtree.cfg_rpo() {
        let before = loops.innermost_loop(block).and_then(|it| domtree.idom(loops.loop_header(it)));
        let Some(end) = before.and_then(|it| func.layout.last_inst(it)) else { continue };
        let is_double = |&inst: &_| func.dfg.insts[inst].opcode() == Opcode::F64const;
        if !func.layout.is_cold(block) {
            for inst in func.layout.block_insts(block).filter(is_double).collect::<Vec<_>>() {
                func.layout.remove_inst(inst);
                func.layout.insert_inst(inst, end);
            }
        }
    }
    loops.clear();
}
