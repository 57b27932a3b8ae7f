//! Emits the words that transfer control.

use super::Writer;
use crate::poliz::jumps::Control;
use crate::poliz::lower::meaning::{Callee, Meaning};
use crate::poliz::lower::stack::{self, Fate};
use crate::poliz::spelling::Assignment;
use crate::{Language, syntax::Parse};
use poliz_ir::{Constant, Label, Op, Terminator, Var, Visibility};

impl Writer<'_, '_, '_> {
    fn terminate(&mut self, terminator: Terminator, position: usize) {
        let span = self.span(position);
        self.lowering.builder.terminate(terminator, span);
    }

    pub(super) fn control(&mut self, position: usize) -> Parse<()> {
        let (body, domain) = (self.body, self.lowering.context.vocabulary.domain);
        let (targets, _) = stack::successors(&body.flow, &body.meanings, position);
        let targets: Vec<Label> = targets.iter().map(|to| self.labels[to]).collect();
        let terminator = match (&body.meanings[position], body.flow.controls[position]) {
            (_, Control::Jump) => Terminator::Jump(targets[0]),
            (_, Control::Branch(false)) => Terminator::BranchUnless(domain, targets[0]),
            (_, Control::Branch(true)) => {
                let onward = self.lowering.builder.label();
                self.terminate(Terminator::BranchUnless(domain, onward), position);
                self.terminate(Terminator::Jump(targets[0]), position);
                self.lowering.builder.bind(onward);
                return Ok(());
            }
            (Meaning::Control, _) => return Ok(()),
            (Meaning::Each, _) => {
                let iteration = self.lowering.builder.iteration();
                self.unpaired.push(iteration);
                self.emit(Op::StartIteration(iteration), position);
                return Ok(());
            }
            (Meaning::Next, _) => return self.next(position),
            (Meaning::Return, _) => return self.leave(position),
            (Meaning::End, _) => Terminator::Leave,
            _ if self.lowering.builder.level() > 0 => {
                return Err(body.error(position, "belongs to the top-level code"));
            }
            _ => self.basic_transfer(position, targets),
        };
        self.terminate(terminator, position);
        Ok(())
    }

    fn basic_transfer(&mut self, position: usize, targets: Vec<Label>) -> Terminator {
        let body = self.body;
        match body.meanings[position] {
            Meaning::Gosub => Terminator::Gosub(targets[0]),
            Meaning::For => Terminator::OpenLoop(targets[0]),
            Meaning::Apply(Callee::NextLoop, _) => {
                let counter =
                    body.shape.operands[position].first().and_then(|&it| self.variable(it));
                Terminator::NextLoop(
                    counter.and_then(|it| if let Var::Global(it) = it { Some(it) } else { None }),
                )
            }
            Meaning::On(subroutine) => {
                let span = self.span(position);
                self.lowering.round_down(span);
                let table = self.lowering.builder.table((1..).zip(targets).collect());
                Terminator::Switch { table, complete: false, subroutine }
            }
            Meaning::Line(subroutine) => {
                let lines =
                    body.flow.passage.numbered_labels().map(|(line, to)| (line, self.labels[&to]));
                let table = self.lowering.builder.table(lines.collect());
                Terminator::Switch { table, complete: true, subroutine }
            }
            _ => Terminator::Resume,
        }
    }

    /// A `next` belongs to the latest `each` that has none yet, or else to its variable's loop.
    fn next(&mut self, position: usize) -> Parse<()> {
        let body = self.body;
        let name = body.destination(position).unwrap_or("");
        let is_repeated =
            self.loops.get(name).filter(|&it| self.unpaired.last().is_none_or(|last| last < it));
        let iteration = is_repeated.copied().or_else(|| self.unpaired.pop());
        let iteration = iteration.ok_or_else(|| body.error(position, "has no 'each' before it"))?;
        self.loops.insert(name, iteration);
        let (done, joined) = (self.lowering.builder.label(), self.lowering.builder.value_label());
        self.terminate(Terminator::Iterate(iteration, done), position);
        self.truth(true, position);
        self.terminate(Terminator::Jump(joined), position);
        self.lowering.builder.bind(done);
        self.truth(false, position);
        self.lowering.builder.bind(joined);
        Ok(())
    }

    fn leave(&mut self, position: usize) -> Parse<()> {
        let (body, language) = (self.body, self.lowering.context.language);
        let value = body.shape.operands[position][0];
        if self.lowering.builder.level() == 0 {
            return Err(body.error(position, "is outside a function"));
        }
        if body.shape.fates[value] == Fate::Direct && self.is_tail_call(value) {
            return Ok(());
        }
        let follows_loop = matches!(body.flow.controls[..value], [.., Control::Target(to), Control::Jump] if to < value);
        let visibility = match body.meanings[value] {
            _ if language != Language::RBasic || body.is_from_call(value) => Visibility::Unchanged,
            Meaning::Assign(Assignment::Kept, _) => Visibility::Invisible,
            // The value of a loop.
            Meaning::Constant(Constant::Null)
                if follows_loop && !body.flow.passage.words[value].starts_line =>
            {
                Visibility::Invisible
            }
            _ => Visibility::Visible,
        };
        self.terminate(Terminator::Return(visibility), position);
        Ok(())
    }
}
