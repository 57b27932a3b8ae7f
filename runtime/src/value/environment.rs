//! R's environments and promises: the two of its values that change while they are shared. Both
//! keep what changes in [`Cell`]s, so the collector finds their cycles as it does a closure's.

use super::{Cell, Shared, Text, Value, release};
use crate::memory;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// Variables by name. Those of a call are the cells that its code uses.
#[derive(Debug)]
pub struct Environment {
    variables: RefCell<FxHashMap<Text, Shared<Cell>>>,
    /// Where a search goes on: an environment, or `Nil`.
    pub(crate) parent: Value,
    /// An empty list that carries the attributes.
    pub(crate) attributes: Shared<Cell>,
    /// Whether it stands for the globals, and so has no variables of its own.
    pub(crate) is_global: bool,
}

impl Environment {
    const ENTRY: usize = 2 * size_of::<(Text, Shared<Cell>)>();

    pub(crate) fn new(parent: Value, is_global: bool) -> Shared<Environment> {
        let attributes = Cell::holding(Value::Nil);
        Shared::new(Environment { variables: RefCell::default(), parent, attributes, is_global })
    }

    pub(crate) fn cell(&self, name: &str) -> Option<Shared<Cell>> {
        self.variables.borrow().get(name).cloned()
    }

    /// Adds a variable that it does not have.
    pub(crate) fn insert(&self, name: Text, cell: Shared<Cell>) {
        memory::charge(Environment::ENTRY);
        self.variables.borrow_mut().insert(name, cell);
    }

    /// Unsets a variable, and forgets it unless code uses its cell.
    pub(crate) fn remove(&self, name: &str) {
        let Some(cell) = self.cell(name) else { return };
        drop(cell.take());
        if Shared::count(&cell) == 2 + usize::from(cell.tracked.get()) {
            memory::refund(Environment::ENTRY);
            self.variables.borrow_mut().remove(name);
        }
    }

    /// The names of the variables that are set, in no order.
    pub(crate) fn names(&self) -> Vec<Text> {
        let variables = self.variables.borrow();
        variables.iter().filter(|it| !it.1.get().is_unset()).map(|it| it.0.clone()).collect()
    }

    /// All that it holds.
    pub(super) fn values(&self) -> Vec<Value> {
        let variables = self.variables.borrow();
        let cells = variables.values().chain([&self.attributes]).cloned().map(Value::Cell);
        cells.chain([self.parent.clone()]).collect()
    }
}

impl Drop for Environment {
    fn drop(&mut self) {
        let variables = self.variables.take();
        memory::refund(variables.len() * Environment::ENTRY);
        release::all(variables.into_values().map(Value::Cell).chain([self.parent.take()]));
    }
}

/// An argument that is evaluated when it is first used.
#[derive(Debug)]
pub struct Promise {
    /// A closure that gives its value, or once it is forced that value.
    pub(crate) state: Shared<Cell>,
    pub(crate) is_forced: std::cell::Cell<bool>,
}
