//! Globals: taken as constants where nothing that runs can change them, and otherwise cached.

use super::loops::Wish;
use super::narrowing::STORED;
use super::state::{Cached, Val};
use super::{Outcome, Translator};
use crate::exit::Site;
use crate::memory::{Address, Area};
use crate::types::{COUNTED, Hold, Type};
use cranelift::prelude::types::I64;
use poliz_runtime::code::Seen;
use poliz_runtime::{Global, Tag, Value, Writers};

/// What a loop's header assumes of a global: its tags in memory, and the type of its value.
type Assumed = (Seen, Option<Type>);

pub fn address(global: &Global) -> usize {
    global.variable() as usize
}

impl Translator<'_> {
    /// Notes that the code uses a global, and gives its place in memory.
    fn mention(&mut self, global: &Global) -> Address {
        if self.mentioned.insert(address(global)) && global.writers.get() < Writers::Functions {
            self.kept.watched.push(global.shared());
        }
        self.lessons.globals.insert(address(global), global.shared());
        self.emit.absolute(address(global)).within(Area::Globals)
    }

    /// A global's value, borrowed. It may be unset.
    pub(super) fn global(&mut self, global: &Global) -> Outcome<Val> {
        if global.writers.get() == Writers::Statements {
            self.mention(global);
            return Ok(self.constant(&global.get()));
        }
        self.wish(address(global), Wish::Value);
        self.cached_or_loaded(global, Seen::empty())
    }

    /// What a global has been seen to hold, if it has ever been set.
    fn hint(&self, global: &Global, assumed: Seen) -> Option<Seen> {
        let hint = global.seen.get() | Seen::of(&global.get()) | assumed;
        (hint != Seen::tag(Tag::Unset) || !global.seen.get().is_empty())
            .then(|| self.cautious(hint))
    }

    fn cached_or_loaded(&mut self, global: &Global, assumed: Seen) -> Outcome<Val> {
        let (at, site) = (self.mention(global), Site::Global(global.shared()));
        let cached = self.state.globals.get(&address(global));
        if let Some(value) = cached.and_then(|cached| cached.value.clone()) {
            return Ok(value);
        }
        let tags = cached.map_or(Seen::TAGS, |cached| cached.tags);
        let hint = match self.hint(global, assumed) {
            // A tag that is known for certain is better than any record.
            Some(hint) if !hint.intersects(tags) => hint | tags,
            Some(hint) => hint,
            None if tags != Seen::TAGS => STORED,
            None => self.skip_unseen(site.clone()).map(|()| STORED)?,
        };
        let boxed = self.boxed_at(at, STORED - (Seen::TAGS - tags), Hold::Global(address(global)));
        let value = self.narrow(&boxed, hint, &site)?;
        self.cache(global, &value);
        Ok(value)
    }

    /// Notes what a global holds. A tuple is not kept, since joining it could need a box.
    pub(super) fn cache(&mut self, global: &Global, val: &Val) {
        let value =
            (!matches!(val.ty, Type::Tuple(_))).then(|| val.held(Hold::Global(address(global))));
        self.state
            .globals
            .insert(address(global), Cached { tags: val.ty.tags(), value, since: self.clock });
    }

    /// Notes more of what a global holds, without its having changed.
    pub(super) fn refine_global(&mut self, global: &Global, val: &Val) {
        if let Some(since) = self.state.globals.get(&address(global)).map(|cached| cached.since) {
            self.cache(global, val);
            self.state.globals.entry(address(global)).and_modify(|cached| cached.since = since);
        }
    }

    /// Assigns the value on top of the state.
    pub(super) fn assign_global(&mut self, global: &Global) {
        let at = self.mention(global);
        self.wish(address(global), Wish::Tag);
        self.recall(Hold::Global(address(global)));
        let value = self.state.pop();
        let value = self.own(value);
        let (old_tags, old) = match self.state.globals.get(&address(global)) {
            Some(cached) => (cached.tags, cached.value.clone()),
            None => (Seen::TAGS, None),
        };
        let old = old.or_else(|| {
            old_tags.intersects(COUNTED).then(|| self.boxed_at(at, old_tags, Hold::Owned))
        });
        let [tag, payload] = self.boxed(&value);
        if old_tags.only().is_none() || old_tags != value.ty.tags() {
            self.emit.store(tag, at);
        }
        self.emit.store(payload, at.plus(Value::PAYLOAD));
        old.iter().for_each(|old| self.release(old));
        self.cache(global, &value);
        self.effect();
    }

    /// Prepares for other code to change a global.
    pub(super) fn forget_global(&mut self, global: &Global) {
        self.mention(global);
        self.recall(Hold::Global(address(global)));
        self.state
            .globals
            .insert(address(global), Cached { tags: Seen::TAGS, value: None, since: self.clock });
    }

    /// Prepares for a call of code that is not inlined.
    pub(super) fn forget_shared(&mut self) {
        // A header may hold a borrow from a global that only an earlier walk has come to.
        let known = self.lessons.globals.values();
        let shared = known.filter(|global| global.writers.get() == Writers::Functions);
        shared.cloned().collect::<Vec<_>>().iter().for_each(|global| self.forget_global(global));
        self.recall(Hold::Cell);
    }

    /// Loads what a loop wishes to know of a global before its first round, and forgets the rest.
    pub(super) fn grant(
        &mut self,
        address: usize,
        wish: Wish,
        assumed: Option<&Assumed>,
    ) -> Outcome {
        let global = self.lessons.globals[&address].clone();
        let assumed_kinds =
            assumed.map_or(Seen::empty(), |(tags, ty)| ty.as_ref().map_or(*tags, Type::seen));
        let Some(hint) = self
            .hint(&global, assumed_kinds)
            .or((wish != Wish::Value).then(|| Seen::tag(Tag::Unset)))
        else {
            return Ok(());
        };
        match wish {
            Wish::Nothing => _ = self.state.globals.remove(&address),
            Wish::Tag => {
                self.wish(address, wish);
                self.load_tag(&global, hint);
                self.state.globals.entry(address).and_modify(|cached| cached.value = None);
            }
            Wish::Value => {
                self.wish(address, wish);
                self.load_specialised(&global, assumed_kinds)?;
            }
        }
        Ok(())
    }

    /// Loads again what a loop has lost of a global on the way round.
    pub(super) fn reload(&mut self, address: usize, wish: Wish, (tags, ty): &Assumed) -> Outcome {
        let global = self.lessons.globals[&address].clone();
        let is_lost = self.state.globals.get(&address).is_none_or(|cached| cached.value.is_none());
        match ty {
            Some(ty) if wish == Wish::Value && is_lost => {
                self.load_specialised(&global, ty.seen())?
            }
            None if wish == Wish::Tag && *tags != Seen::TAGS => {
                self.load_tag(&global, self.hint(&global, *tags).unwrap_or(*tags));
            }
            _ => {}
        }
        Ok(())
    }

    fn load_specialised(&mut self, global: &Global, assumed: Seen) -> Outcome {
        let is_new =
            self.state.globals.get(&address(global)).is_none_or(|cached| cached.value.is_none());
        let value = self.cached_or_loaded(global, assumed)?;
        if let Some(hint) = self.hint(global, assumed).filter(|_| is_new) {
            let value = self.specialise(value, hint, &Site::Global(global.shared()));
            self.refine_global(global, &value);
        }
        Ok(())
    }

    /// Checks that a global holds a scalar, if it always has, so that assigning it need not.
    fn load_tag(&mut self, global: &Global, hint: Seen) {
        let (at, tags) = (self.mention(global), hint & Seen::TAGS);
        let is_known = self
            .state
            .globals
            .get(&address(global))
            .is_some_and(|cached| cached.tags != Seen::TAGS);
        if !is_known && !tags.intersects(COUNTED) {
            let tag = self.emit.load(I64, at);
            let holds = self.has_tag(tag, tags);
            self.guard(holds, Site::Global(global.shared()));
            self.state
                .globals
                .insert(address(global), Cached { tags, value: None, since: self.clock });
        }
    }
}
