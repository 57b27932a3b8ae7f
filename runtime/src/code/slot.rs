//! Where operands and variables are.

use super::Prototype;
use crate::{Global, Value};
use poliz_ir::Name;
use smallvec::SmallVec;

/// A position in a frame.
pub type Register = u32;

/// An operand in one word: an offset in the frame or an address, with flags in its low bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(usize);

/// What a [`Slot`] stands for.
#[derive(Clone, Copy, Debug)]
pub enum Operand<'a> {
    /// A register that keeps its value. To read it while it is unset is an error.
    Local(Register),
    /// A register whose value its one reader takes.
    Temporary(Register),
    /// A global. To read it while it is unset is an error.
    Global(&'a Global),
    /// A constant.
    Constant(&'a Value),
}

impl Slot {
    const IN_FRAME: usize = 1;
    const TEMPORARY: usize = 2;
    const GLOBAL: usize = 4;
    const FLAGS: usize = 7;

    /// Stands where there is no operand. Every frame has this register.
    pub(crate) const NONE: Slot = Slot::local(0);

    pub(crate) const fn local(register: Register) -> Slot {
        Slot((register as usize * size_of::<Value>()) | Slot::IN_FRAME)
    }

    pub(crate) fn temporary(register: Register) -> Slot {
        Slot(Slot::local(register).0 | Slot::TEMPORARY)
    }

    pub(crate) fn global(global: &Global) -> Slot {
        Slot(std::ptr::from_ref(global) as usize | Slot::GLOBAL)
    }

    pub(crate) fn constant(value: &Value) -> Slot {
        Slot(std::ptr::from_ref(value) as usize)
    }

    /// The same register, read without taking its value.
    pub(crate) fn kept(self) -> Slot {
        Slot(self.0 & !Slot::TEMPORARY)
    }

    /// It as a number, which for a global tells that from all others and is not 0.
    #[inline(always)]
    pub fn word(self) -> usize {
        self.0
    }

    #[inline(always)]
    pub(crate) fn from_word(word: usize) -> Slot {
        Slot(word)
    }

    /// Whether its reader takes its value.
    #[inline(always)]
    pub fn is_temporary(self) -> bool {
        self.0 & Slot::TEMPORARY != 0
    }

    /// Its register, if it is one.
    pub fn register(self) -> Option<Register> {
        (self.0 & Slot::IN_FRAME != 0).then_some((self.0 / size_of::<Value>()) as Register)
    }

    #[inline(always)]
    pub(crate) fn address(self, frame: *mut Value) -> *mut Value {
        let base = frame as usize & (self.0 & Slot::IN_FRAME).wrapping_neg();
        (base + (self.0 & !Slot::FLAGS)) as *mut Value
    }
}

impl Prototype {
    /// What a slot of this function's code stands for.
    pub fn operand(&self, slot: Slot) -> Operand<'_> {
        let address = slot.0 & !Slot::FLAGS;
        match slot.register() {
            Some(register) if slot.is_temporary() => Operand::Temporary(register),
            Some(register) => Operand::Local(register),
            None if slot.0 & Slot::GLOBAL != 0 => {
                // SAFETY: the prototype holds every global that its slots point to.
                Operand::Global(unsafe { &*(address as *const _) })
            }
            // SAFETY: and every constant.
            None => Operand::Constant(unsafe { &*(address as *const _) }),
        }
    }
}

/// Where a variable's value lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In a register or a global.
    Slot(Slot),
    /// In the cell that a register holds.
    Cell(Register),
    /// Among the running closure's captures. It never changes.
    Captured(u32),
    /// In a cell among those captures.
    CapturedCell(u32),
}

/// A variable with its fallbacks.
#[derive(Debug)]
pub struct Variable {
    /// Its name as written.
    pub name: Name,
    /// Its own place, and then those that are read while it is unset.
    pub places: SmallVec<[Place; 2]>,
}

impl Variable {
    /// Its slot, if nothing more is needed to read it.
    pub fn slot(&self) -> Option<Slot> {
        if let [Place::Slot(slot)] = self.places[..] { Some(slot) } else { None }
    }
}
