//! What each instruction reads and writes.
//!
//! Memory is divided into areas that never overlap. Value numbering, hoisting and the removal of
//! dead code ask only this table, and keep no list of instructions of their own.

use super::{Access, Callee, Graph, Op, Value};

/// A part of memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Area {
    /// What never changes while it can be reached: captures, the bounds of an array.
    Fixed,
    /// As `Fixed`, of a number of elements.
    Extent,
    /// Where an object's elements are, and its shape.
    Header,
    /// How many elements it has.
    Length,
    /// Counts of references. Only a rise matters, since code only asks whether a count is 1.
    Count,
    /// Elements. Each access names its *holder*: the reference or the global that it goes through,
    /// or 0. An object is written only while its count is 1, so two holders never meet.
    Elements,
    Cell,
    /// The control stack, and other fields of the machine.
    Machine,
    /// Globals that no function assigns.
    Global,
    /// Globals that a call may change.
    SharedGlobal,
}

bitflags::bitflags! {
    /// A bit for each [`Area`] that is written, and these.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Effects: u16 {
        /// Every area.
        const WRITES = 0x3FF;
        /// It may not be moved or merged.
        const PINNED = 1 << 10;
        /// It may not be dropped, even if its result is unused.
        const REQUIRED = 1 << 11;
        /// It may free an object that memory holds.
        const FREES = 1 << 12;
    }
}

impl Effects {
    /// Stays where it is, and touches nothing that loads can see.
    pub const FIXED: Effects = Effects::PINNED.union(Effects::REQUIRED);

    pub const fn writing(area: Area) -> Effects {
        Effects::from_bits_retain(1 << area as u16).union(Effects::FIXED)
    }

    pub fn writes(self, area: Area) -> bool {
        !matches!(area, Area::Fixed | Area::Extent) && self.contains(Effects::writing(area))
    }
}

impl Graph {
    pub fn effects(&self, value: Value) -> Effects {
        let node = &self[value];
        match node.op {
            Op::Store(access) => Effects::writing(access.area),
            // A string or a closure is never asked whether it is shared by a load.
            Op::Retain { .. } if self.is_immutable(node.args[0]) => Effects::PINNED,
            Op::Retain { .. } => Effects::writing(Area::Count) - Effects::REQUIRED,
            // A constant object is counted only now.
            Op::Give if self[node.args[0]].op == Op::Pack => {
                Effects::writing(Area::Elements) | Effects::writing(Area::Count)
            }
            // The object gets another holder.
            Op::Give => Effects::writing(Area::Elements),
            Op::Decrement => Effects::FIXED | Effects::FREES,
            Op::Routine(routine) => routine.effects,
            Op::Call(Callee::Interpreter) => Effects::all(),
            Op::Call(Callee::Operation) => {
                Effects::writing(Area::Count) | Effects::writing(Area::Header) | Effects::FREES
            }
            Op::Call(_) => Effects::all() - Effects::from_bits_retain(1 << Area::Global as u16),
            Op::Poll | Op::StackCheck | Op::Param => Effects::PINNED,
            Op::Argument(_) | Op::Output(_) | Op::KeepAlive | Op::Forget => Effects::FIXED,
            Op::Increment | Op::Guard | Op::Exit | Op::Return => Effects::FIXED,
            Op::Jump(_) | Op::Branch { .. } => Effects::FIXED,
            _ => Effects::empty(),
        }
    }

    /// Whether objects of this tag are never written for being unshared.
    fn is_immutable(&self, tag: Value) -> bool {
        use poliz_runtime::Tag::{Cell, Closure, Text};
        [Text, Closure, Cell].iter().any(|&it| self.known(tag) == Some(it as i64))
    }

    /// Whether `writer` may change what a load or a store has touched.
    pub fn clobbers(&self, writer: Value, touched: Value) -> bool {
        let (Op::Load(access) | Op::Store(access)) = self[touched].op else { return false };
        match self[writer].op {
            Op::Store(written) => self.may_alias((written, writer), (access, touched)),
            _ => (self.effects(writer) | Effects::FIXED).writes(access.area),
        }
    }

    pub fn may_alias(&self, (one, a): (Access, Value), (other, b): (Access, Value)) -> bool {
        let [addresses, holders] =
            [0, 1].map(|at| [a, b].map(|it| self.resolve(self[it].args[at])));
        let overlaps = i64::from(one.offset) < i64::from(other.offset) + other.width.bytes()
            && i64::from(other.offset) < i64::from(one.offset) + one.width.bytes();
        match one.area {
            area if area != other.area => false,
            _ if addresses[0] == addresses[1] => overlaps,
            // Memory holds elements of one type for as long as it is theirs.
            Area::Elements if one.width.lane() != other.width.lane() => false,
            Area::Elements => {
                holders[0] == holders[1] || holders.iter().any(|&it| self.known(it) == Some(0))
            }
            Area::Cell => overlaps,
            Area::Machine => addresses.iter().all(|&it| self.known(it).is_none()),
            _ => addresses.iter().any(|&it| self.known(it).is_none()),
        }
    }
}
