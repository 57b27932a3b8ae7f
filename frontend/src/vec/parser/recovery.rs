//! Finds the place to go on from after a syntax error.

use super::{Parser, Token};
use crate::Diagnostic;
use crate::syntax::Parser as _;
use poliz_ir::Span;

/// What a token adds to the count of open parentheses.
fn opens(token: Token) -> isize {
    isize::from(token == Token::OpenParen) - isize::from(token == Token::CloseParen)
}

impl Parser<'_> {
    /// Reports an error, and passes the rest of the statement that began at `start`.
    #[cold]
    pub(super) fn recover(&mut self, error: Diagnostic, start: usize) {
        use Token::*;
        self.cursor.report(error);
        let mut parentheses = if self.at_block_end() { 0 } else { self.open_parentheses(start) };
        while !self.at_block_end() {
            let has_moved = self.cursor.position() > start;
            match self.cursor.peek() {
                Var | If | While | Return | Print if has_moved && self.at_line_start() => return,
                Semicolon if parentheses <= 0 || self.is_last_on_line() => {
                    self.cursor.bump();
                    return;
                }
                OpenBrace => {
                    self.pass_block();
                    if !self.cursor.at(Else) {
                        return;
                    }
                }
                token => {
                    parentheses += opens(token);
                    self.cursor.bump();
                }
            }
        }
    }

    /// How many parentheses have been opened since `start` and the last block, and not closed.
    fn open_parentheses(&mut self, start: usize) -> isize {
        let end = self.cursor.position();
        self.cursor.rewind(start);
        let passed = (0..end - start).rev().map(|ahead| self.cursor.lexeme(ahead).token);
        let open = passed.take_while(|&token| token != Token::CloseBrace).map(opens).sum();
        self.cursor.rewind(end);
        open
    }

    /// Reports an error, and passes all up to the next function, checking the blocks on the way.
    #[cold]
    pub(super) fn recover_outside_functions(&mut self, error: Diagnostic, start: usize) {
        self.cursor.report(error);
        while !self.cursor.at(Token::End)
            && (self.cursor.position() == start || !self.at_function())
        {
            match self.cursor.peek() {
                Token::OpenBrace => self.pass_block(),
                _ => _ = self.cursor.bump(),
            }
        }
    }

    fn pass_block(&mut self) {
        if let Err(error) = self.nested(Self::block) {
            self.cursor.report(*error);
        }
    }

    /// Whether the next token is the first of its line.
    pub(super) fn at_line_start(&self) -> bool {
        self.breaks_line(self.cursor.previous().span, self.cursor.span())
    }

    fn is_last_on_line(&self) -> bool {
        self.breaks_line(self.cursor.span(), self.cursor.lexeme(1).span)
    }

    fn breaks_line(&self, token: Span, next: Span) -> bool {
        self.cursor.slice(Span { start: token.end.min(next.start), end: next.start }).contains('\n')
    }
}
