//! Strings: compared and joined by routines, and the characters of ASCII ones read in place.

use super::numbers::Integer;
use super::state::Val;
use super::{Outcome, Stop, Translator};
use crate::emit::Word;
use crate::memory::Address;
use crate::range::Range;
use crate::types::{Hold, Object, Type};
use cranelift::prelude::types::{I8, I64};
use cranelift::prelude::*;
use poliz_ir::{Compare, Domain};
use poliz_runtime::code::{Inst, Place, Seen, Slot, SlowCase};
use poliz_runtime::native::routines;
use poliz_runtime::{Counted, Form, Tag, Text, Vm};
use std::mem::offset_of;

const TEXT: Seen = Seen::tag(Tag::Text);
const ASCII: Range = Range::new(0, 127);

impl Translator<'_> {
    pub(super) fn string_form(&mut self, form: Form, arguments: &[Slot]) -> Outcome<Val> {
        let counted = |kind, word, range| match kind {
            Counted::Int => Val::int(word, range),
            Counted::Number => Val::whole(word, range),
        };
        let code = match (form, arguments) {
            (Form::Characters(kind), &[text]) => {
                let text = self.ascii(text)?;
                return Ok(counted(kind, self.emit.word(text, Text::LENGTH), Range::LENGTH));
            }
            (Form::Code(kind), &[text]) => {
                let (text, first) = (self.ascii(text)?, self.emit.int(0));
                return Ok(counted(kind, self.code_at(text, first), ASCII));
            }
            (Form::Letter, &[code]) => {
                let code = self.number(code, Domain::Checked)?;
                self.exact(code, ASCII, SlowCase::GENERAL).word
            }
            (Form::Part | Form::Span, &[text, start, last]) => {
                let (start, last) =
                    (self.number(start, Domain::Checked)?, self.number(last, Domain::Checked)?);
                let is_one = match form {
                    Form::Part => last.integer().is_some_and(|it| it.range.only() == Some(1)),
                    _ => arguments[1] == arguments[2] || start.is_same_integer(last),
                };
                if !is_one {
                    return Err(Stop::Unsupported);
                }
                let (text, start) =
                    (self.ascii(text)?, self.exact(start, Range::WORD, SlowCase::GENERAL));
                let position = self.emit.offset(start.word, -1);
                self.code_at(text, position)
            }
            _ => return Err(Stop::Unsupported),
        };
        let letters = self.emit.size(self.request.vm + offset_of!(Vm, letters));
        let at = self.emit.element(letters, code, size_of::<Text>());
        let letter = self.emit.word(at, 0);
        let has_been_made = self.emit.differs(letter, 0);
        self.assume(has_been_made, SlowCase::GENERAL);
        Ok(Val::new(Type::Object(Object::Other(Tag::Text), Hold::Forever), &[letter]))
    }

    /// The address of an operand, going on only if that is a string of ASCII.
    fn ascii(&mut self, slot: Slot) -> Outcome<Word> {
        let text = Some(self.read_as(slot, TEXT)?).filter(|it| it.ty.tags() == TEXT);
        let text = text.ok_or(Stop::Unsupported)?.address();
        let is_ascii = self.emit.load(I8, Address::new(text, Text::ASCII));
        self.assume(is_ascii, SlowCase::GENERAL);
        Ok(text)
    }

    /// A string's byte at a position from 0, going on only if it has one.
    fn code_at(&mut self, text: Word, position: Word) -> Word {
        let length = self.emit.word(text, Text::LENGTH);
        let is_within = self.emit.ins().icmp(IntCC::UnsignedLessThan, position, length);
        self.assume(is_within, SlowCase::GENERAL);
        let bytes = self.emit.word(text, Text::ADDRESS);
        let at = self.emit.ins().iadd(bytes, position);
        let byte = self.emit.load(I8, Address::new(at, 0));
        self.emit.ins().uextend(I64, byte)
    }

    /// The addresses of two operands, if one is known to be a string and `domain` has strings.
    pub(super) fn texts(
        &mut self,
        domain: Domain,
        operands: &[Slot],
    ) -> Outcome<Option<[Word; 2]>> {
        let tags = [self.read(operands[0])?.ty.tags(), self.read(operands[1])?.ty.tags()];
        if !tags.contains(&TEXT) || matches!(domain, Domain::Natural | Domain::Integer) {
            return Ok(None);
        }
        match [self.read_as(operands[0], TEXT)?, self.read_as(operands[1], TEXT)?] {
            texts if texts.iter().all(|it| it.ty.tags() == TEXT) => {
                Ok(Some(texts.map(|it| it.address())))
            }
            _ => Err(Stop::Unsupported),
        }
    }

    pub(super) fn compare_texts(&mut self, op: Compare, texts: [Word; 2]) -> Word {
        let routine = match op {
            Compare::Eq | Compare::Ne => routines::texts_differ as *const (),
            _ => routines::order_texts as _,
        };
        let ([word], zero) = (self.emit.call(routine, &texts, [I64]), self.known(0));
        self.compare_integers(op, Integer { word, range: Range::new(-1, 1) }, zero)
    }

    /// Two strings as one. The first grows in place if this instruction is the end of it.
    pub(super) fn join_texts(&mut self, inst: &Inst, [head, tail]: [Word; 2]) -> Val {
        let first = inst.operands()[0];
        let is_doomed = match first.register().filter(|_| first.is_temporary()) {
            Some(register) => {
                let index = self.index(register);
                self.recall(Hold::Register(index));
                self.state.registers[index].ty.has_hold(Hold::Owned)
            }
            None if first == inst.result => {
                self.make_sole_holder(Place::Slot(first));
                true
            }
            None => false,
        };
        let routine =
            if is_doomed { routines::append_text as *const () } else { routines::join_texts as _ };
        let joined = self.emit.call(routine, &[head, tail], [I64]);
        let has_room = self.emit.differs(joined[0], 0);
        self.assume(has_room, SlowCase::GENERAL);
        self.effect();
        Val::new(Type::Object(Object::Other(Tag::Text), Hold::Owned), &joined)
    }
}
