//! Values.
//!
//! A value is two words: a tag and a payload. Scalars lie in the payload. Everything else is on the
//! heap behind a count of references, which is the first word of every object, and is copied when
//! it is written while shared. Each number has one form: an integer that fits 64 bits is an `Int`.
//!
//! A built-in function is a value too, so this floor also has the `context` that one runs in.

mod array;
mod buffer;
mod builtin;
mod closure;
pub(crate) mod context;
pub(crate) mod deferred;
pub mod elementary;
mod environment;
mod long;
mod object;
mod release;
pub mod scalar;
mod seen;
mod shared;
pub mod summation;
mod text;
mod truth;
mod vector;
mod view;

pub use array::{Array, Bounds, Packing, Tuple};
pub use buffer::Buffer;
pub use builtin::{
    Builtin, Counted, Form, HostFunction, HostRun, Lines, Run, TypedForm, VectorForm,
};
pub use closure::{Cell, Closure, Definition};
pub use context::globals::{Global, Predefined, Writers};
pub use context::{Dialect, Limits, Vm};
pub(crate) use environment::Layout;
pub use environment::{Environment, Promise};
pub use long::Long;
pub use object::{Attributes, List, Object};
pub use scalar::Math;
pub use seen::Seen;
pub use shared::Shared;
pub use summation::sum;
pub use text::{Letters, Text};
pub use truth::Truth;
pub use vector::{Element, Elements, Shape, Vector};
pub use view::View;

use deferred::Deferred;
use std::mem::{ManuallyDrop, MaybeUninit};

macro_rules! values {
    ($($(#[$doc:meta])* $name:ident $(($payload:ty))?,)*) => {
        /// A value of any of the languages.
        #[derive(Debug)]
        #[repr(u64)]
        pub enum Value {
            $($(#[$doc])* $name $(($payload))?,)*
        }

        /// Which variant a [`Value`] is: its first word.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u64)]
        pub enum Tag {
            $($(#[$doc])* $name,)*
        }

        impl Tag {
            /// Every tag, in order.
            pub const ALL: &[Tag] = &[$(Tag::$name),*];
        }
    };
}

values! {
    /// What a variable holds before it is set. Also a missing argument, an empty subscript, and the
    /// result of a call that has none.
    Unset,
    /// The one element of mode NULL.
    Null,
    /// A logical.
    Logical(Truth),
    /// A double. In a vector language, every NaN is NULL.
    Number(f64),
    /// An integer that fits 64 bits.
    Int(i64),
    /// A built-in function.
    Builtin(&'static Builtin),
    /// R's `NULL`, which has no elements.
    Nil,
    /// A string.
    Text(Text),
    /// An integer that does not fit 64 bits.
    Long(Shared<Long>),
    /// Two or three integers.
    Tuple(Shared<Tuple>),
    /// A vector of mode NULL.
    Nulls(Vector<()>),
    /// A vector of logicals.
    Logicals(Vector<Truth>),
    /// A vector of numbers.
    Numbers(Vector<f64>),
    /// A vector of strings.
    Texts(Vector<Option<Text>>),
    /// A vector of R's integers, kept as doubles. One that is not NA is an `Int`.
    Integers(Vector<f64>),
    /// The names of the arguments before it in a call of R.
    Labels(Vector<Option<Text>>),
    /// A function of the host.
    Host(Shared<HostFunction>),
    /// A vector expression on its way to the next operation. No variable or built-in sees one.
    Deferred(Shared<Deferred>),
    /// A row or a column. No built-in sees one.
    View(Shared<View>),
    /// A vector of functions.
    Functions(Vector<Value>),
    /// An array.
    Array(Shared<Array>),
    /// A function of the program.
    Closure(Closure),
    /// What stands in the place of a variable that closures share.
    Cell(Shared<Cell>),
    /// A list of R.
    List(Shared<List>),
    /// An atomic vector of R that has attributes.
    Object(Shared<Object>),
    /// A function of R that has attributes or takes `...`, so that no call of it is a plain one.
    Wrapped(Shared<Object>),
    /// An environment of R.
    Environment(Shared<Environment>),
    /// An argument of R that may not have been evaluated yet.
    Promise(Shared<Promise>),
}

impl Tag {
    /// Values from this tag on are on the heap.
    pub const FIRST_COUNTED: Tag = Tag::Text;
    /// Values from this tag on may hold other values.
    pub const FIRST_CONTAINER: Tag = Tag::View;

    /// Whether such values are on the heap.
    #[inline]
    pub fn is_counted(self) -> bool {
        self >= Tag::FIRST_COUNTED
    }
}

impl Value {
    /// Where the payload lies.
    pub const PAYLOAD: usize = size_of::<Tag>();

    /// Which variant it is.
    #[inline]
    pub fn tag(&self) -> Tag {
        // SAFETY: both are `repr(u64)`, with the same variants in the same order.
        unsafe { *std::ptr::from_ref(self).cast() }
    }

    /// Its bits, uncounted. One wide load would stall after the two stores that wrote them.
    #[inline(always)]
    fn bits(&self) -> ManuallyDrop<Value> {
        let words = std::ptr::from_ref(self).cast::<MaybeUninit<u64>>();
        // SAFETY: a value is two words, and the copy is not dropped.
        unsafe { std::mem::transmute([words.read_volatile(), words.add(1).read_volatile()]) }
    }

    /// Leaves `Unset` in its place.
    #[inline(always)]
    #[must_use]
    pub fn take(&mut self) -> Value {
        let taken = self.bits();
        std::mem::forget(std::mem::replace(self, Value::Unset));
        ManuallyDrop::into_inner(taken)
    }

    /// Assigns, without a call unless the old value is on the heap.
    #[inline(always)]
    pub fn set(&mut self, value: Value) {
        if self.tag().is_counted() {
            self.release();
        }
        std::mem::forget(std::mem::replace(self, value));
    }

    /// Unsets it. Since this cannot unwind, what a caller holds can stay in registers.
    #[inline(never)]
    extern "C" fn release(&mut self) {
        match self.count() {
            Some(count) if count.get().cast_signed() > 1 => {
                count.update(|count| count - 1);
                std::mem::forget(std::mem::replace(self, Value::Unset));
            }
            _ => *self = Value::Unset,
        }
    }

    /// Drops it, without a call unless it is on the heap.
    #[inline(always)]
    pub(crate) fn discard(mut self) {
        self.set(Value::Unset);
        std::mem::forget(self);
    }

    /// Whether it is [`Value::Unset`].
    #[inline]
    pub fn is_unset(&self) -> bool {
        matches!(self, Value::Unset)
    }

    /// Whether it is one function.
    #[inline]
    pub fn is_function(&self) -> bool {
        matches!(self, Value::Closure(_) | Value::Builtin(_) | Value::Host(_) | Value::Wrapped(_))
    }

    #[inline]
    pub(crate) fn is_container(&self) -> bool {
        self.tag() >= Tag::FIRST_CONTAINER
    }

    /// The address of its object, or 0 if it is not on the heap.
    #[inline]
    pub fn address(&self) -> usize {
        self.count().map_or(0, |count| count.as_ptr() as usize)
    }

    /// Whether both refer to one object on the heap.
    #[inline]
    pub(crate) fn is_same_object(&self, other: &Value) -> bool {
        self.count().zip(other.count()).is_some_and(|(one, other)| std::ptr::eq(one, other))
    }

    /// The count of references to its object, whose address also tells the object from others.
    #[inline]
    pub(crate) fn count(&self) -> Option<&std::cell::Cell<usize>> {
        // SAFETY: the payload of such a value points to an object that starts with its count.
        self.tag().is_counted().then(|| unsafe {
            *std::ptr::from_ref(self).byte_add(Value::PAYLOAD).cast::<&std::cell::Cell<usize>>()
        })
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Value {
        if let Some(count) = self.count() {
            count.update(|count| count + 1);
        }
        ManuallyDrop::into_inner(self.bits())
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(holds: bool) -> Value {
        Value::Logical(holds.into())
    }
}

impl From<&str> for Value {
    #[inline]
    fn from(text: &str) -> Value {
        Value::Text(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::Text(text.into())
    }
}

const _: () = assert!(size_of::<Value>() == 16 && size_of::<crate::Result<Value>>() == 16);
