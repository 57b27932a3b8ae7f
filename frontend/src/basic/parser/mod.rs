//! BASIC's parser: a line, its statements, and recovery from errors.

mod control;
mod mistakes;
mod operand;
mod operators;
mod statement;
mod transput;

pub use operand::wrong_count;

use super::ast::*;
use super::dialect::{Dialect, Spelling};
use super::keywords::{self, Standing};
use super::lexer::Token;
use crate::syntax::{self, Cursor, Lexeme, Parse};
use crate::{Diagnostic, DiagnosticKind, Entry, Options};
use poliz_ir::Span;
use std::collections::HashSet;

/// What a line is parsed under.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub dialect: &'static Dialect,
    pub options: &'a Options,
    /// The keywords that the program uses as names of arrays.
    pub arrays: &'a HashSet<String>,
}

/// Parses the tokens of one line. Its syntax errors are among its statements; what comes with it
/// is the extensions that `--strict` refuses.
pub fn parse<'s>(
    text: &'s str,
    lexemes: Vec<Lexeme<Token>>,
    context: Context<'_>,
) -> (Line<'s>, Vec<Diagnostic>) {
    let start = |lexemes| {
        let (statements, bracketed) = (Vec::new(), Vec::new());
        let line = Line { number: None, statements, bracketed, is_microsoft: false };
        Parser { cursor: Cursor::over(text, lexemes, context.options), context, line, open_ifs: 0 }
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
                self.line.is_microsoft = true;
            } else if let Err(error) = self.step() {
                self.recover(error, first);
            }
        }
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
        error.hint = error.hint.take().or_else(|| self.advice(&error, first));
        let whole_line = first == Token::If || error.kind == DiagnosticKind::Limit;
        self.cursor.skip_to(|it| it == Token::Newline || it == Token::Colon && !whole_line);
        error.unfinished = false;
        let span = error.span;
        self.push(Action::Invalid(error), span);
    }

    fn at_statement_end(&self) -> bool {
        matches!(self.cursor.peek(), Token::Newline | Token::End | Token::Colon) || self.at_else()
    }

    fn statement_end(&self) -> Parse<()> {
        let lenient = self.context.dialect.spelling == Spelling::Crunched;
        if self.at_statement_end() || lenient && self.cursor.at(Token::Rem) {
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
            || self.context.dialect.spelling == Spelling::Course
                && self.standing().is_some_and(|standing| standing != Standing::Reserved)
    }

    /// Whether the next token is a keyword before a bracket that does not open subscripts.
    fn at_call(&self) -> bool {
        self.cursor.lexeme(1).token == Token::OpenParen
            && !self.context.arrays.contains(self.cursor.text())
    }

    fn standing(&self) -> Option<Standing> {
        keywords::exactly(self.cursor.text()).map(|keyword| keyword.standing)
    }

    /// Passes a keyword, which `--strict` refuses if the course lacks it.
    fn keyword(&mut self) -> Span {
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

    fn name(&mut self, wanted: &str) -> Parse<Name<'s>> {
        let written = self.cursor.text();
        if !self.at_name() {
            return Err(self.expected_name(wanted));
        }
        let mut name = Name { text: written.into(), span: self.cursor.bump() };
        if written.contains(char::is_whitespace) {
            name.text = written.split_whitespace().collect::<String>().into();
        }
        if self.context.dialect.spelling == Spelling::Crunched
            && written.contains(|c: char| c.is_ascii_lowercase())
        {
            name.text.to_mut().make_ascii_uppercase();
        }
        Ok(name)
    }

    /// The error that the next token does not start `wanted`, as a name would.
    #[cold]
    fn expected_name(&self, wanted: &str) -> Box<Diagnostic> {
        let error = self.cursor.expected(wanted);
        match self.standing() {
            Some(_) if !matches!(self.cursor.peek(), Token::Else | Token::Then) => {
                error.with_hint(format!("'{}' is a keyword", self.cursor.text())).into()
            }
            _ => error,
        }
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
