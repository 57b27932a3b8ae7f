//! DEFINT and its like: the type of a name that has no suffix, by its first letter.
//!
//! Microsoft's BASICs execute these statements. Here a name is resolved before the program runs, so
//! each holds from where it stands in the text. Many programs keep theirs in a subroutine at the
//! end, so a letter's first one also holds back to the program's first jump.

use super::ast::{Action, Line, Suffix};

/// A set of letters; bit 0 is A.
pub type Letters = u32;

/// The suffix that each letter implies.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Defaults([Suffix; 26]);

impl Defaults {
    pub fn of(&self, initial: u8) -> Suffix {
        self.0.get(usize::from(initial.wrapping_sub(b'A'))).copied().unwrap_or_default()
    }

    pub fn set(&mut self, letters: Letters, suffix: Suffix) {
        let chosen = self.0.iter_mut().enumerate().filter(|(at, _)| letters >> at & 1 == 1);
        chosen.for_each(|(_, slot)| *slot = suffix);
    }

    /// What holds at the start of each of `lines`, which are in running order. `self` becomes what
    /// holds after them.
    pub fn follow(&mut self, lines: &[Line<'_>]) -> Vec<Defaults> {
        let mut has_jumped = false;
        let start_of = |(index, line): (usize, &Line<'_>)| {
            let start = *self;
            declarations(line).for_each(|(letters, suffix)| self.set(letters, suffix));
            let jumps = line.actions().any(|it| matches!(it, Action::Jump(..)));
            if jumps && !std::mem::replace(&mut has_jumped, true) {
                let mut seen =
                    lines[..=index].iter().flat_map(declarations).fold(0, |a, b| a | b.0);
                for (letters, suffix) in lines[index + 1..].iter().flat_map(declarations) {
                    self.set(letters & !seen, suffix);
                    seen |= letters;
                }
            }
            start
        };
        lines.iter().enumerate().map(start_of).collect()
    }
}

fn declarations(line: &Line<'_>) -> impl Iterator<Item = (Letters, Suffix)> {
    line.statements.iter().filter_map(|statement| match statement.action {
        Action::Default(letters, suffix) => Some((letters, suffix)),
        _ => None,
    })
}
