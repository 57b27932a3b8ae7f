//! What the words of a POLIZ mean in each language.
//!
//! Each frontend lists the very [`Service`]s that its lowering emits, and a service knows its own
//! token. So the reader and the dump cannot disagree on a spelling.

use crate::{Language, basic, dl, expr, vec};
use poliz_ir::{Domain, Indexing, Notation, OnError, Service};
use std::ops::RangeInclusive;

/// How many operands or arguments something can take.
pub type Counts = RangeInclusive<usize>;

/// No bound on a count.
pub const MANY: usize = u32::MAX as usize;

/// A language's meaning of the operations.
pub struct Vocabulary {
    pub domain: Domain,
    /// What `[]` is, if the language has it.
    pub indexing: Option<Indexing>,
    pub on_error: OnError,
    /// Each service with how many of its operands the POLIZ shows. Of two that one word could be,
    /// it is the first.
    pub services: Vec<(&'static Service, Counts)>,
    /// The services that read a number, each with its twin that reads a string.
    pub inputs: Vec<[&'static Service; 2]>,
    /// What prints a value that is left on the stack, and one that a call has left.
    pub show: [&'static Service; 2],
    /// What runs before the program.
    pub prologue: Vec<&'static Service>,
    /// The POLIZ of the functions that are predefined.
    pub library: String,
}

impl Vocabulary {
    /// One that has only the operators, and `print`.
    pub fn new(domain: Domain, indexing: Option<Indexing>, print: &'static Service) -> Vocabulary {
        Vocabulary {
            domain,
            indexing,
            on_error: OnError::Stop,
            services: vec![(print, 1..=1)],
            inputs: Vec::new(),
            show: [print; 2],
            prologue: Vec::new(),
            library: String::new(),
        }
    }

    /// That of a language, if its POLIZ can be run.
    pub fn of(language: Language) -> Option<Vocabulary> {
        let all: [(_, fn() -> Vocabulary); _] = [
            (Language::RBasic, rbasic),
            (Language::Basic, || basic::vocabulary(&basic::COURSE)),
            (Language::ClassicBasic, || basic::vocabulary(&basic::CLASSIC)),
            (Language::Vec, vec::vocabulary),
            (Language::Expr, expr::vocabulary),
            (Language::Dl, dl::vocabulary),
        ];
        all.into_iter().find(|it| it.0 == language).map(|(_, vocabulary)| vocabulary())
    }
}

fn rbasic() -> Vocabulary {
    const fn service(name: &'static str, word: &'static str, yields: bool) -> Service {
        Service { name, notation: Notation::Word(word), yields }
    }
    static SHOW: Service = service("vector.show", "print", false);
    static SHOW_VISIBLE: Service = service("vector.show_visible", "print", false);
    static PRODUCT: Service = service("vector.product", "%*%", true);
    static MEMBER: Service = service("vector.member", "%in%", true);
    let mut vocabulary = Vocabulary::new(Domain::Vector, Some(Indexing::Vector), &SHOW);
    vocabulary.services.extend([(&PRODUCT, 2..=2), (&MEMBER, 2..=2)]);
    Vocabulary { show: [&SHOW, &SHOW_VISIBLE], ..vocabulary }
}

/// The token of a service, without its count.
pub fn name(service: &Service) -> &'static str {
    let (Notation::Word(name) | Notation::Call(name)) = service.notation;
    name
}
