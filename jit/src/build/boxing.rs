//! Between a tag with a payload, and the kinds of value that the builder knows better.

use super::routines;
use super::value::{Boxed, Holder, Kind, Val};
use super::{Builder, Outcome, Shape, Stance, Stop};
use crate::mir::{Access, Area, EXACT_BITS, IntOp, Op, Repr, Value, Width};
use poliz_ir::Compare;
use poliz_runtime::code::{Prototype, Seen, SlowCase};
use poliz_runtime::{Closure, Shared, Tag, Truth, Tuple};
use std::rc::Rc;

pub const MIXED: Seen = Seen::tag(Tag::Int).union(Seen::tag(Tag::Number));
pub const VALUE: usize = size_of::<poliz_runtime::Value>();
pub const PAYLOAD: usize = poliz_runtime::Value::PAYLOAD;

impl Builder<'_> {
    pub(super) fn words(
        &mut self,
        tag: Value,
        payload: Value,
        holder: Holder,
        seen: Seen,
    ) -> Boxed {
        Boxed { tag, payload, holder, seen, proof: self.graph.truth(true), prototype: None }
    }

    /// What a reference holds.
    pub(super) fn owned(&mut self, reference: Value, seen: Seen) -> Boxed {
        let [tag, payload] = [Op::TagOf, Op::PayloadOf].map(|op| self.graph.emit(op, &[reference]));
        self.words(tag, payload, Holder::Reference(reference), seen)
    }

    pub(super) fn known_closure(&mut self, address: Value, prototype: &Rc<Prototype>) -> Val {
        let tag = self.graph.int(Tag::Closure as i64);
        let boxed = self.words(tag, address, Holder::Static, Seen::tag(Tag::Closure));
        Val::Boxed(Boxed { prototype: Some(prototype.clone()), ..boxed })
    }

    /// A value that outlives the code's run.
    pub(super) fn constant(&mut self, value: &poliz_runtime::Value) -> Val {
        use poliz_runtime::Value as V;
        match value {
            V::Unset => Val::Unset,
            V::Logical(truth @ (Truth::True | Truth::False)) => {
                Val::Bool(self.graph.truth(*truth == Truth::True))
            }
            V::Int(integer) => Val::Int(self.graph.int(*integer)),
            V::Number(number) => Val::Number(self.graph.double(*number)),
            V::Builtin(builtin) => Val::Builtin(builtin),
            V::Closure(closure) => {
                let address = self.address(
                    closure.address() as *const (),
                    poliz_ir::written_name(&closure.prototype().name),
                );
                self.known_closure(address, &closure.prototype().shared())
            }
            _ => {
                let payload =
                    if let V::Logical(truth) = value { *truth as usize } else { value.address() };
                let payload = if value.tag().is_counted() {
                    self.address(payload as *const (), "constant")
                } else {
                    self.graph.size(payload)
                };
                if let V::Text(text) = value
                    && let &[code @ ..128] = text.as_bytes()
                {
                    self.letters.insert(payload, self.graph.int(code.into()));
                }
                if let V::Numbers(vector) | V::Integers(vector) = value
                    && let Some(first) = poliz_runtime::native::routines::first_of_range(vector)
                {
                    self.ranges.insert(payload, self.graph.int(first.into()));
                }
                let tag = self.graph.int(value.tag() as i64);
                Val::Boxed(self.words(tag, payload, Holder::Static, Seen::of(value)))
            }
        }
    }

    /// Calls a routine that gives the payload of a new object, or 0 if there is no room.
    pub(super) fn allocate(
        &mut self,
        routine: crate::mir::Routine,
        args: &[Value],
        tag: Tag,
    ) -> Boxed {
        let reference = self.routine(routine, args, Repr::Ref(Some(tag)));
        let object = self.owned(reference, Seen::tag(tag));
        let has_room = self.graph.compare(Compare::Ne, object.payload, 0);
        self.leave_unless(has_room);
        self.keep_alive(object.holder);
        object
    }

    pub(super) fn is_set(&mut self, val: &Val) -> Value {
        match val {
            Val::Boxed(boxed) => self.graph.compare(Compare::Ne, boxed.tag, Tag::Unset as i64),
            _ => self.graph.truth(!matches!(val, Val::Unset)),
        }
    }

    /// Loads from an object, which is kept alive until then.
    pub(super) fn field(&mut self, of: &Boxed, area: Area, offset: usize) -> Value {
        let is_frozen =
            of.holder == Holder::Static && self.graph.known_tag(of.tag) != Some(Tag::View);
        let area = match area {
            Area::Header if is_frozen => Area::Fixed,
            Area::Length if is_frozen => Area::Extent,
            _ => area,
        };
        let word = self.graph.word(area, of.payload, offset, &[of.proof]);
        self.keep_alive(of.holder);
        word
    }

    pub(super) fn keep_alive(&mut self, holder: Holder) {
        holder
            .reference()
            .inspect(|&it| _ = self.graph.append(Op::KeepAlive, &[it], Repr::Nothing));
    }

    /// The holder that an access to an object's elements names.
    pub(super) fn alias_class(&mut self, of: &Boxed) -> Value {
        match of.holder {
            Holder::Reference(it) | Holder::Global(it) => it,
            Holder::Static if self.graph.known(of.payload).is_some() => of.payload,
            _ => self.graph.int(0),
        }
    }

    /// Loads an element of an object, once the conditions hold.
    pub(super) fn element_at(
        &mut self,
        of: &Boxed,
        width: Width,
        address: Value,
        offset: usize,
        proof: &[Value],
    ) -> Value {
        let (access, class) =
            (Access { area: Area::Elements, width, offset: offset as i32 }, self.alias_class(of));
        let element = self.graph.load(access, address, class, proof);
        self.keep_alive(of.holder);
        element
    }

    pub(super) fn set_element_at(
        &mut self,
        of: &Boxed,
        width: Width,
        address: Value,
        offset: usize,
        value: Value,
    ) {
        let (access, class) =
            (Access { area: Area::Elements, width, offset: offset as i32 }, self.alias_class(of));
        self.graph.append(Op::Store(access), &[address, class, value], Repr::Nothing);
        self.keep_alive(of.holder);
    }

    /// The address of the element at a position from 0.
    pub(super) fn element_address(&mut self, first: Value, position: Value, size: i64) -> Value {
        let bytes = self.graph.with(IntOp::Mul, position, size);
        self.graph.binary(IntOp::Add, first, bytes)
    }

    /// The same value, for another variable to hold.
    pub(super) fn copy(&mut self, val: Val) -> Val {
        match val {
            Val::Boxed(it) => {
                let is_immutable =
                    matches!(self.graph.known_tag(it.tag), Some(Tag::Closure | Tag::Cell));
                let stable = match it.holder {
                    Holder::Static => return Val::Boxed(it),
                    Holder::Reference(_) if is_immutable => return Val::Boxed(it),
                    _ if self.graph.is_uncounted(it.tag) => {
                        return Val::Boxed(Boxed { holder: Holder::Static, ..it });
                    }
                    Holder::Reference(_) => true,
                    Holder::Global(_) => false,
                    Holder::Memory { stable, .. } => stable,
                };
                let args: Vec<Value> =
                    [it.tag, it.payload].into_iter().chain(it.holder.reference()).collect();
                let reference = self.graph.append(
                    Op::Retain { stable },
                    &args,
                    Repr::Ref(self.graph.known_tag(it.tag)),
                );
                Val::Boxed(Boxed { holder: Holder::Reference(reference), ..it })
            }
            Val::Closure(prototype, captures) => {
                Val::Closure(prototype, captures.iter().map(|it| self.copy(it.clone())).collect())
            }
            val => val,
        }
    }

    /// A value as two words. A virtual one is built on the heap, and takes over what it holds.
    pub(super) fn boxed(&mut self, val: Val) -> Boxed {
        let seen = self.seen_of(&val);
        let (tag, payload) = match val {
            Val::Boxed(boxed) => return boxed,
            Val::Unset => (Tag::Unset, self.graph.int(0)),
            Val::Bool(truth) => (Tag::Logical, self.graph.emit(Op::Widen, &[truth])),
            Val::Int(integer) => (Tag::Int, integer),
            Val::Number(number) => (Tag::Number, self.graph.emit(Op::Bits, &[number])),
            Val::Builtin(builtin) => (Tag::Builtin, self.address(builtin, builtin.name)),
            Val::Mixed { is_int, number } => {
                let [int, real] = [Tag::Int, Tag::Number].map(|it| self.graph.int(it as i64));
                let [integer, bits] =
                    [Op::Truncate, Op::Bits].map(|op| self.graph.emit(op, &[number]));
                let (tag, payload) = (
                    self.graph.select(is_int, int, real),
                    self.graph.select(is_int, integer, bits),
                );
                return self.words(tag, payload, Holder::Static, seen);
            }
            Val::Short(short) if short.kind == Kind::Part => {
                let mut words = short.elements.clone();
                words.resize(3, self.graph.int(0));
                words.push(self.graph.size(short.elements.len()));
                let tuple =
                    self.routine(routines::new_tuple(), &words, Repr::Ref(Some(Tag::Tuple)));
                return self.owned(tuple, seen);
            }
            Val::Closure(prototype, captures) => return self.build_closure(prototype, &captures),
            Val::Short(_) | Val::Range { .. } | Val::Lazy(_) => return self.build_vector(val),
        };
        let tag = self.graph.int(tag as i64);
        self.words(tag, payload, Holder::Static, seen)
    }

    /// A reference for an instruction to consume. The value must be the caller's to give.
    pub(super) fn reference(&mut self, val: Val) -> Value {
        match self.boxed(val) {
            Boxed { holder: Holder::Reference(reference), .. } => reference,
            Boxed { tag, payload, .. } => self.graph.emit(Op::Pack, &[tag, payload]),
        }
    }

    /// Stores a value that is the caller's to give over what holds no reference.
    pub(super) fn store_value(&mut self, area: Area, address: Value, offset: usize, boxed: Boxed) {
        self.give(&boxed);
        self.graph.store(area, address, offset, boxed.tag);
        let payload = self.graph.operand_of(Op::Bits, boxed.payload).unwrap_or(boxed.payload);
        self.graph.store(area, address, offset + PAYLOAD, payload);
    }

    pub(super) fn give(&mut self, boxed: &Boxed) {
        if !self.graph.is_uncounted(boxed.tag) {
            let reference = self.reference(Val::Boxed(boxed.clone()));
            self.graph.append(Op::Give, &[reference], Repr::Nothing);
        }
    }

    /// As [`Builder::store_value`], over anything.
    pub(super) fn replace_value(
        &mut self,
        area: Area,
        address: Value,
        offset: usize,
        boxed: Boxed,
    ) {
        let old = [0, PAYLOAD].map(|at| self.graph.word(area, address, offset + at, &[]));
        self.store_value(area, address, offset, boxed);
        self.graph.append(Op::Decrement, &old, Repr::Nothing);
    }

    fn build_closure(&mut self, prototype: Rc<Prototype>, captures: &[Val]) -> Boxed {
        let captures: Vec<Boxed> = captures.iter().map(|it| self.boxed(it.clone())).collect();
        let code = self.prototype_address(&prototype);
        let reference =
            self.routine(routines::new_closure(), &[code], Repr::Ref(Some(Tag::Closure)));
        let closure = self.owned(reference, Seen::tag(Tag::Closure));
        for (at, capture) in captures.into_iter().enumerate() {
            self.store_value(Area::Fixed, closure.payload, Closure::CAPTURES + at * VALUE, capture);
        }
        self.keep_alive(closure.holder);
        Boxed { prototype: Some(prototype), ..closure }
    }

    /// Guards that a value is what it has always been, where that is one kind. If the guard fails,
    /// feedback comes to show more.
    pub(super) fn speculate(&mut self, val: Val) -> Val {
        match &val {
            Val::Boxed(boxed) if self.request.stance != Stance::Cautious => {
                let mixes = boxed.seen & Seen::TAGS == MIXED && !self.has_failed(SlowCase::FAILED);
                if boxed.seen.only().is_none() && !mixes {
                    return val;
                }
                let slow_edges = self.slow_edges.take();
                let case = if mixes { SlowCase::FAILED } else { SlowCase::empty() };
                let val = self.unbox(boxed.clone(), boxed.seen, &mut |this, holds| {
                    this.exit_unless(holds, case)
                });
                self.slow_edges = slow_edges;
                val
            }
            _ => val,
        }
    }

    /// A value as one of the `wanted` tags, or `Int` and `Number` together, with what it has been
    /// before as a guide. If it has been others too, the general case stays at hand for them.
    pub(super) fn expect(&mut self, val: Val, wanted: Seen) -> Outcome<Val> {
        let Val::Boxed(boxed) = val else { return Ok(val) };
        let seen = self.seen_of(&Val::Boxed(boxed.clone()));
        let likely = match seen & wanted & Seen::TAGS {
            both if both == MIXED => both,
            none if none.is_empty() && !(seen & Seen::TAGS).is_empty() => {
                return Err(Stop::Unsupported);
            }
            none if none.is_empty() && wanted & MIXED == MIXED => MIXED,
            some => {
                Seen::tag(some.tags().last().or(wanted.tags().last()).ok_or(Stop::Unsupported)?)
            }
        };
        if seen & Seen::TAGS != likely && self.slow_edges.is_none() {
            self.slow_edges = Some(Vec::new());
        }
        let details = seen - Seen::TAGS - Seen::NULL_TRUTH;
        Ok(self.unbox(boxed, likely | details, &mut Self::guard))
    }

    /// Takes a boxed value as `seen`, which has one tag or is mixed.
    fn unbox(&mut self, boxed: Boxed, seen: Seen, check: &mut dyn FnMut(&mut Self, Value)) -> Val {
        let (tag, payload) = (boxed.tag, boxed.payload);
        let has =
            |this: &mut Self, wanted: Tag| this.graph.compare(Compare::Eq, tag, wanted as i64);
        let Some(only) = seen.only() else {
            let (is_int, is_real) = (has(self, Tag::Int), has(self, Tag::Number));
            let fits = self.graph.emit(Op::Fits(EXACT_BITS), &[payload]);
            let is_exact = self.graph.binary(IntOp::And, is_int, fits);
            let is_either = self.graph.binary(IntOp::Or, is_real, is_exact);
            check(self, is_either);
            let [converted, bits] =
                [Op::ToDouble, Op::Bits].map(|op| self.graph.emit(op, &[payload]));
            return self.forgetting(&boxed, |this| Val::Mixed {
                is_int,
                number: this.graph.select(is_int, converted, bits),
            });
        };
        let proof = has(self, only);
        check(self, proof);
        match only {
            Tag::Unset => self.forgetting(&boxed, |_| Val::Unset),
            Tag::Int => self.forgetting(&boxed, |_| Val::Int(payload)),
            Tag::Number => {
                self.forgetting(&boxed, |this| Val::Number(this.double_of(payload, seen)))
            }
            Tag::Logical if !seen.contains(Seen::NULL_TRUTH) => {
                let byte = self.graph.with(IntOp::And, payload, 0xFF);
                let is_known = self.graph.compare(Compare::Ne, byte, Truth::Null as i64);
                check(self, is_known);
                self.forgetting(&boxed, |this| Val::Bool(this.graph.compare(Compare::Ne, byte, 0)))
            }
            Tag::Tuple if seen.contains(Seen::PAIR) != seen.contains(Seen::TRIPLE) => {
                let (tuple, count) =
                    (Boxed { proof, ..boxed }, 2 + usize::from(seen.contains(Seen::TRIPLE)));
                let size =
                    self.field(&tuple, Area::Header, Shared::<Tuple>::CONTENTS + Tuple::SIZE);
                let is_as_seen = self.graph.compare(Compare::Eq, size, count as i64);
                check(self, is_as_seen);
                let part = |at| {
                    self.field(
                        &tuple,
                        Area::Header,
                        Shared::<Tuple>::CONTENTS + Tuple::PARTS + 8 * at,
                    )
                };
                Val::tuple((0..count).map(part).collect())
            }
            _ if self.graph.known(tag).is_some() && self.graph.known(proof) == Some(1) => {
                Val::Boxed(boxed)
            }
            _ => Val::Boxed(Boxed { tag: self.graph.int(only as i64), proof, seen, ..boxed }),
        }
    }

    fn forgetting(&mut self, boxed: &Boxed, scalar: impl FnOnce(&mut Self) -> Val) -> Val {
        if let Holder::Reference(reference) = boxed.holder {
            self.graph.append(Op::Forget, &[reference], Repr::Nothing);
        }
        scalar(self)
    }

    /// The double in a payload, which is best loaded as one.
    fn double_of(&mut self, payload: Value, seen: Seen) -> Value {
        let node = self.graph[payload].clone();
        let number = match node.op {
            // Beside the first load: by now the object may have changed, or be dead.
            Op::Load(access)
                if node.block == self.graph.current && access.area != Area::Elements =>
            {
                let load = Op::Load(Access { width: Width::Double, ..access });
                self.graph.insert_after(payload, load, &node.args, Repr::Double)
            }
            _ => self.graph.emit(Op::Bits, &[payload]),
        };
        if seen.contains(Seen::INEXACT) {
            self.graph.emit(Op::Fractional, &[number])
        } else {
            number
        }
    }

    /// A boxed value in a narrower shape, if it has always had that and guards can show it.
    pub(super) fn narrow_to(&mut self, val: Val, shape: &Shape) -> Val {
        if let (Val::Range { .. }, Shape::Short { .. }) = (&val, shape) {
            return self.take_apart(val.clone()).unwrap_or(val);
        }
        let Val::Boxed(boxed) = &val else { return val };
        let seen = self.seen_of(&val);
        match shape {
            Shape::Closure(prototype, shapes)
                if boxed.prototype.as_ref().is_some_and(|it| Rc::ptr_eq(it, prototype)) =>
            {
                let capture = |(at, shape)| {
                    let capture = self.capture(&val, at as u32);
                    let capture = self.narrow_to(capture, shape);
                    self.copy(capture)
                };
                Val::Closure(prototype.clone(), shapes.iter().enumerate().map(capture).collect())
            }
            &Shape::Short { kind, length, shape }
                if kind != Kind::Part
                    && seen.only() == Some(kind.tags().0)
                    && seen.only_extent() == Some((length, shape)) =>
            {
                self.take_apart(val.clone()).unwrap_or(val)
            }
            &Shape::Range(kind)
                if seen.only() == Some(kind.tags().0) && !seen.intersects(Seen::LONG) =>
            {
                let Some(first) = self.first_of_range(&val) else { return val };
                let length = self.field(
                    boxed,
                    Area::Length,
                    super::elements::BUFFER + super::elements::LENGTH,
                );
                Val::Range { kind, first, step: self.graph.int(1), length }
            }
            Shape::Bool | Shape::Int | Shape::Number | Shape::Mixed
                if (seen & Seen::TAGS).is_empty() =>
            {
                self.unbox(boxed.clone(), shape.seen(), &mut Self::guard)
            }
            _ => val,
        }
    }
}
