//! Reads of the alarm, which another thread may raise.
//!
//! The optimiser would merge plain loads of it, and forget all that it knows of memory at an atomic
//! one. So it sees reads of the pinned register, which it leaves alone, and they become loads here.

use cranelift::codegen::cursor::{Cursor, FuncCursor};
use cranelift::codegen::ir::{Function, InstBuilder, MemFlagsData, Opcode, types::I64};

/// `distance` is that of the alarm from where the function's first parameter points.
pub fn load_alarm(function: &mut Function, distance: i64) {
    let Some(entry) = function.layout.entry_block() else { return };
    let anchor = function.dfg.block_params(entry)[0];
    let mut cursor = FuncCursor::new(function);
    while cursor.next_block().is_some() {
        while let Some(inst) = cursor.next_inst() {
            if cursor.func.dfg.insts[inst].opcode() == Opcode::GetPinnedReg {
                let distance = cursor.ins().iconst(I64, distance);
                let address = cursor.ins().iadd(anchor, distance);
                cursor.func.replace(inst).load(I64, MemFlagsData::trusted(), address, 0);
            }
        }
    }
}
