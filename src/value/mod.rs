//! Values on their way between Rust and a program.

mod export;
mod import;

pub use export::IntoValue;
pub(crate) use export::{Datum, export, nothing};
pub use import::FromValue;
pub(crate) use import::import;

/// An integer of any size, as its decimal digits after an optional minus.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Digits(pub String);

/// 2<sup>63</sup>, the first double that is no `i64`.
const INTEGER_END: f64 = -(i64::MIN as f64);

/// The integer that a double is, if it is one.
fn whole(number: f64) -> Option<i64> {
    (number.fract() == 0.0 && (-INTEGER_END..INTEGER_END).contains(&number))
        .then_some(number as i64)
}
