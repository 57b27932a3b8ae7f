//! The control-flow graph and its dominators (Cooper, Harvey and Kennedy's iteration).

use super::{Block, Graph};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

const UNREACHED: u32 = u32::MAX;

pub struct Cfg {
    /// The blocks that can be reached, in reverse postorder.
    pub order: Vec<Block>,
    pub predecessors: SecondaryMap<Block, SmallVec<[Block; 2]>>,
    position: SecondaryMap<Block, u32>,
    /// By position, the position of the immediate dominator.
    dominators: Vec<u32>,
}

/// A step of a walk over the dominator tree.
#[derive(Clone, Copy)]
pub enum Visit {
    Enter(Block),
    /// The block that was entered last and not left has had all that it dominates visited.
    Leave,
}

impl Cfg {
    pub fn of(graph: &Graph) -> Cfg {
        let (mut order, mut visited) = (Vec::new(), SecondaryMap::<Block, bool>::new());
        let mut path = vec![(Graph::ENTRY, graph.successors(Graph::ENTRY).iter())];
        while let Some((block, next)) = path.last_mut() {
            match next.next_back() {
                Some(&to) if !std::mem::replace(&mut visited[to], true) => {
                    path.push((to, graph.successors(to).iter()));
                }
                Some(_) => {}
                None => {
                    order.push(*block);
                    path.pop();
                }
            }
        }
        order.reverse();
        let mut position = SecondaryMap::with_default(UNREACHED);
        let mut predecessors = SecondaryMap::<Block, SmallVec<_>>::new();
        for (&block, at) in order.iter().zip(0..) {
            position[block] = at;
            graph.successors(block).iter().for_each(|&to| predecessors[to].push(block));
        }
        let dominators = vec![UNREACHED; order.len()];
        let mut cfg = Cfg { order, predecessors, position, dominators };
        cfg.find_dominators();
        cfg
    }

    fn find_dominators(&mut self) {
        self.dominators[0] = 0;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for at in 1..self.order.len() {
                let from = self.predecessors[self.order[at]].iter().map(|&it| self.position[it]);
                let known = from.filter(|&it| self.dominators[it as usize] != UNREACHED);
                let common = known.reduce(|mut one, mut other| {
                    while one != other {
                        (one, other) = (self.dominators[one.max(other) as usize], one.min(other));
                    }
                    one
                });
                let common = common.unwrap_or(0);
                changed |= std::mem::replace(&mut self.dominators[at], common) != common;
            }
        }
    }

    pub fn position(&self, block: Block) -> usize {
        self.position[block] as usize
    }

    /// The nearest other block that every path to this one passes; for the entry, itself.
    pub fn dominator(&self, block: Block) -> Block {
        self.order[self.dominators[self.position(block)] as usize]
    }

    pub fn dominates(&self, above: Block, below: Block) -> bool {
        let (above, mut below) = (self.position[above], self.position[below]);
        while below > above {
            below = self.dominators[below as usize];
        }
        below == above
    }

    /// The dominator tree, depth first. A block comes after all that reach it by forward edges.
    pub fn walk(&self) -> Vec<Visit> {
        let mut children = vec![SmallVec::<[Block; 2]>::new(); self.order.len()];
        for (&block, &parent) in self.order.iter().zip(&self.dominators).skip(1) {
            children[parent as usize].push(block);
        }
        let (mut visits, mut waiting) = (Vec::new(), vec![Visit::Enter(Graph::ENTRY)]);
        while let Some(visit) = waiting.pop() {
            visits.push(visit);
            if let Visit::Enter(block) = visit {
                waiting.push(Visit::Leave);
                waiting.extend(
                    children[self.position(block)].iter().rev().map(|&it| Visit::Enter(it)),
                );
            }
        }
        visits
    }

    /// If a branch leads to the block, its condition and what that has been.
    pub fn condition(&self, graph: &Graph, block: Block) -> Option<(super::Value, bool)> {
        let &[from] = &self.predecessors[block][..] else { return None };
        let end = &graph[graph.end(from)];
        let super::Op::Branch { ways, .. } = end.op else { return None };
        Some((graph.resolve(end.args[0]), ways[0] == block))
    }
}
