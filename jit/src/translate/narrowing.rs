//! Turns boxed values into the kinds that they have been seen to be, behind guards.

use super::state::Val;
use super::{Caution, Outcome, Translator};
use crate::emit::Word;
use crate::exit::Site;
use crate::memory::Address;
use crate::range::Range;
use crate::types::{Hold, Object, RAW_FAILED, RAW_PARCEL, RAW_WHOLE, Same, Type};
use cranelift::prelude::types::{F64, I8, I64};
use cranelift::prelude::*;
use poliz_runtime::code::Seen;
use poliz_runtime::native::Raw;
use poliz_runtime::{
    Array, Bounds, Buffer, Packing, Shape, Shared, Tag, Truth, Tuple, Value, Vector, scalar,
};
use std::mem::offset_of;

/// What a variable or an element can be.
pub const STORED: Seen =
    Seen::all().difference(Seen::tag(Tag::Deferred)).difference(Seen::tag(Tag::Cell));
/// Every tag that a boxed value's first word may have.
const FIRST_WORDS: Seen = Seen::TAGS.union(RAW_WHOLE).union(RAW_PARCEL).union(RAW_FAILED);

impl Translator<'_> {
    /// The boxed value in memory.
    pub(super) fn boxed_at(&mut self, at: Address, kinds: Seen, hold: Hold) -> Val {
        let words = [at, at.plus(Value::PAYLOAD)].map(|at| self.emit.load(I64, at));
        Val::new(Type::any(kinds, hold), &words)
    }

    /// A hint as far as it is to be trusted. Empty, it allows anything.
    pub(super) fn cautious(&self, hint: Seen) -> Seen {
        match self.request.caution {
            _ if hint.is_empty() => Seen::all(),
            Caution::DoubtAll => {
                hint | Seen::INEXACT | Seen::LARGE | Seen::NEGATIVE | Seen::NULL_TRUTH
            }
            _ => hint,
        }
    }

    /// Goes on only if a boxed value has one of the tags of `hint`. The result is held as it was.
    pub(super) fn narrow(&mut self, val: &Val, hint: Seen, site: &Site) -> Outcome<Val> {
        let Type::Any(kinds, hold) = val.ty else { return Ok(val.clone()) };
        let (tag, payload) = (val.words[0], val.words[1]);
        let mut wanted = hint & kinds & Seen::TAGS;
        if wanted.is_empty() {
            return Err(self.give_up(site.clone()));
        }
        if wanted.only() == Some(Tag::Number) && kinds.contains(RAW_WHOLE) {
            return Ok(self.passed_number(tag, payload, hint, site));
        }
        let only = wanted.only();
        wanted.set(RAW_WHOLE, wanted.has(Tag::Number) && kinds.contains(RAW_WHOLE));
        wanted.set(RAW_PARCEL, wanted.has(Tag::Tuple) && kinds.contains(RAW_PARCEL));
        if wanted != kinds & FIRST_WORDS {
            let holds = self.has_tag(tag, wanted);
            self.guard(holds, site.clone());
        }
        let details = (hint & kinds) - FIRST_WORDS;
        Ok(match only {
            Some(Tag::Unset) => Val::unset(),
            Some(Tag::Null) => Val::new(Type::Null, &[]),
            Some(Tag::Logical) => {
                let (truth, nullable) =
                    (self.emit.ins().ireduce(I8, payload), details.contains(Seen::NULL_TRUTH));
                if !nullable && kinds.contains(Seen::NULL_TRUTH) {
                    let is_known = self.emit.differs(truth, Truth::Null as i64);
                    self.guard(is_known, site.clone());
                }
                Val::new(Type::Logical { nullable }, &[truth])
            }
            Some(Tag::Number) => Val::number(self.emit.cast(F64, payload)),
            Some(Tag::Int) => Val::int(payload, Range::WORD),
            Some(Tag::Tuple) if details.contains(Seen::PAIR) != details.contains(Seen::TRIPLE) => {
                self.unbox_tuple(val, if details.contains(Seen::PAIR) { 2 } else { 3 }, site)
            }
            Some(tag) if tag.is_counted() && !wanted.contains(RAW_PARCEL) => {
                let object = self.kind_of_object(payload, tag, details, site);
                self.open(payload, object, hold)
            }
            // Nothing has checked the details, so all that were possible still are.
            _ => Val::new(Type::any(wanted | (kinds - FIRST_WORDS), hold), &val.words),
        })
    }

    /// As `narrow`, in place, for a value that may just have crossed a call.
    pub(super) fn narrow_register(&mut self, index: usize, hint: Seen, site: &Site) -> Outcome {
        let narrowed = self.narrow(&self.state.registers[index].clone(), hint, site)?;
        self.replace_narrowed(index, narrowed);
        Ok(())
    }

    /// Narrows the result of a call, which is on top of the state and may also be a failure.
    pub(super) fn narrow_result(&mut self, seen: Seen, site: &Site) -> Outcome {
        let (index, hint) = (self.state.registers.len() - 1, self.cautious(seen));
        let mut narrowed = self.narrow(&self.state.registers[index].clone(), hint, site)?;
        if narrowed.ty != Type::Number {
            narrowed = self.specialise(narrowed, hint, site);
        }
        self.replace_narrowed(index, narrowed);
        Ok(())
    }

    fn replace_narrowed(&mut self, index: usize, narrowed: Val) {
        let old = &self.state.registers[index];
        if let (Type::Any(_, Hold::Owned), Type::Tuple(_)) = (&old.ty, &narrowed.ty) {
            self.state.push(narrowed);
            self.clear(index);
            self.state.registers[index] = self.state.pop();
        } else {
            self.state.registers[index] = self.unpack(narrowed);
        }
    }

    pub(super) fn has_tag(&mut self, tag: Word, tags: Seen) -> Word {
        let bits = (tags & FIRST_WORDS).bits();
        if bits.is_power_of_two() {
            return self.emit.equals(tag, bits.trailing_zeros().into());
        }
        let (set, one) = (self.emit.int(bits as i64), self.emit.int(1));
        let shifted = self.emit.ins().ushr(set, tag);
        let bit = self.emit.ins().band(shifted, one);
        self.emit.differs(bit, 0)
    }

    /// A number that may have crossed a call in either of its forms.
    fn passed_number(&mut self, tag: Word, payload: Word, hint: Seen, site: &Site) -> Val {
        let is_whole = !hint.contains(Seen::INEXACT);
        let [usual, unusual] = if is_whole {
            [Raw::WHOLE, Tag::Number as u64]
        } else {
            [Tag::Number as u64, Raw::WHOLE]
        };
        let (convert, after) = (self.emit.cold_block(), self.emit.block());
        let result = self.emit.param(after, if is_whole { I64 } else { F64 });
        let is_usual = self.emit.equals(tag, usual as i64);
        self.emit.unless(is_usual, convert, &[]);
        let direct = self.emit.cast(self.emit.type_of(result), payload);
        self.emit.jump(after, &[direct]);

        self.emit.switch(convert);
        let is_number = self.emit.equals(tag, unusual as i64);
        self.guard(is_number, site.clone());
        let converted = if is_whole {
            let number = self.emit.cast(F64, payload);
            self.exactly_whole(number, Range::EXACT, site).words[0]
        } else {
            self.emit.double_of(payload)
        };
        self.emit.jump(after, &[converted]);
        self.emit.switch(after);
        if is_whole { Val::whole(result, Range::EXACT) } else { Val::number(result) }
    }

    /// Goes on only if a double is a whole number within `range`, and not minus zero.
    pub(super) fn exactly_whole(&mut self, number: Word, range: Range, site: &Site) -> Val {
        let integer = self.emit.ins().fcvt_to_sint_sat(I64, number);
        let back = self.emit.double_of(integer);
        let [before, after] = [number, back].map(|it| self.emit.cast(I64, it));
        let is_same = self.emit.ins().icmp(IntCC::Equal, before, after);
        self.guard(is_same, site.clone());
        Val::whole(integer, self.guard_range(integer, Range::WORD, range, site.clone()))
    }

    /// Goes on only if a number is as whole and as small as it has been. That pays for what is about
    /// to be used for a while: on entry, and before a loop.
    pub(super) fn specialise(&mut self, val: Val, hint: Seen, site: &Site) -> Val {
        match val.ty {
            Type::Number if hint.has(Tag::Number) && !hint.contains(Seen::INEXACT) => {
                self.exactly_whole(val.words[0], Range::seen(hint, Range::EXACT), site)
            }
            Type::Whole(Range::EXACT) => {
                let range = self.guard_range(
                    val.words[0],
                    Range::EXACT,
                    Range::seen(hint, Range::EXACT),
                    site.clone(),
                );
                Val::whole(val.words[0], range)
            }
            Type::Int(Range::WORD) if hint.has(Tag::Int) => {
                let range = self.guard_range(
                    val.words[0],
                    Range::WORD,
                    Range::seen(hint, Range::WORD),
                    site.clone(),
                );
                Val::int(val.words[0], range)
            }
            Type::Tuple(ref ranges)
                if hint.has(Tag::Tuple) && ranges.iter().all(|it| *it == Range::WORD) =>
            {
                let seen = Range::seen(hint, Range::WORD);
                let part = |&word| self.guard_range(word, Range::WORD, seen, site.clone());
                Val { ty: Type::Tuple(val.words.iter().map(part).collect()), words: val.words }
            }
            _ => val,
        }
    }

    fn unbox_tuple(&mut self, val: &Val, size: usize, site: &Site) -> Val {
        let (in_box, payload) = (self.emit.equals(val.words[0], Tag::Tuple as i64), val.words[1]);
        let contents = self.emit.offset(payload, Shared::<Tuple>::CONTENTS as i64);
        let tuple = self.emit.ins().select(in_box, contents, payload);
        let actual = self.emit.word(tuple, Tuple::SIZE);
        let fits = self.emit.equals(actual, size as i64);
        self.guard(fits, site.clone());
        let words = (0..size).map(|at| self.emit.word(tuple, Tuple::PARTS + at * 8)).collect();
        Val { ty: Type::Tuple(vec![Range::WORD; size].into()), words }
    }

    fn kind_of_object(&mut self, address: Word, tag: Tag, details: Seen, site: &Site) -> Object {
        let ranks = details & (Seen::RANK_1 | Seen::RANK_2 | Seen::RANK_3 | Seen::RANK_MORE);
        match (tag, (1..=3).find(|&rank| Seen::rank(rank) == ranks)) {
            (Tag::Numbers | Tag::Logicals, _) => {
                Object::Vector { tag, shaped: details.contains(Seen::MATRIX) }
            }
            (Tag::Array, Some(rank)) => {
                let actual = self.emit.word(address, Array::BOUNDS + Buffer::<Bounds>::LENGTH);
                let fits = self.emit.equals(actual, rank as i64);
                self.guard(fits, site.clone());
                // An array that has been unpacked stays so.
                let packings = [Packing::Values, Packing::Ints, Packing::Numbers];
                let packing = packings.into_iter().find(|&it| details.contains(Seen::packing(it)));
                let (packing, actual) =
                    (packing.unwrap_or(Packing::Values), self.emit.word(address, Array::PACKING));
                let is_packed_so = self.emit.equals(actual, packing as i64);
                self.guard(is_packed_so, site.clone());
                let based = details.contains(Seen::BASED);
                for dimension in (0..rank).filter(|_| !based) {
                    let lower = self.bound(address, dimension, offset_of!(Bounds, lower));
                    let is_zero = self.emit.equals(lower, 0);
                    self.guard(is_zero, site.clone());
                }
                Object::Array { rank, based, packing }
            }
            _ => Object::Other(tag),
        }
    }

    fn bound(&mut self, array: Word, dimension: usize, field: usize) -> Word {
        let bounds = self.emit.word(array, Array::BOUNDS + Buffer::<Bounds>::ADDRESS);
        self.emit.word(bounds, dimension * size_of::<Bounds>() + field)
    }

    /// The object of this kind at `address`, with its fields.
    pub(super) fn open(&mut self, address: Word, object: Object, hold: Hold) -> Val {
        const BUFFER: usize = Vector::<f64>::BUFFER;
        const SHAPE: usize = Vector::<f64>::SHAPE;
        const _: () = assert!(BUFFER == Vector::<Truth>::BUFFER && SHAPE == Vector::<Truth>::SHAPE);
        let mut words = smallvec::smallvec![address];
        match object {
            Object::Vector { shaped, .. } => {
                let buffer =
                    [Buffer::<f64>::ADDRESS, Buffer::<f64>::LENGTH].map(|field| BUFFER + field);
                let shape = [offset_of!(Shape, rows), offset_of!(Shape, columns)]
                    .map(|field| SHAPE + field);
                let fields = buffer.into_iter().chain(shape.into_iter().filter(|_| shaped));
                words.extend(fields.map(|field| self.emit.word(address, field)));
            }
            Object::Array { rank, based, packing } => {
                words.push(self.emit.word(address, packing.buffer() + Buffer::<Value>::ADDRESS));
                for dimension in 0..rank {
                    words.push(self.bound(address, dimension, offset_of!(Bounds, extent)));
                    words.extend(
                        based.then(|| self.bound(address, dimension, offset_of!(Bounds, lower))),
                    );
                }
            }
            Object::Closure(_) | Object::Other(_) => {}
        }
        Val { ty: Type::Object(object, hold), words }
    }

    /// A value that stays as it is for as long as the code is valid.
    pub(super) fn constant(&mut self, value: &Value) -> Val {
        let address = self.emit.size(value.address());
        let object = match value {
            Value::Unset => return Val::unset(),
            Value::Null => return Val::new(Type::Null, &[]),
            Value::Logical(truth) => {
                return Val::new(
                    Type::Logical { nullable: *truth == Truth::Null },
                    &[self.emit.byte(*truth as u8)],
                );
            }
            Value::Number(number) => {
                return match scalar::whole(*number)
                    .filter(|_| !Seen::of(value).contains(Seen::INEXACT))
                {
                    Some(whole) => Val::whole(self.emit.int(whole), Range::of(whole)),
                    None => Val::number(self.emit.double(*number)),
                };
            }
            Value::Int(integer) => return Val::int(self.emit.int(*integer), Range::of(*integer)),
            Value::Builtin(builtin) => return Val::new(Type::Builtin(Same(builtin)), &[]),
            Value::Tuple(tuple) => {
                let ty = Type::Tuple(tuple.parts().iter().copied().map(Range::of).collect());
                return Val {
                    ty,
                    words: tuple.parts().iter().map(|&part| self.emit.int(part)).collect(),
                };
            }
            Value::Numbers(numbers) => {
                return self.constant_vector(value, numbers.as_ptr() as usize);
            }
            Value::Logicals(truths) => {
                return self.constant_vector(value, truths.as_ptr() as usize);
            }
            Value::Array(array) if array.bounds().len() <= 3 => Object::Array {
                rank: array.bounds().len(),
                based: Seen::of(value).contains(Seen::BASED),
                packing: array.packing(),
            },
            Value::Closure(closure) => {
                self.known_closures.insert(address, closure.clone());
                self.kept.prototypes.push(closure.prototype().shared());
                Object::Closure(Same(closure.prototype().shared()))
            }
            _ => Object::Other(value.tag()),
        };
        self.open(address, object, Hold::Forever)
    }

    fn constant_vector(&mut self, vector: &Value, elements: usize) -> Val {
        let shape = vector.shape().into_iter().flat_map(|shape| [shape.rows, shape.columns]);
        let fields = [vector.address(), elements, vector.length()].into_iter().chain(shape);
        let object = Object::Vector { tag: vector.tag(), shaped: vector.shape().is_some() };
        Val {
            ty: Type::Object(object, Hold::Forever),
            words: fields.map(|it| self.emit.size(it)).collect(),
        }
    }
}
