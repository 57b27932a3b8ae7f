//! The numbered lines that BASIC's REPL stores.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// What a line typed at BASIC's prompt asks of the stored program.
#[derive(Debug, PartialEq, Eq)]
pub enum Request<'a> {
    /// Store this line under its number.
    Store(u64, &'a str),
    /// A number alone deletes its line.
    Delete(u64),
    /// Run from this line, or from the first.
    Run(Option<u64>),
    /// Print the lines that have these numbers.
    List(RangeInclusive<u64>),
    New,
}

impl Request<'_> {
    /// `None` for a statement to run at once.
    pub fn of(line: &str) -> Option<Request<'_>> {
        let line = line.trim();
        let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
        match (line[..line.len() - rest.len()].parse(), &*rest.to_ascii_uppercase()) {
            (Ok(number), "") => Some(Request::Delete(number)),
            (Ok(number), _) => Some(Request::Store(number, line)),
            (_, "RUN") => Some(Request::Run(None)),
            (_, other) if let Some(number) = other.strip_prefix("RUN") => {
                number.trim().parse().ok().map(|number| Request::Run(Some(number)))
            }
            (_, "NEW") => Some(Request::New),
            (_, other) => numbers(other.strip_prefix("LIST")?).map(Request::List),
        }
    }
}

/// The line numbers that `20`, `20-40`, `20-`, `-40` or nothing stands for.
fn numbers(text: &str) -> Option<RangeInclusive<u64>> {
    let bound = |text: &str, default| match text.trim() {
        "" => Some(default),
        digits => digits.parse().ok(),
    };
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    Some(bound(first, 0)?..=bound(last, u64::MAX)?)
}

/// The stored lines, by number.
#[derive(Default)]
pub struct Listing(BTreeMap<u64, String>);

impl Listing {
    pub fn store(&mut self, number: u64, line: &str) {
        self.0.insert(number, format!("{line}\n"));
    }

    pub fn delete(&mut self, number: u64) {
        self.0.remove(&number);
    }

    /// Which line of [`Listing::text`] has this number, from 1.
    pub fn row(&self, number: u64) -> Option<u32> {
        self.0.keys().zip(1..).find_map(|(&it, row)| (it == number).then_some(row))
    }

    pub fn text(&self) -> String {
        self.excerpt(0..=u64::MAX)
    }

    pub fn excerpt(&self, numbers: RangeInclusive<u64>) -> String {
        self.0.iter().filter(|(number, _)| numbers.contains(number)).map(|(_, it)| &**it).collect()
    }
}
