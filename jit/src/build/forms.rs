//! Built-ins on scalars, as far as their [`Form`]s promise.

use super::value::{Kind, Val};
use super::{Builder, Outcome, Stop};
use crate::mir::{EXACT_BITS, Function, IntOp, Op, Value};
use poliz_ir::{Arith, Compare, Domain};
use poliz_runtime::code::{Inst, Seen, Slot};
use poliz_runtime::{Form, Math, Tag};

impl Builder<'_> {
    pub(super) fn form(&mut self, inst: &Inst, form: Form, arguments: &[Slot]) -> Outcome<Val> {
        match (form, arguments) {
            (Form::Opaque, _) => Err(Stop::Unsupported),
            (Form::Typed(form), _) => self.typed_form(inst, form, arguments),
            (Form::Identity | Form::Loan, &[x]) => self.itself(inst, form, x),
            (Form::Characters(_) | Form::Code(_) | Form::Letter | Form::Part | Form::Span, _) => {
                self.string_form(form, arguments)
            }
            (Form::Real(math), &[x]) => {
                let x = self.number(x, Domain::Checked)?;
                let x = self.double(&x);
                let result = self.math(math, x);
                self.require(Op::IsFinite, &[result]);
                Ok(Val::Number(result))
            }
            (Form::Magnitude | Form::FloorToInt | Form::SignToInt | Form::Nearest, &[x]) => {
                self.number(x, Domain::Checked).map(|x| self.of_number(form, x))
            }
            (Form::ExclusiveOr, &[left, right]) => {
                let (left, right) = (self.bits(left)?, self.bits(right)?);
                let bits = self.graph.binary(IntOp::Xor, left, right);
                Ok(self.counted(bits, Kind::Number))
            }
            _ if self.has_vector(arguments) => self.vector_form(inst, form, arguments),
            (Form::Map(math), &[x]) => match self.number(x, Domain::Vector)? {
                Val::Number(x) => Ok(Val::Number(self.mapped(math, x))),
                x @ Val::Int(_) if math == Math::Abs => Ok(self.of_number(Form::Magnitude, x)),
                // Whether R rounds an integer to an integer is the built-in's to say.
                _ if !matches!(math, Math::Sqrt | Math::Call(_)) => Err(Stop::Unsupported),
                x => {
                    let x = self.double(&x);
                    Ok(Val::Number(self.mapped(math, x)))
                }
            },
            (Form::Least | Form::Greatest, &[_, ..])
            | (Form::EachLeast | Form::EachGreatest, &[_, _]) => {
                let op = if matches!(form, Form::Least | Form::EachLeast) {
                    Op::Least
                } else {
                    Op::Greatest
                };
                self.extreme_of(op, arguments)
            }
            _ => self.vector_form(inst, form, arguments),
        }
    }

    fn itself(&mut self, inst: &Inst, form: Form, x: Slot) -> Outcome<Val> {
        let val = self.read(x)?;
        let seen = self.seen_of(&val);
        match val {
            Val::Boxed(_) if form == Form::Loan && seen.only_extent().is_some() => {
                self.take_apart(val)
            }
            Val::Boxed(boxed)
                if self.graph.known(boxed.tag).is_none() || seen.has(Tag::Deferred) =>
            {
                Err(Stop::Unsupported)
            }
            Val::Boxed(_) if form == Form::Loan && seen.intersects(Seen::LENGTHS) => {
                Err(Stop::Unsupported)
            }
            _ => self.pass(inst, x),
        }
    }

    pub(super) fn math(&mut self, math: Math, x: Value) -> Value {
        self.float(Op::Math(Function(math)), &[x])
    }

    /// Whether the interpreter has to see a NaN from a function, to warn of it.
    pub(super) fn warns_of(&self, math: Math) -> bool {
        self.has_integers() && matches!(math, Math::Sqrt | Math::Call(_))
    }

    fn mapped(&mut self, math: Math, x: Value) -> Value {
        let result = self.math(math, x);
        if self.warns_of(math) {
            self.require(Op::Ordered, &[result, result]);
        }
        result
    }

    /// The functions whose results depend on the kind of number.
    pub(super) fn of_number(&mut self, form: Form, x: Val) -> Val {
        let (double, zero) = (self.double(&x), self.graph.int(0));
        match (form, x) {
            (Form::Magnitude, Val::Int(integer)) => {
                self.require_that(integer, Compare::Ne, i64::MIN);
                let negated = self.graph.binary(IntOp::Sub, zero, integer);
                Val::Int(self.graph.binary(IntOp::Max, integer, negated))
            }
            (Form::Magnitude, Val::Mixed { is_int, .. }) => {
                Val::Mixed { is_int, number: self.math(Math::Abs, double) }
            }
            (Form::Magnitude, _) => Val::Number(self.math(Math::Abs, double)),
            (Form::FloorToInt, x @ Val::Int(_)) => x,
            (Form::FloorToInt, _) => {
                let floor = self.math(Math::Floor, double);
                self.require(Op::Ordered, &[floor, floor]);
                let integer = self.graph.emit(Op::Truncate, &[floor]);
                self.require(Op::Fits(if self.has_integers() { 32 } else { 63 }), &[integer]);
                Val::Int(integer)
            }
            (Form::Nearest, _) => Val::Number(self.nearest(double)),
            _ => {
                self.require(Op::Ordered, &[double, double]);
                let [above, below] = [Compare::Gt, Compare::Lt].map(|op| {
                    let zero = self.graph.double(0.0);
                    let holds = self.graph.emit(Op::FloatCompare(op), &[double, zero]);
                    self.graph.emit(Op::Widen, &[holds])
                });
                Val::Int(self.graph.binary(IntOp::Sub, above, below))
            }
        }
    }

    /// Rounds halves away from zero. Most such numbers are whole already.
    fn nearest(&mut self, double: Value) -> Value {
        use poliz_runtime::code::SlowCase;
        /// The double just below a half, which cannot carry one below that up to 1.
        const NEARLY_HALF: f64 = 0.5_f64.next_down();
        if !self.has_failed(SlowCase::INEXACT) {
            let integer = self.whole(double, EXACT_BITS, |this, holds| {
                this.exit_unless(holds, SlowCase::INEXACT)
            });
            return self.graph.emit(Op::Whole, &[integer]);
        }
        self.require(Op::IsFinite, &[double]);
        let bits = self.graph.emit(Op::Bits, &[double]);
        let sign = self.graph.with(IntOp::And, bits, i64::MIN);
        let half = self.graph.with(IntOp::Or, sign, NEARLY_HALF.to_bits() as i64);
        let half = self.graph.emit(Op::Bits, &[half]);
        let beyond = self.graph.emit(Op::Float(Arith::Add), &[double, half]);
        self.graph.math(Math::Trunc, beyond)
    }

    fn extreme_of(&mut self, op: Op, arguments: &[Slot]) -> Outcome<Val> {
        let wanted =
            if self.has_integers() { super::boxing::MIXED } else { Seen::tag(Tag::Number) };
        let vals =
            arguments.iter().map(|&it| self.read_as(it, wanted)).collect::<Outcome<Vec<_>>>()?;
        let mut truths = Vec::new();
        for val in &vals {
            truths.push(match *val {
                Val::Int(_) | Val::Number(_) => self.graph.truth(matches!(val, Val::Int(_))),
                Val::Mixed { is_int, .. } => is_int,
                _ => return Err(Stop::Unsupported),
            });
        }
        let (is_int, first) = (self.all(poliz_ir::Logic::And, truths), self.double(&vals[0]));
        let number = vals[1..].iter().fold(first, |best, val| {
            let number = self.double(val);
            self.extreme(op, best, number)
        });
        Ok(match self.graph.known(is_int) {
            Some(0) => Val::Number(number),
            Some(_) => Val::Int(self.graph.emit(Op::Truncate, &[number])),
            None => Val::Mixed { is_int, number },
        })
    }

    /// The least or the greatest of two doubles. R tells one NaN from another, so it gets none.
    pub(super) fn extreme(&mut self, op: Op, left: Value, right: Value) -> Value {
        if self.has_integers() {
            self.require(Op::Ordered, &[left, right]);
        }
        self.float(op, &[left, right])
    }
}
