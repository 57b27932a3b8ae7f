//! DL's parser.

use super::mistakes::{self, FORMS};
use super::{ast::*, lexer::Token};
use crate::syntax::{self, Cursor, Parse, Parser as _, integer};
use crate::{Diagnostic, Entry, Options};
use poliz_ir::Span;

/// How deep `add`s may nest. A long sum can be written in no other way, and they take little stack.
const MAX_SUMS: usize = 150_000;

/// Parses a text. At the prompt, it may hold no expression.
pub fn parse<'s>(text: &'s str, options: &Options) -> Result<Option<Expr<'s>>, Vec<Diagnostic>> {
    let mut parser = Parser { cursor: Cursor::new(text, options), open: Vec::new(), sums: 0 };
    if options.entry == Entry::Interactive && parser.cursor.at(Token::End) {
        return Ok(None);
    }
    let program = parser.expression().map_err(|error| parser.cursor.report(*error)).ok();
    if parser.cursor.diagnostics().is_empty() && !parser.cursor.at(Token::End) {
        let hint = match parser.cursor.peek() {
            Token::Close => "this parenthesis closes nothing",
            _ if parser.cursor.text() == "+" => mistakes::SUM,
            Token::Unknown if matches!(parser.cursor.text(), ";" | "#" | "/") => {
                mistakes::NO_COMMENTS
            }
            _ => "a program is one expression; join several with (block ...)",
        };
        let error = parser.cursor.expected_with("the end of the input", Some(hint));
        parser.cursor.report(*error);
    }
    let errors = parser.cursor.finish();
    if errors.is_empty() { Ok(program) } else { Err(errors) }
}

struct Parser<'s> {
    cursor: Cursor<'s, Token>,
    /// The parenthesis and the keyword of each open form.
    open: Vec<(Span, &'s str)>,
    /// How many of them are `add`s.
    sums: usize,
}

impl<'s> syntax::Parser<'s> for Parser<'s> {
    type Token = Token;

    fn cursor(&mut self) -> &mut Cursor<'s, Token> {
        &mut self.cursor
    }

    fn hint(&self, wanted: &str) -> Option<&'static str> {
        mistakes::meant(&self.cursor, wanted, self.open.last().map(|open| open.1))
    }
}

impl<'s> Parser<'s> {
    /// An expression. One with an error inside its parentheses is reported, and comes out empty.
    fn expression(&mut self) -> Parse<Expr<'s>> {
        let (outside, start) = (self.open.len(), self.open_form()?);
        let form = match self.cursor.text() {
            "add" => self.sum(outside),
            _ => self.nested(|parser| parser.form(outside)),
        };
        let (kind, token) = form.unwrap_or_else(|error| {
            self.recover(error, outside);
            (Kind::Arr(Vec::new()), start)
        });
        Ok(Expr { kind, token, span: start.to(self.cursor.previous().span) })
    }

    fn sum(&mut self, outside: usize) -> Parse<(Kind<'s>, Span)> {
        if self.sums == MAX_SUMS {
            return Err(Diagnostic::limit("nested 'add's", MAX_SUMS, self.cursor.span()).into());
        }
        self.sums += 1;
        let form = self.form(outside);
        self.sums -= 1;
        form
    }

    /// Reports an error, and closes forms until `outside` of them are open.
    #[cold]
    #[expect(clippy::boxed_local, reason = "its recursive callers keep their frames small")]
    fn recover(&mut self, mut error: Box<Diagnostic>, outside: usize) {
        let at_end = self.cursor.at(Token::End);
        if let Some(&(open, _)) = self.open.last().filter(|_| at_end && error.notes.is_empty()) {
            *error = error.with_note(open, "this '(' is not closed");
        }
        // After an error, the count of parentheses is not to be trusted.
        if !at_end || self.cursor.diagnostics().is_empty() {
            self.cursor.report(*error);
        }
        let mut open = self.open.len() - outside;
        self.open.truncate(outside);
        while open > 0 && !self.cursor.at(Token::End) {
            open = open + usize::from(self.cursor.at(Token::Open))
                - usize::from(self.cursor.at(Token::Close));
            self.cursor.bump();
        }
    }

    fn open_form(&mut self) -> Parse<Span> {
        let open = self.expect(Token::Open, "an expression")?;
        self.open.push((open, self.cursor.text()));
        Ok(open)
    }

    /// What follows an opening parenthesis, until `outside` forms are open.
    fn form(&mut self, outside: usize) -> Parse<(Kind<'s>, Span)> {
        let Name { text: keyword, span: mut token } = self.keyword()?;
        if matches!(keyword, "val" | "var") {
            token = self.cursor.span();
        }
        let kind = match keyword {
            "val" => {
                self.expect(Token::Integer, "an integer")?;
                Kind::Val(integer(self.cursor.slice(token)))
            }
            "var" => Kind::Var(self.name()?),
            "if" => self.conditional()?,
            "let" => self.bindings()?,
            "function" => Kind::Function(self.name()?, self.expression()?.into()),
            "set" => Kind::Set(self.name()?, self.expression()?.into()),
            "block" if self.cursor.at(Token::Close) => return Err(self.refusal("an expression")),
            "block" => Kind::Block(self.list()?),
            "arr" => Kind::Arr(self.list()?),
            "add" => Kind::Add(self.pair()?),
            "call" => Kind::Call(self.pair()?),
            "gen" => Kind::Gen(self.pair()?),
            _ => Kind::At(self.pair()?),
        };
        while let Some(&(open, _)) = self.open[outside..].last() {
            self.close(Token::Close, "')'", open)?;
            self.open.pop();
        }
        Ok((kind, token))
    }

    #[inline(never)]
    fn keyword(&mut self) -> Parse<Name<'s>> {
        let (word, keywords) = (self.cursor.text(), FORMS.map(|form| form.0));
        if keywords.contains(&word) {
            return Ok(self.cursor.bump_name());
        }
        if let Some(hint) = mistakes::for_keyword(&self.cursor) {
            return Err(self.cursor.expected_with("a keyword", Some(hint)));
        }
        let hint = format!("the keywords are {}", keywords.join(", "));
        let is_call = self.cursor.at(Token::Word) && self.cursor.lexeme(1).token == Token::Open;
        let call = format!("; a function is called with (call (var {word}) ARGUMENT)");
        let hint = if is_call { hint + &call } else { hint };
        Err(self.cursor.expected("a keyword").with_hint(hint).suggesting(word, keywords).into())
    }

    fn name(&mut self) -> Parse<Name<'s>> {
        let span = self.expect(Token::Word, "a name")?;
        Ok(Name { text: self.cursor.slice(span), span })
    }

    fn word(&mut self, word: &str) -> Parse<Span> {
        if self.cursor.text() == word {
            Ok(self.cursor.bump())
        } else {
            Err(self.refusal(&format!("'{word}'")))
        }
    }

    #[inline(never)]
    fn pair(&mut self) -> Parse<Box<[Expr<'s>; 2]>> {
        Ok(Box::new([self.expression()?, self.expression()?]))
    }

    fn list(&mut self) -> Parse<Vec<Expr<'s>>> {
        let mut items = Vec::new();
        while !matches!(self.cursor.peek(), Token::Close | Token::End) {
            items.push(self.expression()?);
        }
        Ok(items)
    }

    #[inline(never)]
    fn conditional(&mut self) -> Parse<Kind<'s>> {
        let (left, right) = (self.expression()?, self.expression()?);
        self.word("then")?;
        let then = self.expression()?;
        self.word("else")?;
        Ok(Kind::If(Box::new([left, right, then, self.expression()?])))
    }

    /// The rest of a `let`. It leaves the `let`s in its body open.
    #[inline(never)]
    fn bindings(&mut self) -> Parse<Kind<'s>> {
        let mut bindings = Vec::new();
        loop {
            let (name, operator) = (self.name()?, self.expect(Token::Equals, "'='")?);
            bindings.push(Binding { name, operator, value: self.expression()? });
            self.word("in")?;
            if !self.cursor.at(Token::Open)
                || self.cursor.slice(self.cursor.lexeme(1).span) != "let"
            {
                return Ok(Kind::Let(bindings, self.expression()?.into()));
            }
            self.open_form()?;
            self.cursor.bump();
        }
    }
}
