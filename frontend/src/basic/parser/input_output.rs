//! PRINT, INPUT and the DATA statements.

use super::{Parser, Token};
use crate::basic::{ast::*, dialect::Moment, lexer::classic_value};
use crate::syntax::Parse;
use poliz_ir::Span;

impl<'s> Parser<'_, 's> {
    pub(super) fn print(&mut self, statement: Span) -> Parse<Action<'s>> {
        let mut items = Vec::new();
        while !self.at_statement_end() && !self.cursor.at(Token::Rem) {
            let span = self.cursor.span();
            let item = match self.cursor.peek() {
                Token::Using => {
                    if !items.is_empty() {
                        items.push(PrintItem::Semicolon);
                        self.push(Action::Print(items), statement);
                    }
                    return self.format();
                }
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
                    self.doubt_neighbours(items.last())?;
                    self.cursor.extension("a PRINT item with no separator before it", span);
                    self.needs(Era::EightK);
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

    /// PRINT USING, from its second word.
    fn format(&mut self) -> Parse<Action<'s>> {
        self.later_word();
        let mut operands = vec![self.expression()?];
        if !self.separator() {
            return Err(self.cursor.expected("';' after the format"));
        }
        loop {
            operands.push(self.expression()?);
            let is_separated = self.separator();
            if self.at_statement_end() {
                return Ok(Action::Format(operands, !is_separated));
            }
        }
    }

    /// Passes any commas and semicolons.
    fn separator(&mut self) -> bool {
        let start = self.cursor.position();
        self.cursor.skip_to(|it| !matches!(it, Token::Comma | Token::Semicolon));
        self.cursor.position() > start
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
        Ok(Action::Input(self.prompt()?, self.list(Self::target)?))
    }

    pub(super) fn line_input(&mut self) -> Parse<Action<'s>> {
        Ok(Action::LineInput(self.prompt()?, self.target()?))
    }

    fn prompt(&mut self) -> Parse<Option<Prompt<'s>>> {
        // It asks that the reply should not end its line, which is for the terminal to decide.
        if self.is_classic()
            && let Some(span) = self.cursor.eat(Token::Semicolon)
        {
            self.cursor.extension("';' after INPUT", span);
        }
        let mut prompt = None;
        if self.cursor.at(Token::Text) {
            let (text, span) = self.string();
            self.cursor.extension("a prompt in INPUT", span);
            self.needs(Era::EightK);
            let is_question = self.cursor.eat(Token::Comma).is_none();
            if is_question {
                self.cursor.expect(Token::Semicolon, "';' after the prompt")?;
            }
            prompt = Some(Prompt { text, span, is_question });
        }
        Ok(prompt)
    }

    pub(super) fn datum(&mut self) -> Parse<Datum<'s>> {
        let text = self.cursor.text();
        if let Some(span) = self.cursor.eat(Token::Bare) {
            return Ok(match if text.is_empty() { Some(0.0) } else { classic_value(text) } {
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
