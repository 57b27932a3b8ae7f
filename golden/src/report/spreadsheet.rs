//! Marks as CSV. A cell is a plain count of cases passed, since a spreadsheet takes `3/5` for a date.

use crate::marking::{Marks, Score};
use std::io;

/// Without it, Excel reads the file in the system's code page, and garbles Cyrillic.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A row for each student: name, a column for each feature, total. A student whose command is
/// missing has no marks, and the word `missing` for a total.
pub fn csv(marks: &Marks) -> io::Result<Vec<u8>> {
    let mut builder = csv::WriterBuilder::new();
    let mut file =
        builder.terminator(csv::Terminator::CRLF).from_writer(Vec::from(BYTE_ORDER_MARK));
    let mut write = |name: &str, cells: Vec<String>, total: String| {
        file.write_record([as_text(name)].into_iter().chain(cells).chain([total]))
    };
    write("name", marks.features.iter().map(|it| as_text(&it.name)).collect(), "total".into())?;
    for sheet in &marks.sheets {
        let (cells, total) = match &sheet.attempts {
            Ok(attempts) => (
                marks.features.iter().map(|it| it.score(attempts).passed.to_string()).collect(),
                Score::of(attempts).passed.to_string(),
            ),
            Err(_) => (vec![String::new(); marks.features.len()], "missing".to_owned()),
        };
        write(&sheet.student, cells, total)?;
    }
    file.into_inner().map_err(|error| error.into_error())
}

/// Puts an apostrophe before what a spreadsheet would take for a formula. Some part cells at `;` and
/// tabs too, so what follows one of those is treated alike.
fn as_text(name: &str) -> String {
    let guarded = name.split_inclusive([';', '\t', '\r', '\n']).flat_map(|part| {
        let is_formula = part.trim_start().starts_with(['=', '+', '-', '@']);
        [if is_formula { "'" } else { "" }, part]
    });
    let guarded: String = guarded.collect();
    if name.starts_with(['\t', '\r']) { format!("'{guarded}") } else { guarded }
}
