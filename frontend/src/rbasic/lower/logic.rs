//! Binary operators and conditions.
//!
//! `&&` and `||` have three values: after a NULL on the left the right side still runs, and the
//! result depends on both. So the left side's truth waits in a local.

use super::Lowering;
use crate::rbasic::ast::{Expr, Kind, Operator};
use poliz_ir::{Constant, Domain, Label, Local, Logic, Notation, Op, Service, Span, Terminator};

type Link<'s> = crate::syntax::Link<Expr<'s>, Operator<'s>>;

static PRODUCT: Service =
    Service { name: "vector.product", notation: Notation::Word("%*%"), yields: true };
static MEMBER: Service =
    Service { name: "vector.member", notation: Notation::Word("%in%"), yields: true };

/// Where control goes as soon as the result of `&&` or `||` is known.
#[derive(Clone, Copy)]
enum Decided {
    /// To this label.
    Jump(Label),
    /// To this label, with the value TRUE.
    True(Label),
}

impl<'s> Lowering<'_, 's> {
    pub(super) fn chain(&mut self, first: &Expr<'s>, links: &[Link<'s>], is_loose: bool) {
        let (loose, mut at) = (Self::looseness(first, links, is_loose), 0);
        let operand = |it: &mut Self, operand, at: usize| {
            if loose[at] { it.loose(operand) } else { it.value(operand) }
        };
        operand(self, first, 0);
        for run in links.chunk_by(|one, next| one.operator == next.operator) {
            let op = match run[0].operator {
                Operator::ShortCircuit(logic) => {
                    self.short_circuit_value(logic, run);
                    at += run.len();
                    continue;
                }
                Operator::Arith(op) => Op::Arith(op, Domain::Vector),
                Operator::Compare(op) => Op::Compare(op, Domain::Vector),
                Operator::Logic(op) => Op::Logic(op, Domain::Vector),
                Operator::Range => Op::Range,
                Operator::Called(_) => unreachable!("the parser makes it a call"),
                Operator::Product if self.r.is_some() => Op::Service(&super::r::PRODUCT, 2),
                Operator::Member if self.r.is_some() => Op::Service(&super::r::MEMBER, 2),
                Operator::Product => Op::Service(&PRODUCT, 2),
                Operator::Member => Op::Service(&MEMBER, 2),
            };
            for link in run {
                operand(self, &link.operand, at);
                let base = (at == 0).then_some(first);
                if link.operator == Operator::Arith(poliz_ir::Arith::Pow)
                    && self.may_absorb_missing(base, &link.operand)
                {
                    self.call_base("^", 2, link.span);
                } else {
                    self.builder.op(op.clone(), link.span);
                }
                at += 1;
                if op == Op::Range && self.r.is_some() && !loose[at] {
                    self.make_range_integer(link.span);
                }
            }
        }
    }

    /// Jumps to `target` if the condition is false.
    pub(super) fn branch_unless(&mut self, condition: &Expr<'s>, target: Label) {
        match &condition.kind {
            Kind::Parenthesised(inner) => self.branch_unless(inner, target),
            Kind::Binary(chain)
                if let (before, run) = Link::last_run(&chain.links)
                    && let Operator::ShortCircuit(logic) = run[0].operator =>
            {
                let holds = self.builder.label();
                self.chain(&chain.first, before, false);
                let decided = if logic == Logic::And { target } else { holds };
                self.short_circuit(logic, run, Decided::Jump(decided));
                self.branch(target, condition.span);
                self.builder.bind(holds);
            }
            _ => {
                self.value(condition);
                self.branch(target, condition.span);
            }
        }
    }

    fn branch(&mut self, target: Label, span: Span) {
        self.builder.terminate(Terminator::BranchUnless(Domain::Vector, target), span);
    }

    fn short_circuit_value(&mut self, logic: Logic, run: &[Link<'s>]) {
        let (end, span) = (self.builder.value_label(), run[0].span);
        if logic == Logic::And {
            let fails = self.builder.label();
            self.short_circuit(logic, run, Decided::Jump(fails));
            self.builder.terminate(Terminator::Jump(end), span);
            self.builder.bind(fails);
            self.builder.op(Op::Const(Constant::Logical(false)), span);
        } else {
            self.short_circuit(logic, run, Decided::True(end));
        }
        self.builder.bind(end);
    }

    /// Joins the latest result with each operand of `run`, unless the outcome is decided early.
    fn short_circuit(&mut self, logic: Logic, run: &[Link<'s>], decided: Decided) {
        let truth = self.truth_local();
        let (Decided::Jump(exit) | Decided::True(exit)) = decided;
        for link in run {
            self.builder.op(Op::LeftTruth(logic, truth), link.span);
            if logic == Logic::And {
                self.branch(exit, link.span);
            } else {
                let undecided = self.builder.label();
                self.branch(undecided, link.span);
                if let Decided::True(_) = decided {
                    self.builder.op(Op::Const(Constant::Logical(true)), link.span);
                }
                self.builder.terminate(Terminator::Jump(exit), link.span);
                self.builder.bind(undecided);
            }
            self.value(&link.operand);
            self.builder.op(Op::RightTruth(logic, truth), link.span);
        }
        self.frame.spare_truths.push(truth);
    }

    fn truth_local(&mut self) -> Local {
        self.frame.spare_truths.pop().unwrap_or_else(|| self.builder.local("<truth>", None))
    }
}
