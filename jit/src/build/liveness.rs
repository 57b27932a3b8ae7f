//! Which registers are needed where.

use super::usage::{Usage, is_computed, successors};
use fixedbitset::FixedBitSet;
use poliz_runtime::code::{Pc, Prototype, Register};
use rustc_hash::{FxHashMap, FxHashSet};

/// How far beyond a region the search goes.
const FARTHEST: usize = 1000;

/// For each of `pcs` and what follows them, which of the registers in `index` are needed as it
/// starts. What lies beyond the search, or beyond a computed jump, is taken to need everything.
pub fn live(
    prototype: &Prototype,
    pcs: impl Iterator<Item = Pc>,
    index: &FxHashMap<Register, usize>,
) -> FxHashMap<Pc, FixedBitSet> {
    let bits = |registers: &[Register]| {
        let mut bits = FixedBitSet::with_capacity(index.len());
        bits.extend(registers.iter().filter_map(|register| index.get(register).copied()));
        bits
    };
    let mut known: FxHashSet<Pc> = pcs.collect();
    let (mut searched, mut at) = (known.iter().copied().collect::<Vec<_>>(), 0);
    searched.sort_unstable();
    let most = searched.len() + FARTHEST;
    while let Some(&pc) = searched.get(at).filter(|_| searched.len() < most) {
        searched.extend(
            successors(&prototype.code[pc as usize], pc).into_iter().filter(|&to| known.insert(to)),
        );
        at += 1;
    }
    searched.sort_unstable_by(|one, other| other.cmp(one));

    let variables: Vec<Register> =
        index.keys().copied().filter(|&it| it < prototype.first_temporary).collect();
    let (everything, variables) =
        (bits(&index.keys().copied().collect::<Vec<_>>()), bits(&variables));
    let effect = |&pc: &Pc| {
        let inst = &prototype.code[pc as usize];
        let usage = Usage::of(prototype, inst);
        let reads =
            if is_computed(inst) { &bits(&usage.reads) | &variables } else { bits(&usage.reads) };
        (reads, bits(&usage.writes), successors(inst, pc))
    };
    let effects: Vec<_> = searched.iter().map(effect).collect();
    let mut live: FxHashMap<Pc, FixedBitSet> = searched.iter().map(|&pc| (pc, bits(&[]))).collect();
    let (mut changed, mut needed) = (true, bits(&[]));
    while std::mem::take(&mut changed) {
        for (&pc, (reads, writes, next)) in searched.iter().zip(&effects) {
            let live_at = |pc| live.get(&pc).unwrap_or(&everything);
            needed.clear();
            if next.contains(&(pc + 1)) {
                needed.union_with(live_at(pc + 1));
                needed.difference_with(writes);
            }
            next.iter().filter(|&&to| to != pc + 1).for_each(|&to| needed.union_with(live_at(to)));
            needed.union_with(reads);
            if let Some(known) = live.get_mut(&pc).filter(|known| **known != needed) {
                known.clone_from(&needed);
                changed = true;
            }
        }
    }
    live
}
