//! Items of lists that have no class, by position or by name, and paths through several lists.

use super::boxing::{PAYLOAD, VALUE};
use super::elements::{ADDRESS, BUFFER, LENGTH, Located};
use super::value::{Boxed, Holder, Val};
use super::{Builder, Outcome, Stop, routines};
use crate::mir::{Area, Op, Repr, Value, Width};
use poliz_ir::{Compare, Indexing};
use poliz_runtime::code::{Operand, Seen, Slot, SlowCase};
use poliz_runtime::{List, Tag};

impl Builder<'_> {
    /// The item that a number or a name selects, in a list that has no class.
    pub(super) fn item(&mut self, list: &Boxed, subscripts: &[Slot]) -> Outcome<Located> {
        let &[subscript] = subscripts else { return Err(Stop::Unsupported) };
        let others = self.field(list, Area::Header, List::OTHERS);
        self.require_that(others, Compare::Eq, 0);
        let name = self.peek(subscript);
        let position = if self.seen_of(&name).has(Tag::Text) {
            let name = self.object(name, Tag::Text)?;
            let position =
                self.routine(routines::item_position(), &[list.payload, name.payload], Repr::Int);
            self.keep_alive(name.holder);
            position
        } else {
            self.position(subscript)?
        };
        let length = self.field(list, Area::Length, List::ITEMS + LENGTH);
        let proof = vec![self.require(Op::Below, &[position, length])];
        let first = self.field(list, Area::Header, List::ITEMS + ADDRESS);
        Ok(Located { address: self.element_address(first, position, VALUE as i64), proof })
    }

    /// The length of a list that has no class, or of a vector of strings.
    pub(super) fn count_items(&mut self, val: Val) -> Outcome<Value> {
        if !self.seen_of(&val).has(Tag::List) {
            return self
                .object(val, Tag::Texts)
                .map(|texts| self.field(&texts, Area::Length, BUFFER + LENGTH));
        }
        let list = self.object(val, Tag::List)?;
        let others = self.field(&list, Area::Header, List::OTHERS);
        self.require_that(others, Compare::Eq, 0);
        Ok(self.field(&list, Area::Length, List::ITEMS + LENGTH))
    }

    /// Goes through the lists of `a$b[[i]]$c <- ...`, none of which may be shared. Gives the part
    /// that is to be assigned in, and how.
    pub(super) fn follow_path<'s>(
        &mut self,
        mut part: Val,
        subscripts: &'s [Slot],
    ) -> Outcome<(Val, Indexing, &'s [Slot])> {
        let (prototype, mut rest) = (self.call().prototype.clone(), &subscripts[1..]);
        let Operand::Constant(poliz_runtime::Value::Text(spelt)) = prototype.operand(subscripts[0])
        else {
            return Err(Stop::Unsupported);
        };
        let steps: Vec<_> = Indexing::steps(spelt).collect();
        let (&(last, _), steps) = steps.split_last().ok_or(Stop::Unsupported)?;
        let guesses = [
            (Tag::Numbers, SlowCase::NOT_DOUBLES),
            (Tag::List, SlowCase::NOT_LIST),
            (Tag::Integers, SlowCase::NOT_INTEGERS),
        ];
        for (at, &(indexing, count)) in steps.iter().enumerate() {
            let subscripts = rest.split_off(..count).filter(|_| indexing != Indexing::Vector);
            let list = self.object(part, Tag::List)?;
            self.require_unshared(&list)?;
            let item = self.item(&list, subscripts.ok_or(Stop::Unsupported)?)?;
            let [tag, payload] = [0, PAYLOAD]
                .map(|at| self.element_at(&list, Width::Word, item.address, at, &item.proof));
            let mut seen = Seen::tag(Tag::List);
            if at + 1 == steps.len() && last != Indexing::Field {
                let (guess, case) = guesses
                    .into_iter()
                    .find(|it| !self.has_failed(it.1))
                    .ok_or(Stop::Unsupported)?;
                let is_right = self.graph.compare(Compare::Eq, tag, guess as i64);
                self.exit_unless(is_right, case);
                seen = Seen::tag(guess);
            }
            part = Val::Boxed(self.words(tag, payload, Holder::within(&list), seen));
        }
        Ok((part, last, rest))
    }
}
