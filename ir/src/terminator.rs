//! How a block ends.

use crate::{Block, Call, Domain, Global, Iteration, JumpTable, Span, Temp, Visibility};
use cranelift_entity::EntityList;

/// A terminator with its operands.
#[derive(Debug)]
pub struct Exit {
    /// Where control goes.
    pub terminator: Terminator,
    /// Its operands. A jump to a block with a parameter has that one.
    pub args: EntityList<Temp>,
    /// The token that errors point at.
    pub span: Span,
    /// Whether the POLIZ has it.
    pub shown: bool,
}

/// A transfer of control. Where it has a way on that it does not name, that is the next block of
/// the layout. Operands are given in brackets.
///
/// `Gosub`, `Resume`, `OpenLoop` and `NextLoop` work on one control stack at run time, because the
/// programs that use them need not nest. They belong to top-level code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Terminator {
    /// \[the target's parameter, if it has one\]
    Jump(Block),
    /// \[condition\] Jumps if it is false.
    BranchUnless(Domain, Block),
    /// \[place\] Assigns the next element and goes on, or jumps if there is none.
    Iterate(Iteration, Block),
    /// \[whole number\] Jumps to its case in the table. Without one, it is an error if `complete`
    /// and otherwise goes on.
    Switch {
        /// The cases.
        table: JumpTable,
        /// Whether the table has to have the case.
        complete: bool,
        /// Whether a jump is a `Gosub`.
        subroutine: bool,
    },
    /// Pushes the next block on the control stack, and jumps.
    Gosub(Block),
    /// Pops the control stack through the last `Gosub`, and goes on after that.
    Resume,
    /// \[place of a global, start, limit, step\] Assigns the start, and closes any loop of that
    /// counter in this subroutine. Jumps if the range is empty; else opens a loop and goes on.
    OpenLoop(Block),
    /// Steps the open loop of this counter, or the innermost, closing those inside it. Goes back
    /// to its body, or closes it and goes on.
    NextLoop(Option<Global>),
    /// \[value\] Ends the call.
    Return(Visibility),
    /// Ends the call with no value, or the top-level code.
    Leave,
    /// \[as [`crate::Op::Call`]\] Ends the call with the result of another, which takes its place.
    TailCall(Call),
}

impl Terminator {
    /// How many operands it takes, apart from a jump's.
    pub fn arity(self) -> usize {
        match self {
            Self::Jump(_) | Self::Gosub(_) | Self::Resume | Self::NextLoop(_) | Self::Leave => 0,
            Self::BranchUnless(..) | Self::Iterate(..) | Self::Switch { .. } | Self::Return(_) => 1,
            Self::OpenLoop(_) => 4,
            Self::TailCall(call) => call.arity(),
        }
    }

    /// The block that it names, apart from those in a table.
    pub fn target(self) -> Option<Block> {
        match self {
            Self::Jump(block) | Self::Gosub(block) | Self::OpenLoop(block) => Some(block),
            Self::BranchUnless(_, block) | Self::Iterate(_, block) => Some(block),
            _ => None,
        }
    }

    /// Whether control can reach the next block of the layout from it.
    pub fn goes_on(self) -> bool {
        match self {
            Self::Switch { complete, subroutine, .. } => !complete || subroutine,
            Self::Jump(_) | Self::Resume | Self::Return(_) | Self::Leave | Self::TailCall(_) => {
                false
            }
            _ => true,
        }
    }

    /// Whether its first operand is a place.
    pub fn takes_place(self) -> bool {
        matches!(self, Self::Iterate(..) | Self::OpenLoop(_))
    }
}
