//! Streams, and how one is made of any value.

use super::provided;
use crate::build::elements::{ADDRESS, BUFFER, LENGTH};
use crate::build::value::{Boxed, Holder, Kind, Val};
use crate::build::{Builder, Outcome, Stop};
use crate::deopt::SiteData;
use crate::mir::{Area, IntOp, Op, Repr, Value};
use poliz_ir::{Compare, Domain};
use poliz_runtime::code::{Seen, Slot, SlowCase};
use poliz_runtime::native::routines::SCALAR_HEADER;
use poliz_runtime::{Tag, Truth, Vector, View};
use std::rc::Rc;

/// A vector, as a way to get its elements.
#[derive(Clone)]
pub struct Stream {
    pub kind: Kind,
    pub length: Value,
    /// The rows and the columns of a matrix.
    pub shape: Option<[Value; 2]>,
    pub(super) source: Source,
    /// The conditions that have shown a length which is a constant to be right.
    pub(super) proof: Vec<Value>,
    /// What feedback suggests of it.
    pub(super) seen: Seen,
    /// Whether getting an element may leave native code.
    pub(super) has_guards: bool,
    /// Whether R may warn of an element, so that even one that is not needed must be computed.
    pub(super) may_warn: bool,
    /// Whether an element is found quicker by its row and its column.
    pub(super) prefers_cells: bool,
    /// The instruction that it comes from.
    pub(super) origin: SiteData,
}

#[derive(Clone)]
pub enum Source {
    /// The same for every position.
    Constant(Value),
    Listed(Vec<Value>),
    /// Integers a step apart.
    Count {
        first: Value,
        step: Value,
    },
    Memory(Run),
    /// With the memory that it reads, and for each run whether only at the position that is asked for.
    Computed(Rc<Compute>, Vec<(Run, bool)>),
}

pub type Compute = dyn Fn(&mut Builder, &Cursor) -> Value;

/// Evenly spaced elements of a vector on the heap.
#[derive(Clone)]
pub struct Run {
    pub of: Boxed,
    /// The address of that vector's first element, the position of the run's, and the step.
    pub base: Value,
    pub start: Value,
    pub step: Value,
    /// The conditions that have shown it to be within the vector.
    pub proof: Vec<Value>,
}

/// A position from 0.
#[derive(Clone)]
pub struct Cursor {
    pub position: Value,
    /// The same as a row and a column, if those are at hand.
    pub(super) cell: Option<[Value; 2]>,
    /// The conditions that have shown it to be within the stream.
    pub proof: Vec<Value>,
}

/// What an operation makes of a shape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shaping {
    /// Nothing: the stream has none.
    Ignored,
    /// The stream has one just if the vector has.
    Exact,
    /// There must be one.
    Matrix,
}

impl Cursor {
    pub fn at(position: Value, proof: Vec<Value>) -> Cursor {
        Cursor { position, cell: None, proof }
    }
}

impl Stream {
    fn numeric(self) -> Outcome<Stream> {
        provided(self.kind != Kind::Text).map(|()| self)
    }

    pub(super) fn warning_if(self, may_warn: bool) -> Stream {
        Stream { may_warn: self.may_warn || may_warn, ..self }
    }

    pub(super) fn reads(&self) -> Vec<(Run, bool)> {
        match &self.source {
            Source::Memory(run) => vec![(run.clone(), true)],
            Source::Computed(_, reads) => reads.clone(),
            _ => Vec::new(),
        }
    }
}

impl Builder<'_> {
    /// A plain vector.
    pub(super) fn new_stream(&self, kind: Kind, length: Value, source: Source) -> Stream {
        Stream {
            kind,
            length,
            shape: None,
            source,
            proof: Vec::new(),
            seen: Seen::empty(),
            has_guards: false,
            may_warn: false,
            prefers_cells: false,
            origin: self.site(),
        }
    }

    /// A plain vector that is computed from others. It `keeps_pace` if it reads each only at the
    /// position that it is asked for.
    pub(super) fn computed(
        &self,
        kind: Kind,
        length: Value,
        operands: &[&Stream],
        keeps_pace: bool,
        element: impl Fn(&mut Builder, &Cursor) -> Value + 'static,
    ) -> Stream {
        let reads = operands
            .iter()
            .flat_map(|it| it.reads())
            .map(|(run, in_step)| (run, in_step && keeps_pace));
        Stream {
            seen: operands
                .iter()
                .filter(|it| keeps_pace && !self.is_single(it))
                .map(|it| it.seen)
                .collect(),
            has_guards: operands.iter().any(|it| it.has_guards),
            may_warn: operands.iter().any(|it| it.may_warn),
            prefers_cells: keeps_pace && operands.iter().any(|it| it.prefers_cells),
            ..self.new_stream(kind, length, Source::Computed(Rc::new(element), reads.collect()))
        }
    }

    /// Whether it is known to be a scalar.
    pub(super) fn is_single(&self, stream: &Stream) -> bool {
        self.graph.known(stream.length) == Some(1) && stream.shape.is_none()
    }

    pub(in crate::build) fn element(&mut self, stream: &Stream, cursor: &Cursor) -> Value {
        let outer = self.origin.replace(stream.origin.clone());
        // A row and a column mean nothing to a matrix that has lost its shape.
        let cell = cursor.cell.filter(|_| stream.shape.is_some());
        let cursor =
            &Cursor { proof: [&cursor.proof[..], &stream.proof].concat(), cell, ..*cursor };
        let element = match &stream.source {
            Source::Constant(element) => *element,
            Source::Listed(elements) => self.choose(elements, cursor.position),
            &Source::Count { first, step } => {
                let integer = self.stepped(first, step, cursor.position);
                if stream.kind == Kind::Part {
                    integer
                } else {
                    self.graph.emit(Op::Whole, &[integer])
                }
            }
            Source::Memory(run) => {
                let element = self.stored(run, stream.kind, cursor);
                match stream.kind {
                    Kind::Logical => self.truth_of_byte(element, stream.has_guards),
                    Kind::Text => self.text_of_word(element, &run.of, stream.has_guards),
                    _ => element,
                }
            }
            Source::Computed(compute, _) => compute(self, cursor),
        };
        self.origin = outer;
        element
    }

    pub(in crate::build) fn stepped(&mut self, first: Value, step: Value, count: Value) -> Value {
        let span = self.graph.binary(IntOp::Mul, count, step);
        self.graph.binary(IntOp::Add, span, first)
    }

    pub(super) fn address_in(&mut self, run: &Run, kind: Kind, position: Value) -> Value {
        let position = self.stepped(run.start, run.step, position);
        self.element_address(run.base, position, kind.width().bytes())
    }

    /// An element as memory has it.
    pub(super) fn stored(&mut self, run: &Run, kind: Kind, cursor: &Cursor) -> Value {
        let address = self.address_in(run, kind, cursor.position);
        self.element_at(
            &run.of,
            kind.width(),
            address,
            0,
            &[&run.proof[..], &cursor.proof].concat(),
        )
    }

    fn truth_of_byte(&mut self, byte: Value, may_be_null: bool) -> Value {
        if may_be_null {
            let is_known = self.graph.compare(Compare::Ne, byte, Truth::Null as i64);
            self.exit_unless(is_known, SlowCase::VECTOR);
        }
        self.graph.compare(Compare::Ne, byte, 0)
    }

    fn text_of_word(&mut self, word: Value, of: &Boxed, may_be_null: bool) -> Value {
        if may_be_null {
            let is_known = self.graph.compare(Compare::Ne, word, 0);
            self.exit_unless(is_known, SlowCase::VECTOR);
        }
        let tag = self.graph.int(Tag::Text as i64);
        let text = self.words(tag, word, Holder::within(of), Seen::tag(Tag::Text));
        self.text_element(text)
    }

    /// The row and the column of a position.
    pub(super) fn cell_at(&mut self, cursor: &Cursor, rows: Value) -> [Value; 2] {
        cursor.cell.unwrap_or_else(|| {
            [IntOp::UnsignedRem, IntOp::UnsignedDiv]
                .map(|op| self.graph.binary(op, cursor.position, rows))
        })
    }

    /// An operand of numbers or logicals, of which every element will be needed.
    pub(in crate::build) fn operand(&mut self, slot: Slot, shaping: Shaping) -> Outcome<Stream> {
        self.any_operand(slot, shaping).and_then(Stream::numeric)
    }

    /// As `operand`, of strings too.
    pub(super) fn any_operand(&mut self, slot: Slot, shaping: Shaping) -> Outcome<Stream> {
        let val = self.scalar_or_vector(slot)?;
        provided(!super::is_long(self.seen_of(&val)))?;
        let is_new = matches!(val, Val::Boxed(_));
        let stream = self.whole_stream(val, shaping)?;
        if is_new {
            self.limit(stream.length)?;
        }
        Ok(stream)
    }

    pub(in crate::build) fn scalar_or_vector(&mut self, slot: Slot) -> Outcome<Val> {
        let val = self.peek(slot);
        match val {
            Val::Boxed(_) if self.is_vector(&val) || self.seen_of(&val).is_empty() => Ok(val),
            Val::Boxed(_) if self.seen_of(&val).only() == Some(Tag::Text) => {
                self.text(slot).map(Val::Boxed)
            }
            Val::Boxed(_) if self.seen_of(&val).only() == Some(Tag::Logical) => {
                self.condition(slot, Domain::Vector).map(Val::Bool)
            }
            Val::Boxed(_) => self.read_as(
                slot,
                if self.has_integers() {
                    crate::build::boxing::MIXED
                } else {
                    Seen::tag(Tag::Number)
                },
            ),
            _ => self.read(slot),
        }
    }

    /// A value of numbers or logicals.
    pub(in crate::build) fn stream(&mut self, val: Val, shaping: Shaping) -> Outcome<Stream> {
        self.any_stream(val, shaping).and_then(Stream::numeric)
    }

    /// As `stream`, of strings too.
    pub(in crate::build) fn any_stream(&mut self, val: Val, shaping: Shaping) -> Outcome<Stream> {
        self.whole_stream(val, shaping).map(|it| self.vetted(it))
    }

    /// Computes the elements that R may warn of, for a use that may pass some over.
    pub(in crate::build) fn vetted(&mut self, stream: Stream) -> Stream {
        if stream.may_warn {
            self.fold(&stream, [], |_, [], _, _| []);
        }
        Stream { may_warn: false, ..stream }
    }

    /// As `any_stream`, for a use that needs every element.
    pub(super) fn whole_stream(&mut self, val: Val, shaping: Shaping) -> Outcome<Stream> {
        let one = self.graph.int(1);
        let stream = match val {
            Val::Bool(truth) => self.new_stream(Kind::Logical, one, Source::Constant(truth)),
            Val::Number(number) => self.new_stream(Kind::Number, one, Source::Constant(number)),
            Val::Int(_) => {
                let number = self.double(&val);
                self.new_stream(Kind::Integer, one, Source::Constant(number))
            }
            Val::Mixed { is_int, number } if self.has_failed(SlowCase::NOT_DOUBLES) => {
                self.guard(is_int);
                self.new_stream(Kind::Integer, one, Source::Constant(number))
            }
            Val::Mixed { is_int, number } => {
                let is_double = self.graph.not(is_int);
                self.exit_unless(is_double, SlowCase::NOT_DOUBLES);
                self.new_stream(Kind::Number, one, Source::Constant(number))
            }
            Val::Short(short) if short.kind != Kind::Part => {
                let (length, shape) = (
                    self.graph.size(short.elements.len()),
                    short.shape.map(|it| [it.rows, it.columns].map(|it| self.graph.size(it))),
                );
                Stream {
                    shape,
                    ..self.new_stream(short.kind, length, Source::Listed(short.elements.clone()))
                }
            }
            Val::Range { kind, first, step, length } => {
                self.new_stream(kind, length, Source::Count { first, step })
            }
            Val::Lazy(stream) => Stream::clone(&stream),
            Val::Boxed(text) if self.graph.known_tag(text.tag) == Some(Tag::Text) => {
                let element = self.text_element(text);
                self.new_stream(Kind::Text, one, Source::Constant(element))
            }
            Val::Boxed(boxed) => self.in_memory(boxed, shaping)?,
            _ => return Err(Stop::Unsupported),
        };
        provided(shaping != Shaping::Matrix || stream.shape.is_some())?;
        Ok(stream)
    }

    /// A vector on the heap, with a guard that it is one of the kind that it has been.
    pub(in crate::build) fn writable(&mut self, val: Val) -> Outcome<(Kind, Boxed)> {
        let (seen, Val::Boxed(boxed)) = (self.seen_of(&val), val) else {
            return Err(Stop::Unsupported);
        };
        let kind = likeliest(seen).ok_or(Stop::Unsupported)?;
        Ok((kind, self.with_tag(boxed, kind.tags().0)))
    }

    fn with_tag(&mut self, boxed: Boxed, tag: Tag) -> Boxed {
        let is_it = self.require_that(boxed.tag, Compare::Eq, tag as i64);
        Boxed {
            tag: self.graph.int(tag as i64),
            proof: self.graph.binary(IntOp::And, is_it, boxed.proof),
            ..boxed
        }
    }

    fn in_memory(&mut self, boxed: Boxed, shaping: Shaping) -> Outcome<Stream> {
        let (seen, zero, one) =
            (self.seen_of(&Val::Boxed(boxed.clone())), self.graph.int(0), self.graph.int(1));
        let (kind, of, [base, step, length], header) = match likeliest(seen) {
            None if seen.has(Tag::View) && !self.has_integers() => {
                let view = self.with_tag(boxed, Tag::View);
                let [base, step] =
                    [View::NUMBERS, View::STRIDE].map(|at| self.field(&view, Area::Header, at));
                let (length, proof) = (
                    self.field(&view, Area::Extent, View::LENGTH),
                    self.require_that(base, Compare::Ne, 0),
                );
                (Kind::Number, Boxed { proof, ..view }, [base, step, length], None)
            }
            None => return Err(Stop::Unsupported),
            Some(kind) if seen.has(kind.tags().1) && kind != Kind::Logical => {
                let (of, header, base) = self.vector_or_scalar(boxed, kind);
                (
                    kind,
                    of,
                    [base, one, self.field(&header, Area::Length, BUFFER + LENGTH)],
                    Some(header),
                )
            }
            Some(kind) => {
                let vector = self.with_tag(boxed, kind.tags().0);
                let fields = [
                    self.field(&vector, Area::Header, BUFFER + ADDRESS),
                    one,
                    self.field(&vector, Area::Length, BUFFER + LENGTH),
                ];
                (kind, vector.clone(), fields, Some(vector))
            }
        };
        let has_guards = matches!(kind, Kind::Logical | Kind::Text);
        provided(!has_guards || !self.has_failed(SlowCase::VECTOR))?;
        let is_matrix = shaping == Shaping::Matrix
            || (shaping == Shaping::Exact && seen.contains(Seen::MATRIX));
        let (mut length, mut shape, mut proof) = (length, None, vec![of.proof]);
        match &header {
            Some(header) if is_matrix => shape = Some(self.dimensions(header)),
            Some(header) if shaping == Shaping::Exact => {
                let rows = self.field(header, Area::Header, Vector::<f64>::SHAPE);
                self.require_that(rows, Compare::Lt, 0);
            }
            _ => {}
        }
        if let Some((count, sides)) = seen
            .only_extent()
            .filter(|_| !seen.has(kind.tags().1) && !self.has_failed(SlowCase::RESIZED))
        {
            length = self.as_before(length, count, &mut proof);
            shape = shape
                .zip(sides)
                .map(|([rows, _], it)| {
                    [self.as_before(rows, it.rows, &mut proof), self.graph.size(it.columns)]
                })
                .or(shape);
        }
        let source = match self.ranges.get(&of.payload) {
            Some(&first) => Source::Count { first, step },
            None => Source::Memory(Run { of, base, start: zero, step, proof }),
        };
        Ok(Stream { shape, seen, has_guards, ..self.new_stream(kind, length, source) })
    }

    /// Guards that two streams are as long, and gives each the length that is better known.
    pub(super) fn equate(&mut self, one: &mut Stream, other: &mut Stream) {
        let holds = self.require(Op::Compare(Compare::Eq), &[one.length, other.length]);
        let (known, unknown) =
            if self.graph.known(one.length).is_some() { (one, other) } else { (other, one) };
        if self.graph.known(known.length).is_some_and(|it| it > 1) && unknown.shape.is_none() {
            unknown.length = known.length;
            unknown.proof.push(holds);
        }
    }

    /// The constant that a length has always been, with a guard that it still is.
    pub(super) fn as_before(
        &mut self,
        length: Value,
        before: usize,
        proof: &mut Vec<Value>,
    ) -> Value {
        let holds = self.graph.compare(Compare::Eq, length, before as i64);
        self.exit_unless(holds, SlowCase::RESIZED);
        proof.push(holds);
        self.graph.size(before)
    }

    /// A vector of one element is a scalar. That is read as if it were a vector, whose header is a
    /// constant and whose element is on the stack. Gives the value, its header and its elements.
    fn vector_or_scalar(&mut self, boxed: Boxed, kind: Kind) -> (Boxed, Boxed, Value) {
        let [is_vector, is_scalar] = [kind.tags().0, kind.tags().1]
            .map(|tag| self.graph.compare(Compare::Eq, boxed.tag, tag as i64));
        let (proof, constant) = (
            self.require(Op::Int(IntOp::Or), &[is_vector, is_scalar]),
            self.address(&raw const SCALAR_HEADER, "scalar"),
        );
        let header = Boxed {
            payload: self.graph.select(is_vector, boxed.payload, constant),
            proof,
            ..boxed.clone()
        };
        let mut bits = boxed.payload;
        if kind == Kind::Integer {
            let number = self.graph.emit(Op::ToDouble, &[bits]);
            bits = self.graph.emit(Op::Bits, &[number]);
        }
        let (first, copy) = (
            self.field(&header, Area::Header, BUFFER + ADDRESS),
            self.graph.append(Op::Spill, &[bits], Repr::Int),
        );
        (Boxed { proof, ..boxed }, header, self.graph.select(is_vector, first, copy))
    }
}

/// The kind of vector to expect, if any.
pub fn likeliest(seen: Seen) -> Option<Kind> {
    [Kind::Number, Kind::Integer, Kind::Logical, Kind::Text]
        .into_iter()
        .find(|kind| seen.has(kind.tags().0) || (seen & Seen::TAGS).is_empty())
}
