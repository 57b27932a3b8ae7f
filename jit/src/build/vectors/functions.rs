//! The built-ins on vectors, as far as their [`Form`]s promise.

use super::stream::{Run, Source};
use super::{Shaping, Stream, provided};
use crate::build::value::{Kind, Val};
use crate::build::{Builder, Outcome, Stop};
use crate::mir::{IntOp, Op, Value};
use poliz_ir::{Arith, Compare};
use poliz_runtime::code::{Inst, Slot, SlowCase};
use poliz_runtime::{Form, Math, Tag, VectorForm};

impl Builder<'_> {
    pub(in crate::build) fn vector_form(
        &mut self,
        inst: &Inst,
        form: Form,
        arguments: &[Slot],
    ) -> Outcome<Val> {
        let one = self.graph.int(1);
        let stream = match (form, arguments) {
            (Form::Length | Form::Positions, &[x]) => {
                let length = self.length(x)?;
                return if form == Form::Length {
                    Ok(self.counted(length, Kind::Number))
                } else {
                    self.counting(inst, one, one, length)
                };
            }
            (Form::Rows | Form::Columns, &[x]) => {
                let matrix = self.scalar_or_vector(x)?;
                let sides =
                    self.any_stream(matrix, Shaping::Matrix)?.shape.ok_or(Stop::Unsupported)?;
                return Ok(self.counted(sides[usize::from(form == Form::Columns)], Kind::Number));
            }
            (Form::Count, &[last]) => {
                return self.count(last).and_then(|length| self.counting(inst, one, one, length));
            }
            (Form::Steps, &[from, to]) => return self.between(inst, from, to),
            (Form::Steps, &[from, to, by]) => return self.stepping(inst, [from, to, by]),
            (Form::Extension, [_, ..]) => return self.combine(inst, arguments),
            (Form::Least | Form::Greatest, [_, _, ..]) => {
                let streams = self.operands(inst, arguments)?;
                let best = self.best(form, &streams)?;
                return self.number_of(best, self.sum_kind(&streams));
            }
            (Form::Sum, [_, _, ..]) => {
                let streams = self.operands(inst, arguments)?;
                return streams.iter().try_fold(
                    Val::Number(self.graph.double(0.0)),
                    |total, stream| {
                        let sum = self.reduce(form, stream)?;
                        self.number_arith(Arith::Add, poliz_ir::Domain::Vector, total, sum)
                    },
                );
            }
            (Form::Double | Form::Vector(VectorForm::Flattened), &[slot]) => {
                let x = self.any_operand(slot, Shaping::Exact)?;
                let (is_plain, x) = (x.shape.is_none(), Stream { shape: None, ..x });
                match x.kind {
                    Kind::Text if form == Form::Double => return Err(Stop::Unsupported),
                    Kind::Integer | Kind::Logical if form == Form::Double => {
                        self.zip(Kind::Number, vec![x], &[false], false, |_, it| it[0])?
                    }
                    _ if is_plain => return self.pass(inst, slot),
                    _ => x,
                }
            }
            (Form::Sum | Form::Mean | Form::Least | Form::Greatest, &[x]) => {
                return self.operand(x, Shaping::Ignored).and_then(|it| self.reduce(form, &it));
            }
            (Form::Vector(form), _) => return self.function(inst, form, arguments),

            _ => {
                let operands = self.operands(inst, arguments)?;
                self.map(inst, form, operands)?
            }
        };
        self.deliver(inst, stream)
    }

    fn length(&mut self, slot: Slot) -> Outcome<Value> {
        let val = self.peek(slot);
        let seen = self.seen_of(&val);
        if seen.has(Tag::List) {
            return self.unclassed_list(val).map(|it| self.count_items(&it));
        }
        let val = self.scalar_or_vector(slot)?;
        self.any_stream(val, Shaping::Ignored).map(|it| it.length)
    }

    /// The forms that go element by element.
    fn map(&mut self, inst: &Inst, form: Form, operands: Vec<Stream>) -> Outcome<Stream> {
        let (kinds, is_dialect): (Vec<Kind>, _) =
            (operands.iter().map(|it| it.kind).collect(), self.has_integers());
        match (form, &kinds[..]) {
            (Form::Map(math), &[kind])
                if kind == Kind::Number
                    || !is_dialect
                    || matches!(
                        (math, kind),
                        (Math::Sqrt | Math::Call(_), _) | (Math::Abs, Kind::Integer)
                    ) =>
            {
                if let Math::Call(_) = math {
                    self.require_few(inst, &operands)?;
                }
                let kind = if math == Math::Abs { self.sum_kind(&operands) } else { Kind::Number };
                let warns = self.warns_of(math);
                self.zip(kind, operands, &[false], warns, move |this, it| {
                    let result = this.math(math, it[0]);
                    if warns {
                        this.require_ordered([result; 2]);
                    }
                    result
                })
                .map(|it| it.warning_if(warns))
            }
            (Form::IsNull, [_]) => {
                self.zip(Kind::Logical, operands, &[false], false, |this, it| {
                    let is_number = this.graph.emit(Op::Ordered, &[it[0], it[0]]);
                    this.graph.not(is_number)
                })
            }
            (Form::EachLeast | Form::EachGreatest, [_, _])
                if !kinds.contains(&Kind::Logical)
                    && operands.iter().all(|it| it.shape.is_none()) =>
            {
                let op = if form == Form::EachLeast { Op::Least } else { Op::Greatest };
                self.zip(
                    self.sum_kind(&operands),
                    operands,
                    &[false; 2],
                    is_dialect,
                    move |this, it| {
                        if is_dialect {
                            this.require_ordered([it[0], it[1]]);
                        }
                        this.float(op, it)
                    },
                )
            }
            (Form::Choice, [Kind::Logical, Kind::Number, Kind::Number]) => {
                let (length, shape) = (operands[0].length, operands[0].shape);
                let chosen =
                    self.zip(Kind::Number, operands, &[true, false, false], false, |this, it| {
                        this.graph.select(it[0], it[1], it[2])
                    })?;
                self.require(Op::Compare(Compare::Eq), &[chosen.length, length]);
                // With no element to choose, the result may be of any mode.
                self.require_that(length, Compare::Gt, 0);
                Ok(Stream {
                    shape,
                    prefers_cells: chosen.prefers_cells && shape.is_some(),
                    ..chosen
                })
            }
            _ => Err(Stop::Unsupported),
        }
    }

    fn function(&mut self, inst: &Inst, form: VectorForm, arguments: &[Slot]) -> Outcome<Val> {
        use VectorForm::*;
        provided(matches!(form, Head | Tail) || !super::is_long(inst.feedback.seen.get()))?;
        let [minus_one, zero, one] = [-1, 0, 1].map(|it| self.graph.int(it));
        let stream = match (form, arguments) {
            (Product | Quantifier(_) | WhichLeast | WhichGreatest, &[x]) => {
                return self
                    .operand(x, Shaping::Ignored)
                    .and_then(|it| self.reduce(Form::Vector(form), &it));
            }
            (Mapped | MappedLines | Outer, _) => return self.apply(inst, form, arguments),
            (Which, &[x]) => {
                let mask = self.operand(x, Shaping::Ignored)?;
                provided(mask.kind == Kind::Logical)?;
                let subscripts = self.new_stream(
                    self.counting_kind(),
                    mask.length,
                    Source::Count { first: one, step: one },
                );
                return Ok(self.filter(&subscripts, &mask, inst.feedback.seen.get()));
            }
            (Extremes, &[x]) => {
                let x = [self.operand(x, Shaping::Ignored)?];
                let (ends, two) = (
                    vec![self.best(Form::Least, &x)?, self.best(Form::Greatest, &x)?],
                    self.graph.int(2),
                );
                self.new_stream(x[0].kind, two, Source::Listed(ends))
            }
            (Reversed, &[x]) => {
                let x = self.any_operand(x, Shaping::Ignored)?;
                let last = self.graph.with(IntOp::Sub, x.length, 1);
                self.pick(&x, &self.spaced(last, minus_one, x.length, Vec::new()))
            }
            (Zeros, &[length]) => return self.zeros(inst, Kind::Number, length),
            (Falsehoods, &[length]) => return self.zeros(inst, Kind::Logical, length),
            (Shaped, _) => {
                return self.shaped(inst, &arguments.iter().copied().map(Some).collect::<Vec<_>>());
            }
            (Transposed, &[x]) => {
                let x = self.any_operand(x, Shaping::Matrix)?;
                self.transposed(x)?
            }
            (Diagonal, &[x]) => self.diagonal(x)?,
            (LineSums(lines), &[x]) => self.line_sums(x, lines, false)?,
            (LineMeans(lines), &[x]) => self.line_sums(x, lines, true)?,
            (Bound(lines), [_, ..]) => self.bound(arguments, lines)?,
            (Repeated, &[x, times]) if !self.has_vector(&[times]) => {
                let (x, times) = (self.any_operand(x, Shaping::Ignored)?, self.count(times)?);
                let x = self.vetted(x);
                self.limit(times)?;
                let length = self.graph.binary(IntOp::Mul, times, x.length);
                self.limit(length)?;
                self.repeated(x, length)
            }
            (Differences, &[x]) => {
                // Each element is needed twice, so nested calls would double the code each time.
                let x = match self.plain(x)? {
                    x if matches!(x.source, Source::Computed(..)) => self.fill_new(&x).1,
                    x => x,
                };
                let (proof, length) = (
                    vec![self.require_that(x.length, Compare::Gt, 1)],
                    self.graph.with(IntOp::Sub, x.length, 1),
                );
                let sides = [one, zero]
                    .map(|first| self.pick(&x, &self.spaced(first, one, length, proof.clone())));
                self.arith_stream(inst, Arith::Sub, sides.into())?
            }
            (RunningSums, &[x]) => return self.running_sums(inst, x),
            (Head | Tail, &[x, count]) => {
                let x = self.scalar_or_vector(x)?;
                let (x, count) = (self.any_stream(x, Shaping::Exact)?, self.modest(count)?);
                provided(x.shape.is_none())?;
                let (is_negative, rest) = (
                    self.graph.compare(Compare::Lt, count, 0),
                    self.graph.binary(IntOp::Add, x.length, count),
                );
                let kept = self.graph.select(is_negative, rest, count);
                let beyond = self.graph.with(IntOp::Add, x.length, 1);
                let proof = vec![self.require(Op::Below, &[kept, beyond])];
                self.limit(kept)?;
                let first =
                    if form == Head { zero } else { self.graph.binary(IntOp::Sub, x.length, kept) };
                self.pick(&x, &self.spaced(first, one, kept, proof))
            }
            (Member, &[x, table]) => self.members(x, table)?,
            (MatrixProduct, &[left, right]) => self.matrix_product(left, right)?,
            _ => return Err(Stop::Unsupported),
        };
        self.deliver(inst, stream)
    }

    /// An operand that is a plain vector of numbers.
    pub(super) fn plain(&mut self, slot: Slot) -> Outcome<Stream> {
        let stream = self.operand(slot, Shaping::Exact)?;
        provided(stream.shape.is_none() && stream.kind != Kind::Logical).map(|()| stream)
    }

    pub(in crate::build) fn zeros(
        &mut self,
        inst: &Inst,
        kind: Kind,
        length: Slot,
    ) -> Outcome<Val> {
        provided(!self.has_vector(&[length]) && !super::is_long(inst.feedback.seen.get()))?;
        let (length, zero) = (self.count(length)?, self.graph.constant(kind.repr(), 0));
        self.limit(length)?;
        self.deliver(inst, self.new_stream(kind, length, Source::Constant(zero)))
    }

    /// The elements over and over. There are none unless it has some.
    pub(super) fn repeated(&mut self, x: Stream, length: Value) -> Stream {
        if let Source::Constant(_) = x.source {
            return Stream { length, shape: None, ..x };
        }
        let period = x.length;
        let positions = self.computed(Kind::Part, length, &[], false, move |this, cursor| {
            this.graph.binary(IntOp::UnsignedRem, cursor.position, period)
        });
        self.pick(&x, &super::selection::Axis { positions, proof: Vec::new() })
    }

    fn running_sums(&mut self, inst: &Inst, x: Slot) -> Outcome<Val> {
        let x = Stream { shape: None, ..self.operand(x, Shaping::Ignored)? };
        provided(
            x.kind == Kind::Number && !(self.has_integers() && self.has_failed(SlowCase::NULL)),
        )?;
        let (zero, mut sums) = (self.graph.double(0.0), Vec::new());
        let run: Option<Run> = self.unrolled(x.length).is_none().then(|| self.allocate_like(&x));
        self.fold(&x, [zero; 2], |this, sum, element, cursor| {
            let sum = this.add_precisely(sum, element);
            sums.push(this.total(sum));
            run.iter().for_each(|run| this.write(run, Kind::Number, cursor.position, sums[0]));
            sum
        });
        match run {
            Some(run) => Ok(Val::Boxed(
                self.as_value(run.of, &Stream { seen: inst.feedback.seen.get(), ..x }),
            )),
            None => provided(!sums.is_empty()).and_then(|()| {
                self.deliver(inst, self.new_stream(Kind::Number, x.length, Source::Listed(sums)))
            }),
        }
    }

    fn members(&mut self, x: Slot, table: Slot) -> Outcome<Stream> {
        let (x, table) =
            (self.any_operand(x, Shaping::Exact)?, self.any_operand(table, Shaping::Ignored)?);
        let are_alike = x.kind.repr() == table.kind.repr() && x.kind != Kind::Logical;
        provided(
            are_alike
                && x.shape.is_none()
                && (self.is_single(&x) || self.unrolled(table.length).is_some()),
        )?;
        let searched = table.clone();
        let found = self.zip(Kind::Logical, vec![x], &[false], true, move |this, it| {
            if searched.kind != Kind::Text {
                this.require_ordered([it[0]; 2]);
            }
            this.search(&searched, |this, element| match searched.kind {
                Kind::Text => this.compare_text_elements(Compare::Eq, [element, it[0]]),
                _ => this.graph.emit(Op::FloatCompare(Compare::Eq), &[element, it[0]]),
            })
        })?;
        let inner = found.clone();
        Ok(self.computed(
            Kind::Logical,
            found.length,
            &[&found, &table],
            false,
            move |this, cursor| this.element(&inner, cursor),
        ))
    }
}
