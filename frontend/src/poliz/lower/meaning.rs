//! What each word of a POLIZ does, as far as the word itself and the whole text show.

use super::Arities;
use crate::poliz::jumps::{Control, Flow};
use crate::poliz::passage::Passage;
use crate::poliz::spelling::{self, Assignment, quoted};
use crate::poliz::vocabulary::{self, Counts, MANY, Vocabulary};
use crate::{Diagnostic, Language, syntax::Parse};
use poliz_ir::{Arith, Compare, Constant, Logic, Op, Service, Unary};
use std::collections::{HashMap, HashSet};

/// What a word does.
#[derive(Clone)]
pub enum Meaning<'s> {
    Constant(Constant),
    /// A variable's value, or the variable itself if the word that takes it wants a place.
    Name(&'s str),
    /// `&x`, or with `true` `&^x`.
    Place(&'s str, bool),
    Blank,
    /// `name=`
    Argument(&'s str),
    /// `@f`, with the number of its passage.
    Closure(usize),
    Op(Op),
    /// An assignment, with its number of subscripts.
    Assign(Assignment, usize),
    /// Something with this many operands.
    Apply(Callee<'s>, usize),
    /// As `Apply`, before the count is known; see [`super::counts`].
    Uncounted(Callee<'s>, Counts),
    /// A service whose result goes to the place under its operands, as in `&x read`.
    Store(&'static Service, usize),
    Each,
    Next,
    /// A target, a jump or a `;`: see its [`Control`].
    Control,
    Gosub,
    For,
    /// `on-goto`, or with `true` `on-gosub`.
    On(bool),
    /// `line-goto`, or with `true` `line-gosub`.
    Line(bool),
    /// `return` from a subroutine.
    Resume,
    Return,
    End,
}

/// What takes a number of operands that its word may leave out.
#[derive(Clone, Copy)]
pub enum Callee<'s> {
    Function(&'s str),
    /// `call`
    Value,
    Service(&'static Service),
    /// `vec`
    Tuple,
    /// BASIC's `next`.
    NextLoop,
}

impl Meaning<'_> {
    /// How many entries it pops, and whether it pushes one. Targets do not count.
    pub fn effect(&self, control: Control) -> (usize, bool) {
        match self {
            Self::Constant(_)
            | Self::Name(_)
            | Self::Place(..)
            | Self::Blank
            | Self::Closure(_) => (0, true),
            Self::Argument(_) | Self::Next => (1, true),
            Self::Op(op) => (op.arity(), op.yields()),
            Self::Assign(kind, subscripts) => (subscripts + 2, *kind == Assignment::Kept),
            Self::Apply(callee, count) => callee.effect(*count),
            Self::Uncounted(callee, counts) => callee.effect(*counts.start()),
            Self::Store(_, count) => (count + 1, false),
            Self::Control => (usize::from(matches!(control, Control::Branch(_))), false),
            Self::Each | Self::On(_) | Self::Line(_) | Self::Return => (1, false),
            Self::For => (4, false),
            Self::Gosub | Self::Resume | Self::End => (0, false),
        }
    }

    pub fn is_call(&self) -> bool {
        matches!(self, Self::Apply(Callee::Function(_) | Callee::Value, _))
    }
}

impl Callee<'_> {
    pub fn effect(self, count: usize) -> (usize, bool) {
        match self {
            Callee::Function(_) | Callee::Tuple => (count, true),
            Callee::Value => (count + 1, true),
            Callee::Service(service) => (count, service.yields),
            Callee::NextLoop => (count, false),
        }
    }
}

/// What the words of one text are read with.
pub struct Context<'a, 's> {
    pub language: Language,
    pub vocabulary: &'a Vocabulary,
    arities: Arities,
    /// The number of each function's passage and of its parameters, by its title.
    functions: HashMap<String, (usize, usize)>,
    /// The titles of those that have a `return`.
    returning: HashSet<&'s str>,
    /// The names that have an `&` somewhere, or are parameters.
    variables: HashSet<&'s str>,
    /// Whether `:=` or `<-` occurs, so that `=` is the comparison.
    pub has_assignment_sign: bool,
    /// Whether `==` occurs, so that `=` is not needed for it.
    pub has_equality_sign: bool,
    /// Whether any word has an `&`, any a count, any is `print`, and any `ask`.
    pub has_places: bool,
    pub has_counts: bool,
    pub has_print: bool,
    pub has_ask: bool,
}

impl<'a, 's> Context<'a, 's> {
    /// The `library`'s passages are numbered after the text's, whose functions hide them.
    pub fn new(
        language: Language,
        vocabulary: &'a Vocabulary,
        arities: Arities,
        passages: &[Passage<'s>],
        library: &[Passage<'s>],
    ) -> Parse<Self> {
        let words = || passages.iter().flat_map(|it| &it.words).map(|word| word.text);
        let places = words().filter_map(|word| place(word).map(|it| it.0));
        let mut context = Context {
            language,
            vocabulary,
            arities,
            functions: HashMap::new(),
            returning: HashSet::new(),
            variables: places.collect(),
            has_assignment_sign: words()
                .any(|it| spelling::assignment(it).is_some() && spelling::subscripts(it).1 != "="),
            has_equality_sign: words().any(|word| word == "=="),
            has_places: words().any(|word| place(word).is_some()),
            has_counts: words().any(|word| spelling::counted(word).is_some()),
            has_print: words().any(|word| word == "print"),
            has_ask: words().any(|word| word.eq_ignore_ascii_case("ask")),
        };
        for (number, passage) in passages.iter().chain(library).enumerate() {
            let Some(heading) = &passage.heading else { continue };
            let is_new = !context.functions.contains_key(&context.key(heading.title));
            if is_new {
                context
                    .functions
                    .insert(context.key(heading.title), (number, heading.params.len()));
                let returns = passage.words.iter().any(|word| word.text == "return");
                context.returning.extend(returns.then_some(heading.title));
            } else if number < passages.len() {
                let message = format!("the function {} is written twice", quoted(heading.title));
                return Err(Diagnostic::invalid(message, heading.span).into());
            }
            context.variables.extend(heading.params.iter().filter(|_| number < passages.len()));
        }
        Ok(context)
    }

    /// A name as the language compares it.
    pub fn key(&self, name: &str) -> String {
        if self.language == Language::ClassicBasic {
            name.to_ascii_uppercase()
        } else {
            name.to_owned()
        }
    }

    /// The number of a function's passage, and of its parameters.
    pub fn function(&self, title: &str) -> Option<(usize, usize)> {
        self.functions.get(&self.key(title)).copied()
    }

    pub fn returns_value(&self, title: &str) -> bool {
        self.returning.contains(title)
    }

    pub fn meaning(&self, flow: &Flow<'_, 's>, position: usize) -> Parse<Meaning<'s>> {
        let word = flow.passage.words[position];
        if let Some(fault) = flow.fault(position) {
            return Err(fault.into());
        }
        if flow.controls[position] != Control::Operation {
            return Ok(Meaning::Control);
        }
        // Vec's variables and functions may share names, and then the counts tell them apart.
        let is_function = self.function(word.text).is_some()
            && !(self.language == Language::Vec && self.has_counts);
        let is_variable = self.variables.contains(word.text) && !is_function;
        let operation = flow.operations[position];
        let meaning = (is_variable.then_some(Meaning::Name(word.text)))
            .or_else(|| spelling::constant(self.language, word.text).map(Meaning::Constant))
            .or_else(|| self.operator(operation))
            .or_else(|| {
                self.statement(&operation.to_ascii_lowercase(), flow.passage.heading.is_some())
            })
            .or_else(|| self.applied(operation))
            .or_else(|| self.named(word.text));
        meaning.ok_or_else(|| {
            let why = match word.text {
                "&&" | "||" => Some("it short-circuits, and so is written with jumps".to_owned()),
                "on-error" | "resume" => {
                    Some("a POLIZ does not show where ON ERROR goes".to_owned())
                }
                text if text.starts_with('@') => {
                    Some("no function is written under that name".to_owned())
                }
                text => spelling::flaw(text),
            };
            let message = format!("{} is no token of {}", quoted(word.text), self.language.name());
            Diagnostic::syntax(
                why.map_or(message.clone(), |why| format!("{message}: {why}")),
                word.span,
            )
            .into()
        })
    }

    fn operator(&self, word: &str) -> Option<Meaning<'s>> {
        let Vocabulary { domain, indexing, .. } = *self.vocabulary;
        let is_rbasic = self.language == Language::RBasic;
        match (spelling::assignment(word), spelling::subscripts(word)) {
            _ if word == "=" && self.has_assignment_sign => return self.operator("=="),
            (Some((kind, count)), _) => {
                let fits =
                    (count == 0 || indexing.is_some()) && (kind == Assignment::Plain || is_rbasic);
                return fits.then_some(Meaning::Assign(kind, count));
            }
            (_, (count @ 1.., "")) => return Some(Meaning::Op(Op::Index(indexing?, count as u32))),
            _ => {}
        }
        let word = word.to_ascii_lowercase();
        let arith =
            Arith::ALL.iter().find(|it| it.token() == word).map(|&it| Op::Arith(it, domain));
        let compare =
            || Compare::ALL.iter().find(|it| it.token() == word).map(|&it| Op::Compare(it, domain));
        let logic =
            || Logic::ALL.iter().find(|it| it.token() == word).map(|&it| Op::Logic(it, domain));
        let unary =
            || Unary::ALL.iter().find(|it| it.token() == word).map(|&it| Op::Unary(it, domain));
        arith.or_else(compare).or_else(logic).or_else(unary).map(Meaning::Op)
    }

    /// A word of one language or another that is no service.
    fn statement(&self, word: &str, is_in_function: bool) -> Option<Meaning<'s>> {
        let (is_rbasic, is_basic) =
            (self.language == Language::RBasic, spelling::is_basic(self.language));
        Some(match spelling::counted(word).map_or(word, |(name, _)| name) {
            "on-goto" if is_basic => Meaning::On(false),
            "on-gosub" if is_basic => Meaning::On(true),
            _ => match word {
                "drop" => Meaning::Op(Op::Discard),
                "return" if is_basic && !is_in_function => Meaning::Resume,
                "return" => Meaning::Return,
                "end" if is_basic || self.language == Language::Vec => Meaning::End,
                ":" if is_rbasic => Meaning::Op(Op::Range),
                "_" if is_rbasic => Meaning::Blank,
                "unset?" if is_rbasic => Meaning::Op(Op::IsUnset),
                "each" if is_rbasic => Meaning::Each,
                "next" if is_rbasic => Meaning::Next,
                "gosub" if is_basic => Meaning::Gosub,
                "for" if is_basic => Meaning::For,
                "line-goto" if is_basic => Meaning::Line(false),
                "line-gosub" if is_basic => Meaning::Line(true),
                _ => return None,
            },
        })
    }

    /// A word that applies something to a number of operands, which it may state.
    fn applied(&self, word: &'s str) -> Option<Meaning<'s>> {
        let (name, count) =
            spelling::counted(word).map_or((word, None), |(name, count)| (name, Some(count)));
        let name = spelling::operation(self.language, name);
        let (callee, counts) = self.callee(name, count)?;
        match count {
            Some(count) => counts.contains(&count).then_some(Meaning::Apply(callee, count)),
            None => Some(Meaning::Uncounted(callee, counts)),
        }
    }

    fn callee(&self, name: &'s str, count: Option<usize>) -> Option<(Callee<'s>, Counts)> {
        let (is_rbasic, is_basic) =
            (self.language == Language::RBasic, spelling::is_basic(self.language));
        let is_named = |service: &Service| {
            let ours = vocabulary::name(service);
            ours == name || is_basic && ours.eq_ignore_ascii_case(name)
        };
        // In RBasic, `print` is the automatic printing, and `print/1` the function.
        let mut services =
            self.vocabulary.services.iter().filter(|_| !is_rbasic || count.is_none());
        let service = services
            .find(|(it, counts)| is_named(it) && count.is_none_or(|it| counts.contains(&it)));
        if let Some((service, counts)) = service {
            return Some((Callee::Service(service), counts.clone()));
        }
        let params = self.function(name).map(|(_, params)| params);
        let function = |counts| spelling::is_name(name).then_some((Callee::Function(name), counts));
        match (self.language, name, params) {
            (Language::Dl, "call", _) => Some((Callee::Value, 1..=1)),
            (Language::Dl, "gen", _) => function(2..=2),
            (Language::Dl, ..) => None,
            (Language::RBasic, "call", None) => Some((Callee::Value, 0..=MANY)),
            (Language::Vec, "vec", _) => Some((Callee::Tuple, 2..=3)),
            _ if is_basic && name.eq_ignore_ascii_case("next") => Some((Callee::NextLoop, 0..=1)),
            // A service with the wrong count is no function.
            _ if !is_rbasic && self.vocabulary.services.iter().any(|it| is_named(it.0)) => None,
            (Language::Vec, _, Some(params)) => function(params..=params),
            _ if count.is_some() => function(0..=MANY),
            // Only EXPR's functions are in capitals.
            (Language::Expr, _, None) if name.bytes().all(|it| it.is_ascii_uppercase()) => {
                function(1..=1).filter(|_| !["JZ", "JMP", "JNZ"].contains(&name))
            }
            (Language::RBasic, _, Some(params)) => function(params.min(1)..=params),
            (Language::RBasic, _, None) => {
                function((self.arities)(name).map(|most| most.min(1)..=most.min(MANY))?)
            }
            (_, _, params) => function(params?..=params?),
        }
    }

    fn named(&self, word: &'s str) -> Option<Meaning<'s>> {
        let is_rbasic = self.language == Language::RBasic;
        if let Some(title) = word.strip_prefix('@') {
            let closure = self.function(title).filter(|_| self.language != Language::Vec);
            return closure.map(|(number, _)| Meaning::Closure(number));
        }
        if let Some((name, is_outer)) = place(word) {
            return (is_rbasic || !is_outer).then_some(Meaning::Place(name, is_outer));
        }
        match word.strip_suffix('=') {
            Some(name) => (is_rbasic && spelling::is_name(name)).then_some(Meaning::Argument(name)),
            None if word == "resume" && self.language == Language::ClassicBasic => None,
            None => spelling::is_name(word).then_some(Meaning::Name(word)),
        }
    }
}

/// The name in `&x` or `&^x`, and whether it is the second.
fn place(word: &str) -> Option<(&str, bool)> {
    let rest = word.strip_prefix('&')?;
    let name = rest.strip_prefix('^').unwrap_or(rest);
    spelling::is_name(name).then_some((name, name.len() < rest.len()))
}
