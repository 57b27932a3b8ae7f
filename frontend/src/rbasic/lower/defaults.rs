//! The defaults of parameters.
//!
//! R evaluates one when its parameter is first used, so it may name locals that the body sets. Here
//! that is just before the first statement of the body that mentions the parameter.

use super::Lowering;
use crate::rbasic::ast::*;
use poliz_ir::{Access, Assigned, Domain, Op, Terminator};
use std::collections::{HashMap, HashSet};

/// The defaults that have not been lowered yet, by their parameters' names.
pub type Waiting<'a, 's> = HashMap<&'s str, (Name<'s>, &'a Expr<'s>)>;

impl<'s> Lowering<'_, 's> {
    /// Lowers the defaults that are constants, and gives the others.
    pub(super) fn constant_defaults<'a>(&mut self, params: &'a [Parameter<'s>]) -> Waiting<'a, 's> {
        let mut waiting = Waiting::new();
        for Parameter { name, default } in params {
            match default {
                Some(default) if default.is_constant() || self.is_promised(default) => {
                    self.default(*name, default)
                }
                Some(default) => _ = waiting.insert(name.text, (*name, default)),
                None => {}
            }
        }
        waiting
    }

    /// Lowers the defaults that a statement needs, each after those that it needs itself.
    pub(super) fn defaults_for(&mut self, statement: &Expr<'s>, waiting: &mut Waiting<'_, 's>) {
        let mut wanted = vec![(None, mentioned(statement, waiting).into_iter())];
        while let Some((default, needs)) = wanted.last_mut() {
            match needs.find_map(|name| waiting.remove(name)) {
                Some(needed) => {
                    wanted.push((Some(needed), mentioned(needed.1, waiting).into_iter()))
                }
                None => {
                    default.iter().for_each(|&(name, default)| self.default(name, default));
                    wanted.pop();
                }
            }
        }
    }

    fn is_promised(&self, default: &Expr<'s>) -> bool {
        self.r.is_some_and(|it| it.laziness.is_delayed(default.span))
    }

    fn default(&mut self, Name { text, span }: Name<'s>, default: &Expr<'s>) {
        let (var, given) = (self.variable(text), self.builder.label());
        self.builder.statement();
        self.builder.op(Op::Address(var, Access::In), span);
        self.builder.op(Op::IsUnset, span);
        self.builder.terminate(Terminator::BranchUnless(Domain::Vector, given), span);
        self.builder.op(Op::Address(var, Access::Own), span);
        if self.is_promised(default) {
            self.promise(default)
        } else {
            self.value(default)
        }
        self.builder.op(Op::Assign(Assigned::Dropped), span);
        self.builder.bind(given);
    }
}

/// The waiting parameters whose values an expression may use, in order.
fn mentioned<'s>(expr: &Expr<'s>, waiting: &Waiting<'_, 's>) -> Vec<&'s str> {
    /// `is_inner` says that it is in a function of its own, where `<<-` may reach the parameter.
    fn visit<'s>(expr: &Expr<'s>, is_inner: bool, found: &mut dyn FnMut(&'s str)) {
        match &expr.kind {
            Kind::Variable(name) => found(name),
            Kind::Assign(it) if it.reach == Reach::Own && !it.is_whole() => found(it.target.text),
            Kind::Assign(it) if it.reach == Reach::Enclosing && is_inner => found(it.target.text),
            Kind::Function(inner) => {
                let own: HashSet<_> = inner.params.iter().map(|param| param.name.text).collect();
                let mut found_outside = |name| {
                    if !own.contains(name) {
                        found(name);
                    }
                };
                inner.parts().for_each(|part| visit(part, true, &mut found_outside));
            }
            _ => {}
        }
        expr.for_each_part(&mut |part| visit(part, is_inner, found));
    }
    let mut names = Vec::new();
    if !waiting.is_empty() {
        visit(expr, false, &mut |name| names.extend(waiting.contains_key(name).then_some(name)));
    }
    names
}
