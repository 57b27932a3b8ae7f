//! What parses and is almost surely not what was meant. A line keeps these as its warnings.

use super::{Parser, Token};
use crate::basic::ast::*;
use crate::{Diagnostic, syntax::Parse};
use poliz_ir::{Compare, Span};

impl Parser<'_, '_> {
    fn warn(&mut self, message: impl Into<String>, span: Span, hint: impl Into<String>) {
        self.line.warnings.push(Diagnostic::invalid(message, span).with_hint(hint));
    }

    /// The comment that ends the line.
    pub(super) fn comment(&mut self) {
        let (text, span) = (self.cursor.text().trim_end(), self.cursor.span());
        if let Some(quoted) = text.strip_prefix('\'') {
            self.cursor.extension("a comment after an apostrophe", span);
            self.needs(Era::Gw);
            let is_item = matches!(self.cursor.previous().token, Token::Print | Token::Question);
            if is_item && quoted.ends_with('\'') && !quoted.starts_with([' ', '\'']) {
                let hint = "a string is written in double quotes";
                self.warn("this is a comment, so PRINT has nothing to print", span, hint);
            }
            return;
        }
        let (word, rest) =
            text.split_at(text.bytes().take_while(u8::is_ascii_alphanumeric).count());
        let rest = rest.trim_start_matches(['$', '%', '!', '#']).trim_start();
        let assigns = rest.strip_prefix('=').is_some_and(|value| !value.starts_with(['=', '>']));
        if word.len() > "REM".len() && assigns {
            let message = format!("'{word}' starts with REM, so the rest of the line is a comment");
            self.warn(message, span, "give the variable another name");
        }
    }

    /// Passes what follows the line number of a jump, up to the end of the statement.
    pub(super) fn ignored_text(&mut self) {
        let (first, start) = (self.cursor.peek(), self.cursor.span());
        let next = self.cursor.lexeme(1);
        let stands_apart = next.token != Token::Name || next.span.start > start.end;
        self.cursor.extension("text after the line number of a jump", start);
        while !self.at_statement_end() {
            self.cursor.bump();
        }
        let hint = match first {
            Token::Comma => "to choose among lines, write ON N GOTO 10, 20",
            Token::Number => "a line number has no blanks in it",
            Token::If => "the condition comes first: IF X > 0 THEN 100",
            _ if super::starts_statement(first) && stands_apart => "put a ':' between statements",
            _ => return,
        };
        let span = start.to(self.cursor.previous().span);
        self.warn("text after the line number of a jump is ignored", span, hint);
    }

    /// Two items of PRINT with nothing between them, the second of which comes next.
    pub(super) fn doubt_neighbours(&mut self, first: Option<&PrintItem<'_>>) -> Parse<()> {
        let Some(PrintItem::Value(first)) = first else { return Ok(()) };
        let (previous, span) = (self.cursor.previous(), self.cursor.span());
        if is_text(first) {
            return Ok(());
        }
        if let Some(error) = self.missing_operator() {
            return Err(error);
        }
        let is_number = match self.cursor.peek() {
            Token::Function(function) => function.result() == Type::Number,
            Token::Name => !self.cursor.text().ends_with('$'),
            token => matches!(token, Token::Number | Token::OpenParen),
        };
        // `PRINT A B` is a list in many listings, and so is `PRINT A(1)A(2)`.
        let is_product = previous.token == Token::Number && previous.span.end == span.start
            || self.cursor.at(Token::OpenParen);
        let message = "two numbers with no operator between them are printed one after the other";
        if is_number && is_product {
            self.warn(message, span, "a product needs a '*'");
        }
        Ok(())
    }

    pub(super) fn doubt_condition(&mut self, condition: &Expr<'_>) {
        let Kind::Binary(chain) = &condition.kind else { return };
        for link in &chain.links {
            let both = Span { start: link.span.start - 1, ..link.span };
            let before = self.cursor.slice(Span { start: 0, end: link.span.end });
            if before.ends_with("!=") && !self.context.names.has_single_suffix {
                let message = "this tests for equality, since '!' ends the name before it";
                self.warn(message, both, "'not equal' is written '<>'");
            }
        }
        let is_order = |it: Operator| {
            matches!(it, Operator::Compare(Compare::Lt | Compare::Le | Compare::Gt | Compare::Ge))
        };
        if let Some(pair) =
            chain.links.windows(2).find(|it| it.iter().all(|it| is_order(it.operator)))
        {
            let message = "this compares the result of a comparison";
            self.warn(message, pair[1].span, "write A < B AND B < C for A < B < C");
        }
    }
}

fn is_text(expr: &Expr<'_>) -> bool {
    match &expr.kind {
        Kind::Constant(constant) => matches!(constant, poliz_ir::Constant::Text(_)),
        Kind::Reference(reference) => reference.name.value_type() == Type::Text,
        Kind::Builtin(function, ..) => function.result() == Type::Text,
        Kind::Binary(chain) => chain.links.last().is_some_and(|link| is_text(&link.operand)),
        Kind::Unary(..) | Kind::ErrorLine => false,
    }
}
