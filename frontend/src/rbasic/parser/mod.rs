//! RBasic's parser: statements, assignment and recovery from errors.

mod control;
mod mistakes;
mod operand;
mod operators;
mod sugar;

use super::{
    Dialect,
    ast::*,
    lexer::{Token, tokenize_r},
    missing,
};
use crate::syntax::{self, Cursor, Operators, Parse, Parser as _};
use crate::{Diagnostic, DiagnosticKind, Entry, Options};
use poliz_ir::Span;
use std::collections::HashSet;

/// Parses a text. `is_assigned` tells the globals that earlier texts assign.
pub fn parse<'s>(
    text: &'s str,
    dialect: Dialect,
    options: &Options,
    is_assigned: impl Fn(&str) -> bool,
) -> (Program<'s>, Vec<Diagnostic>) {
    let is_r = dialect == Dialect::R;
    let cursor = if is_r {
        Cursor::over(text, tokenize_r(text), options)
    } else {
        Cursor::new(text, options)
    };
    let functions = if is_r { sugar::defined_functions(&cursor) } else { HashSet::new() };
    let reserved = |word| is_r || !is_assigned(word) && !is_declared(&cursor, word);
    let (next_is_reserved, return_is_reserved) = (reserved("next"), reserved("return"));
    let return_holds_data = !return_is_reserved && holds_data(&cursor, "return");
    let entry = options.entry;
    let mut parser = Parser {
        cursor,
        is_r,
        functions,
        entry,
        inside: Inside::Nothing,
        next_is_reserved,
        return_is_reserved,
        return_holds_data,
    };
    let mut statements = parser.statements();
    let errors = parser.cursor.finish();
    let error = errors.iter().find(|it| it.kind != DiagnosticKind::Extension).map(|it| it.span);
    if let Some(error) = error {
        statements.truncate(statements.partition_point(|it| it.span.end <= error.start));
    }
    (Program { statements, error }, errors)
}

/// Whether the text makes a variable of `word`, as a course program may of our added keywords.
fn is_declared(cursor: &Cursor<'_, Token>, word: &str) -> bool {
    let token = |index: usize| cursor.lexeme(index).token;
    let mut indices = (0..).take_while(|&index| token(index) != Token::End);
    indices.any(|index| {
        cursor.slice(cursor.lexeme(index).span) == word
            && match token(index + 1) {
                Token::Arrow | Token::Equals | Token::In => true,
                Token::Comma | Token::CloseParen => {
                    matches!(token(index.saturating_sub(1)), Token::OpenParen | Token::Comma)
                }
                _ => false,
            }
    })
}

/// Whether the text assigns `word`, and each time a value that starts with a constant, an operator's
/// operand or `c(`, and so is no function.
fn holds_data(cursor: &Cursor<'_, Token>, word: &str) -> bool {
    use Token::*;
    let token = |index: usize| cursor.lexeme(index).token;
    let text = |index: usize| cursor.slice(cursor.lexeme(index).span);
    let indices = (0..).take_while(|&index| token(index) != End);
    let targets = indices.filter(|&it| text(it) == word && matches!(token(it + 1), Arrow | Equals));
    let mut values = targets.map(|target| target + 2).peekable();
    values.peek().is_some()
        && values.all(|value| {
            matches!(token(value), Number | Text | True | False | Null | Minus | Not)
                || matches!(token(value + 1), Plus | Minus | Star | Slash | Caret | Modulo | Colon)
                || text(value) == "c"
        })
}

/// The innermost open bracket, which decides what a line end means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inside {
    Nothing,
    Braces,
    /// `( )` or `[ ]`, where line ends are blanks.
    Brackets,
}

struct Parser<'s> {
    cursor: Cursor<'s, Token>,
    is_r: bool,
    /// In R, the names that the text defines as functions, which then mean nothing special.
    functions: HashSet<&'s str>,
    entry: Entry,
    inside: Inside,
    next_is_reserved: bool,
    return_is_reserved: bool,
    /// Whether a variable is called `return`, and the text shows that it holds no function.
    return_holds_data: bool,
}

impl<'s> syntax::Parser<'s> for Parser<'s> {
    type Token = Token;

    fn cursor(&mut self) -> &mut Cursor<'s, Token> {
        &mut self.cursor
    }

    fn hint(&self, wanted: &str) -> Option<&'static str> {
        self.meant(wanted)
    }

    /// R that we lack is refused by name.
    fn refusal(&mut self, wanted: &str) -> Box<Diagnostic> {
        match self.peek() {
            Token::Foreign if self.is_r => {
                missing::feature(&format!("operator '{}'", self.cursor.text()), self.cursor.span())
                    .into()
            }
            Token::Foreign => missing::syntax(self.cursor.text(), self.cursor.span()).into(),
            _ => self.cursor.expected_with(wanted, self.hint(wanted)),
        }
    }
}

impl<'s> Parser<'s> {
    /// The next token that means something here.
    fn peek(&mut self) -> Token {
        if self.inside == Inside::Brackets {
            self.cursor.skip_all(Token::Newline);
        }
        self.cursor.peek()
    }

    fn eat(&mut self, token: Token) -> Option<Span> {
        (self.peek() == token).then(|| self.cursor.bump())
    }

    fn within<R>(&mut self, inside: Inside, parse: impl FnOnce(&mut Self) -> R) -> R {
        let outside = std::mem::replace(&mut self.inside, inside);
        let result = parse(self);
        self.inside = outside;
        result
    }

    /// An expression from `start` to the last token passed.
    fn since(&self, start: Span, kind: Kind<'s>) -> Expr<'s> {
        Expr { kind, span: start.to(self.cursor.previous().span) }
    }

    fn at_statements_end(&self) -> bool {
        self.cursor.at(Token::End)
            || self.inside == Inside::Braces && self.cursor.at(Token::CloseBrace)
    }

    /// The statements of the program or of a block, less those with errors.
    fn statements(&mut self) -> Vec<Expr<'s>> {
        let mut statements = Vec::new();
        loop {
            self.cursor.skip_to(|token| !matches!(token, Token::Newline | Token::Semicolon));
            if self.at_statements_end() {
                return statements;
            }
            let start = self.cursor.position();
            match self.statement() {
                Ok(statement) => statements.push(statement),
                Err(error) => self.recover(error, start),
            }
        }
    }

    fn statement(&mut self) -> Parse<Expr<'s>> {
        let statement = self.expression()?;
        if self.at_statements_end() || matches!(self.peek(), Token::Newline | Token::Semicolon) {
            return Ok(statement);
        }
        Err(self.refusal(mistakes::AN_END))
    }

    /// Reports an error, and passes the rest of the statement that began at `start`.
    #[cold]
    #[expect(clippy::boxed_local, reason = "its recursive callers keep their frames small")]
    fn recover(&mut self, error: Box<Diagnostic>, start: usize) {
        use Token::*;
        self.cursor.report(*error);
        let starts_line = self.cursor.position() > start && self.cursor.previous().token == Newline;
        if starts_line && matches!(self.cursor.peek(), Name | If | For | While | Repeat) {
            return;
        }
        while !self.at_statements_end() {
            let goes_on = matches!(self.cursor.previous().token, Comma | OpenParen | OpenBracket)
                || matches!(self.cursor.lexeme(1).token, CloseParen | CloseBracket | Else);
            match self.cursor.peek() {
                Semicolon => return,
                Newline if !goes_on => return,
                OpenBrace => {
                    if let Err(error) = self.nested(Self::block) {
                        self.cursor.report(*error);
                    }
                }
                _ => _ = self.cursor.bump(),
            }
        }
    }

    fn expression(&mut self) -> Parse<Expr<'s>> {
        self.expression_with(&[Token::Arrow, Token::OuterArrow, Token::Equals])
    }

    /// An expression where `=` does not assign: an argument or a condition.
    fn argument(&mut self) -> Parse<Expr<'s>> {
        self.expression_with(&[Token::Arrow, Token::OuterArrow])
    }

    fn expression_with(&mut self, assignments: &[Token]) -> Parse<Expr<'s>> {
        self.nested(|parser| {
            let mut left = parser.climb(0)?;
            while parser.peek() == Token::RightArrow {
                let reach =
                    if parser.cursor.text() == "->" { Reach::Own } else { Reach::Enclosing };
                let (operator, target) = (parser.cursor.bump(), parser.climb(0)?);
                left = parser.assign_to(target, left, reach, operator)?;
            }
            if assignments.contains(&parser.peek()) {
                return parser.assignment(left, assignments);
            }
            Ok(left)
        })
    }

    #[inline(never)]
    fn assignment(&mut self, left: Expr<'s>, assignments: &[Token]) -> Parse<Expr<'s>> {
        if self.is_r {
            let reach =
                if self.peek() == Token::OuterArrow { Reach::Enclosing } else { Reach::Own };
            let (operator, value) = (self.cursor.bump(), self.expression_with(assignments)?);
            return self.assign_to(left, value, reach, operator);
        }
        let start = left.span;
        let (target, subscripts) = target(left)?;
        let (token, operator) = (self.peek(), self.cursor.bump());
        let reach = if token == Token::OuterArrow { Reach::Enclosing } else { Reach::Own };
        match token {
            Token::OuterArrow => self.cursor.extension("assignment with '<<-'", operator),
            Token::Equals => self.cursor.extension("assignment with '='", operator),
            _ => {}
        }
        let value = self.expression_with(assignments)?;
        let span = start.to(value.span);
        let assign = Assign { target, subscripts, path: None, reach, operator, value };
        Ok(Expr { kind: Kind::Assign(assign.into()), span })
    }
}

/// Reads an expression as the left side of an assignment.
fn target(left: Expr<'_>) -> Parse<(Name<'_>, Option<Box<Subscripts<'_>>>)> {
    let (base, subscripts) = match left.kind {
        Kind::Index(object, subscripts) => (*object, Some(subscripts)),
        _ => (left, None),
    };
    let error = match &base.kind {
        Kind::Variable(text) => return Ok((Name { text, span: base.span }, subscripts)),
        Kind::Call(callee, _) if let Kind::Variable(name) = callee.kind => {
            missing::feature(&format!("replacement function '{name}(x) <-'"), base.span)
        }
        Kind::Index(..) => missing::feature("assignment through two indexings", base.span),
        _ => Diagnostic::syntax("only a variable or its elements can be assigned", base.span),
    };
    Err(error.into())
}
