//! A running call, and access to what its instructions name.
//!
//! The linker only makes slots that are within the frame or that the prototype keeps alive. A
//! reference that these methods give is never held while other code could assign the same variable.

use crate::calls::Values;
use crate::code::{Capture, Pc, Place, Prototype, Register, Slot, Variable};
use crate::context::Raw;
use crate::{Cell, Closure, Error, ErrorKind, Result, Shared, Value};
use poliz_ir::Access;
use std::marker::PhantomData;

/// A running call.
pub struct Frame<'a> {
    pub(super) prototype: &'a Prototype,
    closure: Option<&'a Closure>,
    registers: *mut Value,
    /// How many more calls may nest in it.
    pub depth: isize,
    /// The instruction at which it last failed.
    pub(super) failed_at: Pc,
    borrow: PhantomData<&'a mut [Value]>,
}

impl<'a> Frame<'a> {
    #[inline(always)]
    pub(crate) fn new(closure: &'a Closure, registers: &'a mut [Value], depth: isize) -> Frame<'a> {
        assert_eq!(registers.len(), closure.prototype().registers as usize);
        // SAFETY: all the registers are valid.
        unsafe { Frame::partial(closure.prototype(), Some(closure), registers.as_mut_ptr(), depth) }
    }

    /// A frame for instructions that need only some of it.
    ///
    /// # Safety
    /// The registers that they use must be valid.
    #[inline(always)]
    pub(crate) unsafe fn partial(
        prototype: &'a Prototype,
        closure: Option<&'a Closure>,
        registers: *mut Value,
        depth: isize,
    ) -> Frame<'a> {
        Frame { prototype, closure, registers, depth, failed_at: 0, borrow: PhantomData }
    }

    /// A second handle to the same call.
    #[inline(always)]
    pub(super) fn alias(&self) -> Frame<'a> {
        Frame { ..*self }
    }

    /// What was called.
    #[inline(always)]
    pub fn closure(&self) -> &'a Closure {
        self.closure.expect("an instruction that uses the closure is given it")
    }

    /// One of its registers.
    pub fn register(&mut self, register: Register) -> &mut Value {
        assert!(register < self.prototype.registers);
        self.get_mut(Slot::local(register))
    }

    #[inline(always)]
    pub(super) fn get(&self, slot: Slot) -> &Value {
        // SAFETY: see the module.
        unsafe { &*slot.address(self.registers) }
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self, slot: Slot) -> &mut Value {
        // SAFETY: see the module. No instruction writes a constant.
        unsafe { &mut *slot.address(self.registers) }
    }

    /// One slot to change, and others to read, none of which is the same.
    #[inline(always)]
    pub(super) fn split<const N: usize>(
        &mut self,
        target: Slot,
        others: [Slot; N],
    ) -> (&mut Value, [&Value; N]) {
        debug_assert!(!others.contains(&target));
        let registers = self.registers;
        // SAFETY: see the module.
        (self.get_mut(target), others.map(|slot| unsafe { &*slot.address(registers) }))
    }

    #[inline(always)]
    pub(super) fn set(&mut self, slot: Slot, value: Value) {
        self.get_mut(slot).set(value);
    }

    /// The value of an operand, which is taken from a temporary.
    #[inline(always)]
    pub(super) fn read(&mut self, slot: Slot) -> Result<Value> {
        match self.get_mut(slot) {
            value if slot.is_temporary() => Ok(value.take()),
            // The late read that it belongs to will give the name.
            Value::Unset => Err(Error::new(ErrorKind::Internal, "an operand is unset")),
            value => Ok(value.clone()),
        }
    }

    #[inline(always)]
    pub(super) fn read_all(&mut self, slots: &[Slot], values: &mut Values) -> Result<()> {
        for &slot in slots {
            values.push(self.read(slot)?);
        }
        Ok(())
    }

    /// Drops what the temporaries among `slots` hold.
    #[inline(always)]
    pub(super) fn clear(&mut self, slots: &[Slot]) {
        slots.iter().filter(|it| it.is_temporary()).for_each(|&slot| self.set(slot, Value::Unset));
    }

    #[inline(always)]
    pub(super) fn captured(&self, capture: Capture) -> &Value {
        match capture {
            Capture::Register(register) => self.get(Slot::local(register)),
            Capture::Captured(at) => &self.closure().captures()[at as usize],
        }
    }

    /// The cell that a place is in, if any.
    #[inline(always)]
    pub(super) fn cell(&self, place: Place) -> Option<&Shared<Cell>> {
        let holder = match place {
            Place::Cell(register) => self.captured(Capture::Register(register)),
            Place::CapturedCell(at) => self.captured(Capture::Captured(at)),
            _ => return None,
        };
        if let Value::Cell(cell) = holder { Some(cell) } else { None }
    }

    #[inline(always)]
    pub(super) fn at(&self, place: Place) -> &Value {
        match (place, self.cell(place)) {
            // SAFETY: see the module.
            (_, Some(cell)) => unsafe { &*cell.variable() },
            (Place::Slot(slot), _) => self.get(slot),
            (Place::Captured(at), _) => self.captured(Capture::Captured(at)),
            _ => unreachable!("a shared variable is put in its cell before any use"),
        }
    }

    #[inline(always)]
    pub(super) fn at_mut(&mut self, place: Place) -> &mut Value {
        match (place, self.cell(place)) {
            // SAFETY: see the module.
            (_, Some(cell)) => unsafe { &mut *cell.variable() },
            (Place::Slot(slot), _) => self.get_mut(slot),
            _ => unreachable!("a captured variable that is assigned is in a cell"),
        }
    }

    /// The value of the first of a variable's places that is set.
    #[inline(always)]
    pub(super) fn lookup(&self, variable: &Variable) -> Option<&Value> {
        variable.places.iter().map(|&place| self.at(place)).find(|value| !value.is_unset())
    }

    /// The place that an assignment writes.
    #[inline(always)]
    pub(super) fn assigned(&self, variable: &Variable, access: Access) -> Place {
        let places =
            &variable.places[..if access == Access::Nearest { variable.places.len() } else { 1 }];
        let set = places.iter().find(|&&place| !self.at(place).is_unset());
        *set.unwrap_or(&places[places.len() - 1])
    }

    /// Writes the exported parameters back over their arguments.
    ///
    /// # Safety
    /// `arguments` must have room for every parameter.
    #[inline(always)]
    pub(crate) unsafe fn export(&mut self, arguments: *mut Raw) {
        for at in self.prototype.exported() {
            let value = self.get_mut(Slot::local(at as Register)).take();
            // SAFETY: the caller vouches for the room.
            unsafe { arguments.add(at).write(value.into()) };
        }
    }
}
