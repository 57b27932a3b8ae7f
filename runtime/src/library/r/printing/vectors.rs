//! Printing vectors and factors.

use super::cells::{heading, left, right, widest, width};
use super::{Printer, Style, print};
use crate::library::r::model::{Item, Str, Type};
use crate::{Result, Value};

impl Printer<'_> {
    pub(super) fn vector(&mut self, vector: &Value) -> Result<()> {
        let (length, most, gap) = (vector.size(), self.style.most, " ".repeat(self.style.gap));
        if length - 1.min(length) > most {
            self.vector(&vector.select(&(0..most).collect::<Vec<_>>())?)?;
            return self.omitted(length - most, "entries");
        }
        let cells = self.style.cells(vector)?;
        match vector.names() {
            names if length == 0 => self.line(&format!(
                "{}{}(0)",
                if names.is_some() { "named " } else { "" },
                vector.type_of().class()
            )),
            Some(names) => {
                vector
                    .dimension_titles()
                    .into_iter()
                    .flatten()
                    .try_for_each(|title| self.line(&heading(title)))?;
                self.under_names(&cells, names)
            }
            None => {
                let pad = if vector.type_of() == Type::Character && !self.style.right {
                    left
                } else {
                    right
                };
                let (columns, margin) = (widest(&cells), length.to_string().len() + 2);
                let per_line =
                    (self.style.width.saturating_sub(margin) / (columns + gap.len()).max(1)).max(1);
                for (number, row) in cells.chunks(per_line).enumerate() {
                    let start = right(&format!("[{}]", number * per_line + 1), margin);
                    self.line(
                        &row.iter().fold(start, |line, cell| line + &gap + &pad(cell, columns)),
                    )?;
                }
                Ok(())
            }
        }
    }

    pub(super) fn omitted(&mut self, count: usize, what: &str) -> Result<()> {
        self.line(&format!(" [ reached getOption(\"max.print\") -- omitted {count} {what} ]"))
    }

    fn under_names(&mut self, cells: &[String], names: &[Str]) -> Result<()> {
        let names: Vec<String> = names.iter().map(heading).collect();
        let columns = widest(cells.iter().chain(&names));
        let gap = " ".repeat(self.style.gap);
        let per_line = (self.style.width / (columns + gap.len()).max(1)).max(1);
        let mut rows = names.chunks(per_line).zip(cells.chunks(per_line)).flat_map(<[_; 2]>::from);
        rows.try_for_each(|row| {
            self.line(&row.iter().map(|it| right(it, columns) + &gap).collect::<String>())
        })
    }

    pub(super) fn factor(&mut self, factor: &Value) -> Result<()> {
        let is_ordered = factor.inherits("ordered");
        match factor.size() {
            0 => self.line(if is_ordered { "ordered(0)" } else { "factor(0)" })?,
            _ => {
                let mut labels = factor.labelled()?.into_owned();
                for (name, attribute) in factor.all_attributes() {
                    if !matches!(&*name, "levels" | "class" | "names" | "dim" | "dimnames") {
                        labels = labels.with(&name, attribute)?;
                    }
                }
                print(self.vm, &labels, Style { quotes: false, ..self.style.clone() })?
            }
        }
        let levels: Vec<String> =
            Str::own(&factor.attribute("levels")).iter().map(heading).collect();
        let (gap, room) =
            (if is_ordered { " < " } else { " " }, self.style.width.saturating_sub(15));
        let ends: Vec<usize> = levels
            .iter()
            .scan(0, |end, level| {
                *end += width(level) + gap.len();
                Some(*end)
            })
            .collect();
        let fitting = self.style.most_levels.or_else(|| ends.iter().position(|&end| end > room));
        match fitting.filter(|&it| levels.len() > it.max(1)) {
            _ if self.style.most_levels == Some(0) => Ok(()),
            None => self.line(&format!("Levels: {}", levels.join(gap))),
            Some(fitting) => {
                let last = &levels[levels.len() - usize::from(fitting > 1)..];
                let shown = [&levels[..fitting.max(2) - 1], &["...".to_owned()], last].concat();
                self.line(&format!("{} Levels: {}", levels.len(), shown.join(gap)))
            }
        }
    }
}
