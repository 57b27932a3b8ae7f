//! Finds the place to go on from after a syntax error.

use super::{Parser, Token};
use crate::Diagnostic;
use crate::syntax::Parser as _;
use poliz_ir::Span;

impl Parser<'_> {
    /// Reports an error, and passes the rest of the statement that began at `start`.
    #[cold]
    pub(super) fn recover(&mut self, error: Diagnostic, start: usize) {
        use Token::*;
        self.cursor.report(error);
        let mut parentheses = self.open_parentheses(start);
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
                    parentheses +=
                        isize::from(token == OpenParen) - isize::from(token == CloseParen);
                    self.cursor.bump();
                }
            }
        }
    }

    /// How many parentheses have been opened since `start`, and not closed.
    fn open_parentheses(&mut self, start: usize) -> isize {
        let end = self.cursor.position();
        if self.at_block_end() {
            return 0;
        }
        self.cursor.rewind(start);
        let count =
            |token| (0..end - start).filter(|&it| self.cursor.lexeme(it).token == token).count();
        let open = count(Token::OpenParen) as isize - count(Token::CloseParen) as isize;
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
