//! Vec: integers and small vectors of them, passed by reference.
//!
//! How a call passes its arguments depends on what the callee does with them, so a text is compiled
//! together with every function that it can reach: its own, the library's and, at the prompt, those
//! of earlier entries.

mod ast;
mod habits;
mod lexer;
mod lower;
mod parser;
mod variables;

use crate::poliz::vocabulary::Vocabulary;
use crate::{Compiled, Entry, Options, session::Frontend};
use ast::{Function, Program};
use poliz_ir::{Origin, Source, Span};
use std::collections::{HashMap, HashSet};
use std::{rc::Rc, sync::Arc};

/// The text of a function that was parsed without an error.
#[derive(Clone)]
struct Definition {
    source: Arc<Source>,
    span: Span,
    origin: Origin,
}

impl Definition {
    fn parse(&self) -> Rc<Function<'_>> {
        let (mut program, _) = parser::parse(self.source.text(), self.span, &Options::default());
        program.functions.pop().expect("a definition has been parsed before")
    }
}

/// What a text can use without defining it.
#[derive(Clone)]
struct Known {
    functions: HashMap<String, Definition>,
    /// The variables declared at the prompt, which are globals.
    variables: HashSet<String>,
}

impl Known {
    fn library() -> Known {
        let source = library();
        let mut known = Known { functions: HashMap::new(), variables: HashSet::new() };
        known.learn(&parse(&source, &Options::default()).0, &source, Origin::Library);
        known
    }

    fn learn(&mut self, program: &Program<'_>, source: &Arc<Source>, origin: Origin) {
        for function in &program.functions {
            let definition = Definition { source: source.clone(), span: function.span, origin };
            self.functions.insert(function.name.text.to_owned(), definition);
        }
        for statement in &program.statements {
            if let ast::Statement::Declare(name, ..) = statement {
                self.variables.insert(name.text.to_owned());
            }
        }
    }
}

fn library() -> Arc<Source> {
    Arc::new(Source::new("<library>", include_str!("library.vec")))
}

/// What the words of Vec's POLIZ mean.
pub(crate) fn vocabulary() -> Vocabulary {
    let options = Options { entry: Entry::Fragment, ..Options::default() };
    let module = Compiler::default().compile(library(), &options).module;
    lower::vocabulary(poliz_ir::poliz::poliz(&module.expect("the library is sound"), None))
}

fn parse<'s>(source: &'s Source, options: &Options) -> (Program<'s>, Vec<crate::Diagnostic>) {
    parser::parse(source.text(), Span::from(0..source.text().len()), options)
}

/// The Vec compiler.
pub(crate) struct Compiler {
    /// What a script starts from.
    library: Known,
    /// What an entry at the prompt starts from.
    earlier: Known,
}

impl Default for Compiler {
    fn default() -> Compiler {
        let library = Known::library();
        Compiler { earlier: library.clone(), library }
    }
}

impl Frontend for Compiler {
    fn words(&self) -> Vec<String> {
        let keywords = "and else fun if or print return var vec while".split(' ');
        keywords.map(str::to_owned).chain(self.earlier.functions.keys().cloned()).collect()
    }

    fn compile(&mut self, source: Arc<Source>, options: &Options) -> Compiled {
        let (program, errors) = parse(&source, options);
        if !errors.is_empty() {
            return Compiled::refused(errors);
        }
        let known = if options.entry == Entry::Script { &self.library } else { &self.earlier };
        let module = variables::analyse(&program, known, options)
            .and_then(|callees| lower::lower(source.clone(), &program, &callees, options.entry));
        match module {
            Ok(module) => {
                self.earlier.learn(&program, &source, Origin::Program);
                Compiled::runnable(module, Vec::new())
            }
            Err(errors) => Compiled::refused(errors),
        }
    }
}
