//! The type lattice. A shape is a [`Val`] without its MIR values: it says how many there are, and
//! what they mean. Where control joins, the shapes join, and the values become parameters. A frame
//! state is the values, with the shapes kept aside for the deoptimiser.

use super::Builder;
use super::value::{Boxed, Holder, Kind, Short, Val};
use crate::mir::{Op, Repr, Value};
use poliz_runtime::code::{Prototype, Seen};
use poliz_runtime::{Builtin, Tag};
use std::rc::Rc;

#[derive(Clone)]
pub enum Shape {
    Unset,
    Bool,
    Int,
    Number,
    Mixed,
    Builtin(&'static Builtin),
    /// One reference. With no tag, it is the top of the lattice.
    Boxed {
        tag: Option<Tag>,
        seen: Seen,
        prototype: Option<Rc<Prototype>>,
    },
    Short {
        kind: Kind,
        length: usize,
        shape: Option<poliz_runtime::Shape>,
    },
    Range(Kind),
    Closure(Rc<Prototype>, Vec<Shape>),
}

impl PartialEq for Shape {
    fn eq(&self, other: &Shape) -> bool {
        let address = |it: &Option<Rc<Prototype>>| it.as_ref().map(Rc::as_ptr);
        match (self, other) {
            (Shape::Builtin(a), Shape::Builtin(b)) => std::ptr::eq(*a, *b),
            (
                Shape::Boxed { tag, seen, prototype },
                Shape::Boxed { tag: a, seen: b, prototype: c },
            ) => (tag, seen, address(prototype)) == (a, b, address(c)),
            (
                Shape::Short { kind, length, shape },
                Shape::Short { kind: a, length: b, shape: c },
            ) => (kind, length, shape) == (a, b, c),
            (Shape::Closure(a, these), Shape::Closure(b, those)) => {
                Rc::ptr_eq(a, b) && these == those
            }
            (Shape::Range(a), Shape::Range(b)) => a == b,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl Shape {
    /// What its values look like to feedback.
    pub fn seen(&self) -> Seen {
        match self {
            Shape::Unset => Seen::tag(Tag::Unset),
            Shape::Bool => Seen::tag(Tag::Logical),
            Shape::Int => Seen::tag(Tag::Int),
            Shape::Number => Seen::tag(Tag::Number),
            Shape::Mixed => Seen::tag(Tag::Int) | Seen::tag(Tag::Number),
            Shape::Builtin(_) => Seen::tag(Tag::Builtin),
            Shape::Boxed { tag, seen, .. } => {
                tag.map_or(*seen, |tag| (*seen - Seen::TAGS) | Seen::tag(tag))
            }
            Shape::Short { kind, length, shape } => {
                Seen::tag(kind.tags().0) | Seen::extent(*length, *shape)
            }
            Shape::Range(kind) => Seen::tag(kind.tags().0) | Seen::MEDIUM,
            Shape::Closure(..) => Seen::tag(Tag::Closure),
        }
    }

    /// The shape that it has on the heap, or in two words.
    pub fn boxed(&self) -> Shape {
        let (tag, prototype) = match self {
            Shape::Boxed { .. } => return self.clone(),
            Shape::Closure(prototype, _) => (Some(Tag::Closure), Some(prototype.clone())),
            // A range of one number is a scalar.
            Shape::Mixed | Shape::Range(_) => (None, None),
            _ => (self.seen().only(), None),
        };
        Shape::Boxed { tag, seen: self.seen(), prototype }
    }

    /// The least shape that covers both. Unless it `mixes`, an `Int` and a `Number` are boxed.
    pub fn join(&self, other: &Shape, mixes: bool) -> Shape {
        use Shape::{Int, Mixed, Number};
        match (self, other) {
            _ if self == other => self.clone(),
            (Int | Number | Mixed, Int | Number | Mixed) if mixes => Mixed,
            (Shape::Closure(one, these), Shape::Closure(other, those))
                if Rc::ptr_eq(one, other) =>
            {
                Shape::Closure(
                    one.clone(),
                    these.iter().zip(those).map(|(a, b)| a.join(b, mixes)).collect(),
                )
            }
            (
                Shape::Boxed { tag, prototype, .. },
                Shape::Boxed { tag: same, prototype: like, .. },
            ) => Shape::Boxed {
                tag: tag.filter(|_| tag == same),
                seen: self.seen() | other.seen(),
                prototype: prototype
                    .clone()
                    .filter(|it| like.as_ref().is_some_and(|like| Rc::ptr_eq(it, like))),
            },
            _ => self.boxed().join(&other.boxed(), mixes),
        }
    }

    /// The machine types of its values.
    pub fn reprs(&self) -> Vec<Repr> {
        match self {
            Shape::Unset | Shape::Builtin(_) => vec![],
            Shape::Bool => vec![Repr::Bool],
            Shape::Int => vec![Repr::Int],
            Shape::Number => vec![Repr::Double],
            Shape::Mixed => vec![Repr::Bool, Repr::Double],
            Shape::Boxed { tag, .. } => vec![Repr::Ref(*tag)],
            Shape::Short { kind, length, .. } => vec![kind.repr(); *length],
            Shape::Range(_) => vec![Repr::Int; 3],
            Shape::Closure(_, captures) => captures.iter().flat_map(Shape::reprs).collect(),
        }
    }
}

impl Kind {
    pub fn repr(self) -> Repr {
        match self {
            Kind::Number | Kind::Integer => Repr::Double,
            Kind::Logical => Repr::Bool,
            Kind::Text => Repr::Ref(Some(Tag::Text)),
            Kind::Part => Repr::Int,
        }
    }
}

impl Builder<'_> {
    pub(super) fn shape_of(&self, val: &Val) -> Shape {
        match val {
            Val::Unset => Shape::Unset,
            Val::Bool(_) => Shape::Bool,
            Val::Int(_) => Shape::Int,
            Val::Number(_) => Shape::Number,
            Val::Mixed { .. } => Shape::Mixed,
            Val::Builtin(builtin) => Shape::Builtin(builtin),
            Val::Boxed(it) => Shape::Boxed {
                tag: self.graph.known_tag(it.tag),
                seen: it.seen,
                prototype: it.prototype.clone(),
            },
            Val::Short(it) => {
                Shape::Short { kind: it.kind, length: it.elements.len(), shape: it.shape }
            }
            Val::Range { kind, .. } => Shape::Range(*kind),
            Val::Lazy(it) => Shape::Range(it.kind).boxed(),
            Val::Closure(prototype, captures) => Shape::Closure(
                prototype.clone(),
                captures.iter().map(|it| self.shape_of(it)).collect(),
            ),
        }
    }

    /// What a value is or is expected to be.
    pub(super) fn seen_of(&self, val: &Val) -> Seen {
        self.shape_of(val).seen()
    }

    /// Appends the MIR values of what a register may hold.
    pub(super) fn flatten(&mut self, val: &Val, values: &mut Vec<Value>) {
        match val {
            Val::Unset | Val::Builtin(_) => {}
            Val::Bool(it) | Val::Int(it) | Val::Number(it) => values.push(*it),
            Val::Mixed { is_int, number } => values.extend([is_int, number]),
            Val::Boxed(Boxed { holder: Holder::Reference(it), .. }) => values.push(*it),
            Val::Boxed(it) => values.push(self.graph.emit(Op::Pack, &[it.tag, it.payload])),
            Val::Short(it) => values.extend(&it.elements),
            Val::Range { first, step, length, .. } => values.extend([first, step, length]),
            Val::Closure(_, captures) => captures.iter().for_each(|it| self.flatten(it, values)),
            Val::Lazy(_) => unreachable!("a lazy vector is built before any join or side effect"),
        }
    }

    pub(super) fn unflatten(
        &mut self,
        shape: &Shape,
        values: &mut dyn Iterator<Item = Value>,
    ) -> Val {
        let mut next = || values.next().expect("a shape has as many values as it says");
        match shape {
            Shape::Unset => Val::Unset,
            Shape::Bool => Val::Bool(next()),
            Shape::Int => Val::Int(next()),
            Shape::Number => Val::Number(next()),
            Shape::Mixed => Val::Mixed { is_int: next(), number: next() },
            Shape::Builtin(builtin) => Val::Builtin(builtin),
            Shape::Boxed { seen, prototype, .. } => {
                Val::Boxed(Boxed { prototype: prototype.clone(), ..self.owned(next(), *seen) })
            }
            &Shape::Short { kind, length, shape } => Val::Short(Rc::new(Short {
                kind,
                elements: (0..length).map(|_| next()).collect(),
                shape,
            })),
            &Shape::Range(kind) => Val::Range { kind, first: next(), step: next(), length: next() },
            Shape::Closure(prototype, captures) => Val::Closure(
                prototype.clone(),
                captures.iter().map(|it| self.unflatten(it, values)).collect(),
            ),
        }
    }

    /// A value in a shape that covers its own.
    pub(super) fn widen(&mut self, val: Val, shape: &Shape) -> Val {
        match (shape, val) {
            (Shape::Mixed, Val::Int(integer)) => {
                let fits = self.graph.emit(Op::Fits(crate::mir::EXACT_BITS), &[integer]);
                self.exit_unless(fits, poliz_runtime::code::SlowCase::VARIES);
                Val::Mixed {
                    is_int: self.graph.truth(true),
                    number: self.graph.emit(Op::Whole, &[integer]),
                }
            }
            (Shape::Mixed, Val::Number(number)) => {
                Val::Mixed { is_int: self.graph.truth(false), number }
            }
            (Shape::Closure(_, shapes), Val::Closure(prototype, captures)) => Val::Closure(
                prototype,
                captures
                    .iter()
                    .zip(shapes)
                    .map(|(it, shape)| self.widen(it.clone(), shape))
                    .collect(),
            ),
            (Shape::Boxed { .. }, val) => Val::Boxed(self.boxed(val)),
            (_, val) => val,
        }
    }
}
