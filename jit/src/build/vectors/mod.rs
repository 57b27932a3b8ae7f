//! Vectors that are never built.
//!
//! Every vector operation is written once, against a [`Stream`]: a length, perhaps a shape, and a way
//! to get the element at a position. What becomes of the stream depends on its length.
//!
//! - If that is known and short, each element is computed at once into an MIR value of its own. Such
//!   a vector can go round a loop, or into an inlined function, in registers.
//! - Otherwise it stays *lazy*. The next operation extends it, and the loop is written only when
//!   something needs the elements: a reduction, an assignment to part of a vector, or a variable.
//! - Vectors that have always been long are left to the runtime, which has SIMD kernels and threads.
//!
//! An operation checks lengths and subscripts when it is made, so errors come in the interpreter's
//! order. An element can only meet a NULL or a fraction, and its guard then leaves by the checkpoint
//! from before the whole expression.

mod applying;
mod assignment;
mod building;
mod combining;
mod elementwise;
mod exclusion;
mod functions;
mod loops;
mod matrices;
mod ranges;
mod reductions;
mod selection;
mod stream;

pub use stream::{Cursor, Shaping, Stream};

use super::value::{Kind, Short, Val};
use super::{Builder, Outcome, Stop};
use crate::mir::Value;
use poliz_ir::Compare;
use poliz_runtime::Tag;
use poliz_runtime::code::{Inst, Seen, Slot, SlowCase};
use std::rc::Rc;

/// The most elements that are kept in registers, or handled without a loop.
const MOST_UNROLLED: usize = 16;
/// The most elements of a loop, which does not look at the alarm.
const LONGEST: i64 = 1 << 24;

const VECTORS: [Tag; 6] =
    [Tag::Numbers, Tag::Integers, Tag::Logicals, Tag::Texts, Tag::View, Tag::Deferred];

fn is_long(seen: Seen) -> bool {
    seen & Seen::LENGTHS == Seen::LONG
}

/// Lets an operation go on only if something holds.
pub(super) fn provided(holds: bool) -> Outcome {
    if holds { Ok(()) } else { Err(Stop::Unsupported) }
}

impl Builder<'_> {
    /// Whether it is a vector of numbers, logicals or strings, or has been.
    pub(super) fn is_vector(&self, val: &Val) -> bool {
        let seen = self.seen_of(val);
        VECTORS.iter().any(|&tag| seen.has(tag))
    }

    pub(super) fn has_vector(&mut self, slots: &[Slot]) -> bool {
        slots.iter().any(|&slot| {
            let val = self.peek(slot);
            self.is_vector(&val)
        })
    }

    /// Whether the interpreter may do better on some operands than a plain call, by fusing it.
    pub(super) fn may_be_fused(&mut self, inst: &Inst, slots: &[Slot]) -> bool {
        let mut seen = inst.feedback.seen.get();
        for &slot in slots {
            let val = self.peek(slot);
            seen |= if let Val::Lazy(stream) = &val { stream.seen } else { self.seen_of(&val) };
        }
        seen.intersects(Seen::MEDIUM | Seen::LONG | Seen::tag(Tag::Deferred) | Seen::tag(Tag::View))
    }

    /// Whether an instruction starts an expression that the runtime has fused on long vectors.
    pub(super) fn is_for_runtime(&self, inst: &Inst) -> bool {
        inst.feedback.slow_cases.get().contains(SlowCase::FUSED) && is_long(self.results(inst))
    }

    /// What an instruction has given. Within a fused run, only the last has given anything.
    fn results(&self, inst: &Inst) -> Seen {
        let last = inst.run_end().filter(|_| {
            inst.feedback.seen.get().is_empty()
                || inst.feedback.slow_cases.get().contains(SlowCase::FUSED)
        });
        last.map_or(inst, |last| &self.call().prototype.code[last as usize]).feedback.seen.get()
    }

    /// The number of elements, if they are few enough to be handled one by one.
    fn unrolled(&self, length: Value) -> Option<usize> {
        self.graph.known(length).map(|it| it as usize).filter(|&it| it <= MOST_UNROLLED)
    }

    /// Guards that a loop over so many elements ends soon.
    fn limit(&mut self, length: Value) -> Outcome {
        provided(
            self.graph
                .known(length)
                .map_or(!self.has_failed(SlowCase::LENGTHY), |it| (0..=LONGEST).contains(&it)),
        )?;
        let is_modest = self.graph.compare(Compare::Le, length, LONGEST);
        self.exit_unless(is_modest, SlowCase::LENGTHY);
        Ok(())
    }

    /// A stream as the result of an instruction.
    fn deliver(&mut self, inst: &Inst, mut stream: Stream) -> Outcome<Val> {
        provided(!stream.has_guards || !self.has_failed(SlowCase::VECTOR))?;
        stream.seen |= inst.feedback.seen.get();
        let seen = inst.feedback.seen.get();
        if let Some((length, sides)) = seen.only_extent()
            && seen.only().is_some()
            && sides.is_some() == stream.shape.is_some()
            && self.graph.known(stream.length).is_none()
            && !self.has_failed(SlowCase::RESIZED)
        {
            stream.length = self.as_before(stream.length, length, &mut stream.proof);
            stream.shape = stream.shape.zip(sides).map(|([rows, _], it)| {
                [self.as_before(rows, it.rows, &mut stream.proof), self.graph.size(it.columns)]
            });
        }
        Ok(self.value_of(stream))
    }

    fn value_of(&mut self, stream: Stream) -> Val {
        if let (&stream::Source::Count { first, step }, None) = (&stream.source, stream.shape)
            && self.unrolled(stream.length) != Some(1)
        {
            return Val::Range { kind: stream.kind, first, step, length: stream.length };
        }
        if stream.kind == Kind::Text && self.is_single(&stream) {
            let first = self.graph.int(0);
            let only = self.element(&stream, &Cursor::at(first, Vec::new()));
            return self.scalar(Kind::Text, only);
        }
        let Some(short) = self.short(&stream) else { return Val::Lazy(Rc::new(stream)) };
        self.short_value(short)
    }

    fn short_value(&mut self, short: Short) -> Val {
        match (&short.elements[..], short.shape) {
            (&[only], None) => self.scalar(short.kind, only),
            _ => Val::Short(Rc::new(short)),
        }
    }

    /// Computes each element, if there are a few and their shape is known.
    fn short(&mut self, stream: &Stream) -> Option<Short> {
        let length =
            self.unrolled(stream.length).filter(|&it| it != 0 && stream.kind != Kind::Text)?;
        let shape = match stream.shape.map(|sides| sides.map(|it| self.unrolled(it))) {
            Some([rows, columns]) => Some(poliz_runtime::Shape { rows: rows?, columns: columns? }),
            None => None,
        };
        let element = |at| {
            let position = self.graph.size(at);
            let cell = shape.map(|it| [at % it.rows, at / it.rows].map(|it| self.graph.size(it)));
            self.element(stream, &Cursor { cell, ..Cursor::at(position, Vec::new()) })
        };
        Some(Short { kind: stream.kind, elements: (0..length).map(element).collect(), shape })
    }

    /// A vector that has always had the same few elements, in registers.
    pub(super) fn take_apart(&mut self, val: Val) -> Outcome<Val> {
        let stream = self.stream(val, Shaping::Exact)?;
        self.short(&stream).map(|short| self.short_value(short)).ok_or(Stop::Unsupported)
    }

    /// An element of one kind as one of a kind that covers it.
    fn coerce(&mut self, element: Value, from: Kind, to: Kind) -> Value {
        if from == Kind::Logical && to != Kind::Logical {
            self.double(&Val::Bool(element))
        } else {
            element
        }
    }
}
