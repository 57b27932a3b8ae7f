//! The statements that assign more than LET does: SWAP, `MID$(...) =` and CLEAR.

use super::Lowering;
use crate::basic::{ast::*, declarations::Shape, known::Known, services};
use poliz_ir::{Access, Assigned, Op, Span, Terminator, Var};
use std::collections::HashSet;

impl Lowering<'_> {
    /// `A` goes to a spare variable, `B` to `A`, and the spare one to `B`.
    pub(super) fn swap(&mut self, [first, second]: &[Reference<'_>; 2], span: Span) {
        let kind = first.name.value_type();
        self.require(Known::of_name(&second.name), kind, second.name.span);
        // In `SWAP I, A(I)` even a plain subscript changes on the way.
        let is_mixed = first.arguments.is_some() != second.arguments.is_some();
        let first = self.pinned(first, "first", is_mixed);
        let second = self.pinned(second, "second", is_mixed);
        let spare = spare(if kind == Type::Text { "spare$" } else { "spare" }, span);
        for (to, from) in [(&spare, &first), (&first, &second), (&second, &spare)] {
            self.place(to);
            self.reference(from);
            if to.name.is_integer() && first.name.is_integer() != second.name.is_integer() {
                self.round(Known::Number, span);
            }
            self.store(to, span);
        }
    }

    pub(super) fn overwrite(
        &mut self,
        Overwrite { target, counts, value }: &Overwrite<'_>,
        span: Span,
    ) {
        let target = self.pinned(target, "first", false);
        self.place(&target);
        let found = self.reference(&target);
        self.require(found, Type::Text, target.name.span);
        counts.iter().for_each(|count| _ = self.count(count));
        self.typed(value, Type::Text);
        self.service(&services::OVERWRITE, counts.len() + 2, span);
        self.store(&target, span);
    }

    /// The same target, such that reading it and then assigning it computes its subscripts once.
    /// Each goes to a spare variable, unless it is a literal or, without `all`, a variable.
    fn pinned<'s>(&mut self, target: &Reference<'s>, stem: &str, all: bool) -> Reference<'s> {
        let pin = |(axis, subscript): (usize, &Expr<'s>)| {
            let span = subscript.span;
            let variable = match &subscript.kind {
                Kind::Constant(it) => return Expr { kind: Kind::Constant(it.clone()), span },
                Kind::Reference(it)
                    if it.arguments.is_none() && !all && !self.is_function(&it.name) =>
                {
                    Reference { name: it.name.clone(), arguments: None }
                }
                _ => {
                    let variable = spare(&format!("{stem}{}", axis + 1), span);
                    self.place(&variable);
                    self.typed(subscript, Type::Number);
                    self.store(&variable, span);
                    variable
                }
            };
            Expr { kind: Kind::Reference(variable.into()), span }
        };
        let arguments =
            target.arguments.as_ref().map(|it| it.iter().enumerate().map(pin).collect());
        Reference { name: target.name.clone(), arguments }
    }

    pub(super) fn clear(&mut self, span: Span) {
        let (routine, _) = *self.clearing.get_or_insert_with(|| (self.builder.label(), span));
        self.builder.terminate(Terminator::Gosub(routine), span);
    }

    /// The subroutine behind CLEAR, which makes every variable and the data as they are at first.
    pub(super) fn clearing_routine(&mut self, lines: &[Line<'_>]) {
        let Some((routine, span)) = self.clearing else { return };
        self.builder.terminate(Terminator::Leave, span);
        self.builder.statement();
        self.builder.bind(routine);
        let mut declared = HashSet::new();
        for action in lines.iter().flat_map(Line::actions) {
            let Action::Dim(arrays) = action else { continue };
            for array in arrays {
                if self.is_fixed_array(&array.name) && declared.insert(&*array.name.text) {
                    self.allocate(array);
                }
            }
        }
        for ((text, shape), &rank) in &self.declarations.variables {
            let name = Name { text: text.into(), span };
            match shape {
                Shape::Array if declared.contains(&**text) => {}
                Shape::Array => self.forget_array(&name, rank),
                Shape::Scalar => {
                    let variable = Var::Global(self.scalar(&name));
                    self.builder.op(Op::Address(variable, Access::Own), span);
                    self.builder.op(Op::Const(self.blank(&name)), span);
                    self.builder.op(Op::Assign(Assigned::Dropped), span);
                }
            }
        }
        self.service(&services::RESTORE, 0, span);
        self.builder.terminate(Terminator::Resume, span);
    }
}

/// A variable that no program can name: a classic name has capitals and no `_`.
pub fn spare(name: &str, span: Span) -> Reference<'static> {
    Reference { name: Name { text: format!("_{name}").into(), span }, arguments: None }
}
