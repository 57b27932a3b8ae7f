//! Writes marks out: for a terminal, a spreadsheet, a browser, Gradescope and continuous integration.
//!
//! Names and output come from students, so each format is written by a crate that escapes for it.

mod gradescope;
mod junit;
mod page;
mod spreadsheet;
mod terminal;

pub use gradescope::gradescope;
pub use junit::junit;
pub use page::html;
pub use spreadsheet::csv;
pub use terminal::{for_class, for_student};
