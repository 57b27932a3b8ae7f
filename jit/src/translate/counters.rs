//! Doubles that a loop carries and uses as integers. The next walk has it carry the integers.

use super::Translator;
use super::loops::Key;
use super::state::{State, Val};
use crate::emit::Word;
use crate::range::Range;
use crate::types::Type;
use poliz_runtime::code::SlowCase;

/// Where a state has a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spot {
    Register(usize),
    /// By address.
    Global(usize),
}

impl State {
    fn at(&mut self, spot: Spot) -> Option<&mut Val> {
        match spot {
            Spot::Register(index) => self.registers.get_mut(index),
            Spot::Global(address) => self.globals.get_mut(&address)?.value.as_mut(),
        }
    }
}

impl Translator<'_> {
    /// Notes where the doubles are that a header has just been given.
    pub(super) fn note_carried(&mut self, header: Key) {
        if self.doubts(SlowCase::INEXACT) {
            return;
        }
        let registers = (0..self.state.registers.len()).map(Spot::Register);
        let spots: Vec<_> =
            registers.chain(self.state.globals.keys().copied().map(Spot::Global)).collect();
        for spot in spots {
            if let Some(val) = self.state.at(spot).filter(|val| val.ty == Type::Number) {
                self.carried.insert(val.words[0], (header, spot));
            }
        }
    }

    /// Notes that one double is whole if another is.
    pub(super) fn note_shift(&mut self, from: Word, to: Word) {
        if let Some(&origin) = self.carried.get(&from) {
            self.carried.insert(to, origin);
        }
    }

    /// Notes that a double is about to be taken for an integer.
    pub(super) fn wish_whole(&mut self, double: Word) {
        if let Some(&(header, spot)) = self.carried.get(&double) {
            self.lessons.note_whole(header, spot);
        }
    }

    /// On the way to a header, goes on only if its counters are whole.
    pub(super) fn convert_counters(&mut self, header: Key) {
        for spot in self.lessons.counters(header) {
            let Some(val) = self.state.at(spot).filter(|val| val.ty == Type::Number) else {
                continue;
            };
            let double = val.words[0];
            self.wish_whole(double);
            let whole = self.exactly_whole(double, Range::EXACT, &self.doubt(SlowCase::INEXACT));
            self.state.at(spot).into_iter().for_each(|val| *val = whole.clone());
        }
    }
}
