//! Matches arguments to parameters: exact names, then beginnings of names before `...`, then
//! positions. `...` takes what is left.

use crate::library::r::model::Str;
use smallvec::{SmallVec, smallvec};

pub struct Binding {
    /// For each parameter, the position of its argument.
    pub params: SmallVec<[Option<usize>; 8]>,
    /// The arguments that `...` takes.
    pub rest: SmallVec<[usize; 8]>,
    /// How many parameters there are up to the last that takes an argument by its position.
    pub reach: usize,
}

impl Binding {
    /// The names of the rest, or none if each is empty.
    pub fn rest_labels(&self, labels: &[Str]) -> Vec<Str> {
        let is_named = self.rest.iter().any(|&at| label(labels, at).is_some());
        self.rest.iter().filter(|_| is_named).map(|&at| labels[at].clone()).collect()
    }
}

/// The name of an argument, if it has one.
pub fn label(labels: &[Str], at: usize) -> Option<&str> {
    labels.get(at)?.as_deref().filter(|it| !it.is_empty())
}

/// The binding of `count` arguments, or the position of one that no parameter takes.
pub fn bind(params: &[&str], labels: &[Str], count: usize) -> Result<Binding, usize> {
    let dots = params.iter().position(|&it| it == "...");
    let leading = dots.unwrap_or(params.len());
    let mut binding =
        Binding { params: smallvec![None; params.len()], rest: SmallVec::new(), reach: 0 };
    let mut waiting: SmallVec<[usize; 8]> = SmallVec::new();
    for argument in 0..count {
        match label(labels, argument).and_then(|name| params.iter().position(|&it| it == name)) {
            Some(at) if binding.params[at].replace(argument).is_some() => return Err(argument),
            Some(_) => {}
            None => waiting.push(argument),
        }
    }
    let mut unmatched: SmallVec<[usize; 8]> = SmallVec::new();
    for argument in waiting {
        let is_meant = |at: &usize| {
            binding.params[*at].is_none()
                && label(labels, argument).is_some_and(|it| params[*at].starts_with(it))
        };
        let mut meant = (0..leading).filter(is_meant);
        match (meant.next(), meant.next()) {
            (Some(at), None) => binding.params[at] = Some(argument),
            (Some(_), Some(_)) => return Err(argument),
            _ => unmatched.push(argument),
        }
    }
    for argument in unmatched {
        let free = binding.params[..leading].iter().position(Option::is_none);
        match free.filter(|_| label(labels, argument).is_none()) {
            Some(free) => (binding.params[free], binding.reach) = (Some(argument), free + 1),
            None if dots.is_some() => binding.rest.push(argument),
            None => return Err(argument),
        }
    }
    Ok(binding)
}

/// The error for an argument that a function of the library does not have.
#[cold]
pub fn refusal(function: &str, labels: &[Str], at: usize) -> crate::Error {
    let which =
        label(labels, at).map_or_else(|| format!("number {}", at + 1), |it| format!("'{it}'"));
    crate::library::r::refuse(format!("argument {which} of '{function}'"))
}
