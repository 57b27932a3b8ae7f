//! Makes each subtraction of a constant an addition. Cranelift's optimiser prefers subtractions, but
//! only an addition becomes part of an address.

use cranelift::codegen::cursor::{Cursor, FuncCursor};
use cranelift::codegen::ir::InstructionData::{Binary, UnaryImm};
use cranelift::codegen::ir::{Function, InstBuilder, Opcode, types::I64};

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
