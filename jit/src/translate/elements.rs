//! Elements of vectors, matrices, views, arrays and tuples, read and written in place.

use super::arithmetic::{parts, tuple};
use super::globals::address;
use super::narrowing::STORED;
use super::numbers::{Integer, Number};
use super::state::Val;
use super::{Outcome, Stop, Translator};
use crate::emit::Word;
use crate::memory::{Address, Area};
use crate::range::Range;
use crate::types::{Hold, Object, Type};
use cranelift::prelude::types::{F64, I8, I32, I64};
use cranelift::prelude::*;
use poliz_ir::{Access, Compare, Domain, Indexing};
use poliz_runtime::code::{Inst, Operand, Place, Seen, Slot, SlowCase, Variable};
use poliz_runtime::native::routines;
use poliz_runtime::{Packing, Tag, Truth, Value, View};

const PACKINGS: Seen = Seen::UNPACKED.union(Seen::PACKED_INTS).union(Seen::PACKED_NUMBERS);
const PACKED_INTS: Range = Range::new(i32::MIN as i64, i32::MAX as i64);

impl Translator<'_> {
    /// What a boxed object that is indexed in this way most likely is.
    fn likely_object(val: &Val, indexing: Indexing, subscripts: usize) -> Seen {
        let details =
            val.ty.seen() & (Seen::MATRIX | Seen::BASED | Seen::PAIR | Seen::TRIPLE | PACKINGS);
        let likely = match indexing {
            Indexing::Vector => [Tag::Numbers, Tag::Logicals, Tag::View]
                .into_iter()
                .find(|&it| val.ty.tags().has(it)),
            Indexing::Array => Some(Tag::Array),
            Indexing::Tuple => Some(Tag::Tuple),
            Indexing::Element | Indexing::Field | Indexing::Path => None,
        };
        likely.map_or(Seen::empty(), Seen::tag) | details | Seen::rank(subscripts)
    }

    /// An object in a form whose elements can be reached.
    fn indexable(&mut self, val: &Val, indexing: Indexing, subscripts: usize) -> Outcome<Val> {
        let hint = Self::likely_object(val, indexing, subscripts);
        if !val.ty.tags().intersects(hint) {
            return Err(Stop::Unsupported);
        }
        let site = self.doubt(SlowCase::GENERAL);
        match val.ty {
            Type::Object(Object::Vector { tag, shaped: false }, hold) if subscripts == 2 => {
                Ok(self.open(val.address(), Object::Vector { tag, shaped: true }, hold))
            }
            Type::Object(Object::Other(Tag::Array), hold) => {
                let boxed = Val::new(
                    Type::Any(Seen::tag(Tag::Array) | (Seen::all() - Seen::TAGS), hold),
                    &self.boxed(val),
                );
                self.narrow(&boxed, hint | Seen::BASED, &site)
            }
            _ => self.narrow(val, if subscripts == 2 { hint | Seen::MATRIX } else { hint }, &site),
        }
    }

    /// An operand that selects one element.
    fn single_subscript(&mut self, slot: Slot, domain: Domain) -> Outcome<Integer> {
        if self.read(slot)?.ty.tags().has(Tag::Logical) {
            // A logical subscript is a filter, not a number.
            let val = self.read_as(slot, Seen::tag(Tag::Number))?;
            val.ty.tags().only().filter(|&tag| tag == Tag::Number).ok_or(Stop::Unsupported)?;
        }
        self.number(slot, domain).map(|number| self.subscript(number))
    }

    /// Goes on only if a subscript is one of `extent` from `first`, and gives it.
    fn within(&mut self, slot: Slot, domain: Domain, first: Word, extent: Word) -> Outcome<Word> {
        let Integer { word, range } = self.single_subscript(slot, domain)?;
        let known_first = self.emit.known_int(first);
        let is_within = if known_first == Some(1) {
            // Two comparisons, of which the first is seldom needed, save a subtraction.
            let positive = Range::new(1, i64::MAX);
            self.guard_range(word, range, positive, self.doubt(SlowCase::GENERAL));
            self.emit.ins().icmp(IntCC::SignedLessThanOrEqual, word, extent)
        } else {
            let position = self.emit.ins().isub(word, first);
            self.emit.ins().icmp(IntCC::UnsignedLessThan, position, extent)
        };
        self.assume(is_within, SlowCase::GENERAL);
        if let Some(first) = known_first {
            self.learn_range(word, Range::LENGTH.arith(poliz_ir::Arith::Add, Range::of(first)));
        }
        Ok(word)
    }

    /// Where an element of a vector, a matrix, a view or an array is.
    fn element_address(&mut self, object: &Val, subscripts: &[Slot]) -> Outcome<Address> {
        let (words, one) = (&object.words, self.emit.int(1));
        let Type::Object(kind, _) = &object.ty else { return Err(Stop::Unsupported) };
        // The address of the first element, and a position that counts from `origin`.
        let (first, position, origin) = match (kind, subscripts) {
            (Object::Vector { .. }, &[only]) => {
                (words[1], self.within(only, Domain::Vector, one, words[2])?, 1)
            }
            // A plain vector has -1 rows, so no subscript is within them.
            (Object::Vector { .. }, &[row, column]) => {
                let row = self.within(row, Domain::Vector, one, words[3])?;
                let column = self.within(column, Domain::Vector, one, words[4])?;
                let columns = self.emit.offset(column, -1);
                let before = self.emit.ins().imul(columns, words[3]);
                (words[1], self.emit.ins().iadd(before, row), 1)
            }
            (Object::Other(Tag::View), &[only]) => {
                let [first, stride, length] = [View::NUMBERS, View::STRIDE, View::LENGTH]
                    .map(|it| self.emit.word(words[0], it));
                let has_numbers = self.emit.differs(first, 0);
                self.assume(has_numbers, SlowCase::GENERAL);
                let subscript = self.within(only, Domain::Vector, one, length)?;
                let position = self.emit.offset(subscript, -1);
                (first, self.emit.ins().imul(position, stride), 0)
            }
            (&Object::Array { rank, based, .. }, _) if rank == subscripts.len() => {
                let mut position = self.emit.int(0);
                for (bounds, &slot) in words[2..].chunks(1 + usize::from(based)).zip(subscripts) {
                    let first = bounds.get(1).copied().unwrap_or_else(|| self.emit.int(0));
                    let subscript = self.within(slot, Domain::Checked, first, bounds[0])?;
                    let offset = self.emit.ins().isub(subscript, first);
                    let before = self.emit.ins().imul(position, bounds[0]);
                    position = self.emit.ins().iadd(before, offset);
                }
                (words[1], position, 0)
            }
            _ => return Err(Stop::Unsupported),
        };
        let size = element_size(kind);
        let at = Address::new(self.emit.element(first, position, size), 0);
        Ok(at.minus(origin * size).within(Area::Elements))
    }

    /// Whether the subscript of a tuple selects each of its parts.
    fn selected_parts(&mut self, subscripts: &[Slot], size: usize) -> Outcome<Vec<Word>> {
        let Integer { word, range } = self.integer(subscripts[0])?;
        let range = self.guard_range(
            word,
            range,
            Range::new(0, size as i64 - 1),
            self.doubt(SlowCase::GENERAL),
        );
        let selects = |at| {
            let at = self.known(at);
            self.compare_integers(Compare::Eq, Integer { word, range }, at)
        };
        Ok((0..size as i64).map(selects).collect())
    }

    fn select_integer(&mut self, flag: Word, yes: Integer, no: Integer) -> Integer {
        match self.emit.known_int(flag) {
            Some(known) => [no, yes][known as usize],
            None => Integer {
                word: self.emit.ins().select(flag, yes.word, no.word),
                range: yes.range.hull(no.range),
            },
        }
    }

    pub(super) fn index_into(&mut self, inst: &Inst, indexing: Indexing) -> Outcome<Val> {
        let (object, subscripts) = (self.read(inst.operands()[0])?, &inst.operands()[1..]);
        let object = self.indexable(&object, indexing, subscripts.len())?;
        if let Some(parts) = parts(&object) {
            let selected = self.selected_parts(subscripts, parts.len())?;
            let part = parts
                .iter()
                .zip(selected)
                .fold(parts[0], |other, (&part, flag)| self.select_integer(flag, part, other));
            return Ok(Val::int(part.word, part.range));
        }
        let at = self.element_address(&object, subscripts)?;
        match object.ty {
            Type::Object(Object::Array { packing: Packing::Ints, .. }, _) => {
                Ok(Val::int(self.emit.half_word(at), PACKED_INTS))
            }
            Type::Object(Object::Array { packing: Packing::Values, .. }, _) => {
                let element = self.boxed_at(at, STORED - Seen::tag(Tag::Unset), Hold::Forever);
                let element = self.as_seen(inst, &element)?;
                Ok(if let Type::Tuple(_) = element.ty { element } else { self.own(element) })
            }
            _ => Ok(self.vector_element(object.ty.tags().has(Tag::Logicals), at)),
        }
    }

    /// An element of a vector of logicals or of numbers.
    pub(super) fn vector_element(&mut self, is_logical: bool, at: Address) -> Val {
        if !is_logical {
            return Val::number(self.emit.load(F64, at));
        }
        let (truth, nullable) = (self.emit.load(I8, at), self.doubts(SlowCase::NULL));
        if !nullable {
            let is_known = self.emit.differs(truth, Truth::Null as i64);
            self.assume(is_known, SlowCase::NULL);
        }
        Val::new(Type::Logical { nullable }, &[truth])
    }

    pub(super) fn assign_index(
        &mut self,
        inst: &Inst,
        indexing: Indexing,
        variable: &Variable,
        access: Access,
    ) -> Outcome {
        let (&value, subscripts) = inst.operands().split_last().expect("an assignment has a value");
        let place = self.assigned_place(variable, access)?;
        let target = self.at_place(place)?;
        let object = self.indexable(&target, indexing, subscripts.len())?;
        if let (Some(parts), Place::Slot(slot)) = (parts(&object), place) {
            let (selected, part) =
                (self.selected_parts(subscripts, parts.len())?, self.integer(value)?);
            let parts: Vec<_> = parts
                .into_iter()
                .zip(selected)
                .map(|(old, flag)| self.select_integer(flag, part, old))
                .collect();
            self.state.push(tuple(&parts));
            self.consume(inst);
            self.assign(slot);
            return Ok(());
        }

        let element = match object.ty.tags().only() {
            Some(Tag::Numbers) => {
                let number: Number = self.number(value, Domain::Vector)?;
                Some(self.double(number))
            }
            Some(Tag::Logicals) => Some(self.truth(value)?.words[0]),
            // An array that is stored in itself has to be copied first.
            Some(Tag::Array) if inst.operands().contains(&inst.result) => {
                return Err(Stop::Unsupported);
            }
            Some(Tag::Array) => self.packed(&object, value)?,
            _ => return Err(Stop::Unsupported),
        };
        if let (Some(element), &[subscript]) = (element, subscripts)
            && indexing == Indexing::Vector
            && self.doubts(SlowCase::GENERAL)
        {
            let subscript = self.single_subscript(subscript, Domain::Vector)?;
            self.append_at(subscript.word, inst, place, &object, element);
        }
        let at = self.element_address(&object, subscripts)?;
        self.make_sole_holder(place);
        let value = self.copy(value)?;
        let count = self.emit.count(object.address());
        let is_unshared = self.emit.equals(count, 1);
        self.assume(is_unshared, SlowCase::GENERAL);
        match element {
            Some(element) => {
                self.emit.store(element, at);
                self.effect();
                self.consume(inst);
            }
            None => self.overwrite(inst, at, value, None),
        }
        Ok(())
    }

    /// An operand as a packed array holds it, going on only if it fits.
    fn packed(&mut self, array: &Val, value: Slot) -> Outcome<Option<Word>> {
        match array.ty {
            Type::Object(Object::Array { packing: Packing::Ints, .. }, _) => {
                let Integer { word, range } = self.integer(value)?;
                self.guard_range(word, range, PACKED_INTS, self.doubt(SlowCase::GENERAL));
                Ok(Some(self.emit.ins().ireduce(I32, word)))
            }
            Type::Object(Object::Array { packing: Packing::Numbers, .. }, _) => {
                self.plain_number(value).map(|number| Some(self.double(number)))
            }
            _ => Ok(None),
        }
    }

    /// Ends the instruction if its subscript is just past the end of a vector, and else goes on.
    fn append_at(
        &mut self,
        subscript: Word,
        inst: &Inst,
        place: Place,
        vector: &Val,
        element: Word,
    ) {
        let Type::Object(object, hold) = &vector.ty else { return };
        let next = self.emit.offset(vector.words[2], 1);
        let is_next = self.emit.ins().icmp(IntCC::Equal, subscript, next);
        let otherwise = self.split(is_next);
        self.make_sole_holder(place);
        let routine = match object.tag() {
            Tag::Numbers => routines::push::<f64> as *const (),
            _ => routines::push::<Truth> as _,
        };
        // A C function may expect a narrow argument to have been widened.
        let element = match self.emit.type_of(element) {
            I8 => self.emit.ins().uextend(I64, element),
            _ => element,
        };
        let [has_grown] = self.emit.call(routine, &[vector.address(), element], [I8]);
        self.assume(has_grown, SlowCase::GENERAL);
        self.effect();
        if let Place::Slot(slot) = place {
            let grown = self.open(vector.address(), object.clone(), *hold);
            self.refine(slot, &grown);
        }
        self.consume(inst);
        self.goto(self.pc() + 1);
        self.follow(otherwise);
    }

    /// Makes the count of a variable's object tell whether anything else refers to it.
    pub(super) fn make_sole_holder(&mut self, place: Place) {
        let Place::Slot(slot) = place else { return self.recall(Hold::Cell) };
        match self.prototype().operand(slot) {
            Operand::Global(global) => self.recall(Hold::Global(address(global))),
            Operand::Local(register) => {
                self.own_register(self.index(register));
                self.recall(Hold::Register(self.index(register)));
            }
            Operand::Temporary(_) | Operand::Constant(_) => {
                unreachable!("only a variable is assigned")
            }
        }
    }
}

pub fn element_size(container: &Object) -> usize {
    match container {
        Object::Array { packing: Packing::Values, .. } => size_of::<Value>(),
        Object::Array { packing: Packing::Ints, .. } => size_of::<i32>(),
        Object::Vector { tag: Tag::Logicals, .. } => size_of::<Truth>(),
        _ => size_of::<f64>(),
    }
}
