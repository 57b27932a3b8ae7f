//! What R's values are: their types, attributes, conversions and order.

mod attributes;
mod coercion;
mod identity;
pub(super) mod numerals;
pub(super) mod pattern;
mod types;

pub(super) use coercion::{Item, convert, items_as, parse_number, with_type};
pub(super) use identity::{Key, collate, identical, keys};
pub(super) use types::{MISSING, Str, Type, integers, is_na, list, named_list, record, strings};
