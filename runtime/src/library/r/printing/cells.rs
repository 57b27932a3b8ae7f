//! The text of each element of a vector, and the padding that lines those up.

use crate::library::r::Session;
use crate::library::r::model::numerals::{self, Layout};
use crate::library::r::model::{Item, Str, Type};
use crate::{Result, Truth, Value, Vm, memory};
use unicode_width::UnicodeWidthStr;

/// The arguments of `print`, and the options that it follows.
#[derive(Clone)]
pub struct Style {
    pub digits: usize,
    pub scipen: i32,
    pub width: usize,
    /// The blanks between columns.
    pub gap: usize,
    /// How many elements are shown, and how many levels of a factor.
    pub most: usize,
    pub most_levels: Option<usize>,
    pub quotes: bool,
    /// Whether strings are aligned to the right.
    pub right: bool,
    /// What stands for NA, and in a table for zero.
    pub missing: Option<String>,
    pub zero: Option<String>,
}

impl Style {
    pub fn of(vm: &mut Vm) -> Style {
        let &mut Session { digits, scipen, width, most_printed: most, .. } = vm.state::<Session>();
        Style {
            digits,
            scipen,
            width,
            gap: 1,
            most,
            most_levels: None,
            quotes: true,
            right: false,
            missing: None,
            zero: None,
        }
    }

    /// The elements in one notation, not padded.
    pub fn cells(&self, value: &Value) -> Result<Vec<String>> {
        memory::ensure(value.size().saturating_mul(48))?;
        let or_missing = |is_missing: bool, text: &str| {
            self.missing.as_deref().filter(|_| is_missing).unwrap_or(text).to_owned()
        };
        let numbers = f64::own(value);
        Ok(match value.type_of() {
            Type::Logical => Truth::own(value)
                .iter()
                .map(|&it| or_missing(it == Truth::Null, numerals::truth(it)))
                .collect(),
            Type::Integer => {
                numbers.iter().map(|&it| or_missing(it.is_nan(), &numerals::integer(it))).collect()
            }
            Type::Double => {
                let layout = Layout::of(&numbers, self.digits, self.scipen);
                let mut cells: Vec<String> =
                    numbers.iter().map(|&it| layout.write(it).into()).collect();
                // The layout may be wider than any of them, as for a sign here and a long exponent there.
                cells
                    .iter_mut()
                    .take(1)
                    .filter(|_| self.missing.is_none())
                    .for_each(|it| *it = right(it, layout.width));
                cells.into_iter().map(|it| or_missing(it == "NA", &it)).collect()
            }
            Type::Character => Str::own(value)
                .iter()
                .map(|it| match it {
                    Some(text) => escaped(text, self.quotes.then_some('"')),
                    None => or_missing(true, if self.quotes { "NA" } else { "<NA>" }),
                })
                .collect(),
            _ => Value::own(value).iter().map(|it| self.outline(it)).collect::<Result<_>>()?,
        })
    }

    /// An item of a list that is an array.
    fn outline(&self, item: &Value) -> Result<String> {
        Ok(match (item.type_of(), item.size()) {
            (Type::Null, _) => "NULL".into(),
            (Type::Function, _) => "?".into(),
            (Type::Environment, _) => "<environment>".into(),
            (_, length) if item.is_factor() => format!("factor,{length}"),
            (of, 1) if of.is_atomic() => self.cells(item)?.concat(),
            (_, length) if item.has_class() => {
                format!("{},{length}", item.class().item(0).as_str().unwrap_or(""))
            }
            (of, length) => format!("{},{length}", of.class()),
        })
    }
}

/// A string with its control characters as escapes, between quotes if there are any.
pub fn escaped(text: &str, quote: Option<char>) -> String {
    let mut written: String = quote.into_iter().collect();
    for character in text.chars() {
        match "\x07\x08\t\n\x0B\x0C\r\\".find(character) {
            Some(at) => written.extend(['\\', b"abtnvfr\\"[at] as char]),
            None if Some(character) == quote => written.extend(['\\', character]),
            None if character.is_ascii_control() => {
                written += &format!("\\{:03o}", character as u32)
            }
            None if character.is_control() => written += &format!("\\u{:04x}", character as u32),
            None => written.push(character),
        }
    }
    written.extend(quote);
    written
}

/// A name above a column or before a row.
pub fn heading(name: &Str) -> String {
    name.as_ref().map_or_else(|| "<NA>".to_owned(), |it| escaped(it, None))
}

/// How many columns of a terminal it takes.
pub fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

pub fn widest<'a>(all: impl IntoIterator<Item = &'a String>) -> usize {
    all.into_iter().map(|it| width(it)).max().unwrap_or(0)
}

/// It after enough blanks to fill `columns`.
pub fn right(text: &str, columns: usize) -> String {
    " ".repeat(columns.saturating_sub(width(text))) + text
}

/// It before enough blanks to fill `columns`.
pub fn left(text: &str, columns: usize) -> String {
    text.to_owned() + &" ".repeat(columns.saturating_sub(width(text)))
}
