//! Items of lists, by position or by name, and paths through several lists.

use super::boxing::{PAYLOAD, VALUE};
use super::elements::{ADDRESS, LENGTH, Located};
use super::value::{Boxed, Holder, Val};
use super::{Builder, Outcome, Stop, routines};
use crate::mir::{Area, IntOp, Op, Repr, Value, Width};
use poliz_ir::{Compare, Indexing};
use poliz_runtime::code::{Operand, Seen, Slot, SlowCase};
use poliz_runtime::{List, Tag};

impl Builder<'_> {
    /// The item that a number or a name selects, in a list that has no method for that.
    pub(super) fn item(&mut self, list: &Boxed, subscripts: &[Slot]) -> Outcome<Located> {
        let &[subscript] = subscripts else { return Err(Stop::Unsupported) };
        let others = self.field(list, Area::Header, List::OTHERS);
        let is_plain = self.graph.compare(Compare::Eq, others, 0);
        if self.has_failed(SlowCase::CLASSED) {
            let has_none = self.either(is_plain, Repr::Int, |this, is_plain| {
                let args = [this.in_vm(0, "vm"), list.tag, list.payload];
                if is_plain {
                    this.graph.int(1)
                } else {
                    this.routine(routines::indexes_plainly(), &args, Repr::Int)
                }
            });
            self.require_that(has_none, Compare::Ne, 0);
        } else {
            self.exit_unless(is_plain, SlowCase::CLASSED);
        }
        let position = self.position_or_name(list, List::NAMES, subscript)?;
        Ok(self.item_at(list, position))
    }

    /// The position that a subscript selects, in an object that has its names at an offset.
    pub(super) fn position_or_name(
        &mut self,
        of: &Boxed,
        names: usize,
        subscript: Slot,
    ) -> Outcome<Value> {
        let name = self.peek(subscript);
        if !self.seen_of(&name).has(Tag::Text) {
            return self.position(subscript);
        }
        let name = self.object(name, Tag::Text)?;
        let names = self.graph.with(IntOp::Add, of.payload, names as i64);
        let position = self.routine(routines::name_position(), &[names, name.payload], Repr::Int);
        self.keep_alive(name.holder);
        self.keep_alive(of.holder);
        Ok(position)
    }

    /// The item at a position from 0, with a guard that there is one.
    pub(super) fn item_at(&mut self, list: &Boxed, position: Value) -> Located {
        let length = self.count_items(list);
        let proof = vec![self.require(Op::Below, &[position, length])];
        let first = self.field(list, Area::Header, List::ITEMS + ADDRESS);
        Located { address: self.element_address(first, position, VALUE as i64), proof }
    }

    pub(super) fn count_items(&mut self, list: &Boxed) -> Value {
        self.field(list, Area::Length, List::ITEMS + LENGTH)
    }

    /// A list that has no attribute but perhaps names.
    pub(super) fn unclassed_list(&mut self, val: Val) -> Outcome<Boxed> {
        let list = self.object(val, Tag::List)?;
        let others = self.field(&list, Area::Header, List::OTHERS);
        self.require_that(others, Compare::Eq, 0);
        Ok(list)
    }

    /// A list that has no attribute at all.
    pub(super) fn bare_list(&mut self, val: Val) -> Outcome<Boxed> {
        let list = self.unclassed_list(val)?;
        let names = self.field(&list, Area::Header, List::NAMES);
        self.require_that(names, Compare::Eq, Tag::Nil as i64);
        Ok(list)
    }

    /// Gives a new list an item.
    pub(super) fn fill_item(&mut self, list: &Boxed, position: Value, item: Val) -> Outcome {
        let (Located { address, .. }, item) = (self.item_at(list, position), self.boxed(item));
        for refused in [Tag::Unset, Tag::View] {
            self.require_that(item.tag, Compare::Ne, refused as i64);
        }
        self.store_item(list, address, &item);
        Ok(())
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
        for (at, &(indexing, count)) in steps.iter().enumerate() {
            let subscripts = rest.split_off(..count).filter(|_| indexing != Indexing::Vector);
            let list = self.object(part, Tag::List)?;
            self.require_unshared(&list)?;
            let item = self.item(&list, subscripts.ok_or(Stop::Unsupported)?)?;
            let [tag, payload] = [0, PAYLOAD]
                .map(|at| self.element_at(&list, Width::Word, item.address, at, &item.proof));
            part = Val::Boxed(match at + 1 == steps.len() && last != Indexing::Field {
                true => self.guess_part(&list, [tag, payload])?,
                false => self.words(tag, payload, Holder::within(&list), Seen::tag(Tag::List)),
            });
        }
        Ok((part, last, rest))
    }
}
