//! The built-in functions, and what they take and give.

use super::ast::Type;

/// A built-in function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Abs,
    Asc,
    Atn,
    Chr,
    Cint,
    Clog,
    /// CSNG and CDBL, which change nothing since every number is a double.
    Convert,
    Cos,
    Date,
    /// ERR.
    ErrorCode,
    Exp,
    Fix,
    Hex,
    Instr,
    Int,
    Left,
    Len,
    Log,
    Mid,
    Oct,
    Pos,
    /// STRING$.
    Repeat,
    Right,
    Rnd,
    Sgn,
    Sin,
    Space,
    Sqr,
    Str,
    Tan,
    Time,
    Timer,
    Val,
}

/// What an argument must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parameter {
    Number,
    /// A number that counts something, and so loses its fraction.
    Count,
    Text,
    /// A string, or the code of a character.
    Character,
}

impl Function {
    /// Its parameters in each form of its call, the shortest first.
    pub fn forms(self) -> &'static [&'static [Parameter]] {
        use {Function::*, Parameter::*};
        match self {
            Date | ErrorCode | Time | Timer => &[&[]],
            Abs | Atn | Cint | Clog | Convert | Cos | Exp | Fix | Int | Log | Pos | Rnd | Sgn
            | Sin | Sqr | Str | Tan => &[&[Number]],
            Chr | Hex | Oct | Space => &[&[Count]],
            Asc | Len | Val => &[&[Text]],
            Left | Right => &[&[Text, Count]],
            Mid => &[&[Text, Count], &[Text, Count, Count]],
            Instr => &[&[Text, Text], &[Count, Text, Text]],
            Repeat => &[&[Count, Character]],
        }
    }

    /// The parameters of a call with this many arguments.
    pub fn parameters(self, count: usize) -> Option<&'static [Parameter]> {
        self.forms().iter().copied().find(|form| form.len() == count)
    }

    pub fn result(self) -> Type {
        use Function::*;
        match self {
            Chr | Date | Hex | Left | Mid | Oct | Repeat | Right | Space | Str | Time => Type::Text,
            _ => Type::Number,
        }
    }

    /// Whether its result never has a fraction.
    pub fn is_whole(self) -> bool {
        use Function::*;
        matches!(self, Asc | Cint | ErrorCode | Fix | Instr | Int | Len | Pos | Sgn)
    }
}
