//! Literals, names, calls and indexing.

use super::{Inside, Parser, Token, sugar};
use crate::rbasic::{ast::*, missing};
use crate::syntax::{Escapes, Parse, Parser as _, unescape};
use poliz_ir::{Constant, Indexing, Span};

impl<'s> Parser<'s> {
    pub(super) fn primary(&mut self) -> Parse<Expr<'s>> {
        let (text, start) = (self.cursor.text(), self.cursor.span());
        let kind = match self.cursor.peek() {
            Token::OpenParen => return self.parenthesised(),
            Token::OpenBrace => return self.block(),
            Token::If => return self.conditional(),
            Token::For => return self.for_loop(),
            Token::While => return self.while_loop(),
            Token::Repeat => return self.repeat_loop(),
            Token::Function => return self.function(),
            Token::Name | Token::Null if self.is_r && RESERVED.contains(&text) => {
                Kind::Reserved(text)
            }
            Token::Name if text == "return" && self.at_return() => return self.leave(),
            Token::Name if text == "next" && self.next_is_reserved => {
                self.cursor.extension("'next'", start);
                Kind::Next
            }
            Token::Name if self.is_r => return self.qualified_name(),
            // These two are refused only if the program gets to them.
            Token::Number if self.is_r && text.ends_with('i') => {
                sugar::call_of("complex", start, Vec::new())
            }
            Token::Called if text == "~" => {
                self.cursor.bump();
                self.nested(Self::argument)?;
                return Ok(self.since(start, sugar::call_of(text, start, Vec::new())));
            }
            Token::Text if self.is_r && has_bytes(text) => {
                let letters = unescape(text, start, Escapes::C)?;
                let decoded = String::from_utf8(letters.chars().map(|it| it as u8).collect());
                let constant = |text: &str| Kind::Constant(Constant::Text(text.into()));
                decoded.map(|it| constant(&it)).unwrap_or_else(|_| {
                    let value = Expr { kind: constant("string that is not UTF-8"), span: start };
                    sugar::call_of(".refuse", start, vec![Argument { name: None, value }])
                })
            }
            Token::Name => Kind::Variable(text),
            Token::Break => Kind::Break,
            _ => Kind::Constant(self.literal()?),
        };
        Ok(Expr { kind, span: self.cursor.bump() })
    }

    /// The value of the next token.
    #[inline(never)]
    pub(super) fn literal(&mut self) -> Parse<Constant> {
        let (text, span) = (self.cursor.text(), self.cursor.span());
        Ok(match self.cursor.peek() {
            Token::True => Constant::Logical(true),
            Token::False => Constant::Logical(false),
            Token::Null => Constant::Null,
            Token::Number => match self.number(text, span)? {
                number
                    if self.is_r && text.ends_with('L') && number == f64::from(number as i32) =>
                {
                    Constant::Integer(number as i64)
                }
                number => Constant::Number(number),
            },
            Token::Text if let Some(raw) = sugar::raw_string(text) => Constant::Text(raw.into()),
            Token::Text => {
                if text.starts_with('\'') {
                    self.cursor.extension("a string in single quotes", span);
                }
                Constant::Text(unescape(text, span, Escapes::C)?.into())
            }
            _ => return Err(self.refusal("an expression")),
        })
    }

    fn number(&mut self, text: &str, span: Span) -> Parse<f64> {
        if text.ends_with('i') {
            return Err(missing::feature("complex number type", span).into());
        }
        let digits = text.trim_end_matches('L');
        if digits != text {
            self.cursor.extension("the suffix 'L' on a number", span);
        }
        if let Some((_, hexadecimal)) = digits.split_once(['x', 'X']) {
            self.cursor.extension("a hexadecimal number", span);
            let digits = hexadecimal.chars().filter_map(|digit| digit.to_digit(16));
            return Ok(digits.fold(0.0, |value, digit| value * 16.0 + f64::from(digit)));
        }
        if digits.contains(['e', 'E']) {
            self.cursor.extension("a number with an exponent", span);
        }
        Ok(digits.parse().expect("the lexer matched a number"))
    }

    fn parenthesised(&mut self) -> Parse<Expr<'s>> {
        let open = self.cursor.bump();
        let inner = self.within(Inside::Brackets, Self::expression)?;
        self.close(Token::CloseParen, "')'", open)?;
        Ok(self.since(open, Kind::Parenthesised(inner.into())))
    }

    /// Applies the calls and indexings that follow an operand. Each makes the tree deeper.
    pub(super) fn suffixes(&mut self, operand: Expr<'s>) -> Parse<Expr<'s>> {
        let start = operand.span;
        let kind = match self.peek() {
            Token::OpenParen if self.is_r => self.call(operand)?,
            Token::OpenBracket | Token::OpenElement | Token::Dollar if self.is_r => {
                self.indexing(operand)?
            }
            Token::OpenParen => {
                Kind::Call(operand.into(), self.list(Token::CloseParen, Self::call_argument)?)
            }
            Token::OpenBracket => {
                if !matches!(operand.kind, Kind::Variable(_)) {
                    let name = "indexing anything but a variable";
                    self.cursor.extension(name, self.cursor.span());
                }
                Kind::Index(operand.into(), self.subscripts()?)
            }
            Token::Foreign => return Err(self.refusal("an operator")),
            _ => return Ok(operand),
        };
        let applied = self.since(start, kind);
        self.nested(|parser| parser.suffixes(applied))
    }

    /// The items between the next token and `closer`, with commas between them.
    pub(super) fn list<T>(
        &mut self,
        closer: Token,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        let open = self.cursor.bump();
        let wanted = if closer == Token::CloseParen { "',' or ')'" } else { "',' or ']'" };
        self.within(Inside::Brackets, |parser| {
            let mut items = Vec::new();
            let mut more = parser.peek() != closer;
            while more {
                if parser.peek() == Token::End {
                    return Err(parser.cursor.unclosed("an expression", open));
                }
                items.push(item(parser)?);
                more = parser.eat(Token::Comma).is_some();
            }
            parser.close(closer, wanted, open)?;
            Ok(items)
        })
    }

    fn call_argument(&mut self) -> Parse<Argument<'s>> {
        if self.peek() == Token::Comma {
            let error = missing::feature("empty argument", self.cursor.span());
            return Err(error.with_hint("give it a value, or name the arguments after it").into());
        }
        Ok(Argument { name: self.argument_name(), value: self.argument()? })
    }

    /// Passes `name =`, if that is next.
    pub(super) fn argument_name(&mut self) -> Option<Name<'s>> {
        let (token, position) = (self.peek(), self.cursor.position());
        if !(matches!(token, Token::Name | Token::Text) || self.is_r && token == Token::Null) {
            return None;
        }
        let text = self.cursor.text();
        let text = if self.is_r { sugar::unquoted(text) } else { text.trim_matches(['"', '\'']) };
        let span = self.cursor.bump();
        if self.eat(Token::Equals).is_none() {
            self.cursor.rewind(position);
            return None;
        }
        Some(Name { text, span })
    }

    fn subscripts(&mut self) -> Parse<Box<Subscripts<'s>>> {
        let span = self.cursor.span();
        let mut items = self.list(Token::CloseBracket, Self::subscript)?;
        if items.is_empty() {
            items.push(None);
        }
        if items.len() > 2 {
            return Err(missing::feature("indexing with three subscripts", span).into());
        }
        Ok(Subscripts { span, indexing: Indexing::Vector, items }.into())
    }

    fn subscript(&mut self) -> Parse<Option<Expr<'s>>> {
        if let Some(Name { text, span }) = self.argument_name() {
            let error = missing::feature(&format!("named subscript '{text} ='"), span);
            return Err(error.with_hint("to compare, write '=='").into());
        }
        match self.peek() {
            Token::Comma | Token::CloseBracket => Ok(None),
            _ => self.argument().map(Some),
        }
    }
}

/// Whether a string is written in ASCII with escapes for bytes beyond that, as `"\xc3\xa9"` is.
fn has_bytes(literal: &str) -> bool {
    let escapes = || literal.split("\\\\").flat_map(|it| it.split('\\').skip(1));
    let is_byte = |it: &str| match *it.as_bytes() {
        [b'x', high, low, ..] => {
            high >= b'8' && high.is_ascii_hexdigit() && low.is_ascii_hexdigit()
        }
        [b'2' | b'3', b'0'..=b'7', b'0'..=b'7', ..] => true,
        _ => false,
    };
    literal.starts_with(['"', '\''])
        && literal.is_ascii()
        && escapes().any(is_byte)
        && !escapes().any(|it| it.starts_with(['u', 'U']))
}
