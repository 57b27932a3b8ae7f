//! Removes the branches whose outcome an earlier branch has decided.

use super::{DEEPEST, conditional, decide, is_pure};
use crate::emit::Word;
use cranelift::codegen::Context;
use cranelift::codegen::ir::InstructionData::{Binary, IntCompare, Unary, UnaryImm};
use cranelift::codegen::ir::condcodes::{CondCode, IntCC};
use cranelift::codegen::ir::{Block, Function, Opcode, Type, types::I64};
use rustc_hash::FxHashMap;

/// What gives a word, with its operands numbered.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Term {
    Opaque(Word),
    Constant(Type, i64),
    Operation(Opcode, Type, [Number; 2]),
    Comparison(IntCC, [Number; 2]),
}

/// Words of one number are equal wherever both are defined.
type Number = usize;

#[derive(Default)]
struct Numbering {
    terms: Vec<Term>,
    of_term: FxHashMap<Term, Number>,
    of_word: FxHashMap<Word, Number>,
}

impl Numbering {
    fn of(&mut self, function: &Function, word: Word, depth: u32) -> Number {
        if let Some(&number) = self.of_word.get(&word) {
            return number;
        }
        let (dfg, ty) = (&function.dfg, function.dfg.value_type(word));
        let inst =
            dfg.value_def(word).inst().filter(|&it| depth != 0 && dfg.inst_results(it).len() == 1);
        let mut numbered =
            |operands: [Word; 2]| operands.map(|it| self.of(function, it, depth - 1));
        let term = match inst.map(|inst| dfg.insts[inst]) {
            Some(UnaryImm { opcode: Opcode::Iconst, imm }) => Term::Constant(ty, imm.bits()),
            Some(IntCompare { cond, args, .. }) => Term::Comparison(cond, numbered(args)),
            Some(Binary { opcode, args }) if is_pure(opcode) => {
                Term::Operation(opcode, ty, numbered(args))
            }
            Some(Unary { opcode, arg }) if is_pure(opcode) => {
                Term::Operation(opcode, ty, numbered([arg; 2]))
            }
            _ => Term::Opaque(word),
        };
        let number = self.of_term(term);
        self.of_word.insert(word, number);
        number
    }

    fn of_term(&mut self, term: Term) -> Number {
        *self.of_term.entry(term).or_insert_with(|| {
            self.terms.push(term);
            self.terms.len() - 1
        })
    }

    /// If it compares something with a constant: how, what, and the constant.
    fn as_test(&self, number: Number) -> Option<(IntCC, Number, i64)> {
        let Term::Comparison(how, [left, right]) = self.terms[number] else { return None };
        let Term::Constant(I64, constant) = self.terms[right] else { return None };
        Some((how, left, constant))
    }
}

/// For each number, its value in the blocks that some block dominates. A truth is 1 or 0.
type Facts = FxHashMap<Number, Vec<(Block, i64)>>;

pub fn remove_decided(context: &mut Context) {
    context.flowgraph();
    let (mut numbering, mut truths, mut values) = <(Numbering, Facts, Facts)>::default();
    for &block in context.domtree.cfg_rpo() {
        let Some((branch, condition, targets)) = conditional(&context.func, block) else {
            continue;
        };
        let known = |facts: &Facts, number| {
            let mut facts = facts.get(&number)?.iter();
            facts.rfind(|it| context.domtree.block_dominates(it.0, block)).map(|it| it.1)
        };
        let number = numbering.of(&context.func, condition, DEEPEST);
        let test = numbering.as_test(number);
        let by_value = || test.and_then(|(how, it, with)| holds(how, known(&values, it)?, with));
        if let Some(outcome) = known(&truths, number).map(|it| it != 0).or_else(by_value) {
            decide(&mut context.func, branch, outcome);
            continue;
        }
        for (to, outcome) in targets.into_iter().zip([true, false]) {
            if targets[0] == targets[1] || context.cfg.pred_iter(to).count() != 1 {
                continue;
            }
            truths.entry(number).or_default().push((to, outcome.into()));
            if let Term::Comparison(how, operands) = numbering.terms[number] {
                let opposite = numbering.of_term(Term::Comparison(how.complement(), operands));
                truths.entry(opposite).or_default().push((to, (!outcome).into()));
            }
            if let Some((how, equal, with)) = test
                && how == if outcome { IntCC::Equal } else { IntCC::NotEqual }
            {
                values.entry(equal).or_default().push((to, with));
            }
        }
    }
    context.flowgraph();
    context.loop_analysis.clear();
}

/// The outcome of the comparisons that tags meet.
fn holds(how: IntCC, left: i64, right: i64) -> Option<bool> {
    match how {
        IntCC::Equal => Some(left == right),
        IntCC::NotEqual => Some(left != right),
        IntCC::UnsignedLessThan => Some((left as u64) < right as u64),
        IntCC::UnsignedGreaterThanOrEqual => Some(left as u64 >= right as u64),
        _ => None,
    }
}
