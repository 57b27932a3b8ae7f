//! Loops over the elements of a stream. A few rounds are written out one by one.

use super::{Cursor, Stream};
use crate::build::Builder;
use crate::mir::{Block, IntOp, Op, Repr, Value};
use poliz_ir::Compare;

/// A round of a loop: from a position and what the last round has given, to what this one does.
pub type Round<'a, 'b> = &'a mut dyn FnMut(&mut Builder<'b>, &Cursor, &[Value]) -> Vec<Value>;

impl<'b> Builder<'b> {
    /// Does a round for each position below `count`, and gives what the last has.
    pub(super) fn repeat(
        &mut self,
        count: Value,
        first: &[Value],
        round: Round<'_, 'b>,
    ) -> Vec<Value> {
        let Some(count) = self.unrolled(count) else { return self.rolled(count, first, round) };
        (0..count).fold(first.to_vec(), |carried, at| {
            let position = self.graph.size(at);
            round(self, &Cursor::at(position, Vec::new()), &carried)
        })
    }

    /// As `repeat`, always as a loop.
    pub(super) fn rolled(
        &mut self,
        count: Value,
        first: &[Value],
        round: Round<'_, 'b>,
    ) -> Vec<Value> {
        let (header, zero) = (self.graph.sibling(), self.graph.int(0));
        self.jump(header, &[&[zero], first].concat());
        self.graph.current = header;
        let position = self.graph.param(header, Repr::Int);
        let carried: Vec<Value> =
            first.iter().map(|&it| self.graph.param(header, self.graph[it].repr)).collect();
        let goes_on = self.graph.emit(Op::Compare(Compare::Lt), &[position, count]);
        let [body, after] = self.graph.branch(goes_on);
        self.graph.current = body;
        let mut next = round(self, &Cursor::at(position, vec![goes_on]), &carried);
        next.insert(0, self.graph.with(IntOp::Add, position, 1));
        self.jump(header, &next);
        self.graph.current = after;
        carried
    }

    /// As `repeat` for the positions of a stream, by columns and rows if it prefers that.
    pub(super) fn each_position(
        &mut self,
        stream: &Stream,
        first: &[Value],
        round: Round<'_, 'b>,
    ) -> Vec<Value> {
        match stream
            .shape
            .filter(|_| stream.prefers_cells && self.unrolled(stream.length).is_none())
        {
            Some(sides) => self.each_cell(sides, first, round),
            None => self.repeat(stream.length, first, round),
        }
    }

    pub(super) fn each_cell(
        &mut self,
        [rows, columns]: [Value; 2],
        first: &[Value],
        round: Round<'_, 'b>,
    ) -> Vec<Value> {
        self.repeat(columns, first, &mut |this, column, carried| {
            this.repeat(rows, carried, &mut |this, row, carried| {
                let (position, proof) = (
                    this.stepped(row.position, rows, column.position),
                    [&column.proof[..], &row.proof].concat(),
                );
                round(
                    this,
                    &Cursor { position, cell: Some([row.position, column.position]), proof },
                    carried,
                )
            })
        })
    }

    /// Takes each element in turn into some values.
    pub(super) fn fold<const N: usize>(
        &mut self,
        stream: &Stream,
        first: [Value; N],
        mut step: impl FnMut(&mut Self, [Value; N], Value, &Cursor) -> [Value; N],
    ) -> [Value; N] {
        let last = self.each_position(stream, &first, &mut |this, cursor, carried| {
            let element = this.element(stream, cursor);
            step(this, std::array::from_fn(|at| carried[at]), element, cursor).into()
        });
        std::array::from_fn(|at| last[at])
    }

    /// Whether any element passes a test. A loop stops at the first that does, if it may.
    pub(super) fn search(
        &mut self,
        stream: &Stream,
        test: impl Fn(&mut Self, Value) -> Value,
    ) -> Value {
        let [no, yes] = [false, true].map(|it| self.graph.truth(it));
        if self.unrolled(stream.length).is_some() || stream.may_warn {
            return self.fold(stream, [no], |this, [found], element, _| {
                let passes = test(this, element);
                [this.graph.binary(IntOp::Or, found, passes)]
            })[0];
        }
        let done: Block = self.graph.sibling();
        self.fold(stream, [], |this, [], element, _| {
            let passes = test(this, element);
            let [found, on] = this.graph.branch(passes);
            this.graph.current = found;
            this.jump(done, &[yes]);
            this.graph.current = on;
            []
        });
        self.jump(done, &[no]);
        self.graph.current = done;
        self.graph.param(done, Repr::Bool)
    }
}
