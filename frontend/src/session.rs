//! The way in: compiling one text after another.

use crate::{Diagnostic, Language, Options};
use poliz_ir::{Module, Source};
use std::sync::Arc;

/// What a text compiles to.
#[derive(Debug)]
pub struct Compiled {
    /// The code, or `None` if nothing may run. Where there is code and diagnostics too, each is an
    /// `Op::Raise` of its index, at its place in program order.
    pub module: Option<Module>,
    /// Every error found, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Compiled {
    /// A text of which nothing may run.
    pub fn refused(mut diagnostics: Vec<Diagnostic>) -> Compiled {
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        Compiled { module: None, diagnostics }
    }

    /// A text that runs, and raises `diagnostics` as it comes to them.
    pub fn runnable(module: Module, diagnostics: Vec<Diagnostic>) -> Compiled {
        Compiled { module: Some(module), diagnostics }
    }

    /// Whether all that is wrong is that the text stops short. A REPL then reads another line, and
    /// compiles the whole entry again; the session is as it was.
    pub fn is_unfinished(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.unfinished)
    }
}

/// One language's compiler, with what it remembers between texts.
pub(crate) trait Frontend {
    /// Compiles a text. One that is refused or unfinished leaves `self` as it was.
    fn compile(&mut self, source: Arc<Source>, options: &Options) -> Compiled;

    /// What is legal in a text, and almost surely not what was meant. One with errors may have none.
    fn warnings(&self, _text: &str, _options: &Options) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// The words of the language, and the names that earlier texts have defined where no global of
    /// the machine shows them.
    fn words(&self) -> Vec<String> {
        Vec::new()
    }
}

/// Compiles the texts that one engine runs in one language.
pub struct Session {
    frontend: Box<dyn Frontend>,
}

impl Session {
    /// A session that has seen no text.
    pub fn new(language: Language) -> Session {
        let frontend: Box<dyn Frontend> = match language {
            Language::Basic => Box::new(crate::basic::Compiler::new(&crate::basic::COURSE)),
            Language::ClassicBasic => Box::new(crate::basic::Compiler::new(&crate::basic::CLASSIC)),
            Language::RBasic => {
                Box::new(crate::rbasic::Compiler::new(crate::rbasic::Dialect::Course))
            }
            Language::R => Box::new(crate::rbasic::Compiler::new(crate::rbasic::Dialect::R)),
            Language::Vec => Box::<crate::vec::Compiler>::default(),
            Language::Expr => Box::new(crate::expr::Compiler),
            Language::Dl => Box::<crate::dl::Compiler>::default(),
        };
        Session { frontend }
    }

    /// Compiles a decoded text whose lines end in LF.
    pub fn compile(&mut self, source: Arc<Source>, options: &Options) -> Compiled {
        self.frontend.compile(source, options)
    }

    /// What looks like a slip in a text that is yet to be compiled.
    pub fn warnings(&self, text: &str, options: &Options) -> Vec<Diagnostic> {
        self.frontend.warnings(text, options)
    }

    /// The keywords, and the names that only the compiler knows of.
    pub fn words(&self) -> Vec<String> {
        self.frontend.words()
    }
}
