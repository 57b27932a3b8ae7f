//! What the builder knows of a value of the program.

use super::vectors::Stream;
use crate::mir::{Value, Width};
use poliz_runtime::code::{Prototype, Seen};
use poliz_runtime::{Builtin, Tag};
use std::rc::Rc;

/// A value of the program, in the MIR values that hold it. The last four kinds are *virtual*: they
/// are on the heap only if they escape, or a guard fails.
#[derive(Clone)]
pub enum Val {
    Unset,
    /// A logical that is not NULL.
    Bool(Value),
    Int(Value),
    Number(Value),
    /// An `Int` or a `Number`. Either way the double is exact, so most arithmetic need not ask.
    Mixed {
        is_int: Value,
        number: Value,
    },
    Builtin(&'static Builtin),
    Boxed(Boxed),
    /// A vector or a tuple whose every element is an MIR value.
    Short(Rc<Short>),
    /// Whole numbers, a step apart.
    Range {
        kind: Kind,
        first: Value,
        step: Value,
        length: Value,
    },
    /// A vector of which only the way to get each element is known. It reads memory, so it is built
    /// before the next side effect or join. A variable holds one only if that is a plain run of memory.
    Lazy(Rc<Stream>),
    Closure(Rc<Prototype>, Rc<[Val]>),
}

/// A tag and a payload.
#[derive(Clone)]
pub struct Boxed {
    pub tag: Value,
    pub payload: Value,
    pub holder: Holder,
    /// What feedback suggests that it is.
    pub seen: Seen,
    /// The condition that has shown a constant tag, and the prototype, to be right.
    pub proof: Value,
    pub prototype: Option<Rc<Prototype>>,
}

/// What keeps a boxed value's object alive. A register holds only the first two.
#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    /// This reference. No two variables have the same, unless the object can never be written.
    Reference(Value),
    /// It outlives the code's run, and never changes.
    Static,
    /// The global at this address.
    Global(Value),
    /// A cell, an element or a capture, within what this reference holds, if any. It is `stable` if
    /// that place never changes.
    Memory { within: Option<Value>, stable: bool },
}

/// What the elements of a vector are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Doubles.
    Number,
    /// Doubles that R calls integers.
    Integer,
    /// Truths.
    Logical,
    /// References to strings, none NULL. No vector of them is kept in registers.
    Text,
    /// The integers of a tuple.
    Part,
}

impl Kind {
    /// How one is kept in a vector.
    pub fn width(self) -> Width {
        match self {
            Kind::Logical => Width::Byte,
            Kind::Text => Width::Word,
            _ => Width::Double,
        }
    }

    /// The tag of a vector of them, and of just one.
    pub fn tags(self) -> (Tag, Tag) {
        match self {
            Kind::Number => (Tag::Numbers, Tag::Number),
            Kind::Integer => (Tag::Integers, Tag::Int),
            Kind::Logical => (Tag::Logicals, Tag::Logical),
            Kind::Text => (Tag::Texts, Tag::Text),
            Kind::Part => (Tag::Tuple, Tag::Int),
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct Short {
    pub kind: Kind,
    pub elements: Vec<Value>,
    pub shape: Option<poliz_runtime::Shape>,
}

impl Val {
    pub fn tuple(elements: Vec<Value>) -> Val {
        Val::Short(Rc::new(Short { kind: Kind::Part, elements, shape: None }))
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Val::Bool(_) | Val::Int(_) | Val::Number(_) | Val::Mixed { .. })
    }

    pub fn prototype(&self) -> Option<&Rc<Prototype>> {
        match self {
            Val::Boxed(boxed) => boxed.prototype.as_ref(),
            Val::Closure(prototype, _) => Some(prototype),
            _ => None,
        }
    }

    /// Whether both are held by the same MIR values.
    pub fn is_same(&self, other: &Val) -> bool {
        match (self, other) {
            (Val::Unset, Val::Unset) => true,
            (Val::Bool(a), Val::Bool(b))
            | (Val::Int(a), Val::Int(b))
            | (Val::Number(a), Val::Number(b)) => a == b,
            (Val::Mixed { is_int, number }, Val::Mixed { is_int: same, number: like }) => {
                (is_int, number) == (same, like)
            }
            (Val::Builtin(a), Val::Builtin(b)) => std::ptr::eq(*a, *b),
            (Val::Boxed(a), Val::Boxed(b)) => {
                (a.tag, a.payload, a.holder, a.proof) == (b.tag, b.payload, b.holder, b.proof)
            }
            (Val::Short(a), Val::Short(b)) => a == b,
            (
                Val::Range { kind, first, step, length },
                Val::Range { kind: a, first: b, step: c, length: d },
            ) => (kind, first, step, length) == (a, b, c, d),
            (Val::Closure(a, these), Val::Closure(b, those)) => {
                Rc::ptr_eq(a, b) && these.iter().zip(those.iter()).all(|(a, b)| a.is_same(b))
            }
            _ => false,
        }
    }
}

impl Holder {
    /// That of an element of an object.
    pub fn within(object: &Boxed) -> Holder {
        Holder::Memory { within: object.holder.reference(), stable: false }
    }

    /// The reference that must live while the object is used.
    pub fn reference(self) -> Option<Value> {
        match self {
            Holder::Reference(reference) => Some(reference),
            Holder::Memory { within, .. } => within,
            _ => None,
        }
    }
}
