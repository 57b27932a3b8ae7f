//! What BASIC's POLIZ leaves out and the names show: the kind and the type of each variable.

use super::Lowering;
use super::body::Body;
use super::meaning::{Callee, Meaning};
use crate::Language;
use crate::basic::IMPLICIT_BOUND;
use crate::poliz::{spelling, vocabulary};
use poliz_ir::{Access, Assigned, Constant, Global, Op, Service, Span, Var};
use std::collections::BTreeMap;

/// An array without a DIM has more elements than is sane beyond this.
const MAX_IMPLICIT_RANK: usize = 6;

/// The name and the rank of the array that the word at `position` names, if it names one.
fn array<'s>(body: &Body<'_, 's>, position: usize) -> Option<(&'s str, usize)> {
    let (Meaning::Name(name) | Meaning::Place(name, _)) = body.meanings[position] else {
        return None;
    };
    let taker = body.shape.takers[position]?;
    let operands = &body.shape.operands[taker];
    let rank = match (&body.meanings[taker], &body.meanings[*operands.last()?]) {
        _ if operands[0] != position => return None,
        (&Meaning::Op(Op::Index(_, rank)), _) => rank as usize,
        (&Meaning::Assign(_, rank @ 1..), _) => rank,
        (Meaning::Assign(..), &Meaning::Apply(Callee::Service(it), rank))
            if vocabulary::name(it) == "dim" =>
        {
            rank
        }
        _ => return None,
    };
    Some((name, rank))
}

impl<'s> Lowering<'_, 's> {
    fn is_classic(&self) -> bool {
        self.context.language == Language::ClassicBasic
    }

    fn service(&self, name: &str) -> Option<&'static Service> {
        let mut services = self.context.vocabulary.services.iter().map(|it| it.0);
        services.find(|it| vocabulary::name(it) == name)
    }

    fn whole(&self, value: i64) -> Constant {
        if self.is_classic() { Constant::Number(value as f64) } else { Constant::Integer(value) }
    }

    fn blank(&self, name: &str) -> Constant {
        if name.ends_with('$') { Constant::Text("".into()) } else { self.whole(0) }
    }

    /// The global of a plain variable.
    pub(super) fn global(&mut self, name: &str) -> Global {
        let global = self.builder.global(&self.context.key(name).replace('#', "@"));
        if self.is_classic() {
            self.builder.set_initial(global, self.blank(name));
        }
        global
    }

    fn array_global(&mut self, name: &str) -> Var {
        Var::Global(self.builder.global(&(self.context.key(name).replace('#', "@") + "#array")))
    }

    /// The variable that the name at `position` means. In BASIC, an array, a function and a plain
    /// variable may have one name.
    pub(super) fn named(&mut self, body: &Body<'_, 's>, position: usize, name: &str) -> Var {
        let defines =
            matches!(body.meanings.get(body.flow.landing(position + 1)), Some(Meaning::Closure(_)));
        match spelling::is_basic(self.context.language) {
            true if array(body, position).is_some() => self.array_global(name),
            true if defines => Var::Global(self.function_global(name)),
            _ => self.variable(name),
        }
    }

    /// Emits the operands of a service that come before those of the POLIZ, and counts them.
    pub(super) fn operands_before(
        &mut self,
        body: &Body,
        position: usize,
        service: &Service,
        span: Span,
    ) -> usize {
        let constants = match vocabulary::name(service) {
            "dim" => vec![self.blank(body.destination(position).unwrap_or("")), self.whole(0)],
            "error" => vec![Constant::Text("the POLIZ has an error here".into())],
            _ => Vec::new(),
        };
        self.constants(constants, span)
    }

    /// As [`Self::operands_before`], for those that come after.
    pub(super) fn operands_after(
        &mut self,
        body: &Body,
        position: usize,
        service: &Service,
        span: Span,
    ) -> usize {
        let text = match (vocabulary::name(service), &body.shape.operands[position][..]) {
            ("ask", _) => {
                let is = |word: usize, name| match body.meanings[word] {
                    Meaning::Apply(Callee::Service(it), _) | Meaning::Store(it, _) => {
                        vocabulary::name(it) == name
                    }
                    _ => false,
                };
                let later =
                    (position + 1..body.meanings.len()).take_while(|&word| !is(word, "ask"));
                Some(
                    later
                        .filter(|&word| is(word, "read"))
                        .map(|word| type_sign(body, word))
                        .collect(),
                )
            }
            // In this dialect, READ may take a number as a string.
            ("data", &[item])
                if self.is_classic()
                    && matches!(body.meanings[item], Meaning::Constant(Constant::Number(_))) =>
            {
                Some(body.flow.passage.words[item].text.to_owned())
            }
            _ => None,
        };
        self.constants(text.map(|it: String| Constant::Text(it.into())).into_iter().collect(), span)
    }

    fn constants(&mut self, constants: Vec<Constant>, span: Span) -> usize {
        let count = constants.len();
        constants.into_iter().for_each(|constant| self.builder.op(Op::Const(constant), span));
        count
    }

    /// The service that the word at `position` runs: for input, that of its variable's type.
    pub(super) fn typed(
        &mut self,
        body: &Body,
        position: usize,
        service: &'static Service,
        span: Span,
    ) -> &'static Service {
        let inputs = &self.context.vocabulary.inputs;
        let Some(&[number, text]) = inputs.iter().find(|it| std::ptr::eq(it[0], service)) else {
            return service;
        };
        let sign = type_sign(body, position);
        if let Some(ask) = self
            .service("ask")
            .filter(|_| vocabulary::name(service) == "read" && !self.context.has_ask)
        {
            self.constants(
                ["? ".to_owned(), sign.into()].map(|it| Constant::Text(it.into())).into(),
                span,
            );
            self.builder.op(Op::Service(ask, 2), span);
        }
        if sign == '$' { text } else { number }
    }

    /// ON drops the fraction of its selector.
    pub(super) fn round_down(&mut self, span: Span) {
        self.service("INT").into_iter().for_each(|int| self.builder.op(Op::Service(int, 1), span));
    }

    /// In the classic dialect, an array may be used before any DIM.
    pub(super) fn implicit_arrays(&mut self) {
        let Some(dim) = self.service("dim").filter(|_| self.is_classic()) else { return };
        let used = self
            .bodies
            .iter()
            .flat_map(|body| (0..body.meanings.len()).filter_map(|it| array(body, it)));
        let ranks: BTreeMap<&str, usize> = used.rev().collect();
        for (name, rank) in ranks.into_iter().filter(|it| it.1 <= MAX_IMPLICIT_RANK) {
            let (array, span) = (self.array_global(name), Span::default());
            self.builder.hidden(|builder| builder.op(Op::Address(array, Access::Own), span));
            let mut operands = vec![self.blank(name), self.whole(0)];
            operands.extend(vec![self.whole(IMPLICIT_BOUND); rank]);
            let count = self.constants(operands, span);
            self.builder.op(Op::Service(dim, count as u32), span);
            self.builder.op(Op::Assign(Assigned::Dropped), span);
        }
    }
}

/// `$` if the word at `position` reads into a string variable, and else `#`.
fn type_sign(body: &Body, position: usize) -> char {
    if body.destination(position).is_some_and(|name| name.ends_with('$')) { '$' } else { '#' }
}
