//! Finds the runs of instructions that [`crate::fusion::describe_run`] can take at once.

use crate::code::{Action, Inst, Operation, Pc, Slot};
use poliz_ir::{Domain, Indexing};
use smallvec::SmallVec;

/// The most instructions of one run. Each may start it, so a longer one could take quadratic time.
const LONGEST: usize = 64;

/// Gives each operation whose result only feeds the next ones the last of those as its target.
pub(super) fn mark(code: &mut [Inst]) {
    let mut end = code.len();
    while let Some(last) = code[..end].iter().rposition(may_be_on_vectors) {
        let mut needed: SmallVec<[Slot; 8]> = temporaries(&code[last]).collect();
        end = last;
        for inst in code[..last].iter_mut().rev().take(LONGEST - 1) {
            if !may_be_on_vectors(inst) || needed.pop() != Some(inst.result) {
                break;
            }
            needed.extend(temporaries(inst));
            inst.target = last as Pc;
            end -= 1;
        }
    }
}

fn temporaries(inst: &Inst) -> impl Iterator<Item = Slot> {
    inst.operands().iter().copied().filter(|slot| slot.is_temporary())
}

fn may_be_on_vectors(inst: &Inst) -> bool {
    use Operation::*;
    match inst.action {
        Action::Compute(
            Arith(_, domain) | Compare(_, domain) | Logic(_, domain) | Unary(_, domain),
        ) => domain == Domain::Vector,
        Action::Compute(Range) => true,
        Action::Compute(Index(Indexing::Vector)) => inst.operands().len() == 2,
        _ => false,
    }
}
