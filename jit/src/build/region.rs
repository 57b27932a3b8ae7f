//! The instructions that are compiled together, in the order in which they are built.
//!
//! A region is made of *points*: an instruction, with the subroutines and `FOR` loops that are open
//! there. A subroutine that is called from two places is therefore in it twice, as if inlined.

use super::control::{Opened, next_points};
use super::usage::{Usage, is_computed};
use fixedbitset::FixedBitSet;
use poliz_runtime::code::{Action, Inst, Operation, Pc, Prototype, Register};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

const MOST_POINTS: usize = 4000;
/// With more than this, subroutines are shared between their callers.
const MOST_INLINED_POINTS: usize = 1200;
/// How deep loops may nest. Each level can take a further build.
const DEEPEST_LOOPS: usize = 24;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Point {
    pub opened: Vec<Opened>,
    pub pc: Pc,
}

/// A whole function, or a loop with whatever its cycles pass through.
pub struct Region {
    /// In reverse postorder, so that only a loop's edges go backwards.
    pub points: Vec<Point>,
    positions: FxHashMap<Point, usize>,
    /// For each position that an edge goes back to, that of the last such edge.
    loop_ends: FxHashMap<usize, usize>,
    /// The registers that it mentions, and for a function its parameters first.
    pub registers: Vec<Register>,
    index: FxHashMap<Register, usize>,
    live: FxHashMap<Pc, FixedBitSet>,
    pub is_loop: bool,
    /// Whether a tail call of its own function goes back to its start.
    pub restarts: bool,
    pub inlines_subroutines: bool,
    /// Whether it depends on where computed jumps have gone so far.
    pub may_grow: bool,
}

/// The points that can be reached from the first, and the edges between them.
struct Reached {
    points: Vec<Point>,
    edges: Vec<SmallVec<[usize; 2]>>,
    inlines_subroutines: bool,
}

impl Reached {
    fn from(
        prototype: &Prototype,
        start: Pc,
        inlines_subroutines: bool,
        admits: impl Fn(Pc) -> bool,
    ) -> Reached {
        let first = Point { opened: Vec::new(), pc: start };
        let mut known = FxHashMap::from_iter([(first.clone(), 0)]);
        let (mut points, mut edges) = (vec![first], Vec::new());
        while let Some(point) = points.get(edges.len()) {
            let mut next = next_points(prototype, point, inlines_subroutines);
            next.sort_by_key(|it| it.pc);
            let number = |to: Point| match known.get(&to) {
                None if points.len() < MOST_POINTS => {
                    known.insert(to.clone(), points.len());
                    points.push(to);
                    Some(points.len() - 1)
                }
                found => found.copied(),
            };
            edges.push(next.into_iter().filter(|to| admits(to.pc)).filter_map(number).collect());
        }
        Reached { points, edges, inlines_subroutines }
    }

    /// The `ends`, and the points from which control can come to one.
    fn leading_to(&self, mut ends: Vec<usize>) -> Vec<bool> {
        let mut predecessors = vec![SmallVec::<[usize; 2]>::new(); self.points.len()];
        for (from, edges) in self.edges.iter().enumerate() {
            edges.iter().for_each(|&to| predecessors[to].push(from));
        }
        let mut members = vec![false; self.points.len()];
        while let Some(at) = ends.pop() {
            if !std::mem::replace(&mut members[at], true) {
                ends.extend(&predecessors[at]);
            }
        }
        members
    }

    /// Later instructions are visited first, so structured code keeps its order.
    fn reverse_postorder(&self, mut unvisited: Vec<bool>) -> Vec<usize> {
        let (mut order, mut path) = (Vec::new(), vec![(0, self.edges[0].iter())]);
        unvisited[0] = false;
        while let Some((at, next)) = path.last_mut() {
            match next.next_back() {
                Some(&to) if std::mem::take(&mut unvisited[to]) => {
                    path.push((to, self.edges[to].iter()))
                }
                Some(_) => {}
                None => {
                    order.push(*at);
                    path.pop();
                }
            }
        }
        order.reverse();
        order
    }
}

impl Region {
    /// A whole function, unless that is too large.
    pub fn function(prototype: &Prototype) -> Option<Region> {
        (prototype.code.len() <= MOST_POINTS && !nests_deeply(&prototype.code, 0)).then(|| {
            let mut reached = Reached::from(prototype, 0, true, |_| true);
            let recurs = |point: &Point| match &prototype.code[point.pc as usize].action {
                Action::TailCall(site) => site.has_called(prototype),
                _ => false,
            };
            reached
                .points
                .iter()
                .zip(&mut reached.edges)
                .filter(|it| recurs(it.0))
                .for_each(|(_, edges)| edges.push(0));
            let restarts = reached.points.iter().any(recurs);
            Region {
                restarts,
                ..Region::new(
                    prototype,
                    &reached,
                    vec![true; reached.points.len()],
                    prototype.arity,
                )
            }
        })
    }

    /// The cycles through the loop instruction at `start` that stay inside the loops around it.
    pub fn cycles(prototype: &Prototype, start: Pc) -> Option<Region> {
        let end = prototype.code[start as usize].target;
        if nests_deeply(&prototype.code[start as usize..=end as usize], start) {
            return None;
        }
        let is_inside = |pc: Pc| {
            let inst = &prototype.code[pc as usize];
            !(matches!(inst.action, Action::Loop(_)) && pc < start && inst.target >= end)
        };
        let mut reached = Reached::from(prototype, start, true, is_inside);
        let mut members = reached.leading_to(vec![0]);
        if reached.points.len() == MOST_POINTS
            || members.iter().filter(|&&it| it).count() > MOST_INLINED_POINTS
        {
            reached = Reached::from(prototype, start, false, is_inside);
            members = reached.leading_to(vec![0]);
        }
        let may_grow = reached.points.iter().any(|it| is_computed(&prototype.code[it.pc as usize]));
        Some(Region { may_grow, is_loop: true, ..Region::new(prototype, &reached, members, 0) })
    }

    /// The ways from a function's start to a return that change nothing, such as the base case of
    /// a recursion. They can be tried before the call is made.
    pub fn early_returns(prototype: &Prototype) -> Option<Region> {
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
        let reached = Reached::from(prototype, 0, true, is_harmless);
        let returns = |&at: &usize| matches!(inst(reached.points[at].pc).action, Action::Return(_));
        let members = reached.leading_to((0..reached.points.len()).filter(returns).collect());
        members[0].then(|| Region::new(prototype, &reached, members, prototype.arity))
    }

    fn new(prototype: &Prototype, reached: &Reached, members: Vec<bool>, params: usize) -> Region {
        let order = reached.reverse_postorder(members);
        let points: Vec<Point> = order.iter().map(|&at| reached.points[at].clone()).collect();
        let positions: FxHashMap<Point, usize> = points.iter().cloned().zip(0..).collect();
        let mut registers: Vec<Register> = (0..params as Register).collect();
        let mut index: FxHashMap<Register, usize> = registers.iter().copied().zip(0..).collect();
        let mut loop_ends = FxHashMap::default();
        for (position, &at) in order.iter().enumerate() {
            let next =
                reached.edges[at].iter().filter_map(|&to| positions.get(&reached.points[to]));
            loop_ends.extend(next.filter(|&&to| to <= position).map(|&to| (to, position)));
            let usage = Usage::of(prototype, &prototype.code[points[position].pc as usize]);
            for register in usage.reads.into_iter().chain(usage.writes) {
                index.entry(register).or_insert_with(|| {
                    registers.push(register);
                    registers.len() - 1
                });
            }
        }
        let live = super::liveness::live(prototype, points.iter().map(|it| it.pc), &index);
        let (inlines_subroutines, may_grow) = (reached.inlines_subroutines, false);
        Region {
            points,
            positions,
            loop_ends,
            registers,
            index,
            live,
            is_loop: false,
            restarts: false,
            inlines_subroutines,
            may_grow,
        }
    }

    pub fn position(&self, opened: &[Opened], pc: Pc) -> Option<usize> {
        self.positions.get(&Point { opened: opened.to_vec(), pc }).copied()
    }

    /// Whether any of its instructions may change a register.
    pub fn assigns(&self, prototype: &Prototype, register: Register) -> bool {
        self.points.iter().map(|it| Usage::of(prototype, &prototype.code[it.pc as usize])).any(
            |usage| {
                usage.writes.contains(&register)
                    || usage.changes.iter().any(|it| it.register() == Some(register))
            },
        )
    }

    /// If a loop starts at a position, that of its last instruction.
    pub fn loop_end(&self, position: usize) -> Option<usize> {
        self.loop_ends.get(&position).copied()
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
fn nests_deeply(code: &[Inst], start: Pc) -> bool {
    let mut ends = Vec::new();
    code.iter().zip(start..).take(MOST_POINTS).any(|(inst, pc)| {
        if let Action::Loop(_) = inst.action {
            ends.retain(|&end| end >= pc);
            ends.push(inst.target);
        }
        ends.len() > DEEPEST_LOOPS
    })
}
