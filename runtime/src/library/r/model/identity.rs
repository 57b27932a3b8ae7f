//! When values are the same, and in what order strings come.

use super::{Item, Str, Type, is_na};
use crate::{Result, Text, Truth, Value, Vm, memory};
use std::cmp::Ordering;

/// What `identical` says.
pub fn identical(vm: &mut Vm, one: &Value, other: &Value) -> Result<bool> {
    vm.poll()?;
    let of = one.type_of();
    if of != other.type_of() || one.size() != other.size() {
        return Ok(false);
    }
    let has_same_data = match (one.data(), other.data()) {
        (Value::Environment(_), _) => return Ok(one.address() == other.address()),
        (Value::Builtin(one), Value::Builtin(other)) => one.name == other.name,
        (Value::Closure(one), Value::Closure(other)) => {
            let places =
                |it: &crate::Closure| it.captures().iter().map(Value::address).collect::<Vec<_>>();
            one.address() == other.address()
                || one.text() == other.text()
                    && places(one) == places(other)
                    && !places(one).contains(&0)
        }
        (Value::List(one), Value::List(other)) => {
            for (one, other) in one.items().iter().zip(other.items()) {
                if !identical(vm, one, other)? {
                    return Ok(false);
                }
            }
            true
        }
        (one, other) => match of {
            Type::Logical => Truth::own(one) == Truth::own(other),
            Type::Character => Str::own(one) == Str::own(other),
            Type::Function => one.is_same_object(other),
            _ => f64::own(one)
                .iter()
                .map(Key::of_number)
                .eq(f64::own(other).iter().map(Key::of_number)),
        },
    };
    let attributes = one.all_attributes();
    if !has_same_data || attributes.len() != other.all_attributes().len() {
        return Ok(false);
    }
    for (name, value) in &attributes {
        if !identical(vm, value, &other.attribute(name))? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// An element as `match` and `unique` tell it from others.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Missing,
    Bits(u64),
    Text(Text),
    /// The type, the elements and the attributes of an item of a list.
    Whole(u8, Vec<Key>),
}

impl Key {
    fn of_number(&number: &f64) -> Key {
        match number {
            _ if is_na(number) => Key::Missing,
            _ if number.is_nan() => Key::Bits(f64::NAN.to_bits()),
            _ => Key::Bits((number + 0.0).to_bits()),
        }
    }

    fn of_item(vm: &mut Vm, item: &Value) -> Result<Key> {
        vm.poll()?;
        let of = item.type_of();
        if of > Type::List {
            return Ok(Key::Whole(of as u8, vec![Key::Bits(item.address() as u64)]));
        }
        let mut parts = keys(vm, item, of)?;
        for (name, value) in item.all_attributes() {
            parts.extend([Key::Text(name), Key::of_item(vm, &value)?]);
        }
        Ok(Key::Whole(of as u8, parts))
    }
}

/// The key of each element, taken as of type `of`.
pub fn keys(vm: &mut Vm, value: &Value, of: Type) -> Result<Vec<Key>> {
    match of {
        Type::Character => memory::collect(
            Str::of(vm, value)?.iter().map(|it| it.clone().map_or(Key::Missing, Key::Text)),
        ),
        _ if of >= Type::List => {
            Value::of(vm, value)?.iter().map(|item| Key::of_item(vm, item)).collect()
        }
        _ => memory::collect(f64::of(vm, value)?.iter().map(Key::of_number)),
    }
}

/// The order of strings in a UTF-8 locale, which is Unicode's default: blanks and punctuation, then
/// digits, then letters. Accents only break ties, and after them case, with small letters first.
pub fn collate(one: &str, other: &str) -> Ordering {
    fn by<'a, K: Ord>(one: &'a str, other: &'a str, key: fn(char) -> K) -> Ordering {
        one.chars().map(key).cmp(other.chars().map(key))
    }
    by(one, other, primary)
        .then_with(|| by(one, other, small))
        .then_with(|| by(one, other, char::is_uppercase))
        .then_with(|| one.cmp(other))
}

fn small(letter: char) -> char {
    letter.to_lowercase().next().unwrap_or(letter)
}

fn primary(character: char) -> u32 {
    const SIGNS: &str = "\t\n\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";
    const ACCENTED: [(&str, char); 13] = [
        ("àáâãäåāăą", 'a'),
        ("çćč", 'c'),
        ("ďđ", 'd'),
        ("èéêëēėęě", 'e'),
        ("ìíîïī", 'i'),
        ("łľ", 'l'),
        ("ñńň", 'n'),
        ("òóôõöøōő", 'o'),
        ("śšş", 's'),
        ("ùúûüūůű", 'u'),
        ("ýÿ", 'y'),
        ("źżž", 'z'),
        ("ё", 'е'),
    ];
    let base = match character {
        _ if character.is_ascii_alphanumeric() => character.to_ascii_lowercase(),
        _ if character.is_ascii() => return SIGNS.find(character).map_or(0, |at| at as u32 + 1),
        _ if !character.is_alphanumeric() => return 64 + character as u32,
        _ => ACCENTED
            .iter()
            .find(|it| it.0.contains(small(character)))
            .map_or(small(character), |it| it.1),
    };
    (1 << 21) + base as u32
}
