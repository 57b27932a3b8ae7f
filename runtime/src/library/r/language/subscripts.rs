//! The positions that subscripts select: by number, exclusion, mask, name or matrix.

use crate::library::r::fail;
use crate::library::r::model::{Item, MISSING, Str, Type};
use crate::{Error, Result, Text, Truth, Value, memory};
use rustc_hash::FxHashMap;

/// Positions from 0, which may be [`MISSING`] or lie past the end.
#[derive(Default)]
pub struct Selection {
    pub positions: Vec<usize>,
    /// The names that no element has. They select the positions from the end on.
    pub new_names: Vec<Str>,
    /// How long an assignment leaves the vector, at least.
    pub least_length: usize,
}

pub fn out_of_bounds() -> Error {
    fail("subscript out of bounds")
}

impl Selection {
    /// What one subscript selects of `length` elements. An empty subscript is unset.
    pub fn of(subscript: &Value, length: usize, names: Option<&[Str]>) -> Result<Selection> {
        let positions = match subscript.type_of() {
            _ if subscript.is_unset() => memory::collect(0..length)?,
            Type::Null => Vec::new(),
            Type::Logical => {
                let mask = Truth::own(subscript);
                let end = if mask.is_empty() { 0 } else { length.max(mask.len()) };
                let marked = (0..end).zip(mask.iter().cycle()).filter(|it| *it.1 != Truth::False);
                let positions = marked
                    .map(|(at, &truth)| if truth == Truth::True { at } else { MISSING })
                    .collect();
                return Ok(Selection { positions, new_names: Vec::new(), least_length: end });
            }
            Type::Integer | Type::Double => by_number(&f64::own(subscript), length)?,
            Type::Character => {
                return Ok(by_name(&Str::own(subscript), length, names.unwrap_or(&[])));
            }
            other => return Err(fail(format!("invalid subscript type '{}'", other.name()))),
        };
        Ok(Selection { positions, ..Selection::default() })
    }

    /// What a lone subscript selects of a vector or an array, of which a matrix may name cells.
    pub fn of_elements(object: &Value, subscript: &Value) -> Result<Selection> {
        if let (Some(dim), Some(&[count, rank])) = (object.dim(), subscript.dim().as_deref())
            && rank == dim.len()
            && subscript.type_of() > Type::Logical
        {
            let cells = f64::own(subscript);
            if cells.iter().any(|&it| it <= -1.0) {
                return Err(fail("negative values are not allowed in a matrix subscript"));
            }
            if cells.iter().any(|&it| it < 1.0) {
                let is_kept =
                    |row: &usize| !cells.iter().skip(*row).step_by(count).any(|&it| it < 1.0);
                let rows: Vec<usize> = (0..count).filter(is_kept).collect();
                let kept = self::cells(&[rows.clone(), (0..rank).collect()], &[count, rank])?;
                return Selection::of_elements(
                    object,
                    &subscript.pick(&kept)?.into_array(&[rows.len(), rank], Vec::new())?,
                );
            }
            let mut positions = memory::filled(0, count)?;
            for (dimension, &extent) in dim.iter().enumerate().rev() {
                let column = subscript
                    .pick(&memory::collect(dimension * count..(dimension + 1) * count)?)?;
                let along = within(&column, extent, object.dimnames(dimension))?;
                for (position, at) in positions.iter_mut().zip(along) {
                    *position = if at == MISSING || *position == MISSING {
                        MISSING
                    } else {
                        *position * extent + at
                    };
                }
            }
            return Ok(Selection { positions, ..Selection::default() });
        }
        Selection::of(subscript, object.size(), object.names())
    }
}

fn by_number(numbers: &[f64], length: usize) -> Result<Vec<usize>> {
    if !numbers.iter().any(|&it| it <= -1.0 && it.is_finite()) {
        let mut positions = memory::with_capacity(numbers.len())?;
        let chosen = numbers.iter().filter(|it| it.abs() >= 1.0 || it.is_nan());
        positions.extend(chosen.map(|&it| if it.is_finite() { it as usize - 1 } else { MISSING }));
        return Ok(positions);
    }
    if numbers.iter().any(|&it| it >= 1.0 || it.is_nan()) {
        return Err(fail("only 0's may be mixed with negative subscripts"));
    }
    let mut is_kept = memory::filled(true, length)?;
    for &number in numbers {
        is_kept.get_mut((-number as usize).wrapping_sub(1)).into_iter().for_each(|it| *it = false);
    }
    Ok((0..length).filter(|&at| is_kept[at]).collect())
}

fn by_name(wanted: &[Str], length: usize, names: &[Str]) -> Selection {
    /// For this many names, a table is faster than a search for each.
    const MANY: usize = 8;
    let mut known: FxHashMap<&Text, usize> = FxHashMap::default();
    if wanted.len() >= MANY {
        known.extend(
            names.iter().enumerate().rev().filter_map(|(at, name)| Some((name.as_ref()?, at))),
        );
    }
    let mut selection = Selection::default();
    for name in wanted {
        let real = name.as_ref().filter(|it| !it.is_empty());
        let searched = || names.iter().position(|it| it == name);
        let found = real.and_then(|it| {
            known.get(it).copied().or_else(|| (wanted.len() < MANY).then(searched)?)
        });
        selection.positions.push(found.unwrap_or_else(|| {
            let position = length + selection.new_names.len();
            selection.new_names.push(name.clone());
            known.extend(real.map(|it| (it, position)));
            position
        }));
    }
    selection
}

/// What a subscript selects along a dimension, past whose end it may not go.
fn within(subscript: &Value, extent: usize, names: Option<&[Str]>) -> Result<Vec<usize>> {
    let Selection { positions, least_length, .. } = Selection::of(subscript, extent, names)?;
    if least_length > extent {
        return Err(fail("(subscript) logical subscript too long"));
    }
    if positions.iter().any(|&at| at >= extent && at != MISSING) {
        return Err(out_of_bounds());
    }
    Ok(positions)
}

/// What a subscript for each dimension selects along it, and the cells that they make.
pub fn of_cells(array: &Value, subscripts: &[Value]) -> Result<(Vec<Vec<usize>>, Vec<usize>)> {
    let dim = array
        .dim()
        .filter(|dim| dim.len() == subscripts.len())
        .ok_or_else(|| fail("incorrect number of dimensions"))?;
    let along =
        subscripts.iter().enumerate().map(|(at, it)| within(it, dim[at], array.dimnames(at)));
    let along = along.collect::<Result<Vec<_>>>()?;
    let cells = cells(&along, &dim)?;
    Ok((along, cells))
}

/// The positions in an array of these extents of each combination, the first varying fastest.
pub fn cells(along: &[Vec<usize>], dim: &[usize]) -> Result<Vec<usize>> {
    let (mut cells, mut stride) = (vec![0], 1);
    for (positions, extent) in along.iter().zip(dim) {
        let mut more = memory::with_capacity(cells.len().saturating_mul(positions.len()))?;
        for &at in positions {
            more.extend(cells.iter().map(|&cell| {
                if at == MISSING || cell == MISSING { MISSING } else { cell + at * stride }
            }));
        }
        (cells, stride) = (more, stride * extent);
    }
    Ok(cells)
}

/// The one element that a subscript of `[[` selects, which may lie past the end or be [`MISSING`].
/// A name that no element has selects the one after the last.
#[inline]
pub fn single(subscript: &Value, length: usize, names: Option<&[Str]>) -> Result<usize> {
    match *subscript {
        Value::Int(at @ 1..) => return Ok(at as usize - 1),
        Value::Number(at) if at >= 1.0 && at.is_finite() => return Ok(at as usize - 1),
        Value::Logical(Truth::True) => return Ok(0),
        Value::Logical(Truth::Null) => return Ok(MISSING),
        _ if subscript.size() > 1 => {
            return Err(fail("attempt to select more than one element in vectorIndex"));
        }
        _ => {}
    }
    match Selection::of(subscript, length, names)?.positions[..] {
        [only] if !subscript.is_unset() => Ok(only),
        [] => Err(fail("attempt to select less than one element in get1index")),
        _ => Err(fail("attempt to select more than one element in get1index")),
    }
}

/// The one cell of an array that the subscripts of `[[` select.
pub fn single_cell(array: &Value, subscripts: &[Value]) -> Result<usize> {
    match of_cells(array, subscripts)?.1[..] {
        [only] if only != MISSING => Ok(only),
        _ => Err(out_of_bounds()),
    }
}

/// The element that subscripts select if each is one number within bounds, or a lone one is a name
/// that a vector has. This is the usual case in a loop, and needs no [`Selection`].
#[inline]
pub fn within_bounds(object: &Value, subscripts: &[Value]) -> Option<usize> {
    let position = |subscript: &Value, extent: usize| {
        let at = match *subscript {
            Value::Int(at) => at,
            Value::Number(at) => at as i64,
            _ => return None,
        };
        Some(at.wrapping_sub(1) as usize).filter(|&at| at < extent)
    };
    match (object, subscripts) {
        (Value::List(list), [Value::Text(name)]) => list.position_of(name),
        (Value::Object(object), [Value::Text(name)]) => object.attributes.position_of(name),
        _ if object.type_of() > Type::List => None,
        (_, [only]) => position(only, object.size()),
        _ => {
            let dim = object.dim().filter(|dim| dim.len() == subscripts.len())?;
            subscripts.iter().zip(dim).try_rfold(0, |offset, (subscript, extent)| {
                Some(offset * extent + position(subscript, extent)?)
            })
        }
    }
}
