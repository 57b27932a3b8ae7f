//! Operands as numbers, in whichever form they have.

use super::state::Val;
use super::{Outcome, Stop, Translator};
use crate::emit::Word;
use crate::range::Range;
use crate::types::Type;
use cranelift::prelude::types::{F64, I8, I64};
use cranelift::prelude::*;
use poliz_ir::Domain;
use poliz_runtime::code::{Seen, Slot, SlowCase};
use poliz_runtime::{Tag, Truth};

const NUMBER: Seen = Seen::tag(Tag::Number);
const INT: Seen = Seen::tag(Tag::Int);
/// The scalars that are numbers in [`Domain::Vector`].
const NUMERIC: Seen = NUMBER.union(Seen::tag(Tag::Logical)).union(Seen::tag(Tag::Null));

/// A machine integer.
#[derive(Clone, Copy)]
pub struct Integer {
    pub word: Word,
    pub range: Range,
}

/// A number.
#[derive(Clone, Copy)]
pub enum Number {
    /// As [`Type::Whole`].
    Whole(Integer),
    Int(Integer),
    Double(Word),
    /// An `Int` if the flag says so, and otherwise a double, as the bits of either.
    Mixed {
        is_int: Word,
        bits: Word,
    },
}

impl Number {
    pub fn integer(self) -> Option<Integer> {
        if let Number::Whole(integer) | Number::Int(integer) = self { Some(integer) } else { None }
    }

    pub fn is_same_integer(self, other: Number) -> bool {
        self.integer().zip(other.integer()).is_some_and(|(one, other)| one.word == other.word)
    }
}

impl Translator<'_> {
    /// An operand as `domain` takes it for a number.
    pub(super) fn number(&mut self, slot: Slot, domain: Domain) -> Outcome<Number> {
        let hint = match domain {
            Domain::Vector if NUMERIC.contains(self.read(slot)?.ty.tags()) => NUMERIC,
            Domain::Vector => NUMBER,
            Domain::Checked | Domain::Real => NUMBER | INT,
            Domain::Natural | Domain::Integer => INT,
        };
        let val = self.read_as(slot, hint)?;
        if hint.contains(val.ty.tags()) { self.as_number(&val) } else { Err(Stop::Unsupported) }
    }

    pub(super) fn as_number(&mut self, val: &Val) -> Outcome<Number> {
        let first = || val.words[0];
        Ok(match val.ty {
            Type::Whole(range) => Number::Whole(Integer { word: first(), range }),
            Type::Int(range) => Number::Int(Integer { word: first(), range }),
            Type::Number => Number::Double(first()),
            Type::Null => Number::Double(self.emit.double(f64::NAN)),
            Type::Logical { nullable: false } => Number::Whole(self.flag_as_integer(first())),
            Type::Logical { nullable: true } => Number::Double(self.truth_as_double(first())),
            Type::Any(..) if val.ty.tags() == NUMBER | INT => Number::Mixed {
                is_int: self.emit.equals(first(), Tag::Int as i64),
                bits: val.words[1],
            },
            Type::Any(..) if NUMERIC.contains(val.ty.tags()) => {
                let (truth, number) =
                    (self.emit.ins().ireduce(I8, val.words[1]), self.emit.cast(F64, val.words[1]));
                let forms = [
                    (Tag::Logical, self.truth_as_double(truth)),
                    (Tag::Null, self.emit.double(f64::NAN)),
                ];
                let possible = forms.into_iter().filter(|(tag, _)| val.ty.tags().has(*tag));
                Number::Double(possible.fold(number, |otherwise, (tag, double)| {
                    let has_tag = self.emit.equals(first(), tag as i64);
                    self.emit.ins().select(has_tag, double, otherwise)
                }))
            }
            _ => return Err(Stop::Unsupported),
        })
    }

    /// 1 or 0.
    pub(super) fn flag_as_integer(&mut self, flag: Word) -> Integer {
        match self.emit.known_int(flag) {
            Some(known) => self.known(known),
            None => Integer { word: self.emit.ins().uextend(I64, flag), range: Range::new(0, 1) },
        }
    }

    fn truth_as_double(&mut self, truth: Word) -> Word {
        let (integer, null) = (self.emit.ins().uextend(I64, truth), self.emit.double(f64::NAN));
        let (double, is_null) =
            (self.emit.double_of(integer), self.emit.equals(truth, Truth::Null as i64));
        self.emit.ins().select(is_null, null, double)
    }

    pub(super) fn known(&mut self, integer: i64) -> Integer {
        Integer { word: self.emit.int(integer), range: Range::of(integer) }
    }

    /// An operand that is an `Int`.
    pub(super) fn integer(&mut self, slot: Slot) -> Outcome<Integer> {
        self.number(slot, Domain::Integer)?.integer().ok_or(Stop::Unsupported)
    }

    pub(super) fn double(&mut self, number: Number) -> Word {
        match number {
            Number::Whole(integer) | Number::Int(integer) => self.emit.double_of(integer.word),
            Number::Double(double) => double,
            Number::Mixed { is_int, bits } => {
                let (converted, double) = (self.emit.double_of(bits), self.emit.cast(F64, bits));
                self.emit.ins().select(is_int, converted, double)
            }
        }
    }

    /// The value that a number is.
    pub(super) fn number_value(&mut self, number: Number) -> Val {
        match number {
            Number::Whole(it) => Val::whole(it.word, it.range),
            Number::Int(it) => Val::int(it.word, it.range),
            Number::Double(double) => Val::number(double),
            Number::Mixed { is_int, bits } => {
                let [int, double] = [Tag::Int, Tag::Number].map(|tag| self.emit.int(tag as i64));
                let kinds = Type::Int(Range::WORD).seen() | Type::Number.seen();
                Val::new(
                    Type::any(kinds, crate::types::Hold::Forever),
                    &[self.emit.ins().select(is_int, int, double), bits],
                )
            }
        }
    }

    /// Goes on only if a number is an integer within `range`. Minus zero counts as zero.
    pub(super) fn exact(&mut self, number: Number, range: Range, doubt: SlowCase) -> Integer {
        let Integer { word, range: known } = number.integer().unwrap_or_else(|| {
            let double = self.double(number);
            self.wish_whole(double);
            let word = self.emit.ins().fcvt_to_sint_sat(I64, double);
            let back = self.emit.double_of(word);
            let is_whole = self.emit.ins().fcmp(FloatCC::Equal, back, double);
            self.assume(is_whole, doubt);
            Integer { word, range: Range::WORD }
        });
        Integer { word, range: self.guard_range(word, known, range, self.doubt(doubt)) }
    }

    /// A subscript, rounded towards zero. One that is NULL or huge comes out of any bounds.
    pub(super) fn subscript(&mut self, number: Number) -> Integer {
        /// Adding this rounds to an integer, which the low bits then hold.
        const ROUNDER: f64 = (3_i64 << 51) as f64;
        let double = match number {
            Number::Whole(integer) | Number::Int(integer) => return integer,
            other => self.double(other),
        };
        let whole =
            if self.doubts(SlowCase::INEXACT) { self.emit.ins().trunc(double) } else { double };
        if whole == double {
            self.wish_whole(double);
        }
        let rounder = self.emit.double(ROUNDER);
        let shifted = self.emit.ins().fadd(whole, rounder);
        if whole == double {
            let back = self.emit.ins().fsub(shifted, rounder);
            let has_fraction = self.emit.surely_differ(back, double);
            self.refuse(has_fraction, SlowCase::INEXACT);
        }
        let bits = self.emit.cast(I64, shifted);
        Integer { word: self.emit.offset(bits, -(ROUNDER.to_bits() as i64)), range: Range::WORD }
    }

    /// Narrows the range of every value that is this word.
    pub(super) fn learn_range(&mut self, word: Word, known: Range) {
        for Val { ty, words } in self.state.values_mut().filter(|val| val.words.contains(&word)) {
            match ty {
                Type::Whole(range) | Type::Int(range) => *range = known.meet(*range),
                Type::Tuple(ranges) => {
                    let narrowed =
                        |(&range, &part)| if part == word { known.meet(range) } else { range };
                    *ranges = ranges.iter().zip(&*words).map(narrowed).collect();
                }
                _ => {}
            }
        }
    }
}
