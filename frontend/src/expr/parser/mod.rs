//! EXPR's parser: lines, blocks and recovery from errors.

mod mistakes;
mod operators;

use super::{ast::*, lexer::Token};
use crate::syntax::{self, Cursor, Parse, Parser as _};
use crate::{Diagnostic, Entry, Options};
use poliz_ir::Span;

/// Parses a text. The errors of each invalid statement are in source order.
pub fn parse<'s>(text: &'s str, options: &Options) -> (Vec<Item<'s>>, Vec<Diagnostic>) {
    let cursor = Cursor::new(text, options).without_comments(Token::Comment);
    let mut parser = Parser { spare_dones: spare_dones(&cursor), cursor, options };
    let mut items = Vec::new();
    loop {
        parser.cursor.skip_all(Token::Newline);
        if parser.cursor.at(Token::End) {
            break;
        }
        let before = parser.cursor.diagnostics().len();
        let statement = parser.line();
        let errors = parser.cursor.diagnostics().len() - before;
        items.push(statement.filter(|_| errors == 0).map_or(Item::Invalid(errors), Item::Valid));
    }
    let mut diagnostics = parser.cursor.finish();
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    (items, diagnostics)
}

/// How many more lines say `done` than open a block properly.
fn spare_dones(cursor: &Cursor<'_, Token>) -> usize {
    let word = |index| cursor.slice(cursor.lexeme(index).span);
    let (mut dones, mut openers, mut start) = (0_usize, 0, 0);
    while cursor.lexeme(start).token != Token::End {
        let length = (start..).take_while(|&index| !ends_line(cursor.lexeme(index).token)).count();
        match (word(start), word(start + length.saturating_sub(1))) {
            ("done", _) if length == 1 => dones += 1,
            ("if", "then") | ("while", "do") => openers += 1,
            _ => {}
        }
        start += length + 1;
    }
    dones.saturating_sub(openers)
}

fn ends_line(token: Token) -> bool {
    matches!(token, Token::Newline | Token::End)
}

struct Parser<'s, 'o> {
    cursor: Cursor<'s, Token>,
    options: &'o Options,
    /// While there are any, an `if` or a `while` that lacks its last word still opens a block.
    spare_dones: usize,
}

impl<'s> syntax::Parser<'s> for Parser<'s, '_> {
    type Token = Token;

    fn cursor(&mut self) -> &mut Cursor<'s, Token> {
        &mut self.cursor
    }

    fn hint(&self, wanted: &str) -> Option<&'static str> {
        self.meant(wanted)
    }
}

impl<'s> Parser<'s, '_> {
    fn at_line_end(&self) -> bool {
        ends_line(self.cursor.peek())
    }

    /// Whether a statement starts with this keyword, and not with a variable of that name.
    fn at_keyword(&self, word: &str) -> bool {
        self.cursor.text() == word && self.cursor.lexeme(1).token != Token::Equals
    }

    fn eat_word(&mut self, word: &str) -> Option<Span> {
        (self.cursor.text() == word).then(|| self.cursor.bump())
    }

    fn expect_word(&mut self, word: &str) -> Parse<Span> {
        self.eat_word(word).ok_or_else(|| self.refusal(&format!("'{word}'")))
    }

    fn end_line(&mut self) -> Parse<()> {
        if self.at_line_end() { Ok(()) } else { Err(self.refusal("the end of the line")) }
    }

    /// Reports an error, and passes the rest of its line.
    #[cold]
    #[expect(clippy::boxed_local, reason = "its recursive callers keep their frames small")]
    fn recover(&mut self, mut error: Box<Diagnostic>) {
        // No statement goes on past its line, but a comment does.
        error.unfinished &= self.cursor.at(Token::Unknown);
        self.cursor.report(*error);
        self.cursor.skip_to(ends_line);
    }

    /// A statement that starts a line, or nothing after an error.
    fn line(&mut self) -> Option<Statement<'s>> {
        let (start, first) = (self.cursor.position(), self.cursor.span());
        let may_open = self.at_keyword("if") || self.at_keyword("while");
        let error = match self.statement().and_then(|it| self.end_line().map(|()| it)) {
            Ok(statement) => return Some(statement),
            Err(error) => error,
        };
        self.recover(error);
        if may_open && self.opens_block_anyway(start) {
            let body = self.nested(|parser| Ok(parser.two_blocks(first)));
            body.map_err(|error| self.recover(error)).ok();
        }
        None
    }

    /// Whether the faulty line from `start` to here was meant to open a block.
    fn opens_block_anyway(&mut self, start: usize) -> bool {
        let (end, last) = (self.cursor.position(), self.cursor.slice(self.cursor.previous().span));
        self.cursor.rewind(start);
        let mut has_then = false;
        while !self.at_line_end() {
            has_then |= self.cursor.bump_name().text == "then";
        }
        let is_one_line = self.cursor.position() == end;
        self.cursor.rewind(end);
        if !is_one_line || matches!(last, "then" | "do") {
            return is_one_line;
        }
        let takes_spare = !has_then && self.spare_dones > 0;
        self.spare_dones -= usize::from(takes_spare);
        takes_spare
    }

    fn statement(&mut self) -> Parse<Statement<'s>> {
        self.nested(|parser| match parser.cursor.peek() {
            Token::Print => Ok(Statement::Print(parser.cursor.bump(), parser.expression()?)),
            Token::Read => Ok(Statement::Read(parser.cursor.bump(), parser.variable()?)),
            _ if parser.at_keyword("if") => parser.conditional(),
            _ if parser.at_keyword("while") => parser.while_loop(),
            _ => parser.assignment(),
        })
    }

    fn variable(&mut self) -> Parse<Name<'s>> {
        match self.cursor.peek() {
            Token::Variable => Ok(self.cursor.bump_name()),
            _ => Err(self.refusal("a variable")),
        }
    }

    #[inline(never)]
    fn assignment(&mut self) -> Parse<Statement<'s>> {
        let assigns = |ahead| self.cursor.lexeme(ahead).token == Token::Equals;
        if let Some(error) = self.stray_closer() {
            return Err(error);
        }
        let defines = self.cursor.at(Token::Function) && assigns(4);
        if self.options.entry != Entry::Script && !assigns(1) && !defines {
            let is_fragment = self.options.entry == Entry::Fragment;
            let bare = if is_fragment { Statement::Value } else { Statement::Print };
            return Ok(bare(self.cursor.span(), self.expression()?));
        }
        match self.cursor.peek() {
            Token::Function if !assigns(1) => self.definition(),
            Token::Variable => {
                let target = self.cursor.bump_name();
                let operator =
                    self.cursor.eat(Token::Equals).ok_or_else(|| self.no_equals(target))?;
                Ok(Statement::Assign { target, operator, value: self.expression()? })
            }
            _ => Err(self.refusal("a statement")),
        }
    }

    fn definition(&mut self) -> Parse<Statement<'s>> {
        let name = self.cursor.bump_name();
        let open = self.expect(Token::OpenBracket, "'['")?;
        let parameter = self.variable()?;
        self.close(Token::CloseBracket, "']'", open)?;
        let operator = self.expect(Token::Equals, "'='")?;
        let body = self.expression()?;
        let span = name.span.to(self.cursor.previous().span);
        Ok(Statement::Define(Definition { name, parameter, operator, body, span }.into()))
    }

    /// A keyword, a condition and the word after it.
    fn head(&mut self, extension: &str, last: &str) -> Parse<(Span, Expr<'s>)> {
        let keyword = self.cursor.bump();
        self.cursor.extension(extension, keyword);
        let condition = self.expression()?;
        self.expect_word(last)?;
        Ok((keyword, condition))
    }

    #[inline(never)]
    fn conditional(&mut self) -> Parse<Statement<'s>> {
        let (keyword, condition) = self.head("the 'if' statement", "then")?;
        let (body, otherwise) = if self.at_line_end() {
            self.two_blocks(keyword)
        } else {
            let body = vec![self.statement()?];
            let otherwise = self.eat_word("else").map(|_| self.statement()).transpose()?;
            (body, otherwise.into_iter().collect())
        };
        Ok(Statement::If(Guarded { keyword, condition, body }.into(), otherwise))
    }

    #[inline(never)]
    fn while_loop(&mut self) -> Parse<Statement<'s>> {
        let (keyword, condition) = self.head("the 'while' loop", "do")?;
        if !self.at_line_end() {
            let hint = "the body starts on the next line, and ends with a line 'done'";
            return Err(self.cursor.expected_with("the end of the line", Some(hint)));
        }
        let body = self.block(&["done"]);
        self.done(keyword);
        Ok(Statement::While(Guarded { keyword, condition, body }.into()))
    }

    /// The lines of an `if` before and after its `else`, through its `done`.
    fn two_blocks(&mut self, keyword: Span) -> (Vec<Statement<'s>>, Vec<Statement<'s>>) {
        let (body, mut otherwise) = (self.block(&["else", "done"]), Vec::new());
        if self.eat_word("else").is_some() {
            if !self.at_line_end() {
                let hint = "in a block, 'else' stands alone on its line";
                self.recover(self.cursor.expected_with("the end of the line", Some(hint)));
            }
            otherwise = self.block(&["done"]);
        }
        self.done(keyword);
        (body, otherwise)
    }

    /// The lines up to one that starts with one of `closers`, less those with errors.
    fn block(&mut self, closers: &[&str]) -> Vec<Statement<'s>> {
        let mut statements = Vec::new();
        loop {
            self.cursor.skip_all(Token::Newline);
            if self.cursor.at(Token::End) || closers.iter().any(|word| self.at_keyword(word)) {
                return statements;
            }
            statements.extend(self.line());
        }
    }

    fn done(&mut self, keyword: Span) {
        if self.eat_word("done").is_none() {
            let message = format!("this '{}' is not closed", self.cursor.slice(keyword));
            let mut error = Diagnostic::syntax(message, keyword);
            error.unfinished = true;
            self.cursor.report(error.with_hint("end its block with a line 'done'"));
        }
    }
}
