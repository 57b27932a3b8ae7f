//! PRINT, INPUT and the DATA statements.

use super::{Parser, Token};
use crate::basic::{ast::*, dialect::Moment};
use crate::syntax::Parse;

impl<'s> Parser<'_, 's> {
    pub(super) fn print(&mut self) -> Parse<Action<'s>> {
        let mut items = Vec::new();
        while !self.at_statement_end() && !self.cursor.at(Token::Rem) {
            let span = self.cursor.span();
            let item = match self.cursor.peek() {
                Token::Comma => PrintItem::Comma(self.cursor.bump()),
                Token::Semicolon => {
                    self.cursor.extension("';' in PRINT", span);
                    self.cursor.bump();
                    PrintItem::Semicolon
                }
                _ if matches!(
                    items.last(),
                    None | Some(PrintItem::Comma(_) | PrintItem::Semicolon)
                ) =>
                {
                    self.print_item()?
                }
                _ if self.at_operand() => {
                    self.cursor.extension("a PRINT item with no separator before it", span);
                    self.line.is_microsoft = true;
                    self.print_item()?
                }
                _ => break,
            };
            if let (PrintItem::Comma(_), None | Some(PrintItem::Comma(_))) = (&item, items.last()) {
                self.cursor.extension("a PRINT separator with no item before it", span);
            }
            items.push(item);
        }
        if let Some(PrintItem::Comma(span)) = items.last() {
            self.cursor.extension("a trailing separator in PRINT", *span);
        }
        Ok(Action::Print(items))
    }

    fn print_item(&mut self) -> Parse<PrintItem<'s>> {
        let item = match self.cursor.peek() {
            Token::Tab if self.at_call() => PrintItem::Tab,
            Token::Spc if self.at_call() => PrintItem::Spc,
            _ => return self.expression().map(PrintItem::Value),
        };
        let span = self.keyword();
        Ok(item(span, self.parenthesised()?))
    }

    pub(super) fn input(&mut self) -> Parse<Action<'s>> {
        let mut prompt = None;
        if self.cursor.at(Token::Text) {
            let (text, span) = self.string();
            self.cursor.extension("a prompt in INPUT", span);
            self.line.is_microsoft = true;
            let is_question = self.cursor.eat(Token::Comma).is_none();
            if is_question {
                self.cursor.expect(Token::Semicolon, "';' after the prompt")?;
            }
            prompt = Some(Prompt { text, span, is_question });
        }
        Ok(Action::Input(prompt, self.list(Self::target)?))
    }

    pub(super) fn datum(&mut self) -> Parse<Datum<'s>> {
        let text = self.cursor.text();
        if let Some(span) = self.cursor.eat(Token::Bare) {
            let numeric = text.bytes().all(|byte| b"0123456789+-.eE".contains(&byte));
            let number = if text.is_empty() { Some(0.0) } else { text.parse::<f64>().ok() };
            return Ok(match number.filter(|number| numeric && number.is_finite()) {
                Some(number) => Datum::Spelt(number, text, span),
                None => Datum::Value(super::operand::string_literal((text, span))),
            });
        }
        if self.context.dialect.declarations == Moment::BeforeRunning {
            // READ would get the item without control ever reaching the error.
            if self.cursor.at(Token::Unknown) {
                self.cursor.report(*self.cursor.expected("an item"));
            }
            return Ok(Datum::Value(super::operand::string_literal(self.string())));
        }
        self.expression().map(Datum::Value)
    }

    /// A line can be named only where the data are known before the program runs.
    pub(super) fn restore(&mut self) -> Parse<Action<'s>> {
        let names_line = self.context.dialect.declarations == Moment::BeforeRunning
            && self.cursor.at(Token::Number);
        Ok(Action::Restore(names_line.then(|| self.line_number()).transpose()?))
    }
}
