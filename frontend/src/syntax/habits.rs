//! What people write who are used to C, Python or Pascal.
//!
//! `x += 1` is the same slip in each of our languages, so it is recognised once, from the text at
//! an error. Each language says what it has instead.

use super::{Cursor, Token};

/// Something of another language's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    /// `> `, copied with a line of a session.
    Prompt,
    /// `:=`
    Assignment,
    /// `+=` or `++`
    Update,
    Remainder,
    Quotient,
    Power,
    /// `<>`
    NotEqual,
    Not,
    /// `a ? b : c`
    Choice,
    ElseIf,
    /// `then`, `begin`, or a colon that opens a block.
    Block,
    For,
    /// A loop that is tested at its end.
    Repeat,
    Break,
    Continue,
    Return,
    /// `def` or `lambda`
    Definition,
    /// A type or `var` before a variable.
    Declaration,
    Import,
    Print,
    Input,
    Length,
    /// `true` or `false`
    Truth,
    /// `None` or `nil`
    Nothing,
}

impl Habit {
    /// The habit that a word shows, in any letter case.
    pub fn of_word(word: &str) -> Option<Habit> {
        use Habit::*;
        Some(match &*word.to_ascii_lowercase() {
            "mod" => Remainder,
            "div" => Quotient,
            "pow" | "power" => Power,
            "not" => Not,
            "elif" | "elseif" | "elsif" => ElseIf,
            "then" | "begin" => Block,
            "for" | "foreach" => For,
            "do" | "repeat" | "until" => Repeat,
            "break" => Break,
            "continue" => Continue,
            "return" => Return,
            "def" | "lambda" | "function" | "func" | "fn" | "procedure" | "void" => Definition,
            "var" | "let" | "const" | "auto" | "int" | "integer" | "long" | "float" | "double" => {
                Declaration
            }
            "import" | "include" | "uses" | "using" => Import,
            "printf" | "println" | "puts" | "write" | "writeln" | "cout" | "echo" => Print,
            "input" | "readln" | "scanf" | "cin" => Input,
            "len" | "strlen" | "size" | "sizeof" => Length,
            "true" | "false" => Truth,
            "none" | "nil" => Nothing,
            _ => return None,
        })
    }

    /// The habit that shows where a parser has stopped.
    pub fn at<T: Token>(cursor: &Cursor<'_, T>) -> Option<Habit> {
        use Habit::*;
        let (before, rest) = cursor.halves();
        let is_sign = |c: char| "+-*<>=:^?".contains(c);
        let start = before.trim_end_matches(is_sign);
        let after = rest.trim_start_matches(is_sign);
        let signs = [&before[start.len()..], &rest[..rest.len() - after.len()]].concat();
        let starts_line =
            matches!(start.trim_end_matches([' ', '\t']).chars().last(), None | Some('\n'));
        let previous =
            if cursor.position() > 0 { cursor.slice(cursor.previous().span) } else { "" };
        let is_word = rest.starts_with(|c: char| c.is_alphanumeric());
        match &*signs {
            ">" | ">>>" if starts_line => Some(Prompt),
            ":=" | "<-" => Some(Assignment),
            "++" | "--" | "+=" | "-=" | "*=" => Some(Update),
            "**" | "^" => Some(Power),
            "<>" => Some(NotEqual),
            "?" if !starts_line => Some(Choice),
            ":" if after.lines().next().is_none_or(|it| it.trim().is_empty())
                || previous == ")" =>
            {
                Some(Block)
            }
            "<<" | ">>" => Habit::of_word(previous),
            _ if rest.starts_with("#include") => Some(Import),
            _ => {
                let infix =
                    |it: &Habit| matches!(it, Remainder | Quotient | ElseIf | Block | Repeat);
                let takes_it = is_word || rest.starts_with('{');
                let prefix = || Habit::of_word(previous).filter(|_| takes_it);
                Habit::of_word(cursor.text()).filter(infix).or_else(prefix)
            }
        }
    }
}

/// The advice for [`Habit::Prompt`], which is the same everywhere.
pub const REMOVE_THE_PROMPT: &str = "remove the prompt that was copied with this line";
