//! The variables of the engine.

use crate::Value;
use poliz_ir::Name;
use rustc_hash::FxHashMap;
use std::cell::{Cell, UnsafeCell};
use std::rc::{Rc, Weak};

/// What a name means before the program assigns it.
pub type Predefined = fn(&str) -> Option<Value>;

/// Which code assigns a global, from the least to the most disruptive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Writers {
    /// Only the host, and top-level code outside loops. No native code runs at those times, so
    /// the compiler may take the value as a constant, if it is told of changes.
    Statements,
    /// Top-level loops too. No call changes it.
    Loops,
    /// Functions too.
    Functions,
}

/// A global variable. It never moves, so code refers to it by address.
#[derive(Debug)]
#[repr(C)]
pub struct Global {
    value: UnsafeCell<Value>,
    /// Its key; see [`poliz_ir::written_name`].
    pub name: Name,
    /// Which code assigns it.
    pub writers: Cell<Writers>,
    /// Whether native code relies on [`Global::writers`], or on the value as a constant.
    pub watched: Cell<bool>,
    /// What native code has found in it.
    pub seen: Cell<crate::Seen>,
    /// The function that a call by this name finds when the variable holds none.
    pub(crate) underlying: Option<&'static crate::Builtin>,
    this: Weak<Global>,
}

impl Global {
    /// The variable.
    #[inline]
    pub fn variable(&self) -> *mut Value {
        self.value.get()
    }

    /// A copy of its value.
    pub fn get(&self) -> Value {
        // SAFETY: nothing holds a reference to a variable while other code runs.
        unsafe { (*self.variable()).clone() }
    }

    /// A counted reference to it.
    pub fn shared(&self) -> Rc<Global> {
        self.this.upgrade().expect("a global is only ever borrowed from its Rc")
    }

    /// Assigns it, and tells nobody.
    pub fn set(&self, value: Value) {
        // SAFETY: as in `get`.
        drop(unsafe { self.variable().replace(value) });
    }
}

/// The globals by name.
pub(crate) struct Globals {
    by_name: FxHashMap<Name, Rc<Global>>,
    predefined: Predefined,
}

impl Globals {
    pub(crate) fn new(predefined: Predefined) -> Globals {
        Globals { by_name: FxHashMap::default(), predefined }
    }

    /// The global of this name, which is made when it is first mentioned.
    pub(crate) fn intern(&mut self, name: &str) -> Rc<Global> {
        if let Some(global) = self.by_name.get(name) {
            return global.clone();
        }
        let value = (self.predefined)(name).unwrap_or(Value::Unset);
        let underlying = if let Value::Builtin(builtin) = value { Some(builtin) } else { None };
        let global = Rc::new_cyclic(|this| Global {
            this: this.clone(),
            value: UnsafeCell::new(value),
            name: name.into(),
            writers: Cell::new(Writers::Statements),
            watched: Cell::new(false),
            seen: Cell::default(),
            underlying,
        });
        self.by_name.insert(global.name.clone(), global.clone());
        global
    }

    pub(crate) fn get(&self, name: &str) -> Option<Value> {
        self.by_name.get(name).map_or_else(|| (self.predefined)(name), |global| Some(global.get()))
    }

    /// The value of a global that has been mentioned, and is set.
    pub(crate) fn assigned(&self, name: &str) -> Option<Value> {
        self.by_name.get(name).map(|global| global.get()).filter(|value| !value.is_unset())
    }

    /// The global of this name, if it has been mentioned.
    pub(crate) fn mentioned(&self, name: &str) -> Option<Rc<Global>> {
        self.by_name.get(name).cloned()
    }

    pub(crate) fn count(&self) -> usize {
        self.by_name.len()
    }

    /// The names of those that are set, in order.
    pub(crate) fn names(&self) -> Vec<Name> {
        let set = self.by_name.values().filter(|global| !global.get().is_unset());
        let mut names: Vec<Name> = set.map(|global| global.name.clone()).collect();
        names.sort_unstable();
        names
    }
}

impl Drop for Globals {
    /// A function's code holds the globals that it mentions, its own among them.
    fn drop(&mut self) {
        self.by_name.values().for_each(|global| global.set(Value::Unset));
    }
}
