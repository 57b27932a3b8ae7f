//! Calls, and the counting of references.

use super::backend::preserving_free;
use super::emit::{Word, c_convention};
use super::lower::{Lowering, Words};
use crate::mir::{Callee, Op, Repr, Value};
use cranelift::codegen::isa::CallConv;
use cranelift::prelude::types::I64;
use cranelift::prelude::{InstBuilder, IntCC};
use poliz_runtime::native::{Raw, routines};
use poliz_runtime::{Closure, Tag};

/// The count of a closure on the stack, which never runs out.
const IMMORTAL: i64 = i32::MAX as i64;

impl Lowering<'_> {
    pub fn call(&mut self, inst: Value) -> Words {
        let node = &self.graph[inst];
        let (code, words) = match node.op {
            Op::Routine(routine) => (
                self.emit.size(routine.address),
                node.args.iter().flat_map(|&it| self.words(it)).collect(),
            ),
            Op::Call(callee) => (self.word(node.args[0]), self.lay_out(callee, &node.args[1..])),
            _ => unreachable!("only these are calls"),
        };
        match node.repr {
            Repr::Ref(None) => self.emit.call_for_pair(code, &words).into(),
            Repr::Nothing => self.emit.call_word(c_convention(), code, &words, &[]),
            _ => self.emit.call_word(c_convention(), code, &words, &[I64]),
        }
    }

    /// Stores the row of a call, and gives its arguments.
    fn lay_out(&mut self, callee: Callee, args: &[Value]) -> Vec<Word> {
        let ([subject, depth, further], references) = ([args[0], args[1], args[2]], &args[3..]);
        let lent = if let Callee::StackClosure { captures } = callee { captures.into() } else { 0 };
        let (passed, captures) = references.split_at(references.len() - lent);
        let outputs = self.graph.known(further).unwrap_or(0) as usize;
        let (mut subject, size) =
            (self.word(subject), passed.len().max(outputs) * size_of::<Raw>());
        let row = self.emit.scratch(size);
        self.store_references(passed, row, 0);
        if let Callee::StackClosure { .. } = callee {
            let (row, count) = (
                self.emit.scratch(size + Closure::CAPTURES + lent * size_of::<Raw>()),
                self.emit.int(IMMORTAL),
            );
            self.emit.store(count, row, size);
            self.emit.store(subject, row, size + Closure::PROTOTYPE);
            self.store_references(captures, row, size + Closure::CAPTURES);
            subject = self.emit.offset(row, size as i64);
        }
        let mut words = vec![self.emit.size(self.linkage.vm), subject, row, self.word(depth)];
        words.extend((callee == Callee::Builtin).then(|| self.word(further)));
        words
    }

    fn store_references(&mut self, references: &[Value], row: Word, offset: usize) {
        let stored = |&reference: &Value| {
            // A double need not pass through another kind of register.
            let double = self.graph[reference]
                .args
                .get(1)
                .and_then(|&it| self.graph.operand_of(Op::Bits, it));
            match double.filter(|&it| self.graph[reference].op == Op::Pack && !self.has_sunk(it)) {
                Some(double) => {
                    [self.word(self.graph[reference].args[0]), self.word(double)].into()
                }
                None => self.words(reference),
            }
        };
        let words: Vec<Word> = references.iter().flat_map(stored).collect();
        self.emit.store_all(&words, row, offset);
    }

    /// An [`Op::Increment`] or an [`Op::Decrement`].
    pub fn count(&mut self, inst: Value) {
        let node = &self.graph[inst];
        if self.graph.is_uncounted(node.args[0]) {
            return;
        }
        let (tag, object, done) =
            (self.word(node.args[0]), self.word(node.args[1]), self.emit.block());
        if self.graph.known(node.args[0]).is_none() {
            let is_counted =
                self.emit.test(IntCC::UnsignedGreaterThanOrEqual, tag, Tag::FIRST_COUNTED as i64);
            self.emit.unless(is_counted, done, &[]);
        }
        let count = self.emit.word(object, 0);
        if node.op == Op::Decrement {
            let (is_shared, last) =
                (self.emit.test(IntCC::SignedGreaterThan, count, 1), self.emit.cold_block());
            self.emit.unless(is_shared, last, &[]);
            let on = self.emit.current();
            self.emit.switch(last);
            let (convention, free) =
                match self.callless.contains(node.block).then(preserving_free).flatten() {
                    Some(free) => (CallConv::PreserveAll, free),
                    None => (c_convention(), routines::free as *const () as usize),
                };
            let (free, tag) = (
                self.emit.size(free),
                self.emit.known_int(tag).map_or(tag, |it| self.emit.int(it)),
            );
            self.emit.call_word(convention, free, &[tag, object], &[]);
            self.emit.jump(done, &[]);
            self.emit.switch(on);
        }
        let by = self.emit.int(if node.op == Op::Increment { 1 } else { -1 });
        let count = self.emit.ins().iadd(count, by);
        self.emit.store(count, object, 0);
        self.emit.jump(done, &[]);
        self.emit.switch(done);
    }
}
