//! The routines that native code calls.
//!
//! # Safety
//! Each trusts its arguments to be what its description says. `vm` is the running machine, of which
//! the caller makes no use meanwhile.

#![expect(clippy::missing_safety_doc, reason = "the module states it for all")]

pub use crate::calls::finish_tail_calls;
pub use crate::interpreter::decline;

use super::{Frame, Raw};
use crate::calls::closure_at;
use crate::code::{Pc, Prototype};
use crate::{Builtin, Closure, Element, Tag, Text, Value, Vector, Vm, fusion};
use std::mem::ManuallyDrop;

/// What native code lays out for [`step`]. The registers follow it.
#[repr(C)]
pub struct Excerpt {
    /// The running closure, or 0 if the instruction does not use it.
    pub closure: usize,
    /// How many more calls may nest.
    pub depth: isize,
    /// Afterwards, the next instruction, [`Excerpt::FAILED`] or [`Excerpt::DECLINED`].
    pub next: u64,
}

impl Excerpt {
    /// The instruction failed, and the machine holds the error.
    pub const FAILED: u64 = u64::MAX;
    /// Nothing has been done.
    pub const DECLINED: u64 = u64::MAX - 1;
}

/// Runs one instruction that does not end the call. Only the registers that it reads or writes need
/// be valid. The temporaries among its operands are taken even if it fails.
pub unsafe extern "C" fn step(
    vm: *mut Vm,
    prototype: *const Prototype,
    pc: usize,
    excerpt: *mut Excerpt,
) {
    // SAFETY: see the module.
    unsafe { in_excerpt(vm, prototype, excerpt, |vm, frame| Some(frame.step_alone(vm, pc as Pc))) }
}

/// As [`step`], for an instruction and the rest of its run. It takes no temporaries, and may decline.
pub unsafe extern "C" fn fuse_run(
    vm: *mut Vm,
    prototype: *const Prototype,
    pc: usize,
    excerpt: *mut Excerpt,
) {
    // SAFETY: see the module.
    unsafe {
        let last = (*prototype).code[pc].target;
        in_excerpt(vm, prototype, excerpt, |vm, frame| {
            Some(frame.fuse_run(vm, pc as Pc, last)?.map(|()| last + 1))
        })
    }
}

#[inline(always)]
unsafe fn in_excerpt(
    vm: *mut Vm,
    prototype: *const Prototype,
    excerpt: *mut Excerpt,
    run: impl FnOnce(&mut Vm, &mut Frame) -> Option<crate::Result<Pc>>,
) {
    // SAFETY: see the module.
    unsafe {
        let (vm, closure) = (&mut *vm, (*excerpt).closure);
        let (running, registers) =
            ((closure != 0).then(|| closure_at(closure)), excerpt.add(1).cast());
        let mut frame =
            Frame::partial(&*prototype, running.as_deref(), registers, (*excerpt).depth);
        (*excerpt).next = match run(vm, &mut frame) {
            Some(Ok(next)) => next.into(),
            Some(Err(error)) => {
                vm.exchange.fail(error);
                Excerpt::FAILED
            }
            None => Excerpt::DECLINED,
        };
    }
}

/// Runs a service on `count` values, which it takes, where `depth` more calls may nest.
pub unsafe extern "C" fn service(
    vm: *mut Vm,
    service: &Builtin,
    values: *mut Value,
    count: usize,
    depth: isize,
) -> Raw {
    // SAFETY: see the module.
    let (vm, values) = unsafe { (&mut *vm, std::slice::from_raw_parts_mut(values, count)) };
    vm.depth = depth;
    let result = match fusion::settle_all(vm, values).and_then(|()| (service.run)(vm, values)) {
        Ok(result) => result.into(),
        Err(error) => vm.exchange.fail(error),
    };
    values.iter_mut().for_each(|value| value.set(Value::Unset));
    result
}

/// As [`service`], for a built-in whose arguments have been bound.
pub unsafe extern "C" fn builtin(
    vm: *mut Vm,
    builtin: &Builtin,
    values: *mut Value,
    count: usize,
    depth: isize,
) -> Raw {
    // SAFETY: see the module.
    unsafe {
        let result = service(vm, builtin, values, count, depth);
        ((*vm).depth, (*vm).visible) = (depth, builtin.visible);
        result
    }
}

/// -1, 0 or 1, as the first string comes before the second, equals it or comes after it.
pub extern "C" fn order_texts(left: ManuallyDrop<Text>, right: ManuallyDrop<Text>) -> i64 {
    left.cmp(&right) as i64
}

/// 0 if two strings are equal, and else 1. Most that differ do so in their first bytes.
pub extern "C" fn texts_differ(left: ManuallyDrop<Text>, right: ManuallyDrop<Text>) -> i64 {
    let (left, right) = (left.as_bytes(), right.as_bytes());
    (left.len() != right.len()
        || left.first() != right.first()
        || (left.len() > 1 && left != right))
        .into()
}

/// One string after the other, or nothing if there is no room.
pub extern "C" fn join_texts(head: ManuallyDrop<Text>, tail: ManuallyDrop<Text>) -> Option<Text> {
    head.joined(&tail, if head.len() < 4 * Text::LEAST_SPARE { 0 } else { Text::LEAST_SPARE }).ok()
}

/// As [`join_texts`], for a caller that is about to give up its count of the first.
pub extern "C" fn append_text(
    mut head: ManuallyDrop<Text>,
    tail: ManuallyDrop<Text>,
) -> Option<Text> {
    if head.as_ptr() == tail.as_ptr() {
        return join_texts(head, tail);
    }
    head.append(&tail).ok().map(|new| new.unwrap_or_else(|| Text::clone(&head)))
}

/// Adds an element to a plain vector that is not shared, and says whether it could.
pub extern "C" fn push<T: Element>(mut vector: ManuallyDrop<Vector<T>>, element: T) -> bool {
    let is_plain = vector.shape().is_none() && vector.len() > 1;
    is_plain && vector.get_mut().is_some_and(|it| it.push(element).is_ok())
}

/// The element at `position` of a vector, which is only borrowed.
pub unsafe extern "C" fn element(tag: u64, payload: u64, position: usize) -> Raw {
    // SAFETY: see the module.
    ManuallyDrop::new(unsafe { Raw { tag, payload }.into_value() }).element(position).into()
}

/// Drops a reference to an object whose count, read as signed, is not above 1.
pub unsafe extern "C" fn free(tag: u64, payload: u64) {
    // SAFETY: see the module.
    drop(unsafe { Raw { tag, payload }.into_value() });
}

/// The value that a [`Raw::LENT_TUPLE`] stands for: its payload, whose tag is `Tuple`.
pub unsafe extern "C" fn box_tuple(lent: u64) -> u64 {
    // SAFETY: see the module.
    Raw::from(unsafe { Raw { tag: Raw::LENT_TUPLE, payload: lent }.into_value() }).payload
}

/// A new closure whose captures are unset, for the caller to fill.
pub unsafe extern "C" fn new_closure(prototype: *const Prototype) -> usize {
    // SAFETY: see the module.
    let prototype = unsafe { &*prototype }.shared();
    ManuallyDrop::new(Closure::new(prototype, |_| Value::Unset)).address()
}

/// A new cell that takes a value.
pub unsafe extern "C" fn new_cell(tag: u64, payload: u64) -> u64 {
    // SAFETY: see the module.
    Raw::from(Value::Cell(crate::Cell::holding(unsafe { Raw { tag, payload }.into_value() })))
        .payload
}

/// Tells the collector that a cell has been given a container.
pub unsafe extern "C" fn track(vm: *mut Vm, cell: u64) {
    // SAFETY: see the module.
    unsafe {
        let borrowed = ManuallyDrop::new(Raw { tag: Tag::Cell as u64, payload: cell }.into_value());
        if let Value::Cell(cell) = &*borrowed {
            (*vm).collector.track(cell);
        }
    }
}

/// Closes the loops inside that of `counter`.
pub unsafe extern "C" fn uncover(vm: *mut Vm, counter: usize) {
    // SAFETY: see the module.
    unsafe { &mut (*vm).control }.uncover(counter);
}

/// Closes the loop of `counter` unless that is 0, and tries to make room for an opening at `pc`.
pub unsafe extern "C" fn prepare_opening(vm: *mut Vm, counter: usize, pc: usize) {
    // SAFETY: see the module.
    let control = unsafe { &mut (*vm).control };
    if counter != 0 {
        control.close(counter, pc as Pc);
    }
    // The caller finds no room, and leaves the error to the interpreter.
    _ = control.make_room();
}
