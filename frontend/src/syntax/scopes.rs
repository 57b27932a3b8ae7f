//! Nested scopes, with look-up in constant time at any depth.

use std::collections::HashMap;

/// What names mean at one point of a program. The outermost scope is open from the start.
pub struct Scopes<'s, T> {
    /// Each name's meanings with the depths of their scopes, innermost last.
    meanings: HashMap<&'s str, Vec<(usize, T)>>,
    /// The names declared in all open scopes, in order.
    declared: Vec<&'s str>,
    /// Where each inner scope starts in `declared`.
    starts: Vec<usize>,
}

impl<T> Default for Scopes<'_, T> {
    fn default() -> Self {
        Scopes { meanings: HashMap::new(), declared: Vec::new(), starts: Vec::new() }
    }
}

impl<'s, T: Copy> Scopes<'s, T> {
    /// Opens a scope.
    pub fn enter(&mut self) {
        self.starts.push(self.declared.len());
    }

    /// Closes the innermost scope.
    pub fn leave(&mut self) {
        let start = self.starts.pop().expect("a scope is open");
        for name in self.declared.drain(start..) {
            self.meanings.get_mut(name).and_then(Vec::pop);
        }
    }

    /// Gives `name` a meaning in the innermost scope.
    pub fn declare(&mut self, name: &'s str, meaning: T) {
        self.meanings.entry(name).or_default().push((self.starts.len(), meaning));
        self.declared.push(name);
    }

    /// The meanings of `name`, innermost first.
    pub fn all(&self, name: &str) -> impl Iterator<Item = T> {
        self.meanings.get(name).into_iter().flatten().rev().map(|&(_, meaning)| meaning)
    }

    /// The innermost meaning of `name`.
    pub fn get(&self, name: &str) -> Option<T> {
        self.all(name).next()
    }

    /// The meaning that the innermost scope itself gives `name`.
    pub fn get_here(&self, name: &str) -> Option<T> {
        let &(depth, meaning) = self.meanings.get(name)?.last()?;
        (depth == self.starts.len()).then_some(meaning)
    }

    /// The names in scope, latest first.
    pub fn names(&self) -> impl Iterator<Item = &'s str> {
        self.declared.iter().rev().copied()
    }
}
