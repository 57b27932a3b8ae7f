//! Operators and functions that go element by element.

use super::stream::Source;
use super::{Cursor, Shaping, Stream, provided};
use crate::build::logic::bitwise;
use crate::build::value::{Kind, Val};
use crate::build::{Builder, Outcome, Stop};
use crate::mir::{Op, Value};
use poliz_ir::{Arith, Compare, Domain, Unary};
use poliz_runtime::code::{Inst, Operation, Seen, Slot, SlowCase};
use poliz_runtime::{Math, Tag, scalar};

impl Builder<'_> {
    pub(super) fn operands(&mut self, inst: &Inst, slots: &[Slot]) -> Outcome<Vec<Stream>> {
        provided(!super::is_long(inst.feedback.seen.get()))?;
        slots.iter().map(|&slot| self.operand(slot, Shaping::Exact)).collect()
    }

    /// A function of the elements of some operands, each taken as a double or if `as_truths` as a
    /// truth. They are scalars, or have the same length, or known lengths that can be recycled.
    pub(super) fn zip(
        &mut self,
        kind: Kind,
        operands: Vec<Stream>,
        as_truths: &[bool],
        has_guards: bool,
        function: impl Fn(&mut Builder, &[Value]) -> Value + 'static,
    ) -> Outcome<Stream> {
        let mut proof = Vec::new();
        let (length, shape) = self.common_extent(&operands, &mut proof)?;
        let (streams, truths) = (operands.clone(), as_truths.to_vec());
        let converts = operands
            .iter()
            .zip(as_truths)
            .any(|(it, &as_truth)| as_truth && it.kind != Kind::Logical);
        let is_recycled = move |this: &Builder, it: &Stream| {
            this.graph
                .known(it.length)
                .zip(this.graph.known(length))
                .is_some_and(|(own, all)| own < all)
        };
        let keeps_pace = operands.iter().all(|it| self.is_single(it) || !is_recycled(self, it));
        let element = move |this: &mut Builder, cursor: &Cursor| {
            let operand = |(stream, &as_truth): (&Stream, &bool)| {
                let element = match is_recycled(this, stream) {
                    _ if this.is_single(stream) => {
                        let first = this.graph.int(0);
                        this.element(stream, &Cursor::at(first, cursor.proof.clone()))
                    }
                    true => {
                        let position = this.graph.binary(
                            crate::mir::IntOp::UnsignedRem,
                            cursor.position,
                            stream.length,
                        );
                        this.element(stream, &Cursor::at(position, cursor.proof.clone()))
                    }
                    false => this.element(stream, cursor),
                };
                if as_truth {
                    this.as_truth(element, stream.kind)
                } else {
                    this.coerce(element, stream.kind, Kind::Number)
                }
            };
            let elements: Vec<Value> = streams.iter().zip(&truths).map(operand).collect();
            function(this, &elements)
        };
        let stream =
            self.computed(kind, length, &operands.iter().collect::<Vec<_>>(), keeps_pace, element);
        provided(!(has_guards || converts) || !self.has_failed(SlowCase::VECTOR))?;
        Ok(Stream {
            shape,
            proof,
            has_guards: stream.has_guards || has_guards || converts,
            ..stream
        })
    }

    fn common_extent(
        &mut self,
        operands: &[Stream],
        proof: &mut Vec<Value>,
    ) -> Outcome<(Value, Option<[Value; 2]>)> {
        let mut several: Vec<&Stream> = operands.iter().filter(|it| !self.is_single(it)).collect();
        several.sort_by_key(|it| (self.graph.known(it.length), it.shape.is_some()));
        let longest = several.pop().unwrap_or(&operands[0]);
        let mut shape = longest.shape;
        for other in several {
            let known = self.graph.known(other.length).zip(self.graph.known(longest.length));
            if !known.is_some_and(|(own, all)| own > 0 && all % own == 0 && other.shape.is_none()) {
                // What has never been as long is recycled, which the runtime does with SIMD.
                let [own, all] = [other, longest].map(|it| self.lengths_of(it));
                provided(own.is_empty() || all.is_empty() || own.intersects(all))?;
                proof.push(self.require(Op::Compare(Compare::Eq), &[other.length, longest.length]));
            }
            for (side, same) in shape
                .zip(other.shape)
                .into_iter()
                .flat_map(|(one, other)| one.into_iter().zip(other))
            {
                proof.push(self.require(Op::Compare(Compare::Eq), &[side, same]));
            }
            shape = shape.or(other.shape);
        }
        // A matrix of no elements loses its shape to a plain vector.
        if shape.is_some() && operands.len() > 1 {
            self.require_that(longest.length, Compare::Gt, 0);
        }
        Ok((longest.length, shape))
    }

    /// The lengths that a stream has had, if that is known.
    fn lengths_of(&self, stream: &Stream) -> Seen {
        let known = self.graph.known(stream.length).map(|it| Seen::extent(it as usize, None));
        let is_stored = matches!(stream.source, Source::Memory(_));
        known.unwrap_or(if is_stored { stream.seen } else { Seen::empty() }) & Seen::LENGTHS
    }

    fn as_truth(&mut self, element: Value, kind: Kind) -> Value {
        if kind == Kind::Logical {
            return element;
        }
        let zero = self.graph.double(0.0);
        self.compare_elements(Compare::Ne, [element, zero])
    }

    pub(super) fn compare_elements(&mut self, op: Compare, sides: [Value; 2]) -> Value {
        self.require_ordered(sides);
        self.graph.emit(Op::FloatCompare(op), &sides)
    }

    pub(super) fn require_ordered(&mut self, sides: [Value; 2]) {
        let is_ordered = self.graph.emit(Op::Ordered, &sides);
        self.exit_unless(is_ordered, SlowCase::VECTOR);
    }

    /// The kind of a sum of operands.
    pub(super) fn sum_kind(&self, operands: &[Stream]) -> Kind {
        if operands.iter().any(|it| it.kind == Kind::Number) {
            Kind::Number
        } else {
            self.counting_kind()
        }
    }

    /// The runtime has SIMD for what takes a call here.
    pub(super) fn require_few(&self, inst: &Inst, operands: &[Stream]) -> Outcome {
        let seen = operands.iter().fold(self.results(inst), |seen, it| seen | it.seen);
        provided(!seen.intersects(Seen::MEDIUM | Seen::LONG))
    }

    pub(in crate::build) fn element_wise(
        &mut self,
        inst: &Inst,
        operation: Operation,
    ) -> Outcome<Val> {
        if let (Operation::Compare(op @ (Compare::Eq | Compare::Ne), _), true) =
            (operation, self.has_text(inst.operands()))
        {
            return self.compare_text_vectors(inst, op);
        }
        let operands = self.operands(inst, inst.operands())?;
        let kind = self.sum_kind(&operands);
        let stream = match operation {
            Operation::Arith(op, _) if let Some(range) = self.shifted(op, kind, &operands) => {
                return Ok(range);
            }
            Operation::Arith(op, _) => self.arith_stream(inst, op, operands)?,
            Operation::Compare(op, _) => {
                self.zip(Kind::Logical, operands, &[false; 2], true, move |this, it| {
                    this.compare_elements(op, [it[0], it[1]])
                })?
            }
            Operation::Logic(op, _) => {
                self.zip(Kind::Logical, operands, &[true; 2], false, move |this, it| {
                    this.graph.binary(bitwise(op), it[0], it[1])
                })?
            }
            Operation::Unary(Unary::Not, _) => {
                self.zip(Kind::Logical, operands, &[true], false, |this, it| this.graph.not(it[0]))?
            }
            Operation::Unary(Unary::Neg, _) if let Some(range) = self.negated(&operands[0]) => {
                return Ok(range);
            }
            Operation::Unary(Unary::Neg, _) => {
                self.zip(kind, operands, &[false], kind == Kind::Integer, move |this, it| {
                    let negated = this.float(Op::Neg, it);
                    this.as_kind(negated, kind)
                })?
            }
            _ => return Err(Stop::Unsupported),
        };
        self.deliver(inst, stream)
    }

    pub(super) fn has_text(&mut self, slots: &[Slot]) -> bool {
        slots.iter().any(|&slot| {
            let val = self.peek(slot);
            self.seen_of(&val).intersects(Seen::tag(Tag::Text) | Seen::tag(Tag::Texts))
        })
    }

    fn compare_text_vectors(&mut self, inst: &Inst, op: Compare) -> Outcome<Val> {
        let sides = inst
            .operands()
            .iter()
            .map(|&it| self.any_operand(it, Shaping::Exact))
            .collect::<Outcome<Vec<_>>>()?;
        provided(sides.iter().all(|it| it.kind == Kind::Text))?;
        let truths = self.zip(Kind::Logical, sides, &[false; 2], true, move |this, it| {
            this.compare_text_elements(op, [it[0], it[1]])
        })?;
        self.deliver(inst, truths)
    }

    pub(super) fn arith_stream(
        &mut self,
        inst: &Inst,
        op: Arith,
        operands: Vec<Stream>,
    ) -> Outcome<Stream> {
        let kind = if matches!(op, Arith::Div | Arith::Pow) {
            Kind::Number
        } else {
            self.sum_kind(&operands)
        };
        let exponent = if let Source::Constant(it) = operands[1].source {
            self.graph.known_double(it)
        } else {
            None
        };
        if op == Arith::Pow && !matches!(exponent, Some(2.0 | 3.0)) {
            self.require_few(inst, &operands)?;
        }
        let may_overflow = matches!(op, Arith::Add | Arith::Sub | Arith::Mul);
        let speculates = matches!(op, Arith::Rem | Arith::FloorDiv)
            || (op == Arith::Pow && !matches!(exponent, Some(2.0 | 3.0)));
        self.zip(
            kind,
            operands,
            &[false; 2],
            speculates || kind == Kind::Integer,
            move |this, it| {
                let result = this
                    .double_arith(op, Domain::Vector, it[0], it[1])
                    .unwrap_or_else(|_| unreachable!("vectors have every operator"));
                this.as_kind(result, kind)
            },
        )
        .map(|it| it.warning_if(kind == Kind::Integer && may_overflow))
    }

    /// A whole result, with a guard that R has an integer for it if it is to be one.
    pub(super) fn as_kind(&mut self, number: Value, kind: Kind) -> Value {
        if kind != Kind::Integer {
            return number;
        }
        let (size, most, zero) = (
            self.graph.math(Math::Abs, number),
            self.graph.double(scalar::MAX_INTEGER as f64),
            self.graph.double(0.0),
        );
        let fits = self.graph.emit(Op::FloatCompare(Compare::Le), &[size, most]);
        self.exit_unless(fits, SlowCase::VECTOR);
        self.graph.emit(Op::Float(Arith::Add), &[number, zero])
    }
}
