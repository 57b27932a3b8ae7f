//! The binary operators of the languages whose `and` and `or` short-circuit and give 0 or 1.

use super::{Chain, Grouping, Infix, Link};
use poliz_ir::{Arith, Builder, Compare, Constant, Domain, Label, Logic, Op, Span, Terminator};

/// A binary operator of such a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// Arithmetic.
    Arith(Arith),
    /// A comparison.
    Compare(Compare),
    /// `and` or `or`, which bind looser than the others.
    ShortCircuit(Logic),
}

impl Operator {
    /// The level of the comparisons.
    pub const COMPARISON_LEVEL: u8 = 3;
    /// The level of `+` and `-`.
    pub const SUM_LEVEL: u8 = 4;

    /// The operator that is written so, with its precedence.
    pub fn spelt(text: &str) -> Option<Infix<Operator>> {
        let (operator, level) = match text {
            "or" | "||" => (Self::ShortCircuit(Logic::Or), 1),
            "and" | "&&" => (Self::ShortCircuit(Logic::And), 2),
            "==" => (Self::Compare(Compare::Eq), Self::COMPARISON_LEVEL),
            "!=" => (Self::Compare(Compare::Ne), Self::COMPARISON_LEVEL),
            "<" => (Self::Compare(Compare::Lt), Self::COMPARISON_LEVEL),
            "<=" => (Self::Compare(Compare::Le), Self::COMPARISON_LEVEL),
            ">" => (Self::Compare(Compare::Gt), Self::COMPARISON_LEVEL),
            ">=" => (Self::Compare(Compare::Ge), Self::COMPARISON_LEVEL),
            "+" => (Self::Arith(Arith::Add), Self::SUM_LEVEL),
            "-" => (Self::Arith(Arith::Sub), Self::SUM_LEVEL),
            "*" => (Self::Arith(Arith::Mul), Self::SUM_LEVEL + 1),
            "/" => (Self::Arith(Arith::Div), Self::SUM_LEVEL + 1),
            "%" => (Self::Arith(Arith::Rem), Self::SUM_LEVEL + 1),
            _ => return None,
        };
        let chains = level != Self::COMPARISON_LEVEL;
        let grouping = if chains { Grouping::Left } else { Grouping::None };
        Some(Infix { operator, level, grouping })
    }
}

/// A lowering of expressions with these operators.
pub trait Conditions {
    /// An expression.
    type Expr;
    /// The rules of the operators.
    const DOMAIN: Domain;

    /// Where the code goes.
    fn builder(&mut self) -> &mut Builder;

    /// Leaves the value of an expression as the latest result.
    fn value(&mut self, expr: &Self::Expr);

    /// The chain that an expression is, if it is one.
    fn as_chain(expr: &Self::Expr) -> Option<&Chain<Self::Expr, Operator>>;

    /// Leaves the value of a chain as the latest result.
    fn chain(&mut self, first: &Self::Expr, links: &[Link<Self::Expr, Operator>]) {
        if let Some(&Link { operator: Operator::ShortCircuit(_), span, .. }) = links.last() {
            let (fails, end) = (self.builder().label(), self.builder().value_label());
            branch_unless_chain(self, first, links, fails, span);
            let builder = self.builder();
            builder.op(Op::Const(Constant::Integer(1)), span);
            builder.terminate(Terminator::Jump(end), span);
            builder.bind(fails);
            builder.op(Op::Const(Constant::Integer(0)), span);
            return builder.bind(end);
        }
        self.value(first);
        for link in links {
            self.value(&link.operand);
            let op = match link.operator {
                Operator::Arith(op) => Op::Arith(op, Self::DOMAIN),
                Operator::Compare(op) => Op::Compare(op, Self::DOMAIN),
                Operator::ShortCircuit(_) => unreachable!("levels never rise along a chain"),
            };
            self.builder().op(op, link.span);
        }
    }

    /// Jumps to `target` if the condition is false. The jump belongs to the token at `span`.
    fn branch_unless(&mut self, condition: &Self::Expr, target: Label, span: Span) {
        match Self::as_chain(condition) {
            Some(chain) => branch_unless_chain(self, &chain.first, &chain.links, target, span),
            None => {
                self.value(condition);
                self.builder().terminate(Terminator::BranchUnless(Self::DOMAIN, target), span);
            }
        }
    }

    /// A loop that runs `body` while the condition holds.
    fn repeat_while(&mut self, condition: &Self::Expr, span: Span, body: impl FnOnce(&mut Self)) {
        let (again, done) = (self.builder().label(), self.builder().label());
        self.builder().bind(again);
        self.branch_unless(condition, done, span);
        body(self);
        self.builder().terminate(Terminator::Jump(again), span);
        self.builder().bind(done);
    }
}

fn branch_unless_chain<L: Conditions + ?Sized>(
    lowering: &mut L,
    first: &L::Expr,
    links: &[Link<L::Expr, Operator>],
    target: Label,
    span: Span,
) {
    let (before, run) = Link::last_run(links);
    match run.first().map(|link| link.operator) {
        None => lowering.branch_unless(first, target, span),
        Some(Operator::ShortCircuit(Logic::And)) => {
            branch_unless_chain(lowering, first, before, target, run[0].span);
            run.iter().for_each(|link| lowering.branch_unless(&link.operand, target, link.span));
        }
        Some(Operator::ShortCircuit(Logic::Or)) => {
            let (holds, mut fails) = (lowering.builder().label(), lowering.builder().label());
            branch_unless_chain(lowering, first, before, fails, run[0].span);
            for (index, link) in run.iter().enumerate() {
                lowering.builder().terminate(Terminator::Jump(holds), link.span);
                lowering.builder().bind(fails);
                fails = if index + 1 == run.len() { target } else { lowering.builder().label() };
                lowering.branch_unless(&link.operand, fails, link.span);
            }
            lowering.builder().bind(holds);
        }
        Some(_) => {
            lowering.chain(first, links);
            lowering.builder().terminate(Terminator::BranchUnless(L::DOMAIN, target), span);
        }
    }
}
