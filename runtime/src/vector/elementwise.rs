//! Recycling: how the elements of two operands pair up.

use super::paced;
use crate::{Element, Error, ErrorKind, Result, Shape, Value, Vm};

/// The length and the shape of an operand or a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Extent {
    pub(crate) length: usize,
    pub(crate) shape: Option<Shape>,
}

impl Extent {
    #[inline]
    pub(crate) fn of(value: &Value) -> Extent {
        Extent { length: value.length(), shape: value.shape() }
    }

    /// Its shape, where a plain vector is one column.
    pub(crate) fn as_column(self) -> Shape {
        self.shape.unwrap_or(Shape { rows: self.length, columns: 1 })
    }

    /// Its shape, where a plain vector is one row.
    pub(crate) fn as_row(self) -> Shape {
        self.shape.unwrap_or(Shape { rows: 1, columns: self.length })
    }

    /// The extent of an element-wise result: the longer length, or none if an operand is empty,
    /// and the shape of a matrix that is that long. Two matrices must have one shape, and a plain
    /// vector may be longer than a matrix only if that is 1 by 1.
    #[inline]
    pub(crate) fn join(self, other: Extent) -> Result<Extent> {
        let empty = self.length == 0 || other.length == 0;
        let length = if empty { 0 } else { self.length.max(other.length) };
        let matrix = match (self.shape, other.shape) {
            (None, None) => return Ok(Extent { length, shape: None }),
            (Some(_), Some(_)) if self != other => return Err(self.mismatch(other)),
            (Some(_), _) => self,
            (None, Some(_)) => other,
        };
        match matrix.length {
            own if own == length => Ok(matrix),
            own if own == 1 || empty => Ok(Extent { length, shape: None }),
            _ => Err(self.mismatch(other)),
        }
    }

    /// The error for operands that do not fit each other.
    #[cold]
    pub(crate) fn mismatch(self, other: Extent) -> Error {
        Error::new(ErrorKind::Shape, format!("{self} does not fit {other}"))
    }
}

impl std::fmt::Display for Extent {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.shape {
            Some(Shape { rows, columns }) => write!(f, "a {rows} x {columns} matrix"),
            None => write!(f, "a vector of length {}", self.length),
        }
    }
}

/// A cheap function of each pair of elements, recycling the shorter operand.
#[inline]
pub(crate) fn zip<A: Copy, B: Copy, T>(
    vm: &mut Vm,
    left: &[A],
    right: &[B],
    function: impl Fn(A, B) -> T,
) -> Result<Vec<T>> {
    match (left, right) {
        _ if left.len() == right.len() => paced::build(vm, left.len(), |results, block| {
            let pairs = left[block.clone()].iter().zip(&right[block]);
            results.extend(pairs.map(|(&a, &b)| function(a, b)));
        }),
        (_, &[b]) => paced::map(vm, left, |&a| function(a, b)),
        (&[a], _) => paced::map(vm, right, |&b| function(a, b)),
        ([], _) | (_, []) => Ok(Vec::new()),
        _ => {
            let (mut at_left, mut at_right) = (0, 0);
            paced::tabulate(vm, left.len().max(right.len()), move |_| {
                function(*next(left, &mut at_left), *next(right, &mut at_right))
            })
        }
    }
}

/// The element at `position` if `elements` go on over and over, or NULL if there are none.
#[inline]
pub(crate) fn recycled<T: Element>(elements: &[T], position: usize) -> T {
    match (elements, elements.get(position)) {
        (_, Some(element)) | ([element], _) => element.clone(),
        ([], _) => T::NULL,
        _ => elements[position % elements.len()].clone(),
    }
}

/// The element at `position`, which then moves on, and from the last element to the first.
#[inline]
pub(super) fn next<'a, T>(elements: &'a [T], position: &mut usize) -> &'a T {
    let element = &elements[*position];
    *position = if *position + 1 == elements.len() { 0 } else { *position + 1 };
    element
}
