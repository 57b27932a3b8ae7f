//! Strings: compared and joined by routines, and the characters of ASCII ones read in place.

use super::value::{Boxed, Holder, Kind, Val};
use super::{Builder, Outcome, Stop, routines};
use crate::mir::{Access, Area, IntOp, Op, Repr, Value, Width};
use poliz_ir::{Compare, Domain, Logic};
use poliz_runtime::code::{Inst, Seen, Slot};
use poliz_runtime::{Counted, Form, Tag, Text, Vm};
use std::mem::offset_of;

impl Builder<'_> {
    pub(super) fn string_form(&mut self, form: Form, arguments: &[Slot]) -> Outcome<Val> {
        let kind = |counted| if counted == Counted::Int { Kind::Integer } else { Kind::Number };
        let code = match (form, arguments) {
            (Form::Characters(counted), &[text]) => {
                let text = self.ascii(text)?;
                let length = self.field(&text, Area::Length, Text::LENGTH);
                return Ok(self.counted(length, kind(counted)));
            }
            (Form::Code(counted), &[text]) => {
                let (text, first) = (self.ascii(text)?, self.graph.int(0));
                let code = self
                    .letters
                    .get(&text.payload)
                    .copied()
                    .unwrap_or_else(|| self.code_at(&text, first));
                return Ok(self.counted(code, kind(counted)));
            }
            (Form::Letter, &[code]) => {
                let code = self.number(code, Domain::Checked)?;
                let code = self.exact(&code, 8);
                self.require_that(code, Compare::Ge, 0);
                code
            }
            (Form::Part | Form::Span, &[text, start, last]) => {
                let (start, last) =
                    (self.number(start, Domain::Checked)?, self.number(last, Domain::Checked)?);
                let count = self.double(&last);
                if if form == Form::Part {
                    self.graph.known_double(count) != Some(1.0)
                } else {
                    !start.is_same(&last)
                } {
                    return Err(Stop::Unsupported);
                }
                let (text, start) = (self.ascii(text)?, self.exact(&start, 62));
                let position = self.graph.with(IntOp::Sub, start, 1);
                self.code_at(&text, position)
            }
            _ => return Err(Stop::Unsupported),
        };
        Ok(self.letter(code))
    }

    /// The string of one character, which the machine makes once.
    fn letter(&mut self, code: Value) -> Val {
        let (table, count) = (self.in_vm(offset_of!(Vm, letters), "letters"), self.graph.int(128));
        let proof = self.require(Op::Below, &[code, count]);
        let address = self.element_address(table, code, size_of::<Text>() as i64);
        let (letter, tag) = (
            self.graph.word(Area::Machine, address, 0, &[proof]),
            self.graph.int(Tag::Text as i64),
        );
        let proof = self.graph.compare(Compare::Ne, letter, 0);
        self.leave_unless(proof);
        self.letters.insert(letter, code);
        Val::Boxed(Boxed { proof, ..self.words(tag, letter, Holder::Static, Seen::tag(Tag::Text)) })
    }

    pub(super) fn text(&mut self, slot: Slot) -> Outcome<Boxed> {
        let val = self.read_as(slot, Seen::tag(Tag::Text))?;
        self.object(val, Tag::Text)
    }

    /// A string as an element of a stream.
    pub(super) fn text_element(&mut self, text: Boxed) -> Value {
        let copy = self.copy(Val::Boxed(text));
        self.reference(copy)
    }

    /// Stores an element over a string or a NULL.
    pub(super) fn write_text(&mut self, vector: &Boxed, address: Value, element: Value) {
        let (new, old) = (
            self.owned(element, Seen::empty()),
            self.element_at(vector, Width::Word, address, 0, &[]),
        );
        self.give(&new);
        self.set_element_at(vector, Width::Word, address, 0, new.payload);
        let [unset, text] = [Tag::Unset, Tag::Text].map(|it| self.graph.int(it as i64));
        let is_null = self.graph.compare(Compare::Eq, old, 0);
        let tag = self.graph.select(is_null, unset, text);
        self.graph.append(Op::Decrement, &[tag, old], Repr::Nothing);
    }

    fn byte(&mut self, text: &Boxed, address: Value, offset: usize, proof: Value) -> Value {
        let (access, none) = (
            Access { area: Area::Header, width: Width::Byte, offset: offset as i32 },
            self.graph.int(0),
        );
        let byte = self.graph.load(access, address, none, &[proof]);
        self.keep_alive(text.holder);
        byte
    }

    fn ascii(&mut self, slot: Slot) -> Outcome<Boxed> {
        let text = self.text(slot)?;
        if !self.letters.contains_key(&text.payload) {
            let is_ascii = self.byte(&text, text.payload, Text::ASCII, text.proof);
            self.require_that(is_ascii, Compare::Ne, 0);
        }
        Ok(text)
    }

    /// A string's byte at a position from 0, with a guard that it has one.
    fn code_at(&mut self, text: &Boxed, position: Value) -> Value {
        let (length, first) = (
            self.field(text, Area::Length, Text::LENGTH),
            self.field(text, Area::Header, Text::ADDRESS),
        );
        let (proof, address) = (
            self.require(Op::Below, &[position, length]),
            self.element_address(first, position, 1),
        );
        self.byte(text, address, 0, proof)
    }

    /// Two operands as strings, if one has only ever been that and `domain` has strings.
    pub(super) fn texts(
        &mut self,
        domain: Domain,
        operands: &[Slot],
    ) -> Outcome<Option<[Boxed; 2]>> {
        let vals = [self.peek(operands[0]), self.peek(operands[1])];
        if matches!(domain, Domain::Natural | Domain::Integer)
            || vals.iter().all(|it| self.seen_of(it).only() != Some(Tag::Text))
        {
            return Ok(None);
        }
        Ok(Some([self.text(operands[0])?, self.text(operands[1])?]))
    }

    pub(super) fn compare_texts(
        &mut self,
        op: Compare,
        [left, right]: [Boxed; 2],
    ) -> Outcome<Value> {
        let is_order = !matches!(op, Compare::Eq | Compare::Ne);
        let difference = match [&left, &right].map(|it| self.letters.get(&it.payload).copied()) {
            // R orders strings by its own rules.
            _ if is_order && self.has_integers() => return Err(Stop::Unsupported),
            [Some(left), Some(right)] => {
                return Ok(self.graph.emit(Op::Compare(op), &[left, right]));
            }
            _ if is_order => {
                self.routine(routines::order_texts(), &[left.payload, right.payload], Repr::Int)
            }
            _ => self.difference(&left, &right),
        };
        self.keep_alive(left.holder);
        self.keep_alive(right.holder);
        Ok(self.graph.compare(op, difference, 0))
    }

    /// Zero if two strings are equal. Their lengths, first bytes or addresses mostly tell.
    fn difference(&mut self, left: &Boxed, right: &Boxed) -> Value {
        let ([length, code], [same, like]) = (self.outline(left), self.outline(right));
        let [in_length, in_code] =
            [(length, same), (code, like)].map(|(a, b)| self.graph.binary(IntOp::Xor, a, b));
        let difference = self.graph.binary(IntOp::Or, in_length, in_code);
        let conditions = [
            self.graph.emit(Op::Compare(Compare::Ne), &[left.payload, right.payload]),
            self.graph.compare(Compare::Gt, length, 1),
            self.graph.compare(Compare::Gt, same, 1),
            self.graph.compare(Compare::Eq, difference, 0),
        ];
        let is_open = self.all(Logic::And, conditions);
        self.either(is_open, Repr::Int, |this, is_open| match is_open {
            true => {
                {
                    // Strings may be long, and a loop over a vector of them has no other poll.
                    let is_calm = this.graph.append(Op::Poll, &[], Repr::Bool);
                    this.leave_unless(is_calm);
                    this.routine(
                        routines::texts_differ(),
                        &[left.payload, right.payload],
                        Repr::Int,
                    )
                }
            }
            false => difference,
        })
    }

    /// A string's length and its first byte, or two zeros.
    fn outline(&mut self, text: &Boxed) -> [Value; 2] {
        if let Some(&code) = self.letters.get(&text.payload) {
            return [self.graph.int(1), code];
        }
        let (length, first) = (
            self.field(text, Area::Length, Text::LENGTH),
            self.field(text, Area::Header, Text::ADDRESS),
        );
        let (is_empty, zero) = (
            self.graph.compare(Compare::Eq, length, 0),
            self.graph.with(IntOp::Add, text.payload, Text::LENGTH as i64),
        );
        let address = self.graph.select(is_empty, zero, first);
        [length, self.byte(text, address, 0, text.proof)]
    }

    /// Whether two elements of streams are equal, or whether they differ.
    pub(super) fn compare_text_elements(&mut self, op: Compare, sides: [Value; 2]) -> Value {
        let sides = sides.map(|it| self.owned(it, Seen::tag(Tag::Text)));
        self.compare_texts(op, sides).unwrap_or_else(|_| unreachable!("only an order is declined"))
    }

    /// Two strings as one. Either grows in place if this instruction is the end of it.
    pub(super) fn join_texts(&mut self, inst: &Inst, [head, tail]: [Boxed; 2]) -> Val {
        let [first, second] = [0, 1].map(|at| inst.operands()[at]);
        let growth =
            if tail.holder != Holder::Static && second == inst.result && !second.is_temporary() {
                Some(routines::prepend_text())
            } else {
                (head.holder != Holder::Static && (first.is_temporary() || first == inst.result))
                    .then(routines::append_text)
            };
        self.renew_checkpoint();
        let (is_doomed, routine) = (growth.is_some(), growth.unwrap_or_else(routines::join_texts));
        let joined = self.allocate(routine, &[head.payload, tail.payload], Tag::Text);
        self.keep_alive(head.holder);
        self.keep_alive(tail.holder);
        if is_doomed {
            self.effect();
        }
        Val::Boxed(joined)
    }
}
