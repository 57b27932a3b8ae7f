//! Loop headers, and what one walk teaches the next about them.
//!
//! A header assumes a [`Layout`]. If a back edge does not fit it, the layout is widened for the next
//! walk. A header also learns which globals its loop uses, and loads them before it.

use super::counters::Spot;
use super::joins::Layout;
use super::state::Val;
use super::{MOST_WALKS, Outcome, Translator};
use crate::emit::Word;
use crate::pruning::Preheader;
use crate::region::Region;
use crate::types::Type;
use cranelift::prelude::*;
use poliz_runtime::code::{Pc, Prototype, Seen, SlowCase};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

/// More globals than this would not stay in registers anyway.
const MOST_PRELOADED: usize = 32;
/// Stands for the instruction of the loop that tail calls make.
pub const RESTART: Pc = Pc::MAX;

/// A header: the key of its call, and its instruction.
pub type Key = (u64, Pc);

/// What a loop wants to know of a global as each round starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wish {
    /// Nothing: it would be lost on the way round.
    Nothing,
    /// Its tag, to assign it.
    Tag,
    Value,
}

#[derive(Default)]
struct Lesson {
    layout: Option<Layout>,
    wishes: BTreeMap<usize, Wish>,
    counters: Vec<Spot>,
    /// Whether its first round is translated apart.
    is_peeled: bool,
    widenings: u32,
}

/// How tail calls come back to the start of a call.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Restart {
    /// With a closure on the heap.
    Built,
    /// With a new closure each time, which need never be allocated.
    Unbuilt,
}

/// What earlier walks have learnt.
#[derive(Default)]
pub struct Lessons {
    loops: FxHashMap<Key, Lesson>,
    restarts: FxHashMap<u64, Restart>,
    regions: FxHashMap<*const Prototype, Option<Rc<Region>>>,
    /// Every global that any walk has met, by address.
    pub globals: BTreeMap<usize, Rc<poliz_runtime::Global>>,
    has_learnt: bool,
    has_narrowed: bool,
    walks: usize,
}

impl Lessons {
    /// Whether this walk assumed something that it has since found to be wrong.
    pub fn start_again(&mut self) -> bool {
        self.walks += 1;
        if std::mem::take(&mut self.has_narrowed) {
            self.loops.values_mut().for_each(|it| (it.layout, it.widenings) = (None, 0));
        }
        std::mem::take(&mut self.has_learnt)
    }

    pub fn region(&mut self, prototype: &Rc<Prototype>) -> Option<Rc<Region>> {
        self.regions
            .entry(Rc::as_ptr(prototype))
            .or_insert_with(|| Region::function(prototype).map(Rc::new))
            .clone()
    }

    pub fn restart(&self, call: u64) -> Option<Restart> {
        self.restarts.get(&call).copied()
    }

    /// Notes how a call is restarted, and says whether that was known.
    pub fn note_restart(&mut self, call: u64, restart: Restart) -> bool {
        let is_known = self.restart(call) >= Some(restart);
        if !is_known {
            self.restarts.insert(call, restart);
            self.loops.remove(&(call, RESTART));
            self.has_learnt = true;
        }
        is_known
    }

    pub fn counters(&self, header: Key) -> Vec<Spot> {
        self.loops.get(&header).map(|lesson| lesson.counters.clone()).unwrap_or_default()
    }

    /// Notes that a header should have an integer where it has had a double. That makes types
    /// narrower, so every layout is learnt again.
    pub fn note_whole(&mut self, header: Key, spot: Spot) {
        let counters = &mut self.loops.entry(header).or_default().counters;
        if !counters.contains(&spot) && self.walks <= MOST_WALKS / 4 {
            counters.push(spot);
            (self.has_learnt, self.has_narrowed) = (true, true);
        }
    }

    pub fn is_peeled(&self, header: Key) -> bool {
        self.loops.get(&header).is_some_and(|lesson| lesson.is_peeled)
    }

    /// Notes that a loop's first round should be translated apart, which makes types narrower too.
    fn note_peeled(&mut self, header: Key) {
        if !self.is_peeled(header) && self.walks <= MOST_WALKS / 4 {
            self.loops.entry(header).or_default().is_peeled = true;
            (self.has_learnt, self.has_narrowed) = (true, true);
        }
    }

    fn wish(&mut self, key: Key, global: usize, wish: Wish) {
        let wishes = &mut self.loops.entry(key).or_default().wishes;
        let has_room =
            wish == Wish::Nothing || wishes.len() < MOST_PRELOADED || wishes.contains_key(&global);
        if has_room && wishes.get(&global) < Some(&wish) {
            wishes.insert(global, wish);
            self.has_learnt = true;
        }
    }
}

/// A header that the walk has passed.
#[derive(Clone)]
pub struct Header {
    key: Key,
    block: Block,
    layout: Rc<Layout>,
}

/// A loop that the walk is in.
pub struct OpenLoop {
    key: Key,
    /// The clock at its header.
    clock: u32,
    /// The position of its last instruction.
    pub end: usize,
}

impl Translator<'_> {
    /// Starts the loop at an instruction of the innermost call.
    pub(super) fn enter_header(&mut self, pc: Pc, end: usize) -> Outcome {
        self.drop_dead(pc);
        let header = self.header(pc, end)?;
        self.call_mut().headers.insert(pc, header);
        Ok(())
    }

    pub(super) fn header(&mut self, pc: Pc, end: usize) -> Outcome<Header> {
        let key = (self.call().key, pc);
        let lesson = self.lessons.loops.entry(key).or_default();
        let (wishes, assumed) = (lesson.wishes.clone(), lesson.layout.clone());
        for (address, wish) in wishes {
            self.grant(address, wish, assumed.as_ref().and_then(|it| it.globals.get(&address)))?;
        }
        self.convert_counters(key);
        let mut layout = Layout::of(&self.state);
        assumed.iter().for_each(|assumed| layout.absorb(assumed));

        let since: BTreeMap<usize, u32> =
            self.state.globals.iter().map(|(&at, it)| (at, it.since)).collect();
        let (block, words) = (self.emit.block_like(false), self.convert_state(&layout));
        self.state = layout.state(words.clone(), |address| since[&address]);
        self.offer_preheader(block);
        let params =
            words.iter().map(|&word| self.emit.param(block, self.emit.type_of(word))).collect();
        self.emit.jump(block, &words);
        self.emit.switch(block);
        self.state = layout.state(params, |address| since[&address]);
        self.note_carried(key);
        self.clock += 1;
        self.open_loops.push(OpenLoop { key, clock: self.clock, end });
        self.poll();
        Ok(Header { key, block, layout: Rc::new(layout) })
    }

    /// Lets the checks of the loop at `header` be made here, unless one has failed here before.
    fn offer_preheader(&mut self, header: Block) {
        if self.doubts(SlowCase::HOISTED) {
            return;
        }
        let objects = self.state.values_mut().filter(|val| matches!(val.ty, Type::Object(..)));
        let objects = objects.map(|val| val.address()).collect();
        let (exit, always) = (self.way_out(self.doubt(SlowCase::HOISTED)), self.emit.byte(1));
        self.preheaders.push(Preheader {
            block: self.emit.current(),
            exit,
            header,
            objects,
            counter: None,
        });
        self.emit.unless(always, exit, &[]);
    }

    /// Notes that the loop which the current instruction steps counts up, and stays below `end`.
    pub(super) fn note_counter(&mut self, counter: Word, end: Word) {
        let header = self.call().headers.get(&(self.pc() - 1)).map(|it| it.block);
        if let Some(preheader) = self.preheaders.last_mut().filter(|it| Some(it.header) == header) {
            preheader.counter = Some([counter, end]);
        }
    }

    /// Ends the current block with a jump back to a header, which is at `pc`.
    pub(super) fn close_loop(&mut self, header: &Header, pc: Pc) {
        self.drop_dead(pc);
        let wishes = self.lessons.loops.entry(header.key).or_default().wishes.clone();
        let open_loops = std::mem::take(&mut self.open_loops);
        let mut wished = wishes.iter().filter_map(|(address, wish)| {
            Some((*address, *wish, header.layout.globals.get(address)?))
        });
        let reloaded =
            wished.try_for_each(|(address, wish, assumed)| self.reload(address, wish, assumed));
        self.open_loops = open_loops;
        if reloaded.is_err() {
            return;
        }

        self.convert_counters(header.key);
        let (arriving, mut needed) = (Layout::of(&self.state), Layout::clone(&header.layout));
        needed.include(&arriving, Type::join);
        if needed.is_mixed_for(&arriving) && self.call().at.region.is_small_loop(pc) {
            self.lessons.note_peeled(header.key);
        }
        if needed == *header.layout {
            let words = self.convert_state(&needed);
            return self.emit.jump(header.block, &words);
        }
        for (&address, (_, ty)) in &header.layout.globals {
            if needed.globals.get(&address).is_none_or(|(_, kept)| kept.is_some() != ty.is_some()) {
                self.lessons.wish(header.key, address, Wish::Nothing);
            }
        }
        let lesson = self.lessons.loops.entry(header.key).or_default();
        lesson.widenings += 1;
        if lesson.widenings > 1 {
            needed = Layout::clone(&header.layout);
            needed.include(&arriving, Type::widen);
        }
        // Another back edge of this walk may have taught something already.
        if let Some(earlier) = &lesson.layout {
            needed.absorb(earlier);
        }
        lesson.layout = Some(needed);
        self.lessons.has_learnt = true;
    }

    /// Whether a jump within the innermost call ends a loop of that call.
    pub(super) fn leaves_loop(&self, target: Pc) -> bool {
        let (call, position) = (self.call(), self.call().at.region.position(target));
        let innermost = self.open_loops.last().filter(|open| open.key.0 == call.key);
        innermost.is_some_and(|open| position > Some(open.end))
    }

    /// Notes that a global is needed, in each open loop that started after it was last learnt.
    pub(super) fn wish(&mut self, global: usize, wish: Wish) {
        let since = self.state.globals.get(&global).map_or(0, |cached| cached.since);
        for open in self.open_loops.iter().filter(|open| open.clock > since) {
            self.lessons.wish(open.key, global, wish);
        }
    }

    /// The kinds that the header at `pc` has assumed for a register, so that the entry need not
    /// check for less. It still checks the sizes in a tuple, which spare many checks for overflow.
    pub(super) fn assumed_register(&self, pc: Pc, index: usize) -> Seen {
        let layouts =
            [pc, RESTART].map(|pc| self.lessons.loops.get(&(self.call().key, pc))?.layout.as_ref());
        layouts
            .into_iter()
            .flatten()
            .filter_map(|it| it.registers.get(index))
            .map(|ty| if let Type::Tuple(_) = ty { ty.seen() - Seen::LARGE } else { ty.seen() })
            .collect()
    }

    /// Replaces the word of every integer that can have just one value.
    pub(super) fn folded(&mut self, mut val: Val) -> Val {
        if let Type::Whole(range) | Type::Int(range) = val.ty
            && let Some(only) = range.only()
        {
            val.words[0] = self.emit.int(only);
        }
        val
    }
}
