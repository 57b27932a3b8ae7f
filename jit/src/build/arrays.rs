//! Elements of arrays, in each of their packings. An array's packing and bounds never change: one
//! that has to be packed otherwise is replaced.

use super::boxing::{MIXED, VALUE};
use super::elements::{ADDRESS, LENGTH, Located};
use super::value::{Boxed, Val};
use super::{Builder, Outcome, Stop};
use crate::mir::{Area, IntOp, Op, Value, Width};
use poliz_ir::{Compare, Domain};
use poliz_runtime::code::{Inst, Seen, Slot, SlowCase};
use poliz_runtime::{Array, Bounds, Packing, Tag};
use std::mem::offset_of;

/// An element of an array.
struct Element {
    array: Boxed,
    packing: Packing,
    position: Value,
    located: Located,
}

impl Builder<'_> {
    fn locate_in_array(&mut self, val: Val, subscripts: &[Slot]) -> Outcome<Element> {
        let array = self.object(val, Tag::Array)?;
        let likeliest = [Packing::Values, Packing::Mixed, Packing::Numbers]
            .into_iter()
            .find(|&it| array.seen.contains(Seen::packing(it)));
        let packing = likeliest.unwrap_or(Packing::Ints);
        let [actual, rank, bounds] =
            [Array::PACKING, Array::BOUNDS + LENGTH, Array::BOUNDS + ADDRESS]
                .map(|at| self.field(&array, Area::Fixed, at));
        let has_rank = self.require_that(rank, Compare::Eq, subscripts.len() as i64);
        let (mut proof, mut position) =
            (vec![self.require_that(actual, Compare::Eq, packing as i64)], self.graph.int(0));
        for (at, &slot) in subscripts.iter().enumerate() {
            let subscript = match self.number(slot, Domain::Checked)? {
                Val::Int(integer) => integer,
                val => {
                    let number = self.double(&val);
                    self.require(Op::Ordered, &[number, number]);
                    self.graph.emit(Op::Truncate, &[number])
                }
            };
            let mut bound = |area, field| {
                self.graph.word(area, bounds, at * size_of::<Bounds>() + field, &[has_rank])
            };
            let (lower, extent) = (
                bound(Area::Fixed, offset_of!(Bounds, lower)),
                bound(Area::Extent, offset_of!(Bounds, extent)),
            );
            let offset = if array.seen.contains(Seen::BASED) {
                self.graph.binary(IntOp::Sub, subscript, lower)
            } else {
                self.require_that(lower, Compare::Eq, 0);
                subscript
            };
            proof.push(self.require(Op::Below, &[offset, extent]));
            let before = self.graph.binary(IntOp::Mul, position, extent);
            position = self.graph.binary(IntOp::Add, before, offset);
        }
        let size = match packing {
            Packing::Values => VALUE as i64,
            Packing::Ints => Width::Half.bytes(),
            Packing::Numbers | Packing::Mixed => Width::Double.bytes(),
        };
        let first = self.field(&array, Area::Fixed, packing.buffer() + ADDRESS);
        let address = self.element_address(first, position, size);
        Ok(Element { array, packing, position, located: Located { address, proof } })
    }

    /// The address of the byte that says whether a mixed element is an `Int`.
    fn kind_address(&mut self, element: &Element) -> Value {
        let first = self.field(&element.array, Area::Fixed, Array::KINDS + ADDRESS);
        self.element_address(first, element.position, 1)
    }

    pub(super) fn array_element(
        &mut self,
        inst: &Inst,
        object: Slot,
        subscripts: &[Slot],
    ) -> Outcome<Val> {
        let (val, seen) = (self.peek(object), inst.feedback.seen.get());
        let element = self.locate_in_array(val, subscripts)?;
        let Element { array, located: located @ Located { address, proof }, .. } = &element;
        let number = match element.packing {
            Packing::Values => return Ok(self.value_at(array, located, seen)),
            Packing::Ints => {
                return Ok(Val::Int(self.element_at(array, Width::Half, *address, 0, proof)));
            }
            Packing::Numbers | Packing::Mixed => {
                self.element_at(array, Width::Double, *address, 0, proof)
            }
        };
        let number = if seen.contains(Seen::INEXACT) {
            self.graph.emit(Op::Fractional, &[number])
        } else {
            number
        };
        if element.packing == Packing::Numbers {
            return Ok(Val::Number(number));
        }
        let kind = self.kind_address(&element);
        let kind = self.element_at(array, Width::Byte, kind, 0, proof);
        let Some(tag) = (seen & MIXED).only().filter(|_| !self.has_failed(SlowCase::FAILED)) else {
            self.int_bits.insert(number, Packing::MIXED_BITS);
            return Ok(Val::Mixed { is_int: self.graph.compare(Compare::Ne, kind, 0), number });
        };
        let is_as_seen =
            self.graph.compare(if tag == Tag::Int { Compare::Ne } else { Compare::Eq }, kind, 0);
        self.exit_unless(is_as_seen, SlowCase::empty());
        Ok(if tag == Tag::Int {
            Val::Int(self.graph.emit(Op::Truncate, &[number]))
        } else {
            Val::Number(number)
        })
    }

    pub(super) fn set_array_element(
        &mut self,
        inst: &Inst,
        target: Val,
        subscripts: &[Slot],
        value: Slot,
    ) -> Outcome {
        let element = self.locate_in_array(target, subscripts)?;
        let (width, stored, is_int) = match element.packing {
            Packing::Values => {
                return self.set_value_at(inst, &element.array, &element.located, value);
            }
            packing => self.packed(packing, value)?,
        };
        self.require_unshared(&element.array)?;
        let kind = is_int
            .map(|is_int| (self.kind_address(&element), self.graph.emit(Op::Widen, &[is_int])));
        self.consume(inst);
        self.effect();
        self.set_element_at(&element.array, width, element.located.address, 0, stored);
        kind.inspect(|&(address, kind)| {
            self.set_element_at(&element.array, Width::Byte, address, 0, kind)
        });
        Ok(())
    }

    /// An operand as a packing holds it, and for a mixed one whether it is an `Int`.
    fn packed(&mut self, packing: Packing, value: Slot) -> Outcome<(Width, Value, Option<Value>)> {
        // The first misfit only has the array packed otherwise, which is no reason for a slow path.
        let check = |this: &mut Self, holds| match this.has_failed(SlowCase::VARIES) {
            true => this.guard(holds),
            false => this.exit_unless(holds, SlowCase::VARIES),
        };
        let val = self.number(value, Domain::Checked)?;
        let (is_int, integer) = match val {
            Val::Int(integer) => (self.graph.truth(true), integer),
            Val::Mixed { is_int, number } => (is_int, self.graph.emit(Op::Truncate, &[number])),
            _ => (self.graph.truth(false), self.graph.int(0)),
        };
        let (fits, packed) = match packing {
            Packing::Ints => {
                check(self, is_int);
                (self.graph.emit(Op::Fits(32), &[integer]), (Width::Half, integer, None))
            }
            Packing::Numbers => (self.graph.not(is_int), (Width::Double, self.double(&val), None)),
            Packing::Mixed => {
                let number = self.double(&val);
                let fits = match self.int_bits.get(&number) {
                    Some(..=Packing::MIXED_BITS) => self.graph.truth(true),
                    _ => {
                        let is_real = self.graph.not(is_int);
                        let fits = self.graph.emit(Op::Fits(Packing::MIXED_BITS), &[integer]);
                        self.graph.binary(IntOp::Or, is_real, fits)
                    }
                };
                (fits, (Width::Double, number, Some(is_int)))
            }
            Packing::Values => return Err(Stop::Unsupported),
        };
        check(self, fits);
        Ok(packed)
    }
}
