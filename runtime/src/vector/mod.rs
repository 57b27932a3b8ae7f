//! The operators of [`poliz_ir::Domain::Vector`] and [`poliz_ir::Indexing::Vector`], in general.
//! No operand is deferred or a view.
//!
//! The mode of a result follows from the operator alone, never from the elements. Arithmetic and
//! `:` give numbers, and comparisons and logic give logicals, so `1 + NULL` and `-NULL` are numeric
//! and `NULL == NULL` and `!NULL` are logical, though all four print as `NULL`. An element read past
//! the end has the mode of its vector. [`Extent::join`] gives the length and shape of a result.

mod assign;
mod elementwise;
mod index;
pub(crate) mod index_set;
mod mode;
pub(crate) mod notation;
mod operators;
pub(crate) mod paced;
mod range;
pub(crate) mod ranks;
mod selection;
pub(crate) mod sorting;

pub(crate) use assign::assign;
pub(crate) use elementwise::{Extent, recycled, zip};
pub(crate) use index::{index, slice};
pub(crate) use mode::{Coerce, Mode, coerce, convert, extend, numbers, truths, with_mode};
pub(crate) use operators::{
    arith, arith_in_place, compare, condition, logic, truth, unary, update,
};
pub(crate) use range::range;
