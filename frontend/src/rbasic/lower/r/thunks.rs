//! Thunks: closures for code that runs later, but in its function's own variables.
//!
//! A `return`, `break` or `next` in the thunk of a `tryCatch` notes itself in a local and ends the
//! thunk. The `tryCatch` then ends as usual, and the code after it makes the jump.

use super::super::Frame;
use super::calls::label;
use super::{CALL, Context, Lowering};
use crate::rbasic::{ast::*, r::survey::jumps};
use poliz_ir::{Compare, Constant, Domain, Local, Op, Origin, Span, Terminator, Var, Visibility};

/// Where a thunk notes the jump that it wants: a local of the open function at a level.
#[derive(Clone, Copy)]
pub struct Escape {
    level: usize,
    local: Local,
}

const WORDS: [&str; 3] = ["return", "break", "next"];

impl<'s> Lowering<'_, 's> {
    /// Leaves a closure without parameters whose code `emit` lowers.
    pub(super) fn thunk(
        &mut self,
        span: Span,
        escape: Option<Escape>,
        emit: impl FnOnce(&mut Self),
    ) {
        let origin = if self.facts().is_library { Origin::Library } else { Origin::Program };
        self.builder.begin_function("<argument>", origin, span);
        let inner = Frame {
            level: self.frame.level,
            hidden: self.frame.hidden.clone(),
            escape,
            ..Frame::default()
        };
        let outer = std::mem::replace(&mut self.frame, inner);
        emit(self);
        self.frame = outer;
        let id = self.builder.end_function();
        self.builder.op(Op::Closure(id), span);
    }

    /// Ends a thunk with the latest result, for the jump of this word.
    pub(in super::super) fn escape(
        &mut self,
        Escape { level, local }: Escape,
        word: &str,
        visibility: Visibility,
        span: Span,
    ) {
        let (var, code) =
            (self.builder.reach(level, local), WORDS.iter().position(|&it| it == word));
        self.set(var, span, |it| {
            it.constant(Constant::Number(code.map_or(-1.0, |it| it as f64)), span)
        });
        self.builder.terminate(Terminator::Return(visibility), span);
    }

    /// Calls a function of the library with a thunk for each argument that `is_thunk` picks.
    pub(super) fn guarded_call(
        &mut self,
        name: &str,
        arguments: &[Argument<'s>],
        is_thunk: &[bool],
        span: Span,
        context: Context,
    ) {
        let has_jumps =
            arguments.iter().zip(is_thunk).any(|(it, &is_thunk)| is_thunk && jumps(&it.value));
        let local =
            has_jumps.then(|| self.stash(span, |it| it.constant(Constant::Number(-1.0), span)));
        let escape = local.map(|local| Escape { level: self.builder.level(), local });
        let call = |it: &mut Self| {
            it.load_base(name, span);
            for (Argument { value, .. }, &is_thunk) in arguments.iter().zip(is_thunk) {
                let context = if name == "capture.output" { Context::Print } else { Context::Tail };
                if !is_thunk {
                    it.passed_on(value);
                    continue;
                }
                it.thunk(value.span, escape, |it| {
                    it.expr(value, context);
                    if context == Context::Print {
                        it.null(Context::Tail, Visibility::Invisible, span);
                    }
                });
            }
            // `try` names itself in its message.
            let own = (name == "try")
                .then(|| crate::rbasic::r_deparse(&it.facts().text[span.range()]))
                .flatten();
            own.iter().for_each(|text| it.constant(Constant::Text(text.as_str().into()), span));
            let labels = arguments.iter().map(label).chain(own.iter().map(|_| ".call".into()));
            let count = 1 + arguments.len() + own.iter().len() + it.labels(labels, span);
            it.service(&CALL, count, span);
        };
        match local {
            None => call(self),
            Some(local) => {
                let result = self.stash(span, call);
                (0..WORDS.len()).for_each(|code| self.resume(local, code, result, span));
                self.fetch(result, span);
            }
        }
        self.deliver(context, Visibility::Unchanged, span);
    }

    /// Makes a jump if a thunk has asked for it.
    fn resume(&mut self, wanted: Local, code: usize, result: Local, span: Span) {
        let (word, other) = (WORDS[code], self.builder.label());
        self.builder.op(Op::Load(Var::Local(wanted)), span);
        self.constant(Constant::Number(code as f64), span);
        self.builder.op(Op::Compare(Compare::Eq, Domain::Vector), span);
        self.unless(other, span);
        match (word, self.frame.innermost_loop, self.frame.escape) {
            ("break", Some(labels), _) => {
                self.builder.terminate(Terminator::Jump(labels.done), span)
            }
            ("next", Some(labels), _) => {
                self.builder.terminate(Terminator::Jump(labels.again), span)
            }
            (_, _, Some(escape)) => {
                self.fetch(result, span);
                self.escape(escape, word, Visibility::Unchanged, span);
            }
            ("return", ..) if self.frame.level > 0 => {
                self.fetch(result, span);
                self.builder.terminate(Terminator::Return(Visibility::Unchanged), span);
            }
            _ => {
                self.constant(Constant::Logical(false), span);
                self.constant(Constant::Text(format!("'{word}' has nowhere to go").into()), span);
                self.constant(Constant::Text("message".into()), span);
                self.service(&super::CHECK, 3, span);
            }
        }
        self.builder.bind(other);
    }
}
