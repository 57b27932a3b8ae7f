//! R's environments and promises: the two of its values that change while they are shared. Both
//! keep what changes in [`Cell`]s, so the collector finds their cycles as it does a closure's.

use super::{Cell, Shared, Text, Value, release};
use crate::memory;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

/// Variables by name. Those of a call are the cells that its code uses.
#[derive(Debug)]
pub struct Environment {
    /// Each with a number that tells its age.
    variables: RefCell<FxHashMap<Text, (Shared<Cell>, u64)>>,
    inserted: std::cell::Cell<u64>,
    /// Where a search goes on: an environment, or `Nil`.
    pub(crate) parent: Value,
    /// An empty list that carries the attributes.
    pub(crate) attributes: Shared<Cell>,
    pub(crate) layout: Layout,
    /// Whether it takes no new variables.
    pub(crate) is_locked: std::cell::Cell<bool>,
    /// The variables that may not change.
    pub(crate) constants: RefCell<FxHashSet<Text>>,
}

/// How GNU R would keep an environment's variables, which decides the order that they are listed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// It stands for the globals, and so has no variables of its own.
    Globals,
    /// A list.
    Frame,
    /// A hash table that starts with so many chains.
    Table(usize),
}

impl Environment {
    const ENTRY: usize = 2 * size_of::<(Text, Shared<Cell>, u64)>();

    pub(crate) fn new(parent: Value, layout: Layout) -> Shared<Environment> {
        let (attributes, (variables, inserted)) = (Cell::holding(Value::Nil), Default::default());
        let (is_locked, constants) = Default::default();
        Shared::new(Environment {
            variables,
            inserted,
            parent,
            attributes,
            layout,
            is_locked,
            constants,
        })
    }

    #[inline]
    pub(crate) fn is_constant(&self, name: &str) -> bool {
        let constants = self.constants.borrow();
        !constants.is_empty() && constants.contains(name)
    }

    pub(crate) fn is_global(&self) -> bool {
        self.layout == Layout::Globals
    }

    pub(crate) fn cell(&self, name: &str) -> Option<Shared<Cell>> {
        self.variables.borrow().get(name).map(|it| it.0.clone())
    }

    /// Adds a variable that it does not have.
    pub(crate) fn insert(&self, name: Text, cell: Shared<Cell>) {
        memory::charge(Environment::ENTRY);
        self.variables
            .borrow_mut()
            .insert(name, (cell, self.inserted.replace(self.inserted.get() + 1)));
    }

    /// Unsets a variable, and forgets it unless code uses its cell.
    pub(crate) fn remove(&self, name: &str) {
        let Some(cell) = self.cell(name) else { return };
        drop(cell.take());
        if self.layout != Layout::Frame
            || Shared::count(&cell) == 2 + usize::from(cell.tracked.get())
        {
            memory::refund(Environment::ENTRY);
            self.variables.borrow_mut().remove(name);
        }
    }

    /// How many variables are set.
    pub(crate) fn count(&self) -> usize {
        let variables = self.variables.borrow();
        match self.layout {
            Layout::Frame => variables.values().filter(|it| !it.0.get().is_unset()).count(),
            _ => variables.len(),
        }
    }

    /// The names of the variables that are set, from the oldest.
    pub(crate) fn names(&self) -> Vec<Text> {
        let variables = self.variables.borrow();
        let mut set: Vec<_> = variables.iter().filter(|(_, it)| !it.0.get().is_unset()).collect();
        set.sort_unstable_by_key(|(_, it)| it.1);
        set.into_iter().map(|it| it.0.clone()).collect()
    }

    /// All that it holds.
    pub(super) fn values(&self) -> Vec<Value> {
        let variables = self.variables.borrow();
        let cells =
            variables.values().map(|it| &it.0).chain([&self.attributes]).cloned().map(Value::Cell);
        cells.chain([self.parent.clone()]).collect()
    }
}

impl Drop for Environment {
    fn drop(&mut self) {
        let variables = self.variables.take();
        memory::refund(variables.len() * Environment::ENTRY);
        release::all(
            variables.into_values().map(|it| Value::Cell(it.0)).chain([self.parent.take()]),
        );
    }
}

/// An argument that is evaluated when it is first used.
#[derive(Debug)]
pub struct Promise {
    /// A closure that gives its value, or once it is forced that value.
    pub(crate) state: Shared<Cell>,
    pub(crate) is_forced: std::cell::Cell<bool>,
}

impl Promise {
    /// Where native code finds the cell.
    pub const STATE: usize = Shared::<Promise>::CONTENTS + std::mem::offset_of!(Promise, state);
    /// Where it finds the byte that says whether that holds the value.
    pub const IS_FORCED: usize =
        Shared::<Promise>::CONTENTS + std::mem::offset_of!(Promise, is_forced);
}
