//! What only the `r` dialect needs between parsing and lowering: which arguments must be lazy, the
//! part of the library that is written in R, and the text of an expression.

pub mod blame;
pub mod deparse;
pub mod effects;
pub mod environments;
mod forcing;
pub mod laziness;
pub mod prelude;
pub mod refusals;
pub mod survey;
