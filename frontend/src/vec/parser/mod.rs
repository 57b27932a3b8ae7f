//! Vec's parser: functions and statements.

mod mistakes;
mod operators;
mod recovery;

use super::{ast::*, lexer::Token};
use crate::syntax::{self, Cursor, Escapes, Parse, Parser as _, tokenize, unescape};
use crate::{Diagnostic, Entry, Options};
use poliz_ir::{Constant, Span};

/// Parses a part of a text.
pub fn parse<'s>(text: &'s str, part: Span, options: &Options) -> (Program<'s>, Vec<Diagnostic>) {
    let cursor = Cursor::over(text, tokenize(text, part), options).without_comments(Token::Comment);
    let is_fragment = options.entry == Entry::Fragment;
    let mut parser = Parser { cursor, at_prompt: options.entry != Entry::Script, is_fragment };
    let mut program = Program::default();
    while !parser.cursor.at(Token::End) {
        let start = parser.cursor.position();
        let parsed = if parser.at_prompt && !parser.cursor.at(Token::Fun) {
            parser.statement().map(|statement| program.statements.push(statement))
        } else {
            parser.function().map(|function| program.functions.push(function.into()))
        };
        if let Err(error) = parsed {
            parser.recover_outside_functions(*error, start);
        }
    }
    (program, parser.cursor.finish())
}

struct Parser<'s> {
    cursor: Cursor<'s, Token>,
    /// Whether this is outside all braces of an entry of the REPL, or of a fragment.
    at_prompt: bool,
    is_fragment: bool,
}

impl<'s> syntax::Parser<'s> for Parser<'s> {
    type Token = Token;

    fn cursor(&mut self) -> &mut Cursor<'s, Token> {
        &mut self.cursor
    }

    fn hint(&self, wanted: &str) -> Option<&'static str> {
        self.meant(wanted)
    }
}

impl<'s> Parser<'s> {
    fn name(&mut self, wanted: &str) -> Parse<Name<'s>> {
        match self.cursor.peek() {
            Token::Name => Ok(self.cursor.bump_name()),
            _ => Err(self.refusal(wanted)),
        }
    }

    /// Items in parentheses, with commas between them.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let open = self.expect(Token::OpenParen, "'('")?;
        let mut items = Vec::new();
        let mut more = !self.cursor.at(Token::CloseParen);
        while more {
            items.push(item(self)?);
            more = self.cursor.eat(Token::Comma).is_some();
        }
        self.close(Token::CloseParen, "',' or ')'", open)?;
        Ok(items)
    }

    fn function(&mut self) -> Parse<Function<'s>> {
        let start = self.expect(Token::Fun, mistakes::A_FUNCTION)?;
        let name = self.name("the function's name")?;
        let params = self.list(|parser| parser.name("a parameter's name"))?;
        let body = self.block()?;
        Ok(Function { name, params, body, span: start.to(self.cursor.previous().span) })
    }

    fn at_function(&self) -> bool {
        self.cursor.at(Token::Fun) && self.cursor.lexeme(1).token == Token::Name
    }

    fn at_block_end(&self) -> bool {
        matches!(self.cursor.peek(), Token::CloseBrace | Token::End) || self.at_function()
    }

    /// Statements in braces, less those with errors.
    fn block(&mut self) -> Parse<Vec<Statement<'s>>> {
        let open = self.expect(Token::OpenBrace, "'{'")?;
        let at_prompt = std::mem::take(&mut self.at_prompt);
        let mut statements = Vec::new();
        while !self.at_block_end() {
            let start = self.cursor.position();
            match self.nested(Self::statement) {
                Ok(statement) => statements.push(statement),
                Err(error) => self.recover(*error, start),
            }
        }
        self.at_prompt = at_prompt;
        self.close(Token::CloseBrace, "'}'", open)?;
        Ok(statements)
    }

    fn statement(&mut self) -> Parse<Statement<'s>> {
        match self.cursor.peek() {
            Token::OpenBrace => self.block().map(Statement::Block),
            Token::If => self.conditional(),
            Token::While => Ok(Statement::While(self.guarded()?.into())),
            _ => self.simple_statement(),
        }
    }

    /// A statement that ends with a semicolon.
    #[inline(never)]
    fn simple_statement(&mut self) -> Parse<Statement<'s>> {
        let statement = match self.cursor.peek() {
            Token::Var => self.declaration()?,
            Token::Print => self.print()?,
            Token::Return => self.leave()?,
            Token::Else => return Err(self.refusal("a statement")),
            _ if self.at_prompt => self.typed_statement()?,
            Token::Name if self.cursor.lexeme(1).token == Token::OpenParen => {
                self.refuse_foreign_statement()?;
                Statement::Call(self.call()?)
            }
            Token::Name => {
                let place = self.place()?;
                self.assignment(place)?
            }
            _ => return Err(self.refusal("a statement")),
        };
        self.semicolon()?;
        Ok(statement)
    }

    /// At the prompt, any expression is a statement.
    fn typed_statement(&mut self) -> Parse<Statement<'s>> {
        let start = self.cursor.span();
        match self.expression()? {
            Expr::Place(place) if self.cursor.at(Token::Equals) => self.assignment(place),
            Expr::Call(call) if self.is_fragment && self.cursor.at(Token::Semicolon) => {
                Ok(Statement::Call(*call))
            }
            expr => Ok(Statement::Show(start, expr)),
        }
    }

    fn assignment(&mut self, place: Place<'s>) -> Parse<Statement<'s>> {
        let operator = self.cursor.eat(Token::Equals).ok_or_else(|| self.no_equals(place.name))?;
        Ok(Statement::Assign(place, operator, self.expression()?))
    }

    fn declaration(&mut self) -> Parse<Statement<'s>> {
        self.cursor.bump();
        let name = self.name("the variable's name")?;
        Ok(match self.cursor.eat(Token::Equals) {
            Some(operator) => Statement::Declare(name, operator, self.expression()?),
            None => {
                Statement::Declare(name, name.span, Expr::Constant(Constant::Integer(0), name.span))
            }
        })
    }

    fn print(&mut self) -> Parse<Statement<'s>> {
        let keyword = self.cursor.bump();
        let items = self.list(|parser| {
            if !parser.cursor.at(Token::Text) {
                return parser.expression();
            }
            let text = unescape(parser.cursor.text(), parser.cursor.span(), Escapes::Minimal)?;
            Ok(Expr::Constant(Constant::Text(text.into()), parser.cursor.bump()))
        })?;
        if items.is_empty() {
            let error = Diagnostic::syntax("'print' needs something to print", keyword);
            return Err(error.with_hint(r#"for an empty line, write print("");"#).into());
        }
        Ok(Statement::Print(keyword, items))
    }

    fn leave(&mut self) -> Parse<Statement<'s>> {
        let keyword = self.cursor.bump();
        if self.cursor.at(Token::Semicolon) {
            self.cursor.extension("'return' without a value", keyword);
            return Ok(Statement::Return(keyword, None));
        }
        Ok(Statement::Return(keyword, Some(self.expression()?)))
    }

    /// `if` or `while`, a condition and a body.
    fn guarded(&mut self) -> Parse<Guarded<'s>> {
        let keyword = self.cursor.bump();
        let open = self.expect(Token::OpenParen, "'('")?;
        let condition = self.expression()?;
        self.close(Token::CloseParen, "')'", open)?;
        Ok(Guarded { keyword, condition, body: self.block()? })
    }

    #[inline(never)]
    fn conditional(&mut self) -> Parse<Statement<'s>> {
        let mut arms = vec![self.guarded()?];
        while let Some(keyword) = self.cursor.eat(Token::Else) {
            if !self.cursor.at(Token::If) {
                return Ok(Statement::If(arms, self.block()?));
            }
            self.cursor.extension("'else if'", keyword.to(self.cursor.span()));
            arms.push(self.guarded()?);
        }
        Ok(Statement::If(arms, Vec::new()))
    }
}
