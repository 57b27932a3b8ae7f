//! Globals in registers.
//!
//! A global that holds a scalar or a virtual value is *cached*: assigning it only changes what the
//! builder knows, and makes it *dirty*. A frame state has the dirty globals, so they reach memory at
//! an exit, and otherwise only before a call. While a scalar is cached, memory holds no reference.
//! Objects stay in memory, where value numbering finds them.
//!
//! A global that only top-level statements assign is a constant, on the *assumption* that the code
//! is thrown away when it changes.

use super::boxing::PAYLOAD;
use super::value::{Holder, Val};
use super::{Builder, Stance};
use crate::mir::{Access, Area, Op, Value, Width};
use poliz_runtime::code::{Seen, SlowCase};
use poliz_runtime::{Global, Tag, Writers};
use std::rc::Rc;

#[derive(Clone)]
pub struct Cached {
    /// Its number among the unit's globals.
    pub id: usize,
    pub val: Val,
    pub is_dirty: bool,
}

impl Builder<'_> {
    pub(super) fn global_id(&mut self, global: &Global) -> usize {
        let globals = &mut self.carried.globals;
        globals.iter().position(|it| std::ptr::eq(&**it, global)).unwrap_or_else(|| {
            globals.push(global.shared());
            globals.len() - 1
        })
    }

    /// Where a global is. Unless functions assign it, that relies on an assumption.
    pub(super) fn global_place(&mut self, id: usize) -> (Area, Value) {
        let global = self.carried.globals[id].clone();
        let address = self.address(global.variable(), poliz_ir::written_name(&global.name));
        if global.writers.get() == Writers::Functions {
            return (Area::SharedGlobal, address);
        }
        if !self.tables.assumptions.iter().any(|it| Rc::ptr_eq(it, &global)) {
            self.tables.assumptions.push(global);
        }
        (Area::Global, address)
    }

    fn global_seen(&self, id: usize) -> Seen {
        let global = &self.carried.globals[id];
        let value = global.get();
        if !value.is_unset() {
            Seen::note(&global.seen, &value);
        }
        global.seen.get()
    }

    /// What a global holds, borrowed.
    pub(super) fn global(&mut self, id: usize) -> Val {
        if let Some(cached) = self.env.globals.iter().find(|it| it.id == id) {
            return cached.val.clone();
        }
        let (global, (area, address)) = (self.carried.globals[id].clone(), self.global_place(id));
        if global.writers.get() == Writers::Statements {
            return self.constant(&global.get());
        }
        let [tag, payload] = [0, PAYLOAD].map(|at| self.graph.word(area, address, at, &[]));
        let boxed = self.words(tag, payload, Holder::Global(address), self.global_seen(id));
        let val = self.speculate(Val::Boxed(boxed));
        if val.is_scalar() {
            self.cache(id, val.clone(), false);
        }
        val
    }

    /// What a global holds as a loop takes it into a register. One that is unset now is left be.
    pub(super) fn promoted(&mut self, id: usize) -> Val {
        let global = self.carried.globals[id].clone();
        if global.get().is_unset() {
            Seen::note(&global.seen, &global.get());
        }
        self.global(id)
    }

    pub(super) fn cache(&mut self, id: usize, val: Val, is_dirty: bool) {
        match self.env.globals.binary_search_by_key(&id, |it| it.id) {
            Ok(at) => self.env.globals[at] = Cached { id, val, is_dirty },
            Err(at) => self.env.globals.insert(at, Cached { id, val, is_dirty }),
        }
    }

    /// Assigns a value that is the caller's to give.
    pub(super) fn set_global(&mut self, id: usize, val: Val) {
        let (shape, seen, (area, address)) =
            (self.shape_of(&val), self.global_seen(id), self.global_place(id));
        self.history.assigned.push((id, shape.clone()));
        self.history.effects += 1;
        let is_plain = self.env.globals.iter().any(|it| it.id == id && it.val.is_scalar());
        let may_be_plain = self.env.checkpoint.is_some()
            && self.request.stance != Stance::Cautious
            && !seen.tags().any(Tag::is_counted);
        match val {
            _ if !self.is_enabled("promote") => {}
            Val::Short(_) | Val::Range { .. } => return self.cache(id, val, true),
            _ if val.is_scalar() && is_plain => return self.cache(id, val, true),
            _ if val.is_scalar()
                && may_be_plain
                && !self.env.globals.iter().any(|it| it.id == id) =>
            {
                let (tag, counted) = (
                    self.graph.word(area, address, 0, &[]),
                    self.graph.int(Tag::FIRST_COUNTED as i64),
                );
                let is_plain = self.graph.emit(Op::Below, &[tag, counted]);
                self.exit_unless(is_plain, SlowCase::empty());
                return self.cache(id, val, true);
            }
            _ => {}
        }
        let boxed = self.boxed(val.clone());
        self.build_lazy();
        self.env.globals.retain(|it| it.id != id);
        self.replace_value(area, address, 0, boxed);
        self.env.checkpoint = None;
        if val.is_scalar() {
            self.cache(id, val, false);
        }
    }

    /// Stores the dirty globals that `picks`. If there are any, that is a side effect.
    pub(super) fn flush(&mut self, picks: impl Fn(usize) -> bool) {
        let dirty: Vec<Cached> =
            self.env.globals.iter().filter(|it| it.is_dirty && picks(it.id)).cloned().collect();
        if dirty.is_empty() {
            return;
        }
        self.build_lazy();
        let boxed: Vec<_> = dirty.iter().map(|it| self.boxed(it.val.clone())).collect();
        for (Cached { id, val, .. }, boxed) in dirty.into_iter().zip(boxed) {
            let (area, address) = self.global_place(id);
            if val.is_scalar() {
                self.store_value(area, address, 0, boxed);
            } else {
                self.replace_value(area, address, 0, boxed);
            }
            self.cache(id, val, false);
        }
        self.effect();
    }

    /// Stores the globals that `picks`, and forgets them.
    pub(super) fn evict(&mut self, picks: impl Fn(usize) -> bool) {
        self.flush(&picks);
        self.env.globals.retain(|it| !picks(it.id));
    }

    /// Leaves if a call has broken an assumption, as it can where a dialect assigns by a name.
    pub(super) fn check_assumptions(&mut self) {
        if self.request.vm.dialect.is_some() {
            let (flag, none) =
                (self.address(self.tables.is_void.as_ptr(), "void"), self.graph.int(0));
            let is_void = self.graph.load(
                Access { area: Area::Machine, width: Width::Byte, offset: 0 },
                flag,
                none,
                &[],
            );
            let holds = self.graph.compare(poliz_ir::Compare::Eq, is_void, 0);
            self.leave_unless(holds);
        }
    }

    /// Gets ready for code that may read any global, and assign those that functions do.
    pub(super) fn before_call(&mut self) {
        self.build_lazy();
        self.flush(|_| true);
        let globals = &self.carried.globals;
        self.env.globals.retain(|it| globals[it.id].writers.get() != Writers::Functions);
        self.effect();
        self.history.calls += usize::from(!self.graph.is_cold());
    }
}
