//! The routines that native code calls.
//!
//! # Safety
//! Each trusts its arguments to be what its description says. `vm` is the running machine, of which
//! the caller makes no use meanwhile.

#![expect(clippy::missing_safety_doc, reason = "the module states it for all")]

pub use super::excerpt::step;
pub use super::vectors::*;
pub use crate::calls::finish_tail_calls;
pub use crate::interpreter::decline;

use super::Raw;
use crate::code::{Pc, Prototype};
use crate::{Attributes, Builtin, Closure, Tag, Text, Tuple, Value, Vm, fusion};
use std::mem::ManuallyDrop;

/// The type of [`service`] and [`builtin`].
pub type Runner = unsafe extern "C" fn(*mut Vm, &Builtin, *mut Value, isize, usize) -> Raw;

/// Runs a service on `count` values, which it takes, where `depth` more calls may nest.
pub unsafe extern "C" fn service(
    vm: *mut Vm,
    service: &Builtin,
    values: *mut Value,
    depth: isize,
    count: usize,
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
    depth: isize,
    count: usize,
) -> Raw {
    // SAFETY: see the module.
    unsafe {
        let result = service(vm, builtin, values, depth, count);
        (*vm).depth = depth;
        if !builtin.sets_visibility {
            (*vm).visible = builtin.visible;
        }
        result
    }
}

/// -1, 0 or 1, as the first string comes before the second, equals it or comes after it.
pub extern "C" fn order_texts(left: ManuallyDrop<Text>, right: ManuallyDrop<Text>) -> i64 {
    left.cmp(&right) as i64
}

/// 0 if two strings are equal, and else 1.
pub extern "C" fn texts_differ(left: ManuallyDrop<Text>, right: ManuallyDrop<Text>) -> i64 {
    (left != right).into()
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

/// As [`append_text`], where that goes for the second.
pub extern "C" fn prepend_text(
    head: ManuallyDrop<Text>,
    mut tail: ManuallyDrop<Text>,
) -> Option<Text> {
    if head.as_ptr() == tail.as_ptr() {
        return join_texts(head, tail);
    }
    tail.prepend(&head).ok().map(|new| new.unwrap_or_else(|| Text::clone(&tail)))
}

/// Where the first element of a name is, or -1.
pub extern "C" fn name_position(attributes: &Attributes, name: ManuallyDrop<Text>) -> usize {
    attributes.position_of(&name).unwrap_or(usize::MAX)
}

/// 1 if no method stands in for `[[`, `$` or their assignments on a borrowed value, and else 0.
pub unsafe extern "C" fn indexes_plainly(vm: &mut Vm, tag: u64, payload: u64) -> u64 {
    // SAFETY: see the module.
    let value = unsafe { borrowed(tag, payload) };
    vm.dialect.is_some_and(|it| (it.indexes_plainly)(vm, &value)).into()
}

/// What a name means in a borrowed environment, or no value if that is not plain to see.
pub unsafe extern "C" fn variable(vm: &mut Vm, environment: u64, name: ManuallyDrop<Text>) -> Raw {
    // SAFETY: see the module.
    let environment = unsafe { borrowed(Tag::Environment as u64, environment) };
    vm.dialect.and_then(|it| (it.variable)(vm, &environment, &name)).map_or(Raw::UNSET, Raw::from)
}

/// Assigns a borrowed value to such a variable. Gives 0 if it could not.
pub unsafe extern "C" fn set_variable(
    vm: &mut Vm,
    environment: u64,
    name: ManuallyDrop<Text>,
    tag: u64,
    payload: u64,
) -> u64 {
    // SAFETY: see the module.
    let (environment, value) =
        unsafe { (borrowed(Tag::Environment as u64, environment), borrowed(tag, payload)) };
    vm.dialect.is_some_and(|it| (it.set_variable)(vm, &environment, &name, &value)).into()
}

/// Drops a reference to an object whose count, read as signed, is not above 1.
pub unsafe extern "C" fn free(tag: u64, payload: u64) {
    // SAFETY: see the module.
    super::spares::let_go(unsafe { Raw { tag, payload }.into_value() });
}

/// The payload of a new tuple of two integers, or three.
pub extern "C" fn new_tuple(x: i64, y: i64, z: i64, size: usize) -> u64 {
    Tuple::new(&[x, y, z][..size]).map_or(0, |tuple| Raw::from(Value::from(tuple)).payload)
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
        if let Value::Cell(cell) = &*borrowed(Tag::Cell as u64, cell) {
            (*vm).collector.track(cell);
        }
    }
}

/// Closes the loops inside that of `counter`.
pub unsafe extern "C" fn uncover(vm: *mut Vm, counter: usize) {
    // SAFETY: see the module.
    unsafe { &mut (*vm).control }.uncover(counter);
}

/// Closes the loops of the current subroutine.
pub unsafe extern "C" fn close_loops(vm: *mut Vm) {
    // SAFETY: see the module.
    unsafe { &mut (*vm).control }.close_loops();
}

/// Closes the loop of `counter`, for a new one that opens at `pc`.
pub unsafe extern "C" fn close_loop(vm: *mut Vm, counter: usize, pc: usize) {
    // SAFETY: see the module.
    unsafe { &mut (*vm).control }.close(counter, pc as Pc);
}
