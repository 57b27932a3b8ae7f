//! Short ways to write Cranelift IR.

use cranelift::codegen::cursor::{Cursor, FuncCursor};
use cranelift::codegen::ir::{BlockArg, Function, InstructionData, SigRef, StackSlot, ValueDef};
use cranelift::codegen::isa::CallConv;
use cranelift::prelude::types::{F64, I8, I64};
use cranelift::prelude::*;
use poliz_ir::Compare;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A machine word, or a byte, a double or a vector of two.
pub type Word = Value;

/// Appends to a function.
pub struct Emitter<'f> {
    cursor: FuncCursor<'f>,
    signatures: FxHashMap<Signature, SigRef>,
    scratch: Option<StackSlot>,
}

impl<'f> Emitter<'f> {
    /// Starts the entry block of an empty function, and gives its parameters.
    pub fn new(function: &'f mut Function) -> (Emitter<'f>, Vec<Word>) {
        let entry = function.dfg.make_block();
        function.layout.append_block(entry);
        let types: Vec<Type> = function.signature.params.iter().map(|it| it.value_type).collect();
        let params =
            types.into_iter().map(|it| function.dfg.append_block_param(entry, it)).collect();
        let cursor = FuncCursor::new(function).at_bottom(entry);
        (Emitter { cursor, signatures: FxHashMap::default(), scratch: None }, params)
    }

    pub fn ins(&mut self) -> impl InstBuilder<'_> {
        self.cursor.ins()
    }

    pub fn type_of(&self, word: Word) -> Type {
        self.cursor.func.dfg.value_type(word)
    }

    // Blocks

    /// A new block, which is cold if the current one is.
    pub fn block(&mut self) -> Block {
        self.block_like(self.is_cold())
    }

    pub fn cold_block(&mut self) -> Block {
        self.block_like(true)
    }

    pub fn block_like(&mut self, cold: bool) -> Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        if cold {
            self.cursor.func.layout.set_cold(block);
        }
        block
    }

    pub fn is_cold(&self) -> bool {
        self.is_cold_block(self.current())
    }

    pub fn is_cold_block(&self, block: Block) -> bool {
        self.cursor.func.layout.is_cold(block)
    }

    pub fn make_cold(&mut self, block: Block) {
        self.cursor.func.layout.set_cold(block);
    }

    pub fn current(&self) -> Block {
        self.cursor.current_block().expect("the cursor is always in a block")
    }

    pub fn param(&mut self, block: Block, of: Type) -> Word {
        self.cursor.func.dfg.append_block_param(block, of)
    }

    pub fn switch(&mut self, block: Block) {
        self.cursor.goto_bottom(block);
    }

    pub fn jump(&mut self, to: Block, words: &[Word]) {
        self.ins().jump(to, &arguments(words));
    }

    /// Goes to the first way if the condition holds. `next` is the one to lay out first, which
    /// for Cranelift is a branch's second target.
    pub fn branch(&mut self, condition: Word, [yes, no]: [Block; 2], next: Block) {
        let (jumps, far) =
            if next == yes { (self.opposite(condition), no) } else { (condition, yes) };
        self.ins().brif(jumps, far, &[], next, &[]);
    }

    /// Goes to `to` unless the condition holds, and goes on in a new block.
    pub fn unless(&mut self, condition: Word, to: Block, words: &[Word]) {
        let (on, fails) = (self.block(), self.opposite(condition));
        self.ins().brif(fails, to, &arguments(words), on, &[]);
        self.switch(on);
    }

    /// Whether a condition fails.
    pub fn opposite(&mut self, condition: Word) -> Word {
        use cranelift::codegen::ir::condcodes::CondCode;
        match self.definition(condition) {
            Some(InstructionData::IntCompare { cond, args: [left, right], .. }) => {
                self.ins().icmp(cond.complement(), left, right)
            }
            // Only this back end has every unordered comparison.
            Some(InstructionData::FloatCompare { cond, args: [left, right], .. })
                if cfg!(target_arch = "x86_64") =>
            {
                self.ins().fcmp(cond.complement(), left, right)
            }
            _ => self.equals(condition, 0),
        }
    }

    /// `words`, or in the rare case that the condition holds what some code gives instead.
    pub fn replace_when<const N: usize>(
        &mut self,
        condition: Word,
        words: [Word; N],
        emit: impl FnOnce(&mut Self) -> [Word; N],
    ) -> [Word; N] {
        let then = self.cold_block();
        let after = self.block();
        let merged = words.map(|word| self.param(after, self.type_of(word)));
        self.ins().brif(condition, then, &[], after, &arguments(&words));
        self.switch(then);
        let replaced = emit(self);
        self.jump(after, &replaced);
        self.switch(after);
        merged
    }

    // Constants

    /// It is made where it is used, so that it takes no register meanwhile.
    pub fn constant(&mut self, of: Type, bits: u64) -> Word {
        if of == F64 {
            self.ins().f64const(f64::from_bits(bits))
        } else {
            self.ins().iconst(of, bits as i64)
        }
    }

    pub fn int(&mut self, integer: i64) -> Word {
        self.constant(I64, integer as u64)
    }

    pub fn size(&mut self, size: usize) -> Word {
        self.constant(I64, size as u64)
    }

    pub fn byte(&mut self, byte: u8) -> Word {
        self.constant(I8, byte.into())
    }

    pub fn double(&mut self, number: f64) -> Word {
        self.constant(F64, number.to_bits())
    }

    fn definition(&self, word: Word) -> Option<InstructionData> {
        let dfg = &self.cursor.func.dfg;
        if let ValueDef::Result(inst, _) = dfg.value_def(word) {
            Some(dfg.insts[inst])
        } else {
            None
        }
    }

    pub fn known_int(&self, word: Word) -> Option<i64> {
        if let InstructionData::UnaryImm { imm, .. } = self.definition(word)? {
            Some(imm.bits())
        } else {
            None
        }
    }

    pub fn known_double(&self, word: Word) -> Option<f64> {
        let InstructionData::UnaryIeee64 { imm, .. } = self.definition(word)? else { return None };
        Some(f64::from_bits(imm.bits()))
    }

    pub fn known_bits(&self, word: Word) -> Option<u64> {
        self.known_int(word).map(|it| it as u64).or(self.known_double(word).map(f64::to_bits))
    }

    // Memory

    pub fn load(&mut self, of: Type, address: Word, offset: usize) -> Word {
        self.ins().load(of, MemFlagsData::trusted(), address, offset as i32)
    }

    pub fn word(&mut self, address: Word, offset: usize) -> Word {
        self.load(I64, address, offset)
    }

    pub fn pair(&mut self, address: Word, offset: usize) -> [Word; 2] {
        [0, size_of::<u64>()].map(|at| self.word(address, offset + at))
    }

    pub fn store(&mut self, word: Word, address: Word, offset: usize) {
        self.ins().store(MemFlagsData::trusted(), word, address, offset as i32);
    }

    pub fn store_all(&mut self, words: &[Word], address: Word, offset: usize) {
        words
            .iter()
            .enumerate()
            .for_each(|(at, &word)| self.store(word, address, offset + at * size_of::<u64>()));
    }

    fn slot(&mut self, bytes: usize) -> StackSlot {
        self.cursor.func.create_sized_stack_slot(StackSlotData::new(
            StackSlotKind::ExplicitSlot,
            bytes as u32,
            3,
        ))
    }

    /// The address of so many bytes of the stack.
    pub fn stack_room(&mut self, bytes: usize) -> Word {
        let slot = self.slot(bytes);
        self.ins().stack_addr(I64, slot, 0)
    }

    /// As `stack_room`, where every use shares the bytes.
    pub fn scratch(&mut self, bytes: usize) -> Word {
        let slot = self.scratch.unwrap_or_else(|| self.slot(0));
        let size = &mut self.cursor.func.sized_stack_slots[*self.scratch.insert(slot)].size;
        *size = (bytes as u32).max(*size);
        self.ins().stack_addr(I64, slot, 0)
    }

    // Arithmetic

    pub fn offset(&mut self, word: Word, by: i64) -> Word {
        let by = self.int(by);
        self.ins().iadd(word, by)
    }

    /// The address of the element at `position`, of a size that is a power of two.
    pub fn element(&mut self, first: Word, position: Word, size: usize) -> Word {
        let shift = self.int(size.trailing_zeros().into());
        let bytes = self.ins().ishl(position, shift);
        self.ins().iadd(first, bytes)
    }

    /// Compares with a constant of the word's own width.
    pub fn test(&mut self, condition: IntCC, word: Word, with: i64) -> Word {
        let with = if self.type_of(word) == I8 { self.byte(with as u8) } else { self.int(with) };
        self.ins().icmp(condition, word, with)
    }

    pub fn equals(&mut self, word: Word, with: i64) -> Word {
        self.test(IntCC::Equal, word, with)
    }

    pub fn differs(&mut self, word: Word, with: i64) -> Word {
        self.test(IntCC::NotEqual, word, with)
    }

    /// The same bits as another type.
    pub fn cast(&mut self, to: Type, word: Word) -> Word {
        if self.type_of(word) == to {
            return word;
        }
        let flags = MemFlagsData::new().with_endianness(cranelift::codegen::ir::Endianness::Little);
        self.ins().bitcast(to, flags, word)
    }

    // Calls

    /// Calls the routine at an address that only the running code knows.
    pub fn call_word(
        &mut self,
        convention: CallConv,
        routine: Word,
        words: &[Word],
        results: &[Type],
    ) -> SmallVec<[Word; 2]> {
        let params: SmallVec<[Type; 6]> = words.iter().map(|&word| self.type_of(word)).collect();
        let signature = signature(convention, &params, results);
        let function = &mut *self.cursor.func;
        let signature = *self
            .signatures
            .entry(signature)
            .or_insert_with_key(|it| function.import_signature(it.clone()));
        let call = self.ins().call_indirect(signature, routine, words);
        self.cursor.func.dfg.inst_results(call).into()
    }

    /// Calls a C function that returns two words.
    pub fn call_for_pair(&mut self, routine: Word, words: &[Word]) -> [Word; 2] {
        if !RETURNS_IN_MEMORY {
            let results = self.call_word(c_convention(), routine, words, &[I64; 2]);
            return [results[0], results[1]];
        }
        let room = self.stack_room(2 * size_of::<u64>());
        let result = self.call_word(c_convention(), routine, &[&[room], words].concat(), &[I64])[0];
        self.pair(result, 0)
    }
}

/// Whether a C function returns two words at an address, which it takes first and also returns.
pub const RETURNS_IN_MEMORY: bool = cfg!(all(windows, target_arch = "x86_64"));

pub fn c_convention() -> CallConv {
    if cfg!(all(target_vendor = "apple", target_arch = "aarch64")) {
        CallConv::AppleAarch64
    } else if RETURNS_IN_MEMORY {
        CallConv::WindowsFastcall
    } else {
        CallConv::SystemV
    }
}

pub fn signature(call_conv: CallConv, params: &[Type], returns: &[Type]) -> Signature {
    let abi = |types: &[Type]| types.iter().copied().map(AbiParam::new).collect();
    Signature { params: abi(params), returns: abi(returns), call_conv }
}

pub fn integer_condition(op: Compare) -> IntCC {
    match op {
        Compare::Eq => IntCC::Equal,
        Compare::Ne => IntCC::NotEqual,
        Compare::Lt => IntCC::SignedLessThan,
        Compare::Le => IntCC::SignedLessThanOrEqual,
        Compare::Gt => IntCC::SignedGreaterThan,
        Compare::Ge => IntCC::SignedGreaterThanOrEqual,
    }
}

/// With a NaN, only `!=` holds.
pub fn double_condition(op: Compare) -> FloatCC {
    match op {
        Compare::Eq => FloatCC::Equal,
        Compare::Ne => FloatCC::NotEqual,
        Compare::Lt => FloatCC::LessThan,
        Compare::Le => FloatCC::LessThanOrEqual,
        Compare::Gt => FloatCC::GreaterThan,
        Compare::Ge => FloatCC::GreaterThanOrEqual,
    }
}

fn arguments(words: &[Word]) -> SmallVec<[BlockArg; 8]> {
    words.iter().copied().map(BlockArg::Value).collect()
}
