//! The instructions that are compiled together, in the order of translation, and what lives where.

use crate::usage::{Usage, is_computed, successors};
use fixedbitset::FixedBitSet;
use poliz_runtime::code::{Action, Inst, Operation, Pc, Prototype, Register};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// How far from its entry a region, or the search for what lives in it, may reach.
const MOST_INSTRUCTIONS: usize = 4000;

/// How deep its loops may nest. Each level takes further walks.
const DEEPEST_LOOPS: usize = 48;

/// A whole function, or a loop with whatever its cycles pass through.
pub struct Region {
    /// In reverse postorder, so that only a loop's edges go backwards.
    pub order: Vec<Pc>,
    position: FxHashMap<Pc, usize>,
    /// For each instruction that an edge goes back to, the position of the last such edge.
    loop_ends: FxHashMap<Pc, usize>,
    /// The registers that it mentions, and for a function its parameters first.
    pub registers: Vec<Register>,
    index: FxHashMap<Register, usize>,
    /// Which of them are needed as each instruction starts.
    live: FxHashMap<Pc, FixedBitSet>,
    /// Whether it depends on where computed jumps have gone so far.
    pub may_grow: bool,
}

impl Region {
    /// A whole function, unless that is too large.
    pub fn function(prototype: &Prototype) -> Option<Region> {
        (prototype.code.len() <= MOST_INSTRUCTIONS && !nests_deeply(&prototype.code, 0)).then(
            || {
                let reached = reach(prototype, 0, |_| true);
                Region::new(
                    prototype,
                    0,
                    &reached.iter().copied().collect(),
                    (0..prototype.arity as Register).collect(),
                )
            },
        )
    }

    /// The cycles through the loop instruction at `start` that stay inside the loops around it.
    pub fn cycles(prototype: &Prototype, start: Pc) -> Region {
        let end = prototype.code[start as usize].target;
        let encloses = |pc: Pc| {
            let inst = &prototype.code[pc as usize];
            matches!(inst.action, Action::Loop(_)) && pc < start && inst.target >= end
        };
        let reached = reach(prototype, start, |pc| !encloses(pc));
        let members = leading_to(prototype, &reached, vec![start]);
        let may_grow = reached.iter().any(|&pc| is_computed(&prototype.code[pc as usize]));
        Region { may_grow, ..Region::new(prototype, start, &members, Vec::new()) }
    }

    /// The ways from a function's start to a return that change nothing, such as the base case of
    /// a recursion. They can be tried before the call is made.
    pub fn shortcut(prototype: &Prototype) -> Option<Region> {
        let inst = |pc: Pc| &prototype.code[pc as usize];
        let is_harmless = |pc: Pc| match inst(pc).action {
            Action::Compute(Operation::Service(_)) => false,
            Action::Move | Action::Clear | Action::Compute(_) | Action::Load(_) => {
                inst(pc).result.register().is_some()
            }
            Action::Jump | Action::Branch(_) | Action::Return(_) => true,
            _ => false,
        };
        if prototype.exports || !is_harmless(0) {
            return None;
        }
        let reached = reach(prototype, 0, is_harmless);
        let returns = reached.iter().filter(|&&pc| matches!(inst(pc).action, Action::Return(_)));
        let members = leading_to(prototype, &reached, returns.copied().collect());
        let params = (0..prototype.arity as Register).collect();
        members.contains(&0).then(|| Region::new(prototype, 0, &members, params))
    }

    fn new(
        prototype: &Prototype,
        entry: Pc,
        members: &FxHashSet<Pc>,
        mut registers: Vec<Register>,
    ) -> Region {
        let order = reverse_postorder(prototype, entry, members);
        let position: FxHashMap<Pc, usize> = order.iter().copied().zip(0..).collect();
        let mut index: FxHashMap<Register, usize> = registers.iter().copied().zip(0..).collect();
        let mut loop_ends = FxHashMap::default();
        for (at, &pc) in order.iter().enumerate() {
            let inst = &prototype.code[pc as usize];
            let back = successors(inst, pc)
                .into_iter()
                .filter(|to| position.get(to).is_some_and(|&it| it <= at));
            loop_ends.extend(back.map(|to| (to, at)));
            let usage = Usage::of(prototype, inst);
            for register in usage.reads.into_iter().chain(usage.writes) {
                index.entry(register).or_insert_with(|| {
                    registers.push(register);
                    registers.len() - 1
                });
            }
        }
        let live = FxHashMap::default();
        let mut region =
            Region { order, position, loop_ends, registers, index, live, may_grow: false };
        region.find_live(prototype, entry);
        region
    }

    /// What lies beyond the search, or beyond a computed jump, is taken to need everything.
    fn find_live(&mut self, prototype: &Prototype, entry: Pc) {
        let count = self.registers.len();
        let bits = |registers: &[Register]| {
            let mut bits = FixedBitSet::with_capacity(count);
            bits.extend(registers.iter().filter_map(|register| self.index.get(register).copied()));
            bits
        };
        let everything = bits(&self.registers);
        let variables: Vec<_> =
            self.registers.iter().copied().filter(|&it| it < prototype.first_temporary).collect();
        let (mut searched, variables) = (reach(prototype, entry, |_| true), bits(&variables));
        searched.extend(&self.order);
        searched.sort_unstable_by(|one, other| other.cmp(one));
        searched.dedup();
        let usages: Vec<_> =
            searched.iter().map(|&pc| Usage::of(prototype, &prototype.code[pc as usize])).collect();
        let usages: Vec<_> =
            usages.iter().map(|usage| (bits(&usage.reads), bits(&usage.writes))).collect();

        let mut live: FxHashMap<Pc, FixedBitSet> =
            searched.iter().map(|&pc| (pc, bits(&[]))).collect();
        let (mut changed, mut needed) = (true, bits(&[]));
        while std::mem::take(&mut changed) {
            for (&pc, (reads, writes)) in searched.iter().zip(&usages) {
                let inst = &prototype.code[pc as usize];
                let (next, live_at) =
                    (successors(inst, pc), |pc| live.get(&pc).unwrap_or(&everything));
                needed.clear();
                if next.contains(&(pc + 1)) {
                    needed.union_with(live_at(pc + 1));
                    needed.difference_with(writes);
                }
                next.into_iter()
                    .filter(|&to| to != pc + 1)
                    .for_each(|to| needed.union_with(live_at(to)));
                needed.union_with(reads);
                if is_computed(inst) {
                    needed.union_with(&variables);
                }
                if let Some(known) = live.get_mut(&pc).filter(|known| **known != needed) {
                    known.clone_from(&needed);
                    changed = true;
                }
            }
        }
        self.live = live;
    }

    /// Where an instruction comes in the order, if it is in the region.
    pub fn position(&self, pc: Pc) -> Option<usize> {
        self.position.get(&pc).copied()
    }

    /// If a loop starts at `pc`, the position of its last instruction.
    pub fn loop_end(&self, pc: Pc) -> Option<usize> {
        self.loop_ends.get(&pc).copied()
    }

    /// Whether a loop starts at `pc` that is short and has none inside it.
    pub fn is_small_loop(&self, pc: Pc) -> bool {
        const SMALL: usize = 100;
        self.position(pc).zip(self.loop_end(pc)).is_some_and(|(start, end)| {
            let mut body = self.order[start + 1..=end].iter();
            body.len() <= SMALL && body.all(|&it| self.loop_end(it).is_none())
        })
    }

    /// Where a register comes among [`Region::registers`].
    pub fn index(&self, register: Register) -> usize {
        self.index[&register]
    }

    /// Whether the register at `index` is needed as the instruction at `pc` starts.
    pub fn is_live(&self, pc: Pc, index: usize) -> bool {
        self.live.get(&pc).is_none_or(|live| live[index])
    }
}

/// Whether too many loops nest in some instructions, of which the first is at `start`.
pub fn nests_deeply(code: &[Inst], start: Pc) -> bool {
    let mut ends = Vec::new();
    code.iter().zip(start..).take(MOST_INSTRUCTIONS).any(|(inst, pc)| {
        if let Action::Loop(_) = inst.action {
            ends.retain(|&end| end >= pc);
            ends.push(inst.target);
        }
        ends.len() > DEEPEST_LOOPS
    })
}

/// The nearest instructions that control can reach from `entry` through those that `admits`.
fn reach(prototype: &Prototype, entry: Pc, admits: impl Fn(Pc) -> bool) -> Vec<Pc> {
    let (mut known, mut reached) = (FxHashSet::from_iter([entry]), Vec::new());
    let mut waiting = VecDeque::from([entry]);
    while let Some(pc) = waiting.pop_front().filter(|_| reached.len() < MOST_INSTRUCTIONS) {
        reached.push(pc);
        let next = successors(&prototype.code[pc as usize], pc);
        waiting.extend(next.into_iter().filter(|&to| admits(to) && known.insert(to)));
    }
    reached
}

/// The `ends`, and those of `reached` from which control can come to one.
fn leading_to(prototype: &Prototype, reached: &[Pc], mut ends: Vec<Pc>) -> FxHashSet<Pc> {
    let mut predecessors: FxHashMap<Pc, Vec<Pc>> = FxHashMap::default();
    for &pc in reached {
        for to in successors(&prototype.code[pc as usize], pc) {
            predecessors.entry(to).or_default().push(pc);
        }
    }
    let mut members: FxHashSet<Pc> = ends.iter().copied().collect();
    while let Some(pc) = ends.pop() {
        ends.extend(predecessors.get(&pc).into_iter().flatten().filter(|&&it| members.insert(it)));
    }
    members
}

/// Later instructions are visited first, so structured code keeps its order.
fn reverse_postorder(prototype: &Prototype, entry: Pc, members: &FxHashSet<Pc>) -> Vec<Pc> {
    let unvisited = |pc: Pc| {
        let mut next = successors(&prototype.code[pc as usize], pc);
        next.sort_unstable();
        (pc, next)
    };
    let (mut visited, mut order) = (FxHashSet::from_iter([entry]), Vec::new());
    let mut path = vec![unvisited(entry)];
    while let Some((pc, next)) = path.last_mut() {
        match next.pop() {
            Some(to) if members.contains(&to) && visited.insert(to) => path.push(unvisited(to)),
            Some(_) => {}
            None => {
                order.push(*pc);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}
