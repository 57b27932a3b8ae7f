//! The operations of the MIR, and the machine types of their results. Operands are in brackets.

use super::{Area, Block, Effects};
use poliz_ir::{Arith, Compare};
use poliz_runtime::{Math, Tag};
use std::hash::{Hash, Hasher};

/// A double holds every integer of this many bits.
pub const EXACT_BITS: u8 = 54;

/// How a value is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repr {
    Nothing,
    Bool,
    /// 64 bits: an integer, a tag or an address.
    Int,
    Double,
    /// Two doubles in a SIMD register.
    Pair,
    /// A value of the program that may hold a counted reference, and its tag if that is known.
    Ref(Option<Tag>),
}

impl Repr {
    pub fn is_ref(self) -> bool {
        matches!(self, Repr::Ref(_))
    }
}

/// An operation on two integers. `And`, `Or` and `Xor` take two truths as well.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntOp {
    Add,
    Sub,
    Mul,
    And,
    Or,
    Xor,
    Min,
    Max,
    /// Shifts right, keeping the sign.
    Sar,
    /// Shifts right, bringing in zeros.
    Shr,
    /// The upper half of the unsigned product.
    MulHigh,
    SignedMulHigh,
    /// Truncates. The divisor is neither 0 nor -1.
    Div,
    /// Goes with `Div`.
    Rem,
    /// Rounds down. The divisor is positive.
    FloorDiv,
    /// Goes with `FloorDiv`.
    Mod,
    /// The dividend is not negative, and the divisor is positive.
    UnsignedDiv,
    /// Goes with `UnsignedDiv`.
    UnsignedRem,
}

impl IntOp {
    pub fn divides(self) -> bool {
        use IntOp::*;
        matches!(self, Div | Rem | FloorDiv | Mod | UnsignedDiv | UnsignedRem)
    }

    pub fn commutes(self) -> bool {
        use IntOp::*;
        matches!(self, Add | Mul | And | Or | Xor | Min | Max)
    }
}

/// How many bytes an element of memory has, and how it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    /// Unsigned.
    Byte,
    /// 32 bits, signed.
    Half,
    Word,
    Double,
    Pair,
}

impl Width {
    pub fn repr(self) -> Repr {
        match self {
            Width::Double => Repr::Double,
            Width::Pair => Repr::Pair,
            _ => Repr::Int,
        }
    }

    /// The width of each of its elements.
    pub fn lane(self) -> Width {
        if self == Width::Pair { Width::Double } else { self }
    }

    pub fn bytes(self) -> i64 {
        [1, 4, 8, 8, 16][self as usize]
    }
}

/// What a load or a store touches, from its address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub area: Area,
    pub width: Width,
    pub offset: i32,
}

/// A function of one double.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Function(pub Math);

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(&self.0).hash(state);
    }
}

/// A function of the runtime that takes words. A reference is two, and is consumed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Routine {
    pub name: &'static str,
    pub address: usize,
    pub effects: Effects,
}

/// What an [`Op::Call`] runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// A closure.
    Function,
    /// A closure of this prototype that is laid out on the stack, from this many last operands.
    StackClosure { captures: u8 },
    /// A built-in or a service.
    Builtin,
    /// The interpreter, for one instruction.
    Interpreter,
    /// As `Interpreter`, for an operator that changes no variable.
    Operation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Const(u64),
    Param,
    /// \[value\] What is left of an instruction that has been replaced.
    Alias,

    /// \[left, right\] Wraps around.
    Int(IntOp),
    /// \[left, right\] Whether the sum, difference or product fits 64 bits.
    NoOverflow(IntOp),
    /// \[integer\] Whether it fits this many bits, the sign among them.
    Fits(u8),
    /// \[left, right\] Signed.
    Compare(Compare),
    /// \[position, length\] Unsigned: whether the position is within the length.
    Below,
    /// \[truth\]
    Not,
    /// \[truth, if true, if false\]
    Select,
    /// \[truth\] 0 or 1.
    Widen,

    /// \[left, right\] As [`poliz_runtime::scalar::arith`].
    Float(Arith),
    /// \[left, right\] As [`poliz_runtime::scalar::least`].
    Least,
    /// \[left, right\] As [`poliz_runtime::scalar::greatest`].
    Greatest,
    /// \[double\]
    Neg,
    /// \[double\]
    Math(Function),
    /// \[left, right\] With a NaN, only `!=` holds.
    FloatCompare(Compare),
    /// \[left, right\] Whether neither is NaN.
    Ordered,
    /// \[integer\] The nearest double.
    ToDouble,
    /// \[integer\] As `ToDouble`, of one that a double holds exactly.
    Whole,
    /// \[double\] Towards zero, saturating; 0 for NaN.
    Truncate,
    /// \[double\] Whether it comes back bit for bit from `Truncate`.
    IsWhole,
    /// \[double\] Whether it is neither infinite nor NaN.
    IsFinite,
    /// \[double\] The same, from a place where fractions have been seen.
    Fractional,
    /// \[value\] The same, in another register.
    Copy,
    /// \[double or integer\] Its bits as the other.
    Bits,
    /// \[double\] A pair of it.
    Splat,

    /// \[address, holder, conditions\] It is safe once the conditions hold. For the holder, see
    /// [`Area::Elements`].
    Load(Access),
    /// \[address, holder, value\]
    Store(Access),
    /// \[word\] The address of a copy of it.
    Spill,
    /// Whether the alarm is down.
    Poll,
    /// Whether the stack has room, and the alarm is down.
    StackCheck,
    /// The address of the arguments.
    Arguments,

    /// The argument at this position.
    Argument(u32),
    /// \[tag, payload\] A value that needs no count: a scalar, or what outlives the code.
    Pack,
    /// \[tag, payload, any references that keep it alive until here\] A further reference. It is
    /// `stable` if those hold the object for as long as they live.
    Retain {
        stable: bool,
    },
    /// \[reference\]
    TagOf,
    /// \[reference\]
    PayloadOf,
    /// \[reference\] Keeps it alive up to here.
    KeepAlive,
    /// \[reference\] Says that it has turned out to hold no count.
    Forget,
    /// \[reference\] Consumes it: memory holds it from here on.
    Give,
    /// \[tag, payload\] Counts one more reference, if there is an object.
    Increment,
    /// \[tag, payload\] Counts one fewer, and frees the object with the last.
    Decrement,

    /// \[words and references\]
    Routine(Routine),
    /// \[code, subject, depth, a further word, references\] Consumes the references, which it
    /// passes in a row.
    Call(Callee),
    /// What the last call has left at this position of that row.
    Output(u32),

    /// \[truth\] Takes its exit unless that holds.
    Guard,

    /// \[the parameters of the block\]
    Jump(Block),
    /// \[truth\] To the first way if it holds. Each way has no other predecessor. It `is_erratic`
    /// if both have often been taken.
    Branch {
        ways: [Block; 2],
        is_erratic: bool,
    },
    /// \[reference\]
    Return,
    /// Takes its exit.
    Exit,
}

impl Op {
    pub fn may_exit(self) -> bool {
        matches!(self, Op::Guard | Op::Exit)
    }

    /// Whether its code is a call, which takes long and spoils registers.
    pub fn is_call(self) -> bool {
        matches!(
            self,
            Op::Call(_)
                | Op::Routine(_)
                | Op::Math(Function(Math::Call(_)))
                | Op::Float(Arith::Pow | Arith::Rem | Arith::FloorDiv)
        )
    }

    /// Whether it takes over the count of each reference among its operands.
    pub fn consumes(self) -> bool {
        matches!(self, Op::Give | Op::Routine(_) | Op::Call(_) | Op::Jump(_) | Op::Return)
    }
}
