//! What the text shows of a value: enough to keep strings and numbers apart, and to leave out the
//! rounding of a number that is whole already.

use super::ast::{Name, Operator, Type};
use poliz_ir::{Arith, Constant, Unary};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Known {
    /// A number without a fraction.
    Whole,
    Number,
    Text,
    /// Only the host knows its type.
    Nothing,
}

impl Known {
    pub fn of_name(name: &Name<'_>) -> Known {
        if name.is_integer() { Known::Whole } else { name.value_type().into() }
    }

    pub fn of_constant(constant: &Constant) -> Known {
        match *constant {
            Constant::Text(_) => Known::Text,
            Constant::Number(number) if number.fract() == 0.0 => Known::Whole,
            _ => Known::Number,
        }
    }

    /// The result of an operator on such operands.
    pub fn of_operator(operator: Operator, left: Known, right: Known) -> Known {
        match (operator, left, right) {
            (Operator::Arith(Arith::Add | Arith::Sub | Arith::Mul), Known::Whole, Known::Whole) => {
                Known::Whole
            }
            (Operator::Arith(_), Known::Nothing, Known::Whole) => Known::Number,
            (Operator::Arith(_), Known::Nothing, other) => other,
            (Operator::Arith(_), Known::Text, _) => Known::Text,
            (Operator::Arith(_), ..) => Known::Number,
            _ => Known::Whole,
        }
    }

    pub fn of_prefix(operator: Unary, operand: Known) -> Known {
        if operator == Unary::Not || operand == Known::Whole { Known::Whole } else { Known::Number }
    }

    pub fn value_type(self) -> Option<Type> {
        match self {
            Known::Whole | Known::Number => Some(Type::Number),
            Known::Text => Some(Type::Text),
            Known::Nothing => None,
        }
    }
}

impl From<Type> for Known {
    fn from(shown: Type) -> Known {
        if shown == Type::Text { Known::Text } else { Known::Number }
    }
}
