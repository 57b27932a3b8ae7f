//! `cbind` and `rbind`.

use super::toolkit::*;
use crate::library::r::language::matching::label;

pub static BUILTINS: &[Declaration] = &[
    builtin!("cbind", ["...", "deparse.level"], |vm, call| bind(vm, call, 1)),
    builtin!("rbind", ["...", "deparse.level"], |vm, call| bind(vm, call, 0)),
];

/// Joins vectors and matrices along a dimension. The frontend names each argument that is a variable.
fn bind(vm: &mut Vm, call: Call, along: usize) -> Result<Value> {
    let ((values, labels), across) = (call.rest()?, 1 - along);
    if call.first().option(Argument::count)? == Some(2) {
        return Err(call.first().unsupported());
    }
    let shape = |value: &Value| value.dim().filter(|dim| dim.len() == 2);
    let of = values.iter().map(Value::type_of).fold(Type::Null, Type::join);
    if of == Type::Null {
        return Ok(Value::Nil);
    }
    let longest = values.iter().map(Value::size).max().unwrap_or(0);
    let extent = values.iter().find_map(shape).map_or(longest, |dim| dim[across]);
    // Each part, with how many rows or columns it gives.
    let mut parts = Vec::new();
    let (mut own_names, mut other_names, mut has_names) = (Vec::new(), None, false);
    for (at, value) in values.iter().enumerate() {
        let count = match shape(value) {
            Some(dim) if dim[across] != extent => {
                let what = ["rows", "columns"][across];
                return Err(fail(format!(
                    "number of {what} of matrices must match (see arg {})",
                    at + 1
                )));
            }
            Some(dim) => dim[along],
            None if value.size() == 0 && extent > 0 => continue,
            None if !extent.is_multiple_of(value.size()) => {
                let what = ["rows", "columns"][across];
                let fault = "of result is not a multiple of vector length";
                warn(vm, &format!("number of {what} {fault} (arg {})", at + 1))?;
                1
            }
            None => 1,
        };
        let names = shape(value).map_or_else(
            || label(labels, at).map(|it| vec![Some(it.into())]),
            |_| value.dimnames(along).map(<[_]>::to_vec),
        );
        has_names |= names.is_some();
        if has_names {
            own_names.resize(parts.iter().map(|it: &(_, usize)| it.1).sum(), Some(Text::from("")));
            own_names.extend(names.unwrap_or_else(|| vec![Some("".into()); count]));
        }
        other_names = other_names.or(shape(value).and_then(|_| value.dimnames(across)));
        parts.push((value, count));
    }
    let other_names = other_names.or_else(|| {
        values.iter().filter(|it| shape(it).is_none() && it.size() == extent).find_map(Value::names)
    });
    let total: usize = parts.iter().map(|it| it.1).sum();
    let joined = with_type!(of, |T| {
        let (mut cells, mut done) = (memory::filled(T::NA, total.saturating_mul(extent))?, 0);
        for &(value, count) in parts.iter().filter(|it| it.1 > 0) {
            let items = T::of(vm, value)?;
            let (mut source, is_whole) = (items.iter().cycle(), items.len() == count * extent);
            let (runs, run, stride, start) = if along == 1 {
                (1, count * extent, 0, done * extent)
            } else {
                (extent, count, total, done)
            };
            for number in 0..runs {
                let cells = &mut cells[start + number * stride..][..run];
                match is_whole {
                    true => cells.clone_from_slice(&items[number * run..][..run]),
                    false => cells
                        .iter_mut()
                        .zip(&mut source)
                        .for_each(|(cell, item)| cell.clone_from(item)),
                }
            }
            done += count;
        }
        T::plain(cells).typed(of)
    });
    let (mut dim, mut dimnames) =
        ([extent; 2], vec![other_names.map_or(Value::Nil, |it| Value::vector(it.to_vec())); 2]);
    (dim[along], dimnames[along]) = (total, Value::vector(own_names));
    joined.into_array(&dim, dimnames)
}
