//! The methods that ordinary dispatch would miss.

use super::Lowering;
use crate::rbasic::{ast::*, r::prelude};
use poliz_ir::Op;

impl<'s> Lowering<'_, 's> {
    /// Whether the program has a method that a plain call of a generic would miss. A built-in looks for
    /// one only if its argument has a `class`, and some generics we lack altogether.
    pub(super) fn has_unusual_methods(&self, generic: &str) -> bool {
        const BUILT_IN: &str =
            "print format rev sort mean unique duplicated seq t str as.list head tail diff";
        const ABSENT: &str =
            "plot lines points update predict merge transform simulate coef residuals density";
        const IMPLICIT: &str =
            "default numeric double integer character logical list matrix array function";
        let has = |words: &str, word: &str| words.split(' ').any(|it| it == word);
        let mut classes = self
            .facts()
            .survey
            .definitions
            .keys()
            .filter_map(|name| name.strip_prefix(generic)?.strip_prefix('.'));
        has(BUILT_IN, generic) && classes.clone().any(|class| has(IMPLICIT, class))
            || has(ABSENT, generic) && classes.next().is_some()
    }

    /// After a function has assigned what looks like a method to a variable of its own, puts that where
    /// dispatch finds it.
    pub(in super::super) fn register_method(&mut self, assign: &Assign<'s>) {
        let (Name { text: name, span }, facts) = (assign.target, self.facts());
        let is_generic = |it: &str| {
            facts.survey.definitions.contains_key(it)
                || (self.options.is_r_builtin)(it)
                || prelude::defines(it)
                || matches!(it, "Ops" | "Math" | "Summary")
        };
        let is_class = |it: &str| {
            it == "default"
                || ['"', '\'']
                    .iter()
                    .any(|quote| facts.text.contains(&format!("{quote}{it}{quote}")))
        };
        if self.frame.level > 0
            && !facts.is_library
            && matches!(assign.value.kind, Kind::Function(_))
            && name
                .match_indices('.')
                .any(|(at, _)| is_generic(&name[..at]) && is_class(&name[at + 1..]))
        {
            let (own, global) =
                (self.variable(name), self.builder.global(&format!("{name}#local")));
            self.set(poliz_ir::Var::Global(global), span, |it| it.builder.op(Op::Load(own), span));
        }
    }
}
