//! What Vec has in place of what other languages do.

use crate::syntax::{Habit, REMOVE_THE_PROMPT};

pub fn instead_of(habit: Habit) -> Option<&'static str> {
    use Habit::*;
    Some(match habit {
        Prompt => REMOVE_THE_PROMPT,
        Assignment => "to assign, write '='",
        Update => "there is no compound assignment; write 'x = x + 1;'",
        Remainder => "the remainder is '%'",
        Quotient => "'/' gives the whole quotient",
        Power => "there is no power operator; multiply",
        NotEqual => "'not equal' is written '!='",
        Not => "write '!'",
        Choice => "choose with 'if (CONDITION) { ... } else { ... }'",
        ElseIf => "write 'else if'",
        Block => "a body is always in braces",
        For | Repeat => "write 'while (CONDITION) { ... }'",
        Break | Continue => "only its condition or 'return' ends a loop",
        Definition => "write 'fun name(a, b) { ... }'",
        Declaration => "declare a variable with 'var'",
        Import => "--include reads another file before the program",
        Print => "write 'print(\"x = \", x);'",
        Input => "a program has no input",
        Length => "a vector has 2 or 3 elements, and no function tells which",
        Truth => "truth is a number: 1 or 0",
        Return | Nothing => return None,
    })
}

/// The advice for a word that is not defined here.
pub fn for_word(word: &str) -> Option<&'static str> {
    Habit::of_word(word).and_then(instead_of)
}
