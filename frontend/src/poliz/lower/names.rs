//! Where the variables of a POLIZ live, and its functions.
//!
//! A POLIZ has no declarations. A function's variables are its parameters and, in the languages
//! that have locals, the names that it assigns; it is nested where its `@f` stands.

use super::Lowering;
use super::body::Body;
use super::meaning::Meaning;
use crate::poliz::spelling::{self, quoted};
use crate::{Diagnostic, Language, MAX_NESTING, syntax::Parse};
use poliz_ir::poliz::{Listing, Section};
use poliz_ir::{Access, Assigned, Call, Callee, FuncId, Global, Op, Origin, Param, Span, Var};
use std::collections::{HashMap, HashSet};

/// How many words the copies of Vec's functions may add up to; see [`Functions::instances`].
const MAX_COPIED_WORDS: usize = 1_000_000;

/// A passage, and for each parameter the first one that is the same variable.
type Instance = (usize, Vec<usize>);

/// The functions that have been lowered, and those that are still to be.
pub struct Functions<'s> {
    is_lowered: Vec<bool>,
    /// The global of each function that no `@f` gives a value. A Vec function has a copy for each
    /// way in which calls pass it one variable twice.
    instances: HashMap<Instance, Global>,
    pending: Vec<Instance>,
    /// What the top-level code assigns.
    globals: HashSet<&'s str>,
}

impl<'s> Functions<'s> {
    pub fn new(bodies: &[Body<'_, 's>]) -> Self {
        let globals = assigned(&bodies[0]).collect();
        Functions {
            is_lowered: vec![false; bodies.len()],
            instances: HashMap::new(),
            pending: Vec::new(),
            globals,
        }
    }
}

fn assigned<'s>(body: &Body<'_, 's>) -> impl Iterator<Item = &'s str> {
    body.meanings
        .iter()
        .filter_map(|it| if let Meaning::Place(name, false) = *it { Some(name) } else { None })
}

/// The listing of the sections that were lowered, in the order of the text.
pub fn listing(mut sections: Vec<(usize, Section)>, first_address: usize) -> Listing {
    sections.sort_by_key(|(passage, _)| *passage);
    let mut listing = Listing { first_address, ..Listing::default() };
    for (passage, section) in sections {
        if passage < listing.sections.len() {
            listing.variants.push((passage, section));
        } else {
            listing.sections.push(section);
        }
    }
    listing
}

impl<'s> Lowering<'_, 's> {
    pub(super) fn variable(&mut self, name: &str) -> Var {
        let is_named = |it: &&str| spelling::same_name(self.context.language, it, name);
        let declared = match self.context.language {
            Language::ClassicBasic => self.scopes.names().find(is_named).unwrap_or(name),
            _ => name,
        };
        match self.scopes.get(declared) {
            Some((level, local)) => self.builder.reach(level, local),
            None => Var::Global(self.global(name)),
        }
    }

    /// What a name means just outside the current function.
    pub(super) fn enclosing(&mut self, name: &str) -> Var {
        let level = self.builder.level();
        let outer = self.scopes.all(name).find(|it| it.0 < level);
        match outer {
            Some((level, local)) => self.builder.reach(level, local),
            None => Var::Global(self.global(name)),
        }
    }

    /// What a call by name calls. `places` has the variable of each argument that is one.
    pub(super) fn callee(&mut self, name: &str, places: &[Option<Var>], span: Span) -> Parse<Var> {
        let function = self.context.function(name);
        match self.context.language {
            Language::RBasic => Ok(self.variable(name)),
            Language::Vec | Language::Dl => {
                let missing = || {
                    Diagnostic::invalid(
                        format!("the function {} is not written", quoted(name)),
                        span,
                    )
                };
                let (passage, _) = function.ok_or_else(missing)?;
                let mut firsts = HashMap::new();
                let first = |(at, place): (usize, &Option<Var>)| {
                    place.map_or(at, |it| *firsts.entry(it).or_insert(at))
                };
                Ok(Var::Global(
                    self.instance((passage, places.iter().enumerate().map(first).collect())),
                ))
            }
            _ => Ok(Var::Global(self.function_global(name))),
        }
    }

    pub(super) fn function_global(&mut self, name: &str) -> Global {
        match self.context.language {
            language if spelling::is_basic(language) => {
                self.builder.global(&(self.context.key(name) + "#function"))
            }
            _ => self.builder.global(name),
        }
    }

    fn instance(&mut self, instance: Instance) -> Global {
        if let Some(&global) = self.functions.instances.get(&instance) {
            return global;
        }
        let title = self.bodies[instance.0].flow.passage.heading.as_ref().map_or("", |it| it.title);
        let is_own = self.context.language != Language::Vec && instance.0 < self.written;
        let key = format!("{title}#{}", self.functions.instances.len());
        let global = if is_own { self.function_global(title) } else { self.builder.global(&key) };
        self.functions.instances.insert(instance.clone(), global);
        self.functions.pending.push(instance);
        global
    }

    /// Vec's top-level code may be left out.
    pub(super) fn call_main(&mut self) -> Parse<()> {
        let is_implied =
            self.context.language == Language::Vec && self.bodies[0].meanings.is_empty();
        if is_implied && self.context.function("main").is_some_and(|(_, params)| params == 0) {
            let callee = Callee::Named(self.callee("main", &[], Span::default())?);
            self.builder.op(Op::Call(Call { callee, count: 0 }), Span::default());
            self.builder.op(Op::Discard, Span::default());
        }
        Ok(())
    }

    /// Lowers each function that has no `@f`, and puts it in its global.
    pub(super) fn define_functions(&mut self) -> Parse<()> {
        let words = self.bodies.iter().flat_map(|body| &body.meanings);
        let valued: HashSet<usize> = words
            .filter_map(|it| if let Meaning::Closure(it) = *it { Some(it) } else { None })
            .collect();
        for passage in (1..self.written).filter(|passage| !valued.contains(passage)) {
            self.instance((passage, self.unaliased(passage)));
        }
        let mut copied = 0;
        while let Some(instance) = self.functions.pending.pop() {
            let (body, span) = (&self.bodies[instance.0], Span::default());
            copied +=
                if self.functions.is_lowered[instance.0] { body.meanings.len() + 1 } else { 0 };
            if copied > MAX_COPIED_WORDS {
                let what = "tokens of functions copied because one variable is passed twice";
                return Err(Diagnostic::limit(what, MAX_COPIED_WORDS, span).into());
            }
            let place = Op::Address(Var::Global(self.functions.instances[&instance]), Access::Own);
            self.builder.hidden(|builder| builder.op(place, span));
            let function = self.function(&instance)?;
            self.builder.op(Op::Closure(function), span);
            self.builder.op(Op::Assign(Assigned::Dropped), span);
        }
        match (1..self.written).find(|&passage| !self.functions.is_lowered[passage]) {
            // Its `@f` is where no run comes.
            Some(passage) => {
                let instance = (passage, self.unaliased(passage));
                self.function(&instance)?;
                self.define_functions()
            }
            None => Ok(()),
        }
    }

    fn unaliased(&self, passage: usize) -> Vec<usize> {
        let heading = self.bodies[passage].flow.passage.heading.as_ref();
        (0..heading.map_or(0, |it| it.params.len())).collect()
    }

    /// Lowers the function of an `@f`.
    pub(super) fn closure(&mut self, passage: usize, span: Span) -> Parse<FuncId> {
        if self.functions.is_lowered[passage] || passage >= self.written {
            let error = Diagnostic::invalid("a function is made in only one place", span);
            return Err(error.with_hint("assign it to a variable there, and use that here").into());
        }
        if self.builder.level() >= MAX_NESTING {
            return Err(Diagnostic::limit("levels of nesting", MAX_NESTING, span).into());
        }
        self.function(&(passage, self.unaliased(passage)))
    }

    fn function(&mut self, (passage, aliases): &Instance) -> Parse<FuncId> {
        let (body, is_written) = (&self.bodies[*passage], *passage < self.written);
        let heading = body.flow.passage.heading.as_ref().expect("a function has a heading");
        let (origin, text) = match is_written {
            // DL prints a function's text as a form, which a name can be and a POLIZ cannot.
            true if self.context.language == Language::Dl => {
                let start = heading.span.start as usize;
                (Origin::Program, Span::from(start..start + heading.title.len()))
            }
            true => (Origin::Program, heading.span.to(body.flow.passage.end)),
            false => (Origin::Library, Span::default()),
        };
        self.functions.is_lowered[*passage] = true;
        self.builder.begin_function(poliz_ir::written_name(heading.title), origin, text);
        self.scopes.enter();
        self.declare(body, &heading.params, aliases, is_written);
        let section = self.words(*passage)?;
        self.scopes.leave();
        self.sections.extend(is_written.then_some((*passage, section)));
        Ok(self.builder.end_function())
    }

    fn declare(
        &mut self,
        body: &Body<'_, 's>,
        params: &[&'s str],
        aliases: &[usize],
        is_written: bool,
    ) {
        let (language, level) = (self.context.language, self.builder.level());
        let tested = body.meanings.windows(2).filter_map(|pair| match pair {
            [Meaning::Place(name, _), Meaning::Op(Op::IsUnset)] => Some(*name),
            _ => None,
        });
        let defaulted: HashSet<&str> = tested.collect();
        let mut locals = Vec::new();
        for (position, &name) in params.iter().enumerate() {
            let kind = match language {
                Language::RBasic if defaulted.contains(name) => Param::Defaulted,
                Language::RBasic => Param::Optional,
                Language::Vec if aliases[position] == position => Param::InOut,
                _ => Param::Required,
            };
            locals.push(self.builder.param(name, kind));
        }
        for (position, &name) in params.iter().enumerate() {
            if language == Language::RBasic && self.scopes.get(name).is_some() {
                let hidden = self.variable(name);
                self.builder.set_fallback(locals[position], hidden);
            }
            self.scopes.declare(name, (level, locals[aliases[position]]));
        }
        for name in assigned(body) {
            let is_outer = self.scopes.get(name).is_some()
                || is_written && self.functions.globals.contains(name);
            let fallback = match language {
                _ if self.scopes.get_here(name).is_some() => continue,
                Language::RBasic => Some(self.variable(name)),
                Language::Vec => None,
                Language::Dl if !is_outer => None,
                _ => continue,
            };
            let local = self.builder.local(name, fallback);
            self.scopes.declare(name, (level, local));
        }
    }
}
