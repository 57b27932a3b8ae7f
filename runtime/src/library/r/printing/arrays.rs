//! Printing matrices, arrays and tables.

use super::cells::{heading, left, right, widest, width};
use super::{Printer, Style, print};
use crate::library::r::model::{Item, Str, Type, strings};
use crate::library::r::refuse;
use crate::{Result, Value};

impl Printer<'_> {
    pub(super) fn array(&mut self, array: &Value, dim: &[usize]) -> Result<()> {
        let (size, outer) = (dim[0] * dim[1], &dim[2..]);
        if array.size() > self.style.most && !outer.is_empty() || outer.contains(&0) {
            return Err(refuse("printing of an empty or a very large array"));
        }
        if dim == [0, 0] {
            return self.line("<0 x 0 matrix>");
        }
        if outer.is_empty() {
            let shown = dim[0].min(self.style.most.checked_div(dim[1]).unwrap_or(usize::MAX));
            self.matrix(array, dim, 0, shown)?;
            return match dim[0] - shown {
                0 => Ok(()),
                left => self.omitted(left, if left == 1 { "row" } else { "rows" }),
            };
        }
        for layer in 0..outer.iter().product() {
            let (mut title, mut rest) = (", ".to_owned(), layer);
            for (at, extent) in outer.iter().enumerate() {
                let name = array.dimnames(at + 2).map(|names| heading(&names[rest % extent]));
                let prefix = array
                    .dimension_titles()
                    .filter(|_| name.is_some())
                    .map_or_else(String::new, |it| heading(&it[at + 2]) + " = ");
                title += &format!(
                    ", {prefix}{}",
                    name.unwrap_or_else(|| (rest % extent + 1).to_string())
                );
                rest /= extent;
            }
            self.line(&(title + "\n"))?;
            self.matrix(array, dim, layer * size, dim[0])?;
            self.line("")?;
        }
        Ok(())
    }

    /// Prints the first rows of the matrix that starts at an element of an array.
    fn matrix(&mut self, array: &Value, dim: &[usize], start: usize, shown: usize) -> Result<()> {
        let gap = " ".repeat(self.style.gap);
        let (rows, titles) =
            (dim[0], array.dimension_titles().map(|it| [heading(&it[0]), heading(&it[1])]));
        let mut labels: Vec<String> = match array.dimnames(0) {
            Some(names) => names.iter().map(heading).collect(),
            None => (1..=rows)
                .map(|row| right(&format!("[{row},]"), (rows + 1).to_string().len() + 3))
                .collect(),
        };
        let mut margin = if array.dimnames(0).is_some() {
            widest(&labels)
        } else {
            (rows + 1).to_string().len() + 3
        };
        if let Some([title, _]) = &titles {
            let indent = width(title).saturating_sub(margin).max(2);
            margin += indent;
            labels.iter_mut().for_each(|label| {
                *label = if array.dimnames(0).is_some() {
                    " ".repeat(indent) + label
                } else {
                    right(label, margin)
                }
            });
        }
        let is_left = array.type_of() == Type::List
            || array.type_of() == Type::Character && !self.style.right;
        let mut columns: Vec<Vec<String>> = Vec::new();
        for column in 0..dim[1] {
            let first = start + column * rows;
            let mut cells =
                self.style.cells(&array.pick(&(first..first + rows).collect::<Vec<_>>())?)?;
            cells.insert(
                0,
                array
                    .dimnames(1)
                    .map_or_else(|| format!("[,{}]", column + 1), |names| heading(&names[column])),
            );
            let widest = widest(&cells);
            // A column of strings that has no name has its number on the left, however they are aligned.
            if array.type_of() == Type::Character && array.dimnames(1).is_none() {
                cells[0] = left(&cells[0], widest);
            }
            columns.push(
                cells
                    .iter()
                    .map(|cell| if is_left { left(cell, widest) } else { right(cell, widest) })
                    .collect(),
            );
        }
        labels.insert(0, titles.as_ref().map_or_else(String::new, |it| it[0].clone()));
        let mut rest = &columns[..];
        loop {
            let mut end = margin;
            let fits = |column: &&Vec<String>| {
                end += width(&column[0]) + gap.len();
                end < self.style.width
            };
            let block = rest
                .split_off(..rest.iter().take_while(fits).count().max(1).min(rest.len()))
                .unwrap_or(&[]);
            if let Some([_, title]) = &titles {
                self.line(&(" ".repeat(margin) + title))?;
            }
            for (row, label) in labels.iter().enumerate().take(shown + 1) {
                self.line(
                    &block
                        .iter()
                        .fold(left(label, margin), |line, column| line + &gap + &column[row]),
                )?;
            }
            if rest.is_empty() {
                return Ok(());
            }
        }
    }

    /// All the counts of a table are in one notation, and of one width.
    pub(super) fn table(&mut self, table: &Value) -> Result<()> {
        let dim = table.dim().unwrap_or_default();
        if dim.contains(&0) {
            let extents: Vec<String> = dim.iter().map(usize::to_string).collect();
            return self.line(&format!("< table of extent {} >", extents.join(" x ")));
        }
        if table.type_of() == Type::List && dim.len() > 1 {
            return Err(refuse("printing of a table of lists"));
        }
        let is_numeric = matches!(table.type_of(), Type::Integer | Type::Double);
        let style =
            Style { quotes: false, right: self.style.right || is_numeric, ..self.style.clone() };
        let mut cells = style.cells(table)?;
        let columns = if table.type_of().is_numeric() { widest(&cells) } else { 0 };
        let counts = if table.type_of().is_numeric() {
            f64::of(self.vm, table)?
        } else {
            Default::default()
        };
        for (cell, &count) in cells.iter_mut().zip(counts.iter()) {
            *cell = match &style.zero {
                _ if count.is_nan() && matches!(cell.trim(), "NA" | "NaN") => String::new(),
                Some(zero) if count == 0.0 => zero.clone(),
                _ => right(cell, columns),
            };
        }
        let texts = cells.iter_mut().zip(Str::borrowed(table).unwrap_or(&[]));
        texts.filter(|(_, text)| text.is_none()).for_each(|(cell, _)| cell.clear());
        print(self.vm, &strings(cells).laid_out_as(table)?, style)
    }
}
