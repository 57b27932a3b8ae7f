//! Functions from a vector to a scalar. Each takes the elements in the interpreter's order, and
//! with its precision.

use super::stream::Source;
use super::{Stream, provided};
use crate::build::value::{Kind, Val};
use crate::build::{Builder, Outcome, Stop, routines};
use crate::mir::{IntOp, Op, Repr, Routine, Value};
use poliz_ir::{Arith, Compare, Logic};
use poliz_runtime::code::{Inst, Seen, Slot, SlowCase};
use poliz_runtime::summation::SHORT;
use poliz_runtime::{Form, VectorForm};

impl Builder<'_> {
    /// The result of a built-in on one vector, if that is a scalar.
    pub(in crate::build) fn reduce(&mut self, form: Form, stream: &Stream) -> Outcome<Val> {
        let is_logical = stream.kind == Kind::Logical;
        Ok(match form {
            Form::Sum if is_logical => {
                let zero = self.graph.int(0);
                let [count] = self.fold(stream, [zero], |this, [count], truth, _| {
                    let more = this.graph.emit(Op::Widen, &[truth]);
                    [this.graph.binary(IntOp::Add, count, more)]
                });
                self.counted(count, self.counting_kind())
            }
            // What one addition loses is too little to change it.
            Form::Sum
                if self.graph.known(stream.length) == Some(2) && stream.kind == Kind::Number =>
            {
                let zero = self.graph.double(0.0);
                let add = |this: &mut Self, [sum]: [Value; 1], element, _: &_| {
                    [this.graph.emit(Op::Float(Arith::Add), &[element, sum])]
                };
                Val::Number(self.fold(stream, [zero], add)[0])
            }
            Form::Sum => {
                let sum = self.summarise(stream, routines::sum(), |this, sum| this.total(sum));
                self.number_of(sum, stream.kind)?
            }
            Form::Mean => {
                let numbers =
                    self.zip(Kind::Number, vec![stream.clone()], &[false], false, |_, it| it[0])?;
                let numbers = if stream.kind == Kind::Number { stream } else { &numbers };
                Val::Number(self.summarise(numbers, routines::mean(), |this, sum| {
                    let [rounded, lost] = sum.map(|it| this.graph.emit(Op::Bits, &[it]));
                    this.for_double(routines::corrected_mean(), &[rounded, lost, stream.length])
                }))
            }
            Form::Vector(VectorForm::Product) => {
                let one = self.graph.double(1.0);
                Val::Number(
                    self.fold(stream, [one], |this, [product], element, _| {
                        let factor = this.coerce(element, stream.kind, Kind::Number);
                        [this.graph.emit(Op::Float(Arith::Mul), &[product, factor])]
                    })[0],
                )
            }
            Form::Least | Form::Greatest => {
                let best = self.best(form, std::slice::from_ref(stream))?;
                self.number_of(best, stream.kind)?
            }
            Form::Vector(VectorForm::Quantifier(op)) if is_logical => {
                let is_decided = self.search(stream, |this, truth| {
                    if op == Logic::Or { truth } else { this.graph.not(truth) }
                });
                Val::Bool(if op == Logic::Or { is_decided } else { self.graph.not(is_decided) })
            }
            Form::Vector(VectorForm::WhichLeast) if !is_logical => {
                self.position_of_best(stream, Compare::Lt)?
            }
            Form::Vector(VectorForm::WhichGreatest) if !is_logical => {
                self.position_of_best(stream, Compare::Gt)?
            }
            _ => return Err(Stop::Unsupported),
        })
    }

    /// The sum of the elements of some vectors, or the mean of one's, however many they are with the
    /// precision of a few.
    pub(in crate::build) fn precisely(
        &mut self,
        inst: &Inst,
        arguments: &[Slot],
        is_mean: bool,
    ) -> Outcome<Val> {
        provided(!self.has_failed(SlowCase::NULL))?;
        let (streams, zero) = (self.operands(inst, arguments)?, self.graph.double(0.0));
        if let ([only @ Stream { kind: Kind::Logical, .. }], false) = (&streams[..], is_mean) {
            return self.reduce(Form::Sum, only);
        }
        let sum = streams.iter().fold([zero; 2], |sum, stream| self.precise_sum(stream, sum));
        let total = self.total(sum);
        let is_number = self.graph.emit(Op::Ordered, &[total, total]);
        self.exit_unless(is_number, SlowCase::NULL);
        if !is_mean {
            return self.number_of(total, self.sum_kind(&streams));
        }
        self.require_that(streams[0].length, Compare::Gt, 0);
        Ok(Val::Number(self.precise_mean(sum, streams[0].length)))
    }

    /// A rounded sum and what it has lost, after the elements of a stream have been added.
    pub(super) fn precise_sum(&mut self, stream: &Stream, sum: [Value; 2]) -> [Value; 2] {
        self.fold(stream, sum, |this, sum, element, _| {
            let number = this.coerce(element, stream.kind, Kind::Number);
            this.add_precisely(sum, number)
        })
    }

    pub(super) fn precise_mean(&mut self, sum: [Value; 2], count: Value) -> Value {
        let [rounded, lost] = sum.map(|it| self.graph.emit(Op::Bits, &[it]));
        self.for_double(routines::precise_mean(), &[rounded, lost, count])
    }

    pub(super) fn number_of(&mut self, number: Value, kind: Kind) -> Outcome<Val> {
        provided(kind == Kind::Number || !self.has_failed(SlowCase::VECTOR))?;
        let number = self.as_kind(number, kind);
        Ok(if kind == Kind::Integer {
            Val::Int(self.graph.emit(Op::Truncate, &[number]))
        } else {
            Val::Number(number)
        })
    }

    fn for_double(&mut self, routine: Routine, args: &[Value]) -> Value {
        let bits = self.routine(routine, args, Repr::Int);
        self.graph.emit(Op::Bits, &[bits])
    }

    /// A sum or a mean. For a few elements `finish` gives it from their precise sum, and for more a
    /// routine does.
    fn summarise(
        &mut self,
        stream: &Stream,
        routine: Routine,
        finish: impl Fn(&mut Self, [Value; 2]) -> Value,
    ) -> Value {
        let mut is_short = self.graph.compare(Compare::Lt, stream.length, SHORT as i64);
        if self.graph.known(is_short).is_none()
            && !stream.seen.intersects(Seen::MEDIUM | Seen::LONG)
            && !self.has_failed(SlowCase::NUMEROUS)
        {
            self.exit_unless(is_short, SlowCase::NUMEROUS);
            is_short = self.graph.truth(true);
        }
        self.either(is_short, Repr::Double, |this, is_short| {
            if is_short {
                let zero = this.graph.double(0.0);
                let sum = this.precise_sum(stream, [zero; 2]);
                return finish(this, sum);
            }
            let is_contiguous = matches!(&stream.source, Source::Memory(run) if this.graph.known(run.step) == Some(1));
            let Source::Memory(run) = (if is_contiguous { stream.clone() } else { this.fill_new(stream).1 }).source else { unreachable!("a copy is in memory") };
            let first = this.element_address(run.base, run.start, size_of::<f64>() as i64);
            let result = this.for_double(routine, &[first, stream.length]);
            this.keep_alive(run.of.holder);
            result
        })
    }

    /// Adds a number to a rounded sum, and what that loses to what has been lost (Knuth's two-sum).
    pub(super) fn add_precisely(&mut self, [sum, lost]: [Value; 2], number: Value) -> [Value; 2] {
        let is_first = self.graph.known(sum) == Some(0);
        let mut float = |op, left, right| self.graph.emit(Op::Float(op), &[left, right]);
        let rounded = float(Arith::Add, number, sum);
        if is_first {
            return [rounded, lost];
        }
        let taken = float(Arith::Sub, rounded, sum);
        let kept = float(Arith::Sub, rounded, taken);
        let (of_sum, of_number) = (float(Arith::Sub, sum, kept), float(Arith::Sub, number, taken));
        let error = float(Arith::Add, of_sum, of_number);
        [
            rounded,
            if self.graph.known(lost) == Some(0) {
                error
            } else {
                self.graph.emit(Op::Float(Arith::Add), &[lost, error])
            },
        ]
    }

    pub(super) fn total(&mut self, [rounded, lost]: [Value; 2]) -> Value {
        let is_finite = self.graph.emit(Op::IsFinite, &[lost]);
        let total = self.graph.emit(Op::Float(Arith::Add), &[rounded, lost]);
        if self.env.checkpoint.is_none() || self.has_failed(SlowCase::NULL) {
            return self.graph.select(is_finite, total, rounded);
        }
        self.exit_unless(is_finite, SlowCase::NULL);
        total
    }

    /// The least or the greatest of all the elements of some vectors.
    pub(super) fn best(&mut self, form: Form, streams: &[Stream]) -> Outcome<Value> {
        provided(streams.iter().all(|it| it.kind != Kind::Logical))?;
        let (op, worst) = if form == Form::Least {
            (Op::Least, f64::INFINITY)
        } else {
            (Op::Greatest, f64::NEG_INFINITY)
        };
        let worst = self.graph.double(worst);
        self.require_that(streams[0].length, Compare::Gt, 0);
        let step = |this: &mut Self, [best]: [Value; 1], element, _: &_| {
            [if best == worst { element } else { this.float(op, &[best, element]) }]
        };
        let best = streams.iter().fold(worst, |best, stream| self.fold(stream, [best], step)[0]);
        if self.has_integers() {
            self.require(Op::Ordered, &[best, best]);
        }
        Ok(best)
    }

    fn position_of_best(&mut self, stream: &Stream, beats: Compare) -> Outcome<Val> {
        provided(!self.has_failed(SlowCase::VECTOR))?;
        self.require_that(stream.length, Compare::Gt, 0);
        let first = [
            self.graph.double(if beats == Compare::Lt { f64::INFINITY } else { f64::NEG_INFINITY }),
            self.graph.int(0),
        ];
        let [_, position] = self.fold(stream, first, |this, [best, position], element, cursor| {
            this.require_ordered([element; 2]);
            let wins = this.graph.emit(Op::FloatCompare(beats), &[element, best]);
            [
                this.graph.select(wins, element, best),
                this.graph.select(wins, cursor.position, position),
            ]
        });
        let subscript = self.graph.with(IntOp::Add, position, 1);
        Ok(self.counted(subscript, self.counting_kind()))
    }
}
