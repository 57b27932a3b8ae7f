//! Closures, and the cells in which they share variables.

use super::{Shared, Value, release};
use crate::memory;
use poliz_ir::{Name, Source, Span};
use std::alloc::{self, Layout};
use std::cell::{self, UnsafeCell};
use std::mem::offset_of;
use std::ptr::NonNull;
use std::sync::Arc;

/// What a closure knows of its function. The code follows it, and belongs to a higher floor.
pub struct Definition {
    /// The function's name.
    pub name: Name,
    /// The text that it is written in.
    pub source: Arc<Source>,
    pub(crate) text: Span,
    pub(crate) capture_count: usize,
    /// Gives up a closure's reference to the function.
    pub(crate) release: unsafe fn(*const Definition),
}

impl Definition {
    /// Its source text.
    pub fn text(&self) -> &str {
        self.source.slice(self.text)
    }
}

/// The start of a closure's one allocation. The captured values follow it.
#[repr(C)]
struct Header {
    count: cell::Cell<usize>,
    definition: *const Definition,
}

/// A function of the program, with what it captured.
#[repr(transparent)]
pub struct Closure(NonNull<Header>);

impl Closure {
    /// Where native code finds the address of the prototype.
    pub const PROTOTYPE: usize = offset_of!(Header, definition);
    /// Where native code finds the first captured value.
    pub const CAPTURES: usize = size_of::<Header>();

    /// A closure that holds `capture(n)` for each of the function's captures.
    ///
    /// # Safety
    /// The definition must live until the closure releases it.
    #[inline]
    pub(crate) unsafe fn of(
        definition: *const Definition,
        mut capture: impl FnMut(usize) -> Value,
    ) -> Closure {
        // SAFETY: the caller vouches for it.
        let captures = unsafe { (*definition).capture_count };
        let layout = Closure::layout(captures);
        memory::charge(layout.size());
        // SAFETY: the layout is not empty, and the header and each capture within it are written.
        unsafe {
            let Some(header) = NonNull::new(alloc::alloc(layout).cast::<Header>()) else {
                alloc::handle_alloc_error(layout)
            };
            header.write(Header { count: cell::Cell::new(1), definition });
            (0..captures).for_each(|at| header.add(1).cast::<Value>().add(at).write(capture(at)));
            Closure(header)
        }
    }

    #[inline]
    fn layout(captures: usize) -> Layout {
        // SAFETY: the alignment is a type's, and a prototype lists its captures in more bytes.
        unsafe {
            let size = Closure::CAPTURES + captures * size_of::<Value>();
            Layout::from_size_align_unchecked(size, align_of::<Value>())
        }
    }

    #[inline]
    fn header(&self) -> &Header {
        // SAFETY: the allocation lives as long as any reference to it.
        unsafe { self.0.as_ref() }
    }

    #[inline]
    pub(crate) fn definition_address(&self) -> *const Definition {
        self.header().definition
    }

    #[inline]
    fn definition(&self) -> &Definition {
        // SAFETY: it lives until the closure releases it.
        unsafe { &*self.definition_address() }
    }

    /// What it captured. A shared variable is a [`Value::Cell`].
    #[inline]
    pub fn captures(&self) -> &[Value] {
        let count = self.definition().capture_count;
        // SAFETY: `new` wrote that many values after the header.
        unsafe { std::slice::from_raw_parts(self.0.add(1).cast().as_ptr(), count) }
    }

    /// Its source text, which is how it prints.
    pub fn text(&self) -> &str {
        self.definition().text()
    }

    /// What tells it from other closures.
    #[inline]
    pub fn address(&self) -> usize {
        self.0.as_ptr() as usize
    }

    #[inline(never)]
    fn free(&mut self) {
        let layout = Closure::layout(self.captures().len());
        memory::refund(layout.size());
        // SAFETY: this is the last reference, and each thing that `new` stored is taken once.
        unsafe {
            release::all(self.captures().iter().map(|value| std::ptr::read(value)));
            (self.definition().release)(self.definition_address());
            alloc::dealloc(self.0.as_ptr().cast(), layout);
        }
    }
}

impl Clone for Closure {
    #[inline]
    fn clone(&self) -> Closure {
        self.header().count.update(|count| count + 1);
        Closure(self.0)
    }
}

impl Drop for Closure {
    #[inline]
    fn drop(&mut self) {
        match self.header().count.get() {
            1 => self.free(),
            count => self.header().count.set(count - 1),
        }
    }
}

impl std::fmt::Debug for Closure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "<closure {}>", self.definition().name)
    }
}

/// A variable that closures share. Every cycle of references passes through one.
#[repr(C)]
#[derive(Debug)]
pub struct Cell {
    value: UnsafeCell<Value>,
    /// Whether the collector has it.
    pub(crate) tracked: cell::Cell<bool>,
}

impl Cell {
    /// Where native code finds the variable.
    pub const VALUE: usize = Shared::<Cell>::CONTENTS + offset_of!(Cell, value);

    /// A cell that holds `value`.
    pub(crate) fn holding(value: Value) -> Shared<Cell> {
        Shared::new(Cell { value: UnsafeCell::new(value), tracked: cell::Cell::new(false) })
    }

    /// The variable.
    #[inline]
    pub fn variable(&self) -> *mut Value {
        self.value.get()
    }

    /// A copy of the variable's value.
    pub fn get(&self) -> Value {
        // SAFETY: nothing holds a reference to a variable while other code runs.
        unsafe { (*self.variable()).clone() }
    }

    /// Assigns the variable. The collector must be told if that is given a container.
    pub(crate) fn set(&self, value: Value) {
        // SAFETY: as in `get`.
        drop(unsafe { self.variable().replace(value) });
    }

    /// Unsets the variable, and returns its value.
    pub(crate) fn take(&self) -> Value {
        // SAFETY: as in `get`.
        unsafe { (*self.variable()).take() }
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        release::all([self.take()]);
    }
}
