//! Assignments to parts of values. A path of indexings is one instruction, and `f(x) <- v` is
//! ``x <- `f<-`(x, value = v)``.

use super::calls::label;
use super::{CALL, Context, FORCE, Lowering};
use crate::rbasic::{ast::*, r::survey::any};
use poliz_ir::{Assigned, Constant, Indexing, Local, Op, Span, Visibility};

/// The indexings that lead from a variable to `target`, if nothing else does.
fn steps<'a, 's>(target: &'a Expr<'s>) -> Option<Vec<&'a Subscripts<'s>>> {
    match &target.kind {
        Kind::Variable(_) => Some(Vec::new()),
        Kind::Index(object, subscripts) => steps(object).map(|mut steps| {
            steps.push(subscripts);
            steps
        }),
        _ => None,
    }
}

impl<'s> Lowering<'_, 's> {
    /// Lowers an assignment to a part of a variable.
    pub(in super::super) fn assign_part(&mut self, assign: &Assign<'s>, context: Context) {
        let span = assign.operator;
        if self.may_hold_promise(assign.target.text) {
            self.address(assign);
            let var = if assign.reach == Reach::Own {
                self.variable(assign.target.text)
            } else {
                self.enclosing(assign.target.text)
            };
            self.builder.op(Op::Load(var), span);
            self.service(&FORCE, 1, span);
            self.builder.op(Op::Assign(Assigned::Dropped), span);
        }
        let path = match (&assign.subscripts, &assign.path) {
            (Some(subscripts), _) => Some(vec![&**subscripts]),
            (_, path) => path.as_deref().and_then(steps),
        };
        let is_used = matches!(context, Context::Value | Context::Tail);
        match (path, &assign.path) {
            (Some(path), _) if !self.order_shows(&path, &assign.value) => {
                self.store(
                    assign,
                    &path,
                    if is_used { Assigned::Kept } else { Assigned::Dropped },
                    |it| it.value(&assign.value),
                );
            }
            (path, target) => {
                let value = self.stash(span, |it| it.value(&assign.value));
                match (path, target) {
                    (None, Some(target)) => self.replace(assign, target, value),
                    (path, _) => {
                        self.store(assign, &path.unwrap_or_default(), Assigned::Dropped, |it| {
                            it.fetch(value, span)
                        })
                    }
                }
                if is_used {
                    self.fetch(value, span);
                }
                self.release(value, span);
            }
        }
        if is_used {
            self.deliver(context, Visibility::Invisible, span);
        }
    }

    /// R evaluates the value before the subscripts. Whether a program could tell.
    fn order_shows(&self, path: &[&Subscripts<'s>], value: &Expr<'s>) -> bool {
        let acts = |expr: &Expr<'s>| {
            any(expr, false, &mut |it| match &it.kind {
                Kind::Call(callee, _) => self
                    .library_callee(callee)
                    .is_none_or(|name| name.starts_with('r') || name.starts_with("sample")),
                kind => matches!(kind, Kind::Assign(_)),
            })
        };
        let mut subscripts = path
            .iter()
            .flat_map(|it| it.items.iter().flatten())
            .filter(|it| !it.is_constant())
            .peekable();
        subscripts.peek().is_some() && (acts(value) || subscripts.any(acts))
    }

    /// Lets go of a stashed value, so that it is not shared for nothing.
    fn release(&mut self, local: Local, span: Span) {
        self.set(poliz_ir::Var::Local(local), span, |it| {
            it.constant(Constant::Logical(false), span)
        });
    }

    fn store(
        &mut self,
        assign: &Assign<'s>,
        path: &[&Subscripts<'s>],
        assigned: Assigned,
        value: impl FnOnce(&mut Self),
    ) {
        self.address(assign);
        let sign = |step: &Subscripts<'s>| match step.indexing {
            Indexing::Field => '$',
            Indexing::Element => '@',
            _ => '[',
        };
        if path.len() > 1 {
            let spelt: String =
                path.iter().map(|step| format!("{}{}", sign(step), step.items.len())).collect();
            self.constant(Constant::Text(spelt.into()), assign.operator);
        }
        let count: u32 = path.iter().map(|step| self.subscripts(step)).sum();
        value(self);
        let op = match path {
            [] => Op::Assign(assigned),
            [only] => Op::AssignIndex(only.indexing, count, assigned),
            _ => Op::AssignIndex(Indexing::Path, count + 1, assigned),
        };
        self.builder.op(op, assign.operator);
    }

    /// Gives `target`, which is all or a part of an assignment's left side, the value in a local.
    fn replace(&mut self, assign: &Assign<'s>, target: &Expr<'s>, value: Local) {
        let span = target.span;
        if let Some(path) = steps(target) {
            return self.store(assign, &path, Assigned::Dropped, |it| it.fetch(value, span));
        }
        let mut object = target;
        let changed = self.stash(span, |it| {
            let mut labels: Vec<poliz_ir::Name> = Vec::new();
            match &target.kind {
                Kind::Index(inner, subscripts) => {
                    it.load_base(
                        match subscripts.indexing {
                            Indexing::Field => "$<-",
                            Indexing::Element => "[[<-",
                            _ => "[<-",
                        },
                        span,
                    );
                    object = inner;
                    it.value(inner);
                    labels.resize(1 + it.subscripts(subscripts) as usize, "".into());
                }
                Kind::Call(callee, arguments) => {
                    it.function_named(&format!("{}<-", callee.name().unwrap_or("")), callee.span);
                    object = &arguments[0].value;
                    arguments.iter().for_each(|argument| it.passed_on(&argument.value));
                    labels.extend(arguments.iter().map(label));
                }
                _ => unreachable!("the parser has checked the target"),
            }
            it.fetch(value, span);
            let count =
                labels.len() + 2 + it.labels(labels.into_iter().chain(["value".into()]), span);
            it.service(&CALL, count, span);
        });
        self.replace(assign, object, changed);
        self.release(changed, span);
    }
}
