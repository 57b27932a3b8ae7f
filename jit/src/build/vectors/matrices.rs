//! The built-ins that make matrices, and that go along their lines.

use super::selection::Axis;
use super::stream::Source;
use super::{Cursor, Shaping, Stream, provided};
use crate::build::value::{Kind, Val};
use crate::build::{Builder, Outcome, Stop};
use crate::mir::{IntOp, Op, Value};
use poliz_ir::{Arith, Compare};
use poliz_runtime::Lines;
use poliz_runtime::code::{Inst, Seen, Slot, SlowCase};
use poliz_runtime::summation;

/// The most multiplications of a product whose order the runtime promises.
const SMALL_PRODUCT: usize = 128;

impl Builder<'_> {
    /// `matrix(x, rows, columns, by_row)`, where some arguments may be missing.
    pub(in crate::build) fn shaped(
        &mut self,
        inst: &Inst,
        arguments: &[Option<Slot>],
    ) -> Outcome<Val> {
        let [x, rows, columns, by_row] =
            std::array::from_fn(|at| arguments.get(at).copied().flatten());
        provided(
            arguments.iter().skip(4).all(Option::is_none)
                && !super::is_long(inst.feedback.seen.get()),
        )?;
        let is_by_row = match by_row.map(|it| self.peek(it)) {
            Some(Val::Bool(truth)) => self.graph.known(truth).ok_or(Stop::Unsupported)? != 0,
            other => provided(other.is_none()).map(|()| false)?,
        };
        let x = Stream {
            shape: None,
            ..self.any_operand(x.ok_or(Stop::Unsupported)?, Shaping::Ignored)?
        };
        let [rows, columns] = self.sides_for(&x, [rows, columns])?;
        let length = self.graph.binary(IntOp::Mul, rows, columns);
        self.require_that(length, Compare::Gt, 0);
        self.limit(length)?;
        let mut proof = x.proof.clone();
        let is_filler = self.is_single(&x) && matches!(x.source, Source::Constant(_));
        if !is_filler {
            proof.push(self.require(Op::Compare(Compare::Eq), &[x.length, length]));
        }
        let cells = match x.source {
            Source::Computed(..) => {
                let flat = x.clone();
                self.computed(x.kind, length, &[&x], true, move |this, cursor| {
                    this.element(&flat, cursor)
                })
            }
            _ => x,
        };
        let cells = Stream { length, proof, prefers_cells: false, ..cells };
        let matrix = match is_by_row && !is_filler {
            true => self.transposed(Stream { shape: Some([columns, rows]), ..cells })?,
            false => Stream { shape: Some([rows, columns]), ..cells },
        };
        self.deliver(inst, matrix)
    }

    /// The rows and the columns of a matrix of `x`. One of them may follow from the other.
    fn sides_for(&mut self, x: &Stream, given: [Option<Slot>; 2]) -> Outcome<[Value; 2]> {
        let mut side = |slot: Option<Slot>| {
            slot.map(|slot| {
                provided(!self.has_vector(&[slot]))?;
                let count = self.count(slot)?;
                self.require_that(count, Compare::Gt, 0);
                self.limit(count).map(|()| count)
            })
            .transpose()
        };
        Ok(match (side(given[0])?, side(given[1])?) {
            (Some(rows), Some(columns)) => [rows, columns],
            _ if self.is_single(x) => return Err(Stop::Unsupported),
            (Some(rows), None) => [rows, self.graph.binary(IntOp::UnsignedDiv, x.length, rows)],
            (None, Some(columns)) => {
                [self.graph.binary(IntOp::UnsignedDiv, x.length, columns), columns]
            }
            (None, None) => return Err(Stop::Unsupported),
        })
    }

    pub(super) fn transposed(&mut self, x: Stream) -> Outcome<Stream> {
        let ([rows, columns], from) = (x.shape.ok_or(Stop::Unsupported)?, x.clone());
        let cells = self.computed(x.kind, x.length, &[&x], false, move |this, cursor| {
            let [column, row] = this.cell_at(cursor, columns);
            let position = this.stepped(row, rows, column);
            this.element(
                &from,
                &Cursor { position, cell: Some([row, column]), proof: cursor.proof.clone() },
            )
        });
        Ok(Stream { shape: Some([columns, rows]), prefers_cells: true, ..cells })
    }

    /// An operand that has been a matrix, and its sides.
    fn matrix(&mut self, slot: Slot) -> Outcome<(Stream, [Value; 2])> {
        let matrix = self.operand(slot, Shaping::Exact)?;
        let sides = matrix.shape.ok_or(Stop::Unsupported)?;
        self.require_that(matrix.length, Compare::Gt, 0);
        Ok((matrix, sides))
    }

    pub(super) fn diagonal(&mut self, x: Slot) -> Outcome<Stream> {
        let (matrix, [rows, columns]) = self.matrix(x)?;
        let matrix = self.vetted(matrix);
        let (first, step, length) = (
            self.graph.int(0),
            self.graph.with(IntOp::Add, rows, 1),
            self.graph.binary(IntOp::Min, rows, columns),
        );
        Ok(self.pick(&matrix, &self.spaced(first, step, length, Vec::new())))
    }

    /// How many `lines` a matrix of these sides has, and what gives the one at a position.
    pub(super) fn lines(
        &mut self,
        [rows, columns]: [Value; 2],
        lines: Lines,
    ) -> (Value, impl Fn(&mut Builder, &Cursor) -> Axis + use<>) {
        let [zero, one] = [0, 1].map(|it| self.graph.int(it));
        let (count, length, apart, step) = match lines {
            Lines::Rows => (rows, columns, one, rows),
            Lines::Columns => (columns, rows, rows, one),
        };
        (count, move |this: &mut Builder, cursor: &Cursor| {
            let first = this.stepped(zero, apart, cursor.position);
            this.spaced(first, step, length, cursor.proof.clone())
        })
    }

    /// The sum or the mean of each line of a small matrix. The runtime has SIMD for a larger one.
    pub(super) fn line_sums(&mut self, x: Slot, lines: Lines, is_mean: bool) -> Outcome<Stream> {
        let (matrix, sides) = self.matrix(x)?;
        provided(
            !matrix.seen.intersects(Seen::MEDIUM)
                && !self.has_failed(SlowCase::NUMEROUS | SlowCase::NULL),
        )?;
        let is_small = self.graph.compare(Compare::Lt, matrix.length, summation::SHORT as i64);
        self.exit_unless(is_small, SlowCase::NUMEROUS);
        let ((count, line), from, zero) =
            (self.lines(sides, lines), matrix.clone(), self.graph.double(0.0));
        let sums = self.computed(Kind::Number, count, &[&matrix], false, move |this, cursor| {
            let line = line(this, cursor);
            let line = this.pick(&from, &line);
            let total = if this.has_integers() || lines == Lines::Columns {
                let sum = this.precise_sum(&line, [zero; 2]);
                let total = this.total(sum);
                if this.has_integers() {
                    this.require_ordered([total; 2]);
                    return if is_mean { this.precise_mean(sum, line.length) } else { total };
                }
                total
            } else {
                this.fold(&line, [zero], |this, [sum], element, _| {
                    let term = this.coerce(element, line.kind, Kind::Number);
                    [this.graph.emit(Op::Float(Arith::Add), &[sum, term])]
                })[0]
            };
            let count = this.graph.emit(Op::Whole, &[line.length]);
            if is_mean { this.graph.emit(Op::Float(Arith::Div), &[total, count]) } else { total }
        });
        Ok(Stream { has_guards: true, ..sums })
    }

    pub(super) fn matrix_product(&mut self, left: Slot, right: Slot) -> Outcome<Stream> {
        let (left, right) =
            (self.operand(left, Shaping::Exact)?, self.operand(right, Shaping::Exact)?);
        let (a, b) = self.short(&left).zip(self.short(&right)).ok_or(Stop::Unsupported)?;
        let sides = |it: &crate::build::value::Short, is_row: bool| {
            it.shape.map_or(
                if is_row { (1, it.elements.len()) } else { (it.elements.len(), 1) },
                |it| (it.rows, it.columns),
            )
        };
        let fitting = [(true, false), (true, true), (false, false)]
            .map(|(one, other)| (sides(&a, one), sides(&b, other)))
            .into_iter()
            .find(|(a, b)| a.1 == b.0);
        let ((rows, terms), (_, columns)) = fitting.ok_or(Stop::Unsupported)?;
        provided(
            rows * columns <= super::MOST_UNROLLED
                && rows * columns * terms <= SMALL_PRODUCT
                && a.kind != Kind::Logical
                && b.kind != Kind::Logical,
        )?;
        let zero = self.graph.double(0.0);
        let cell = |at: usize| {
            (0..terms).fold(zero, |sum, term| {
                let product = self.graph.emit(
                    Op::Float(Arith::Mul),
                    &[a.elements[at % rows + term * rows], b.elements[term + at / rows * terms]],
                );
                self.graph.emit(Op::Float(Arith::Add), &[sum, product])
            })
        };
        let cells = (0..rows * columns).map(cell).collect();
        let [rows, columns, length] = [rows, columns, rows * columns].map(|it| self.graph.size(it));
        Ok(Stream {
            shape: Some([rows, columns]),
            ..self.new_stream(Kind::Number, length, Source::Listed(cells))
        })
    }
}
