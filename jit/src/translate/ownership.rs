//! Counts references, as seldom as it can.
//!
//! Reading a variable only borrows its object. Before a lender changes, whatever has borrowed from
//! it is counted; and a register that lets go hands its own count to a borrower. So a value passes
//! through temporaries and inlined calls without any counting.

use super::Translator;
use super::state::Val;
use crate::emit::{Likelihood, Word};
use crate::memory::Address;
use crate::types::{COUNTED, Hold, Object, RAW_PARCEL, RAW_WHOLE, Type};
use cranelift::prelude::types::I64;
use cranelift::prelude::*;
use poliz_runtime::native::{Exchange, Raw, routines};
use poliz_runtime::{Closure, Tag, Tuple, Value, Vm};
use std::mem::offset_of;
use std::rc::Rc;

impl Translator<'_> {
    /// A register's value, borrowed.
    pub(super) fn view(&self, index: usize) -> Val {
        self.state.registers[index].lent(Hold::Register(index))
    }

    /// Unsets a register.
    pub(super) fn clear(&mut self, index: usize) {
        let old = std::mem::replace(&mut self.state.registers[index], Val::unset());
        if old.ty.has_hold(Hold::Owned) {
            let mut owned = Vec::new();
            old.map_parts(&mut |part| {
                owned.extend(part.ty.has_hold(Hold::Owned).then(|| part.clone()));
                part
            });
            self.recall_with(Hold::Register(index), &mut owned);
            owned.iter().for_each(|part| self.release(part));
        }
    }

    /// Counts everything that `lender` has lent.
    pub(super) fn recall(&mut self, lender: Hold) {
        self.recall_with(lender, &mut Vec::new());
    }

    /// As `recall`, using up the counts of `spare` where they are of the same object.
    fn recall_with(&mut self, lender: Hold, spare: &mut Vec<Val>) {
        for index in (0..self.state.registers.len()).rev() {
            if self.state.registers[index].ty.has_hold(lender) {
                self.state.registers[index] =
                    self.state.registers[index].clone().map_parts(&mut |part| {
                        if !part.ty.has_hold(lender) {
                            return part;
                        }
                        match spare.iter().position(|it| it.address() == part.address()) {
                            Some(at) => drop(spare.swap_remove(at)),
                            None => self.retain(&part),
                        }
                        part.held(Hold::Owned)
                    });
            }
        }
    }

    /// The same value, on the heap if it belongs there, with a count of its own.
    pub(super) fn own(&mut self, val: Val) -> Val {
        let val = self.build(val);
        if val.ty.hold().is_some_and(|hold| hold != Hold::Owned) {
            self.retain(&val);
        }
        val.held(Hold::Owned)
    }

    pub(super) fn own_register(&mut self, index: usize) {
        self.state.registers[index] = self.own(self.state.registers[index].clone());
    }

    /// Allocates a tuple or a closure that has only been in words so far.
    pub(super) fn build(&mut self, val: Val) -> Val {
        let (object, [address]) = match &val.ty {
            Type::Tuple(_) => {
                let lent = self.lent(&val, 0);
                (
                    Object::Other(Tag::Tuple),
                    self.emit.call(routines::box_tuple as _, &[lent], [I64]),
                )
            }
            Type::Unbuilt(prototype, _) => {
                let code = self.emit.size(Rc::as_ptr(&prototype.0) as usize);
                let [closure] = self.emit.call(routines::new_closure as _, &[code], [I64]);
                for (at, capture) in val.captures().into_iter().enumerate() {
                    self.store_owned(
                        capture,
                        Address::new(closure, Closure::CAPTURES + at * size_of::<Value>()),
                    );
                }
                (Object::Closure(prototype.clone()), [closure])
            }
            _ => return val,
        };
        self.effect();
        Val::new(Type::Object(object, Hold::Owned), &[address])
    }

    /// Lays a tuple out in the exchange, and gives its address. Parcel 0 is for immediate use.
    fn lent(&mut self, tuple: &Val, number: usize) -> Word {
        let offset = offset_of!(Vm, exchange) + Exchange::TUPLES + number * size_of::<Tuple>();
        let (lent, zero, size) =
            (self.in_vm(offset), self.emit.int(0), self.emit.size(tuple.words.len()));
        (0..3).for_each(|at| {
            self.emit.store(*tuple.words.get(at).unwrap_or(&zero), lent.plus(Tuple::PARTS + at * 8))
        });
        self.emit.store(size, lent.plus(Tuple::SIZE));
        self.emit.size(self.request.vm + offset)
    }

    /// The tag and the payload of a value that has been built. The payload may be a double.
    pub(super) fn boxed(&mut self, val: &Val) -> [Word; 2] {
        let payload = match &val.ty {
            Type::Any(..) => return [val.words[0], val.words[1]],
            Type::Unset | Type::Null => self.emit.int(0),
            Type::Logical { .. } => self.emit.ins().uextend(I64, val.words[0]),
            Type::Whole(_) => self.emit.double_of(val.words[0]),
            Type::Builtin(builtin) => self.emit.size(std::ptr::from_ref(builtin.0) as usize),
            Type::Int(_) | Type::Number | Type::Object(..) => val.words[0],
            Type::Tuple(_) | Type::Unbuilt(..) => unreachable!("it has been built"),
        };
        [self.emit.int(val.ty.tags().only().map_or(0, |tag| tag as i64)), payload]
    }

    /// A value as the `number`th thing to cross a call, which takes it.
    pub(super) fn passed(&mut self, val: Val, number: usize) -> [Word; 2] {
        match val.ty {
            Type::Whole(_) => [self.emit.int(Raw::WHOLE as i64), val.words[0]],
            Type::Tuple(_) if number + 1 < Exchange::MOST_TUPLES => {
                [self.emit.int(Raw::LENT_TUPLE as i64), self.lent(&val, number + 1)]
            }
            _ => {
                let owned = self.own(val);
                self.boxed(&owned)
            }
        }
    }

    pub(super) fn store_words(&mut self, [tag, payload]: [Word; 2], at: Address) {
        self.emit.store(tag, at);
        self.emit.store(payload, at.plus(Value::PAYLOAD));
    }

    /// Writes a value over something that needs no release.
    pub(super) fn store_owned(&mut self, val: Val, at: Address) {
        let owned = self.own(val);
        let words = self.boxed(&owned);
        self.store_words(words, at);
        self.effect();
    }

    fn retain(&mut self, val: &Val) {
        self.effect();
        self.if_counted(val, |this| {
            let count = this.emit.count(val.address());
            let more = this.emit.offset(count, 1);
            this.emit.set_count(val.address(), more);
        });
    }

    /// Gives up a count.
    pub(super) fn release(&mut self, val: &Val) {
        if val.ty.may_hold_others() {
            self.recall(Hold::Cell);
        }
        self.if_counted(val, |this| {
            this.effect();
            let (count, [tag, address]) = (this.emit.count(val.address()), this.boxed(val));
            let (last, shared, after) =
                (this.emit.cold_block(), this.emit.block(), this.emit.block());
            let one = this.emit.int(1);
            let is_last =
                this.emit.ins().icmp(cranelift::prelude::IntCC::SignedLessThanOrEqual, count, one);
            this.emit.branch(is_last, last, shared);
            this.emit.switch(last);
            this.call_routine(routines::free as _, &[tag, address]);
            this.emit.jump(after, &[]);
            this.emit.switch(shared);
            let fewer = this.emit.offset(count, -1);
            this.emit.set_count(address, fewer);
            this.emit.jump(after, &[]);
            this.emit.switch(after);
        });
    }

    /// Emits code that runs if the value is on the heap.
    fn if_counted(&mut self, val: &Val, emit: impl FnOnce(&mut Self)) {
        match val.ty {
            Type::Object(..) => emit(self),
            Type::Any(kinds, _) if kinds.intersects(COUNTED) => {
                let first = Tag::FIRST_COUNTED as i64;
                let is_counted = if kinds.intersects(RAW_WHOLE | RAW_PARCEL) {
                    let above = self.emit.offset(val.words[0], -first);
                    self.emit.test(IntCC::UnsignedLessThan, above, Raw::WHOLE as i64 - first)
                } else {
                    self.emit.test(IntCC::UnsignedGreaterThanOrEqual, val.words[0], first)
                };
                let (then, after) = (self.emit.block(), self.emit.block());
                self.emit.branch(is_counted, then, after);
                self.emit.switch(then);
                emit(self);
                self.emit.jump(after, &[]);
                self.emit.switch(after);
            }
            _ => {}
        }
    }

    /// A value of one of these kinds in its usual form, after it has crossed a call.
    pub(super) fn unpack(&mut self, val: Val) -> Val {
        let Type::Any(kinds, hold) = val.ty else { return val };
        let mut words = [val.words[0], val.words[1]];
        if kinds.contains(RAW_WHOLE) {
            let is_whole = self.emit.equals(words[0], Raw::WHOLE as i64);
            words = self.emit.replace_when(is_whole, Likelihood::Usual, words, |emit| {
                let number = emit.double_of(words[1]);
                [emit.int(Tag::Number as i64), emit.cast(I64, number)]
            });
        }
        if kinds.contains(RAW_PARCEL) {
            let is_parcel = self.emit.equals(words[0], Raw::LENT_TUPLE as i64);
            words = self.emit.replace_when(is_parcel, Likelihood::Rare, words, |emit| {
                [
                    emit.int(Tag::Tuple as i64),
                    emit.call(routines::box_tuple as _, &[words[1]], [I64])[0],
                ]
            });
            self.effect();
        }
        Val::new(Type::any(kinds - RAW_WHOLE - RAW_PARCEL, hold), &words)
    }
}
