//! Names: how they are spelt, and the suffix that tells their type.

use super::{Parser, Token};
use crate::basic::ast::*;
use crate::{Diagnostic, syntax::Parse};

impl<'s> Parser<'_, 's> {
    /// A name that is not followed by brackets.
    pub(super) fn variable(&mut self, wanted: &str, role: Role) -> Parse<Name<'s>> {
        let name = self.name(wanted)?;
        self.line.mentions.push(Mention { name: name.clone(), rank: None, role });
        Ok(name)
    }

    /// Gives a classic name the suffix that it is known by.
    fn complete(&mut self, name: &mut Name<'s>) {
        if name.text.ends_with(['%', '!', '#']) {
            self.cursor.extension("a type suffix", name.span);
            self.needs(if name.is_integer() { Era::EightK } else { Era::Gw });
        }
        let initial = name.text.as_bytes()[if name.suits_function() { 2 } else { 0 }];
        match (name.text.bytes().last(), self.defaults.of(initial)) {
            (Some(b'!'), _) => _ = name.text.to_mut().pop(),
            (Some(b'$' | b'%' | b'#'), _) | (_, Suffix::Single) => {}
            (_, Suffix::Double) => name.text.to_mut().push('#'),
            (_, Suffix::Integer) => name.text.to_mut().push('%'),
            (_, Suffix::Text) => name.text.to_mut().push('$'),
        }
    }

    pub(super) fn name(&mut self, wanted: &str) -> Parse<Name<'s>> {
        let written = self.cursor.text();
        if !self.at_name() {
            return Err(self.expected_name(wanted));
        }
        let mut name = Name { text: written.into(), span: self.cursor.bump() };
        if written.contains(char::is_whitespace) {
            name.text = written.split_whitespace().collect::<String>().into();
        }
        if self.is_classic() && written.contains(|c: char| c.is_ascii_lowercase()) {
            name.text.to_mut().make_ascii_uppercase();
        }
        if self.is_classic() {
            self.complete(&mut name);
        }
        Ok(name)
    }

    /// The error that the next token does not start `wanted`, as a name would.
    #[cold]
    pub(super) fn expected_name(&self, wanted: &str) -> Box<Diagnostic> {
        if let Some(error) = self.lacking() {
            return error;
        }
        let error = self.cursor.expected(wanted);
        match self.standing() {
            Some(_) if !matches!(self.cursor.peek(), Token::Else | Token::Then) => {
                error.with_hint(format!("'{}' is a keyword", self.cursor.text())).into()
            }
            _ => error,
        }
    }
}
