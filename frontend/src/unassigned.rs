//! The warning that a name is read and assigned nowhere.
//!
//! Where reading such a name is an error only when control gets there, a misspelling can hide in a
//! branch that seldom runs. The IR shows every read and every assignment of a global, so the search
//! needs no language's syntax.

use crate::{Diagnostic, Language};
use poliz_ir::{Access, Call, Callee, Module, Op, Span, Terminator, Var};
use std::collections::{BTreeSet, HashMap, HashSet};

/// A use of a global's value.
struct Read {
    span: Span,
    is_call: bool,
    /// Whether every run comes to it, and so has an error that says all there is to say.
    is_certain: bool,
}

/// A warning at the first read of each global that the module never assigns, unless it is among
/// `known`.
pub fn unassigned(language: Language, module: &Module, known: &[String]) -> Vec<Diagnostic> {
    let mut assigned: BTreeSet<&str> = known.iter().map(String::as_str).collect();
    let mut reads: HashMap<&str, Vec<Read>> = HashMap::new();
    for (id, function) in &module.functions {
        assigned.extend(function.locals.values().map(|local| &*local.name));
        // The blocks that a jump has led to, and that are still to come.
        let (mut passed, mut ahead) = (HashSet::new(), HashSet::new());
        for (block, data) in function.blocks_in_order() {
            passed.insert(block);
            ahead.remove(&block);
            let is_certain = id == Module::MAIN && ahead.is_empty();
            let mut read = |var, span, is_call| {
                if let Var::Global(_) = var {
                    let all = reads.entry(module.name_of(function, var)).or_default();
                    all.push(Read { span, is_call, is_certain });
                }
            };
            for inst in &data.insts {
                match inst.op {
                    Op::Load(var) | Op::Address(var, Access::In) => read(var, inst.span, false),
                    Op::Call(Call { callee: Callee::Named(var), .. }) => read(var, inst.span, true),
                    Op::Address(var, _) => _ = assigned.insert(module.name_of(function, var)),
                    _ => {}
                }
            }
            let Some(exit) = &data.exit else { continue };
            if let Terminator::TailCall(Call { callee: Callee::Named(var), .. }) = exit.terminator {
                read(var, exit.span, true);
            }
            ahead.extend(exit.terminator.target().filter(|target| !passed.contains(target)));
        }
    }
    reads.retain(|name, all| !assigned.contains(name) && !all.iter().any(|it| it.is_certain));
    let warning = |(name, all): (&str, Vec<Read>)| {
        let first = all.into_iter().min_by_key(|read| read.span.start)?;
        let message =
            format!("'{name}' is never {}", if first.is_call { "defined" } else { "assigned" });
        let near =
            Diagnostic::invalid(message, first.span).suggesting(name, assigned.iter().copied());
        Some(Diagnostic { hint: language.advice_for_name(name, "").or(near.hint), ..near })
    };
    reads.into_iter().filter_map(warning).collect()
}
