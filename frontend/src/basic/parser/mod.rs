//! BASIC's parser: a line, its statements, and recovery from errors.

mod commands;
mod control;
mod input_output;
mod mistakes;
mod names;
mod operand;
mod operators;
mod slips;
mod statement;

pub use mistakes::for_function;
pub use operand::wrong_count;
pub use statement::starts_statement;

use super::ast::*;
use super::defaults::Defaults;
use super::dialect::Dialect;
use super::keywords::{self, Standing};
use super::later;
use super::lexer::{Names, Token};
use crate::syntax::{self, Cursor, Lexeme, Parse};
use crate::{Diagnostic, DiagnosticKind, Entry, Options};
use poliz_ir::Span;

/// What a line is parsed under.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub dialect: &'static Dialect,
    pub options: &'a Options,
    pub names: &'a Names,
}

/// Parses the tokens of one line. Its syntax errors are among its statements; what comes with it
/// is the extensions that `--strict` refuses.
pub fn parse<'s>(
    text: &'s str,
    lexemes: Vec<Lexeme<Token>>,
    context: Context<'_>,
    defaults: Defaults,
) -> (Line<'s>, Vec<Diagnostic>) {
    let start = |lexemes| {
        let (statements, mentions, warnings) = Default::default();
        let line = Line { number: None, statements, mentions, era: Era::Minimal, warnings };
        let cursor = Cursor::over(text, lexemes, context.options);
        Parser { cursor, context, defaults, line, open_ifs: 0 }
    };
    let bare = (context.options.entry == Entry::Fragment).then(|| start(lexemes.clone()));
    let mut parser = start(lexemes);
    parser.line();
    if !parser.line.is_valid() || parser.line.statements.is_empty() {
        parser = bare.and_then(Parser::bare_expression).unwrap_or(parser);
    }
    (parser.line, parser.cursor.finish())
}

struct Parser<'a, 's> {
    cursor: Cursor<'s, Token>,
    context: Context<'a>,
    defaults: Defaults,
    line: Line<'s>,
    /// How many IFs of this line have had no ELSE.
    open_ifs: usize,
}

impl<'s> syntax::Parser<'s> for Parser<'_, 's> {
    type Token = Token;

    fn cursor(&mut self) -> &mut Cursor<'s, Token> {
        &mut self.cursor
    }
}

impl<'s> Parser<'_, 's> {
    fn line(&mut self) {
        if self.cursor.at(Token::Number) {
            let span = self.cursor.span();
            let number = self.line_number().unwrap_or_else(|error| {
                self.recover(error, Token::Number);
                LineNumber { value: 0, span }
            });
            self.line.number = Some(number);
        }
        while !matches!(self.cursor.peek(), Token::Newline | Token::End | Token::Rem) {
            let first = self.cursor.peek();
            if let Some(colon) = self.cursor.eat(Token::Colon) {
                self.cursor.extension("':' between statements", colon);
                self.needs(Era::EightK);
            } else if let Err(error) = self.step() {
                self.recover(error, first);
            }
        }
        if self.cursor.at(Token::Rem) {
            self.comment();
        }
    }

    fn is_classic(&self) -> bool {
        self.context.dialect.is_classic()
    }

    /// Notes that the line has something that came with this era.
    fn needs(&mut self, era: Era) {
        self.line.era = self.line.era.max(era);
    }

    /// Takes the whole line as an expression, if it is one.
    fn bare_expression(mut self) -> Option<Self> {
        let value = self.expression().ok()?;
        let span = value.span;
        self.push(Action::Value(value), span);
        matches!(self.cursor.peek(), Token::Newline | Token::End).then_some(self)
    }

    /// A statement, an `IF … THEN` or an `ELSE`.
    fn step(&mut self) -> Parse<()> {
        if self.at_else() {
            return self.otherwise();
        }
        if self.cursor.at(Token::If) {
            return self.condition();
        }
        let span = self.cursor.span();
        let action = self.statement()?;
        self.push(action, span);
        self.statement_end()
    }

    fn push(&mut self, action: Action<'s>, span: Span) {
        self.line.statements.push(Statement { action, span });
    }

    /// Keeps an error, and passes the rest of the statement that began with `first`. What follows
    /// a broken IF cannot be placed, so there the whole line goes.
    #[cold]
    fn recover(&mut self, mut error: Box<Diagnostic>, first: Token) {
        if error.span == self.cursor.span() {
            error = self.lacking().or_else(|| self.missing_operator()).unwrap_or(error);
        }
        error.hint = error.hint.take().or_else(|| self.advice(&error, first));
        let is_walrus = self.cursor.at(Token::Colon) && self.cursor.lexeme(1).token == Token::Eq;
        let whole_line = first == Token::If || is_walrus || error.kind == DiagnosticKind::Limit;
        self.cursor.skip_to(|it| it == Token::Newline || it == Token::Colon && !whole_line);
        error.unfinished = false;
        let span = error.span;
        self.push(Action::Invalid(error), span);
    }

    fn at_statement_end(&self) -> bool {
        matches!(self.cursor.peek(), Token::Newline | Token::End | Token::Colon)
            || self.at_else()
            || self.is_classic() && self.cursor.at(Token::Rem)
    }

    fn statement_end(&self) -> Parse<()> {
        if self.at_statement_end() {
            return Ok(());
        }
        Err(self.cursor.expected("the end of the statement"))
    }

    /// Where ELSE may be a variable too, it is the keyword only before a statement.
    fn at_else(&self) -> bool {
        let next = self.cursor.lexeme(1).token;
        let before_statement = statement::starts_statement(next)
            || matches!(next, Token::Name | Token::Number | Token::Function(_));
        self.cursor.at(Token::Else) && self.open_ifs > 0 && (before_statement || !self.at_name())
    }

    /// Whether the next token may be a name, though it may be a keyword as well.
    fn at_name(&self) -> bool {
        self.cursor.at(Token::Name)
            || !self.is_classic()
                && self.standing().is_some_and(|standing| standing != Standing::Reserved)
    }

    /// Whether the next token is a keyword before a bracket that does not open subscripts.
    fn at_call(&self) -> bool {
        self.cursor.lexeme(1).token == Token::OpenParen
            && (self.is_classic() || !self.context.names.whole.contains(self.cursor.text()))
    }

    fn standing(&self) -> Option<Standing> {
        keywords::exactly(self.cursor.text()).map(|keyword| keyword.standing)
    }

    /// Passes a keyword, which `--strict` refuses if the course lacks it.
    fn keyword(&mut self) -> Span {
        if self.standing().is_none() && later::exactly(self.cursor.text()).is_some() {
            return self.later_word();
        }
        if self.standing() == Some(Standing::Extension) {
            let name = match self.cursor.peek() {
                Token::Def => "DEF FN".to_owned(),
                Token::On => "ON ... GOTO or GOSUB".to_owned(),
                Token::Option => "OPTION BASE".to_owned(),
                _ => self.cursor.text().to_ascii_uppercase(),
            };
            self.cursor.extension(&name, self.cursor.span());
        }
        self.cursor.bump()
    }

    /// Passes a word or a sign that came after the 8K BASIC.
    fn later_word(&mut self) -> Span {
        let word = self.cursor.text().to_ascii_uppercase();
        // Machines of the 8K family had these too.
        let is_early = matches!(&*word, "CLEAR" | "CLR" | "HOME" | "POS" | "RUN");
        self.needs(if is_early { Era::EightK } else { Era::Gw });
        if word != "POS" {
            self.cursor.extension(&word, self.cursor.span());
        }
        self.cursor.bump()
    }

    fn line_number(&mut self) -> Parse<LineNumber> {
        let digits = self.cursor.text();
        let span = self.cursor.expect(Token::Number, "a line number")?;
        let value = digits.parse::<u32>().map_err(|_| {
            let message = format!("a line number is a whole number up to {}", u32::MAX);
            Diagnostic::syntax(message, span)
        })?;
        Ok(LineNumber { value: value.into(), span })
    }

    /// One or more of something, with commas between.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.cursor.eat(Token::Comma).is_some() {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
