//! What RBasic has in place of what other languages do.

use crate::syntax::{Habit, REMOVE_THE_PROMPT};

pub fn instead_of(habit: Habit) -> Option<&'static str> {
    use Habit::*;
    Some(match habit {
        Prompt => REMOVE_THE_PROMPT,
        Assignment => "to assign, write '<-'",
        Update => "there is no compound assignment; write 'x <- x + 1'",
        Remainder => "the remainder is '%%'",
        Quotient => "whole division is '%/%'",
        Power => "a power is written 'x^2'",
        NotEqual => "the comparisons are ==, !=, <, <=, > and >=",
        Not => "the logical operators are &, | and !",
        Choice => "write 'if (a) b else c'",
        ElseIf => "write 'else if'",
        Block => "a body follows its head at once, in braces if it has several statements",
        For => "write 'for (i in 1:n)'",
        Repeat => "write 'while (a) { ... }', or 'repeat { ...; if (a) break }'",
        Continue => "'next' goes on to a loop's next turn",
        Definition => "write 'name <- function(x) ...'",
        Declaration => "a variable needs no declaration: 'x <- 5'",
        Import => "every built-in is there from the start, and --include reads another file",
        Print => "print(x) shows a value, and cat(sprintf(...)) a formatted text",
        Input => "scan() reads numbers, and readLines(\"stdin\") lines",
        Length => "length(x) counts elements, and nchar(s) characters",
        Nothing => "write 'NULL'",
        Break | Return | Truth => return None,
    })
}

/// The advice for a name that is not defined.
pub fn for_name(name: &str) -> Option<&'static str> {
    use Habit::*;
    if name == "return" {
        return Some("'return' is no keyword while a variable has that name");
    }
    let is_name =
        |it: &Habit| matches!(it, Power | Not | Continue | Print | Input | Length | Nothing);
    Habit::of_word(name).filter(is_name).and_then(instead_of)
}
