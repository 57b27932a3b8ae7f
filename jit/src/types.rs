//! What the compiler knows of a value, which also says how machine words hold it.

use crate::range::Range;
use cranelift::prelude::{Type as WordType, types};
use poliz_runtime::code::{Prototype, Seen};
use poliz_runtime::native::Raw;
use poliz_runtime::{Builtin, Packing, Tag};
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// The kinds that are on the heap.
pub const COUNTED: Seen =
    Seen::TAGS.difference(Seen::from_bits_retain((1 << Tag::FIRST_COUNTED as u32) - 1));
/// A [`Raw::WHOLE`], among the kinds of a value that has just crossed a call.
pub const RAW_WHOLE: Seen = Seen::from_bits_retain(1 << Raw::WHOLE);
/// A [`Raw::LENT_TUPLE`], likewise.
pub const RAW_PARCEL: Seen = Seen::from_bits_retain(1 << Raw::LENT_TUPLE);
/// A [`Raw::FAILED`], likewise.
pub const RAW_FAILED: Seen = Seen::from_bits_retain(1 << Raw::FAILED);

/// A reference that is equal only to itself.
#[derive(Clone)]
pub struct Same<P>(pub P);

impl<P: std::ops::Deref<Target: Sized>> PartialEq for Same<P> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(&*self.0, &*other.0)
    }
}

/// What keeps an object alive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    /// This reference is counted.
    Owned,
    /// It outlives the native code's run.
    Forever,
    /// This register, which owns it, until that changes.
    Register(usize),
    /// The global at this address, until that changes.
    Global(usize),
    /// Some cell, until any changes or may be freed.
    Cell,
}

/// The representation of a value. Its words are given in brackets.
#[derive(Clone, PartialEq)]
pub enum Type {
    Unset,
    Null,
    /// \[a `Truth`\]
    Logical {
        nullable: bool,
    },
    /// \[the integer\] A double that is whole, within [`Range::EXACT`], and not minus zero.
    Whole(Range),
    /// \[the integer\]
    Int(Range),
    /// \[the double\]
    Number,
    Builtin(Same<&'static Builtin>),
    /// \[each integer\]
    Tuple(Rc<[Range]>),
    /// \[the words of each capture\] A closure that has not been allocated.
    Unbuilt(Same<Rc<Prototype>>, Rc<[Type]>),
    /// \[its address, and as the kind of object says\]
    Object(Object, Hold),
    /// \[tag, payload\] Of one of these kinds.
    Any(Seen, Hold),
}

/// An object of a known kind. Its words after the address are copies of its fields.
#[derive(Clone, PartialEq)]
pub enum Object {
    /// \[elements, length, and if `shaped` rows and columns\] `Numbers` or `Logicals`.
    Vector {
        tag: Tag,
        shaped: bool,
    },
    /// \[elements, and for each dimension its extent, and if `based` its first subscript\]
    Array {
        rank: usize,
        based: bool,
        packing: Packing,
    },
    /// A closure of this function.
    Closure(Same<Rc<Prototype>>),
    Other(Tag),
}

impl Object {
    pub fn tag(&self) -> Tag {
        match *self {
            Object::Vector { tag, .. } | Object::Other(tag) => tag,
            Object::Array { .. } => Tag::Array,
            Object::Closure(_) => Tag::Closure,
        }
    }

    fn words(&self) -> usize {
        match *self {
            Object::Vector { shaped, .. } => 3 + 2 * usize::from(shaped),
            Object::Array { rank, based, .. } => 2 + rank * (1 + usize::from(based)),
            _ => 1,
        }
    }

    fn join(&self, other: &Object) -> Object {
        match (self, other) {
            _ if self == other => self.clone(),
            (&Object::Vector { tag, .. }, Object::Vector { .. }) => {
                Object::Vector { tag, shaped: true }
            }
            (
                &Object::Array { rank, packing, .. },
                &Object::Array { rank: same, packing: alike, .. },
            ) if (rank, packing) == (same, alike) => Object::Array { rank, based: true, packing },
            _ => Object::Other(self.tag()),
        }
    }
}

impl Type {
    /// A boxed value. Only what may be on the heap has a hold that matters.
    pub fn any(kinds: Seen, hold: Hold) -> Type {
        Type::Any(kinds, if kinds.intersects(COUNTED) { hold } else { Hold::Forever })
    }

    pub fn words(&self) -> SmallVec<[WordType; 6]> {
        match self {
            Type::Unset | Type::Null | Type::Builtin(_) => SmallVec::new(),
            Type::Logical { .. } => smallvec![types::I8],
            Type::Number => smallvec![types::F64],
            Type::Whole(_) | Type::Int(_) => smallvec![types::I64],
            Type::Tuple(parts) => smallvec![types::I64; parts.len()],
            Type::Unbuilt(_, captures) => captures.iter().flat_map(Type::words).collect(),
            Type::Object(object, _) => smallvec![types::I64; object.words()],
            Type::Any(..) => smallvec![types::I64; 2],
        }
    }

    /// The kinds of value that it stands for.
    pub fn seen(&self) -> Seen {
        let with =
            |tag, holds: bool, more| Seen::tag(tag) | if holds { more } else { Seen::empty() };
        match self {
            Type::Unset => Seen::tag(Tag::Unset),
            Type::Null => Seen::tag(Tag::Null),
            Type::Logical { nullable } => with(Tag::Logical, *nullable, Seen::NULL_TRUTH),
            Type::Whole(range) => Seen::tag(Tag::Number) | range.looks(),
            Type::Int(range) => Seen::tag(Tag::Int) | range.looks(),
            Type::Number => Seen::tag(Tag::Number) | Seen::INEXACT,
            Type::Builtin(_) => Seen::tag(Tag::Builtin),
            Type::Tuple(parts) => {
                let size = if parts.len() == 2 { Seen::PAIR } else { Seen::TRIPLE };
                parts.iter().fold(Seen::tag(Tag::Tuple) | size, |seen, part| seen | part.looks())
            }
            Type::Unbuilt(..) => Seen::tag(Tag::Closure),
            Type::Object(Object::Vector { tag, shaped }, _) => with(*tag, *shaped, Seen::MATRIX),
            Type::Object(Object::Array { rank, based, packing }, _) => {
                with(Tag::Array, *based, Seen::BASED) | Seen::rank(*rank) | Seen::packing(*packing)
            }
            Type::Object(object, _) => Seen::tag(object.tag()),
            Type::Any(kinds, _) => *kinds,
        }
    }

    /// The tags that it may have.
    pub fn tags(&self) -> Seen {
        self.seen() & Seen::TAGS
    }

    /// Whether it may be a container.
    pub fn may_hold_others(&self) -> bool {
        self.tags().tags().any(|tag| tag >= Tag::FIRST_CONTAINER)
    }

    /// What keeps it alive once it is boxed, if it may be on the heap.
    pub fn hold(&self) -> Option<Hold> {
        match *self {
            Type::Object(_, hold) => Some(hold),
            Type::Any(kinds, hold) => kinds.intersects(COUNTED).then_some(hold),
            Type::Tuple(_) | Type::Unbuilt(..) => Some(Hold::Owned),
            _ => None,
        }
    }

    /// Whether it, or anything in it, is held in this way.
    pub fn has_hold(&self, hold: Hold) -> bool {
        match self {
            Type::Tuple(_) => false,
            Type::Unbuilt(_, captures) => captures.iter().any(|capture| capture.has_hold(hold)),
            _ => self.hold() == Some(hold),
        }
    }

    /// The same with each hold in it replaced.
    pub fn with_holds(&self, replace: &impl Fn(Hold) -> Hold) -> Type {
        match self {
            Type::Object(object, hold) => Type::Object(object.clone(), replace(*hold)),
            Type::Any(kinds, hold) => Type::any(*kinds, replace(*hold)),
            Type::Unbuilt(prototype, captures) => Type::Unbuilt(
                prototype.clone(),
                captures.iter().map(|it| it.with_holds(replace)).collect(),
            ),
            other => other.clone(),
        }
    }

    /// The function that it is a closure of, if that is known.
    pub fn prototype(&self) -> Option<&Rc<Prototype>> {
        match self {
            Type::Unbuilt(prototype, _) | Type::Object(Object::Closure(prototype), _) => {
                Some(&prototype.0)
            }
            _ => None,
        }
    }

    /// The least type that both convert to.
    pub fn join(&self, other: &Type) -> Type {
        self.join_by(other, &|one, other, _| one.hull(other))
    }

    /// As `join`, in a way that can only be repeated a few times.
    pub fn widen(&self, other: &Type) -> Type {
        self.join_by(other, &Range::widened)
    }

    fn join_by(&self, other: &Type, ranges: &impl Fn(Range, Range, Range) -> Range) -> Type {
        let hold = match (self.hold(), other.hold()) {
            (Some(one), Some(other)) if one != other => Hold::Owned,
            (one, other) => one.or(other).unwrap_or(Hold::Forever),
        };
        match (self, other) {
            _ if self == other => self.clone(),
            (Type::Logical { .. }, Type::Logical { .. }) => Type::Logical { nullable: true },
            (Type::Whole(one), Type::Whole(other)) => {
                Type::Whole(ranges(*one, *other, Range::EXACT))
            }
            (Type::Int(one), Type::Int(other)) => Type::Int(ranges(*one, *other, Range::WORD)),
            (Type::Whole(_) | Type::Number, Type::Whole(_) | Type::Number) => Type::Number,
            (Type::Tuple(one), Type::Tuple(other)) if one.len() == other.len() => Type::Tuple(
                one.iter().zip(&**other).map(|(a, b)| ranges(*a, *b, Range::WORD)).collect(),
            ),
            (Type::Unbuilt(prototype, one), Type::Unbuilt(same, other)) if prototype == same => {
                Type::Unbuilt(
                    prototype.clone(),
                    one.iter().zip(&**other).map(|(a, b)| a.join_by(b, ranges)).collect(),
                )
            }
            _ => match (self.as_object(), other.as_object()) {
                (Some(one), Some(other)) if one.tag() == other.tag() => {
                    Type::Object(one.join(&other), hold)
                }
                _ => Type::any(self.seen() | other.seen(), hold),
            },
        }
    }

    fn as_object(&self) -> Option<Object> {
        match self {
            Type::Object(object, _) => Some(object.clone()),
            Type::Unbuilt(prototype, _) => Some(Object::Closure(prototype.clone())),
            _ => None,
        }
    }
}
