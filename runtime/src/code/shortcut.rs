//! The common cases of instructions, which the interpreter's loop does in line.

use super::{Action, Inst, Operation, Register, Test};
use crate::operators::quick;
use poliz_ir::{Arith, Domain, Indexing, Logic, Visibility};

/// What the loop tries before the whole meaning of an instruction.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shortcut {
    None,
    Copy,
    Take,
    Clear,
    Load,
    Store,
    Add(Domain),
    Sub(Domain),
    Mul(Domain),
    Div(Domain),
    Rem(Domain),
    /// With the [`quick::orders`] for which it is true.
    Comparison(u8, Domain),
    Truth,
    Leans(Logic),
    Logic(Logic, Domain),
    /// Any other operation that takes no reference.
    Scalar,
    Compute,
    Index,
    Index2d,
    /// As `Index` and `Index2d`, where the kind of the element is worth recording.
    Element,
    /// Of a result that stays where it is.
    Require,
    Assign,
    Assign2d,
    /// With the [`quick::orders`] for which it goes on.
    BranchOnOrder(u8),
    BranchOnValue,
    Jump,
    Loop,
    Iterate(Register),
    NextLoop,
    Call,
    Return(Visibility),
}

impl Shortcut {
    pub(crate) fn of(inst: &Inst) -> Shortcut {
        let operands = inst.operands();
        let takes_first = operands.first().is_some_and(|slot| slot.is_temporary());
        match inst.action {
            Action::Move if takes_first => Shortcut::Take,
            Action::Move => Shortcut::Copy,
            Action::Clear => Shortcut::Clear,
            Action::Load(_) => Shortcut::Load,
            Action::Store(..) => Shortcut::Store,
            Action::Compute(operation) => match (operation, operands.len()) {
                (Operation::Arith(Arith::Add, domain), _) => Shortcut::Add(domain),
                (Operation::Arith(Arith::Sub, domain), _) => Shortcut::Sub(domain),
                (Operation::Arith(Arith::Mul, domain), _) => Shortcut::Mul(domain),
                (Operation::Arith(Arith::Div, domain), _) => Shortcut::Div(domain),
                (Operation::Arith(Arith::Rem, domain), _) => Shortcut::Rem(domain),
                (Operation::Index(Indexing::Field), _) => Shortcut::Compute,
                (Operation::Index(_), _) if takes_first => Shortcut::Compute,
                (Operation::Index(Indexing::Array), 2 | 3) => Shortcut::Element,
                (Operation::Index(_), 2) => Shortcut::Index,
                (Operation::Index(_), 3) => Shortcut::Index2d,
                (Operation::Compare(op, domain), _) => {
                    Shortcut::Comparison(quick::orders(op), domain)
                }
                (Operation::Require, _) if operands[0] == inst.result => Shortcut::Require,
                (Operation::Truth(_), _) => Shortcut::Truth,
                (Operation::Leans(op), _) => Shortcut::Leans(op),
                (Operation::Logic(op, domain), _) => Shortcut::Logic(op, domain),
                (Operation::Arith(..) | Operation::Unary(..), _) => Shortcut::Scalar,
                _ => Shortcut::Compute,
            },
            Action::AssignIndex(_, ref variable, _) => match (variable.slot(), operands.len()) {
                (Some(target), _) if operands.contains(&target) => Shortcut::None,
                (Some(_), 2) => Shortcut::Assign,
                (Some(_), 3) => Shortcut::Assign2d,
                _ => Shortcut::None,
            },
            Action::Branch(Test::Compare(op, _)) => Shortcut::BranchOnOrder(quick::orders(op)),
            Action::Branch(Test::Condition(_)) => Shortcut::BranchOnValue,
            Action::Jump => Shortcut::Jump,
            Action::Loop(_) => Shortcut::Loop,
            Action::Iterate(state) => Shortcut::Iterate(state),
            Action::NextLoop(_) => Shortcut::NextLoop,
            Action::Call(_) => Shortcut::Call,
            Action::Return(visibility) => Shortcut::Return(visibility),
            _ => Shortcut::None,
        }
    }
}
