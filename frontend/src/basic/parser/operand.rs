//! Literals, variables, calls and brackets.

use super::{Parser, Token};
use crate::basic::{ast::*, lexer::classic_value};
use crate::{Diagnostic, syntax::Parse};
use poliz_ir::{Constant, Domain, Span};

pub fn string_literal<'s>((text, span): (&str, Span)) -> Expr<'s> {
    Expr { kind: Kind::Constant(Constant::Text(text.into())), span }
}

impl<'s> Parser<'_, 's> {
    /// Whether a PRINT item can start here, right after another.
    pub(super) fn at_operand(&self) -> bool {
        use Token::*;
        let token = self.cursor.peek();
        matches!(token, Number | Text | OpenText | OpenParen | Function(_) | Tab | Spc)
            || matches!(token, ErrorLine | Lacking(_) | Using)
            || matches!(token, Not | Tilde | Minus | Plus)
            || self.at_name() && token != Else
    }

    pub(super) fn primary(&mut self) -> Parse<Expr<'s>> {
        let start = self.cursor.span();
        let kind = match self.cursor.peek() {
            Token::Number => Kind::Constant(self.number()?),
            Token::Text | Token::OpenText => return Ok(string_literal(self.string())),
            Token::OpenParen => self.parenthesised()?.kind,
            Token::Function(function) if self.at_call() || !self.at_name() => {
                self.builtin(function)?
            }
            Token::Tab | Token::Spc if self.at_call() => return Err(self.outside_print()),
            Token::ErrorLine => {
                self.later_word();
                Kind::ErrorLine
            }
            _ if self.at_name() => Kind::Reference(self.reference("a value", Role::Read)?.into()),
            _ => return Err(self.lacking().unwrap_or_else(|| self.cursor.expected("a value"))),
        };
        Ok(Expr { kind, span: start.to(self.cursor.previous().span) })
    }

    #[cold]
    fn outside_print(&self) -> Box<Diagnostic> {
        let message = format!("{} can only be an item of PRINT", self.cursor.text());
        Diagnostic::syntax(message, self.cursor.span()).into()
    }

    pub(super) fn parenthesised(&mut self) -> Parse<Expr<'s>> {
        let open = self.cursor.bump();
        let inner = self.expression()?;
        self.cursor.close(Token::CloseParen, "an operator or ')'", open)?;
        Ok(inner)
    }

    /// Passes a string, and gives its contents.
    pub(super) fn string(&mut self) -> (&'s str, Span) {
        (self.cursor.text().trim_matches('"'), self.cursor.bump())
    }

    #[inline(never)]
    fn number(&mut self) -> Parse<Constant> {
        let (text, span) = (self.cursor.text(), self.cursor.bump());
        let has_exponent = text.contains(['e', 'E', 'd', 'D']);
        if text.contains(['&', '%', '!', '#']) {
            self.cursor.extension("a number with a base or a type suffix", span);
            self.needs(Era::Gw);
        } else if has_exponent {
            self.cursor.extension("a number with an exponent", span);
        } else if text.starts_with('.') || text.ends_with('.') {
            self.cursor.extension("a number without digits on both sides of its point", span);
        }
        if self.context.dialect.domain == Domain::Checked && !has_exponent && !text.contains('.') {
            return text.parse().map(Constant::Integer).map_err(|_| {
                let error = Diagnostic::invalid("this number is too large for an Int", span);
                error.with_hint("add '.0' to make it a Real").into()
            });
        }
        let number = classic_value(text);
        let has_integers = self.context.dialect.domain == Domain::Checked;
        number
            .map(if has_integers { Constant::Real } else { Constant::Number })
            .ok_or_else(|| Diagnostic::invalid("this number is too large", span).into())
    }

    #[inline(never)]
    pub(super) fn reference(&mut self, wanted: &str, role: Role) -> Parse<Reference<'s>> {
        let name = self.name(wanted)?;
        let arguments = self.cursor.at(Token::OpenParen).then(|| self.arguments()).transpose()?;
        let rank = arguments.as_ref().map(Vec::len);
        self.line.mentions.push(Mention { name: name.clone(), rank, role });
        Ok(Reference { name, arguments })
    }

    fn arguments(&mut self) -> Parse<Vec<Expr<'s>>> {
        let open = self.cursor.bump();
        let arguments = if self.cursor.at(Token::CloseParen) {
            Vec::new()
        } else {
            self.list(Self::expression)?
        };
        self.cursor.close(Token::CloseParen, "',' or ')'", open)?;
        Ok(arguments)
    }

    #[inline(never)]
    fn builtin(&mut self, function: Function) -> Parse<Kind<'s>> {
        let (name, span) = (self.cursor.text(), self.keyword());
        let (forms, has_bracket) = (function.forms(), self.cursor.at(Token::OpenParen));
        if forms[0].is_empty() || function == Function::Rnd && self.is_classic() && !has_bracket {
            return Ok(Kind::Builtin(function, span, Vec::new()));
        }
        if !has_bracket {
            return Err(self.cursor.expected(&format!("'(' after {name}")));
        }
        if function == Function::Rnd
            || function.result() == Type::Text
            || forms[0].contains(&Parameter::Text)
        {
            self.needs(Era::EightK);
        }
        let arguments = self.arguments()?;
        if function.parameters(arguments.len()).is_none() {
            let wanted = forms[0].len()..=forms[forms.len() - 1].len();
            return Err(wrong_count(name, wanted, arguments.len(), span).into());
        }
        if matches!(function, Function::Rnd | Function::Pos)
            && let Some(last) = self.line.mentions.last_mut()
            && last.name.span == arguments[0].span
        {
            last.role = Role::Dummy;
        }
        Ok(Kind::Builtin(function, span, arguments))
    }
}

/// The error of a call with too many arguments, or too few.
#[cold]
pub fn wrong_count(
    name: &str,
    wanted: std::ops::RangeInclusive<usize>,
    given: usize,
    span: Span,
) -> Diagnostic {
    let wanted = match wanted.into_inner() {
        (1, 1) => "1 argument".to_owned(),
        (least, most) if least == most => format!("{most} arguments"),
        (least, most) => format!("{least} or {most} arguments"),
    };
    Diagnostic::invalid(format!("{name} takes {wanted}, not {given}"), span)
}
