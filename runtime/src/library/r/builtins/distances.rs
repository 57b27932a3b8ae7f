//! The inner loops of `dist` and `adist`, which the prelude completes.

use super::toolkit::*;

pub static BUILTINS: &[Declaration] = &[
    builtin!(".row.distances", ["x", "method"], between_rows),
    builtin!(".edits", ["x", "y"], |vm, call| {
        let [from, to] = call.named();
        let (from, to) = (from.texts(vm)?, to.texts(vm)?);
        let mut counts = memory::with_capacity(from.len())?;
        for pair in from.iter().zip(to.iter()) {
            counts.push(if let (Some(from), Some(to)) = pair { edits(vm, from, to)? } else { NA });
        }
        Ok(Value::vector(counts))
    }),
];

/// From each row of a matrix without gaps to each later one.
fn between_rows(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, method] = call.named();
    let rows =
        x.value()?.dim().map(|dim| dim[0]).filter(|&it| it > 0).ok_or_else(|| x.invalid())?;
    let (cells, method) = (x.numbers(vm)?, method.text()?);
    let mut all = memory::filled(0.0, rows.saturating_mul(rows - 1) / 2)?;
    let mut rest = &mut all[..];
    for row in 0..rows {
        let sums = rest.split_off_mut(..rows - 1 - row).unwrap_or_default();
        for column in cells.chunks(rows) {
            vm.poll()?;
            let gaps = column[row + 1..].iter().map(|it| (it - column[row]).abs());
            let pairs = sums.iter_mut().zip(gaps);
            match method {
                "euclidean" => pairs.for_each(|(sum, gap)| *sum += gap * gap),
                "manhattan" => pairs.for_each(|(sum, gap)| *sum += gap),
                _ => pairs.for_each(|(most, gap)| *most = gap.max(*most)),
            }
        }
        if method == "euclidean" {
            sums.iter_mut().for_each(|it| *it = it.sqrt());
        }
    }
    Ok(Value::vector(all))
}

/// Levenshtein's distance, a row of its table at a time.
fn edits(vm: &mut Vm, from: &Text, to: &Text) -> Result<f64> {
    let mut row = memory::collect(0..to.characters() + 1)?;
    for letter in from.chars() {
        vm.poll()?;
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, other) in to.chars().enumerate() {
            let best = (row[at].min(row[at + 1]) + 1).min(diagonal + usize::from(letter != other));
            diagonal = std::mem::replace(&mut row[at + 1], best);
        }
    }
    Ok(row[row.len() - 1] as f64)
}
