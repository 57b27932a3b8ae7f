//! The positions that a subscript selects.

use super::elementwise::next;
use super::{Extent, coerce, paced};
use crate::{Element, Elements, Error, ErrorKind, Result, Shape, Truth, Value, Vm, memory};
use smallvec::{SmallVec, smallvec};
use std::borrow::Cow;
use std::ops::Range;

/// Positions along a vector or a side of a matrix. Some may be NULL, or past the end.
pub(super) struct Selection<'a> {
    positions: Positions<'a>,
    /// How many there are, NULLs included.
    pub(super) count: usize,
    /// The length that takes in all of them.
    pub(super) end: usize,
}

enum Positions<'a> {
    /// Stretches that lie within the vector.
    Runs(SmallVec<[Range<usize>; 2]>),
    /// Each is NULL, or counts from 1.
    Listed(Cow<'a, [f64]>),
    /// One logical for each element of the vector.
    Masked(&'a [Truth]),
}

/// The position from 0 of a listed subscript. That of a NULL is beyond any vector.
#[inline]
fn position(subscript: f64) -> usize {
    (subscript as i64 as usize).wrapping_sub(1)
}

fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Subscript, message)
}

impl<'a> Selection<'a> {
    /// What the one subscript of `object` selects. In a matrix, it must all lie within.
    pub(super) fn of_elements(vm: &mut Vm, object: &Value, subscript: &'a Value) -> Result<Self> {
        let Some(shape) = object.shape() else {
            return Selection::new(vm, subscript, object.length());
        };
        let selection = match (subscript.elements(), subscript.shape()) {
            (Elements::Numbers(pairs), Some(Shape { columns: 2, rows })) => {
                Selection::paired(vm, pairs.split_at(rows), object, shape)?
            }
            _ => Selection::new(vm, subscript, object.length())?,
        };
        selection.within(object, "element", object.length())
    }

    /// The rows and the columns that two subscripts select, and the shape of the whole matrix.
    pub(super) fn of_cells(
        vm: &mut Vm,
        object: &Value,
        subscripts: &[&'a Value],
    ) -> Result<(Self, Self, Shape)> {
        let (Some(shape), &[rows, columns]) = (object.shape(), subscripts) else {
            let (count, extent) = (subscripts.len(), Extent::of(object));
            return Err(invalid(format!("{extent} does not take {count} subscripts")));
        };
        let mut side = |subscript, name, length| {
            Selection::new(vm, subscript, length)?.within(object, name, length)
        };
        Ok((side(rows, "row", shape.rows)?, side(columns, "column", shape.columns)?, shape))
    }

    fn within(self, matrix: &Value, side: &str, length: usize) -> Result<Self> {
        if self.end <= length { Ok(self) } else { Err(outside(matrix, side, self.end as f64)) }
    }

    #[inline]
    fn new(vm: &mut Vm, subscript: &'a Value, length: usize) -> Result<Self> {
        match (subscript, subscript.elements()) {
            (Value::Unset, _) => Ok(Selection::run(0..length)),
            (&Value::Number(number), _) if position(number) < length => {
                Ok(Selection::run(position(number)..position(number) + 1))
            }
            (_, Elements::Logicals(mask)) => Selection::masked(vm, mask, length),
            (_, Elements::Numbers(_) | Elements::Nulls(_)) => {
                let numbers = coerce(vm, subscript)?;
                Selection::numbered(vm, numbers, length)
            }
            (_, Elements::Texts(_)) => Err(Error::types("[")
                .with_hint("RBasic does not support names: index by numbers or logicals")),
            (_, Elements::Functions(_)) => Err(Error::types("[")),
        }
    }

    fn run(run: Range<usize>) -> Self {
        Selection { count: run.len(), end: run.end, positions: Positions::Runs(smallvec![run]) }
    }

    fn numbered(vm: &Vm, mut numbers: Cow<'a, [f64]>, length: usize) -> Result<Self> {
        if let Some(start) = numbers.first().map(|&first| position(first)).filter(|&it| it < length)
            && numbers.len() <= length - start
            && numbers[0] == (start + 1) as f64
            && numbers.array_windows().all(|[one, next]| one + 1.0 == *next)
        {
            return Ok(Selection::run(start..start + numbers.len()));
        }
        let (low, high) = bounds(&numbers);
        if low < 1.0 && vm.strict {
            let message = "a subscript below 1 is an extension, which --strict refuses";
            return Err(Error::new(ErrorKind::Extension, message));
        }
        if low <= -1.0 {
            if high >= 1.0 || numbers.iter().any(Element::is_null) {
                return Err(invalid("negative subscripts mix only with zeros"));
            }
            return Selection::excluding(&numbers, length);
        }
        if low < 1.0 {
            let mut kept = memory::owned(numbers)?;
            kept.retain(|&number| number >= 1.0 || number.is_null());
            numbers = Cow::Owned(kept);
        }
        Ok(Selection {
            count: numbers.len(),
            end: high as usize,
            positions: Positions::Listed(numbers),
        })
    }

    fn excluding(negatives: &[f64], length: usize) -> Result<Self> {
        let mut holes = memory::collect(negatives.iter().map(|&number| position(-number)))?;
        holes.retain(|&hole| hole < length);
        holes.sort_unstable();
        holes.dedup();
        memory::ensure(holes.len() * size_of::<Range<usize>>())?;
        let starts = [0].into_iter().chain(holes.iter().map(|hole| hole + 1));
        let ends = holes.iter().copied().chain([length]);
        let runs = starts.zip(ends).map(|(start, end)| start..end).filter(|run| !run.is_empty());
        let positions = Positions::Runs(runs.collect());
        Ok(Selection { positions, count: length - holes.len(), end: length })
    }

    fn masked(vm: &mut Vm, mask: &'a [Truth], length: usize) -> Result<Self> {
        let chosen = |mask: &[Truth]| mask.len() - Truth::False.count_in(mask);
        if mask.len() == length {
            return Ok(Selection {
                positions: Positions::Masked(mask),
                count: chosen(mask),
                end: length,
            });
        }
        if mask.is_empty() {
            return Ok(Selection::run(0..0));
        }
        let span = length.max(mask.len());
        let count = chosen(mask) * (span / mask.len()) + chosen(&mask[..span % mask.len()]);
        let (mut numbers, mut at_mask) = (memory::with_capacity(count)?, 0);
        paced::blocks(vm, span, |block| {
            numbers.extend(block.filter_map(|at| match next(mask, &mut at_mask) {
                Truth::False => None,
                Truth::True => Some((at + 1) as f64),
                Truth::Null => Some(f64::NAN),
            }));
        })?;
        Ok(Selection { end: span, ..Selection::numbered(vm, Cow::Owned(numbers), length)? })
    }

    /// The cells whose rows and columns a matrix of two columns lists.
    fn paired(vm: &mut Vm, pairs: (&[f64], &[f64]), matrix: &Value, shape: Shape) -> Result<Self> {
        let checked = |number: f64, side, length| match position(number) {
            at if at < length || number.is_null() => Ok(number.trunc()),
            _ => Err(outside(matrix, side, number)),
        };
        let numbers = paced::try_tabulate(vm, pairs.0.len(), |at| {
            let row = checked(pairs.0[at], "row", shape.rows)?;
            Ok(row + (checked(pairs.1[at], "column", shape.columns)? - 1.0) * shape.rows as f64)
        })?;
        Selection::numbered(vm, Cow::Owned(numbers), matrix.length())
    }

    /// The positions, if they follow one another within the vector.
    pub(super) fn as_run(&self) -> Option<Range<usize>> {
        match &self.positions {
            Positions::Runs(runs) if runs.len() == 1 => Some(runs[0].clone()),
            _ => None,
        }
    }

    /// One logical for each element of the vector, if that is what selects.
    pub(super) fn as_mask(&self) -> Option<&'a [Truth]> {
        if let Positions::Masked(mask) = self.positions { Some(mask) } else { None }
    }

    /// Calls `visit` with each position from 0, which for a NULL is beyond any vector.
    #[inline]
    pub(super) fn for_each(&self, mut visit: impl FnMut(usize)) {
        match &self.positions {
            Positions::Runs(runs) => runs.iter().cloned().flatten().for_each(visit),
            Positions::Listed(numbers) => numbers.iter().for_each(|&it| visit(position(it))),
            Positions::Masked(mask) => {
                mask.iter().enumerate().for_each(|(at, truth)| match truth {
                    Truth::False => {}
                    Truth::True => visit(at),
                    Truth::Null => visit(usize::MAX),
                })
            }
        }
    }

    /// Appends the selected elements of `all` to `picked`, which has room for them.
    pub(super) fn gather<T: Element>(
        &self,
        vm: &mut Vm,
        all: &[T],
        picked: &mut Vec<T>,
    ) -> Result<()> {
        match &self.positions {
            Positions::Runs(runs) => runs.iter().try_for_each(|run| {
                let run = &all[run.clone()];
                paced::blocks(vm, run.len(), |block| picked.extend_from_slice(&run[block]))
            }),
            Positions::Listed(numbers) => paced::blocks(vm, numbers.len(), |block| {
                let element = |&number| all.get(position(number)).cloned().unwrap_or(T::NULL);
                picked.extend(numbers[block].iter().map(element));
            }),
            Positions::Masked(mask) => paced::blocks(vm, mask.len(), |block| {
                compact(&all[block.clone()], &mask[block], picked);
            }),
        }
    }
}

/// Appends the elements that `mask` selects. Each is written, and kept only if it is selected,
/// because a branch on the mask would often be mispredicted.
fn compact<T: Element>(all: &[T], mask: &[Truth], picked: &mut Vec<T>) {
    let start = picked.len();
    picked.resize(start + mask.len() - Truth::False.count_in(mask), T::NULL);
    let (slots, mut filled) = (&mut picked[start..], 0);
    for (element, &truth) in all.iter().zip(mask) {
        let Some(slot) = slots.get_mut(filled) else { break };
        *slot = if truth == Truth::Null { T::NULL } else { element.clone() };
        filled += usize::from(truth != Truth::False);
    }
}

/// The least and the greatest of the numbers that are not NULL.
fn bounds(numbers: &[f64]) -> (f64, f64) {
    const LANES: usize = 4;
    let (mut lows, mut highs) = ([f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES]);
    let mut widen = |group: &[f64]| {
        for ((low, high), &number) in lows.iter_mut().zip(&mut highs).zip(group) {
            *low = if number < *low { number } else { *low };
            *high = if number > *high { number } else { *high };
        }
    };
    let (groups, rest) = numbers.as_chunks::<LANES>();
    groups.iter().for_each(|group| widen(group));
    widen(rest);
    (lows.into_iter().fold(lows[0], f64::min), highs.into_iter().fold(highs[0], f64::max))
}

#[cold]
fn outside(matrix: &Value, side: &str, number: f64) -> Error {
    let number = super::notation::number(number, super::notation::PRINTED);
    invalid(format!("{side} {number} is outside {}", Extent::of(matrix)))
}
