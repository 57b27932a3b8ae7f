//! The syntax that only the `r` dialect has. Most of it stands for a call.

use super::{Inside, Parser, Token};
use crate::Diagnostic;
use crate::rbasic::{
    ast::*,
    missing,
    r::survey::{any, match_arguments, reads},
};
use crate::syntax::{Chain, Cursor, Link, Parse, Parser as _};
use poliz_ir::{Constant, Indexing, Span};
use std::collections::HashSet;

/// The names and the operators that a text assigns a `function`.
pub fn defined_functions<'s>(cursor: &Cursor<'s, Token>) -> HashSet<&'s str> {
    let token = |index: usize| cursor.lexeme(index).token;
    let defines = |&at: &usize| {
        matches!(token(at + 1), Token::Arrow | Token::Equals) && token(at + 2) == Token::Function
    };
    let indices = (0..).take_while(|&index| token(index) != Token::End);
    indices.filter(defines).map(|at| unquoted(cursor.slice(cursor.lexeme(at).span))).collect()
}

/// A name without the backticks or the quotes around it.
pub fn unquoted(text: &str) -> &str {
    if text.len() > 1 && text.starts_with(['`', '"', '\'']) {
        &text[1..text.len() - 1]
    } else {
        text
    }
}

fn unnamed(value: Expr<'_>) -> Argument<'_> {
    Argument { name: None, value }
}

pub fn call_of<'s>(name: &'s str, token: Span, arguments: Vec<Argument<'s>>) -> Kind<'s> {
    Kind::Call(Expr { kind: Kind::Variable(name), span: token }.into(), arguments)
}

/// Makes `expr` the body of a function without parameters.
fn enclose(expr: &mut Expr<'_>, span: Span) {
    let body = std::mem::replace(expr, Expr { kind: Kind::Blank, span });
    expr.kind = Kind::Function(Function { params: Vec::new(), body }.into());
}

/// The function that `with(data, body)` calls. It first sets each variable that `body` reads and
/// `data` has: `if (.has(.data, "x")) x <- .data$x`. One that stays unset is looked for outside.
/// Of the names that it calls, only the text's own `functions` are looked for in `data`.
fn with_fields<'s>(body: Expr<'s>, functions: &HashSet<&'s str>, span: Span) -> Expr<'s> {
    let mut read = reads(&body);
    any(&body, true, &mut |it| {
        read.extend(it.name().filter(|name| functions.contains(name)));
        false
    });
    let at = |kind| Expr { kind, span };
    let set = |text| {
        let (data, key) = (
            || at(Kind::Variable(".data")),
            || at(Kind::Constant(Constant::Text(poliz_ir::Name::from(text)))),
        );
        let field = Subscripts { span, indexing: Indexing::Field, items: vec![Some(key())] };
        let (target, value) = (Name { text, span }, at(Kind::Index(data().into(), field.into())));
        let assign = Assign {
            target,
            subscripts: None,
            path: None,
            reach: Reach::Own,
            operator: span,
            value,
        };
        let condition = at(call_of(".has", span, vec![unnamed(data()), unnamed(key())]));
        at(Kind::If(vec![Guarded { condition, body: at(Kind::Assign(assign.into())) }], None))
    };
    // R would assign in an environment itself, and here that would be lost.
    let assigns =
        any(&body, false, &mut |it| matches!(&it.kind, Kind::Assign(it) if it.reach == Reach::Own));
    let guard = assigns.then(|| {
        let what = Constant::Text("assignment in 'with' on an environment".into());
        let condition =
            at(call_of("base::is.environment", span, vec![unnamed(at(Kind::Variable(".data")))]));
        let body = at(call_of(".refuse", span, vec![unnamed(at(Kind::Constant(what)))]));
        at(Kind::If(vec![Guarded { condition, body }], None))
    });
    let body =
        at(Kind::Block(guard.into_iter().chain(read.into_iter().map(set)).chain([body]).collect()));
    let params = vec![Parameter { name: Name { text: ".data", span }, default: None }];
    at(Kind::Function(Function { params, body }.into()))
}

/// A chain, with each `%op%` and `|>` in it made a call.
pub fn chain<'s>(Chain { mut first, links }: Chain<Expr<'s>, Operator<'s>>) -> Expr<'s> {
    fn joined<'s>(first: Expr<'s>, links: Vec<Link<Expr<'s>, Operator<'s>>>) -> Expr<'s> {
        match links.last() {
            Some(last) => Expr {
                span: first.span.to(last.operand.span),
                kind: Kind::Binary(Chain { first, links }.into()),
            },
            None => first,
        }
    }
    let mut plain = Vec::new();
    for link in links {
        let Operator::Called(name) = link.operator else {
            plain.push(link);
            continue;
        };
        let left = joined(first, std::mem::take(&mut plain));
        let span = left.span.to(link.operand.span);
        let kind = match link.operand.kind {
            Kind::Call(callee, mut arguments) if name == "|>" => {
                let placeholder = arguments.iter_mut().find(|it| it.value.name() == Some("_"));
                match placeholder {
                    Some(argument) => argument.value = left,
                    None => arguments.insert(0, unnamed(left)),
                }
                Kind::Call(callee, arguments)
            }
            _ => call_of(name, link.span, vec![unnamed(left), unnamed(link.operand)]),
        };
        first = Expr { kind, span };
    }
    joined(first, plain)
}

impl<'s> Parser<'s> {
    /// A name, perhaps after that of a package.
    pub(super) fn qualified_name(&mut self) -> Parse<Expr<'s>> {
        let (text, start) = (self.cursor.text(), self.cursor.bump());
        if self.cursor.eat(Token::Namespace).is_none() {
            return Ok(Expr { kind: Kind::Variable(unquoted(text)), span: start });
        }
        let span = start.to(self.expect(Token::Name, "a name")?);
        Ok(Expr { kind: Kind::Variable(self.cursor.slice(span)), span })
    }

    /// A string where R takes one for a name.
    pub(super) fn as_name(&self, mut expr: Expr<'s>) -> Expr<'s> {
        if let Kind::Constant(Constant::Text(_)) = expr.kind {
            expr.kind = Kind::Variable(unquoted(self.cursor.slice(expr.span)));
        }
        expr
    }

    /// Makes a variable of a string that names a function of the text, which may be a local one.
    fn name_function(&self, arguments: &mut [Argument<'s>], at: usize) {
        if let Some(Argument { name: None, value }) = arguments.get_mut(at)
            && matches!(value.kind, Kind::Constant(Constant::Text(_)))
            && let name = unquoted(self.cursor.slice(value.span))
            && self.functions.contains(name)
        {
            value.kind = Kind::Variable(name);
        }
    }

    /// An argument or a subscript, which may be empty.
    pub(super) fn optional_argument(&mut self) -> Parse<Argument<'s>> {
        let name = self.argument_name();
        let value = match self.peek() {
            Token::Comma | Token::CloseParen | Token::CloseBracket => {
                Expr { kind: Kind::Blank, span: self.cursor.span() }
            }
            _ => self.argument()?,
        };
        Ok(Argument { name, value })
    }

    /// The call of `callee` whose arguments come next. A few functions look at how those are written.
    pub(super) fn call(&mut self, callee: Expr<'s>) -> Parse<Kind<'s>> {
        let (callee, open) = (self.as_name(callee), self.cursor.span());
        let mut arguments = self.list(Token::CloseParen, Self::optional_argument)?;
        let is_nameless = |it: &Argument<'_>| {
            it.name.is_some_and(|name| name.text == "deparse.level")
                && self.cursor.slice(it.value.span).starts_with('0')
        };
        let names_variables = !arguments.iter().any(is_nameless);
        let bare = arguments.iter_mut().filter(|it| it.name.is_none());
        let symbols = bare.filter_map(|it| {
            Some((
                it.value
                    .name()
                    .filter(|name| !name.starts_with("..") && !it.value.is_constant())?,
                it,
            ))
        });
        match callee.name().filter(|name| !self.functions.contains(name)) {
            Some("cbind" | "rbind" | "table") if names_variables => {
                let labelled = symbols.filter(|it| !matches!(it.0, "exclude" | "dnn"));
                labelled.for_each(|(text, it)| it.name = Some(Name { text, span: it.value.span }));
            }
            Some("library" | "require" | "rm" | "remove") => {
                symbols.for_each(|(text, it)| {
                    it.value.kind = Kind::Constant(Constant::Text(text.into()))
                });
            }
            Some("local")
                if let [only, place @ ..] = &mut arguments[..]
                    && place
                        .iter()
                        .all(|it| matches!(it.value.as_call(), Some(("new.env", [])))) =>
            {
                enclose(&mut only.value, open);
                return Ok(Kind::Call(arguments.remove(0).value.into(), Vec::new()));
            }
            Some("local") if arguments.len() > 1 => {
                let what = Constant::Text("argument 'envir' of 'local' with such a value".into());
                let what = Expr { kind: Kind::Constant(what), span: open };
                return Ok(call_of(".refuse", callee.span, vec![unnamed(what)]));
            }
            Some("with") if let [Argument { name: None, .. }, _] = arguments[..] => {
                let body = arguments.remove(1).value;
                return Ok(Kind::Call(with_fields(body, &self.functions, open).into(), arguments));
            }
            Some("do.call" | "match.fun" | "Map" | "mapply" | "Reduce" | "Filter") => {
                self.name_function(&mut arguments, 0)
            }
            Some("lapply" | "sapply" | "vapply") => self.name_function(&mut arguments, 1),
            Some("replicate") => {
                let position = match_arguments(&["n", "expr", "simplify"], &arguments)
                    .iter()
                    .position(|&it| it == Some(1));
                position.into_iter().for_each(|at| enclose(&mut arguments[at].value, open));
            }
            _ => {}
        }
        Ok(Kind::Call(callee.into(), arguments))
    }

    /// `[`, `[[` or `$` after `object`. With a named subscript or `...` it is a call.
    pub(super) fn indexing(&mut self, object: Expr<'s>) -> Parse<Kind<'s>> {
        let (token, text, span) = (self.peek(), self.cursor.text(), self.cursor.span());
        if token == Token::Dollar {
            self.cursor.bump();
            self.cursor.skip_all(Token::Newline);
            let name = match self.cursor.peek() {
                Token::Name => Constant::Text(unquoted(self.cursor.text()).into()),
                Token::Text => self.literal()?,
                _ => return Err(self.refusal("a name")),
            };
            let items = vec![Some(Expr { kind: Kind::Constant(name), span: self.cursor.bump() })];
            return Ok(Kind::Index(
                object.into(),
                Subscripts { span, indexing: Indexing::Field, items }.into(),
            ));
        }
        let mut arguments = self.list(Token::CloseBracket, Self::optional_argument)?;
        if token == Token::OpenElement {
            self.within(Inside::Brackets, |it| it.eat(Token::CloseBracket))
                .ok_or_else(|| self.cursor.unclosed("']'", span))?;
        }
        if arguments.len() > 9
            || arguments.iter().any(|it| it.name.is_some() || it.value.name() == Some("..."))
        {
            arguments.insert(0, unnamed(object));
            return Ok(call_of(text, span, arguments));
        }
        let mut items: Vec<_> = arguments
            .into_iter()
            .map(|it| Some(it.value).filter(|it| !matches!(it.kind, Kind::Blank)))
            .collect();
        if items.is_empty() {
            items.push(None);
        }
        let indexing =
            if token == Token::OpenElement { Indexing::Element } else { Indexing::Vector };
        Ok(Kind::Index(object.into(), Subscripts { span, indexing, items }.into()))
    }

    /// An assignment of `value` to any target that R allows.
    pub(super) fn assign_to(
        &mut self,
        left: Expr<'s>,
        value: Expr<'s>,
        reach: Reach,
        operator: Span,
    ) -> Parse<Expr<'s>> {
        let left = self.as_name(left);
        let span = Span {
            start: left.span.start.min(value.span.start),
            end: left.span.end.max(value.span.end),
        };
        let mut base = &left;
        let text = loop {
            base = match &base.kind {
                Kind::Variable(text) if !base.is_constant() && !text.contains("::") => break *text,
                Kind::Index(object, _) => object,
                Kind::Call(callee, arguments)
                    if callee.name().is_some() && !arguments.is_empty() =>
                {
                    &arguments[0].value
                }
                _ => return Err(Diagnostic::syntax("this cannot be assigned", base.span).into()),
            };
        };
        if matches!(
            text,
            "(" | "{"
                | "["
                | "[["
                | "$"
                | "[<-"
                | "[[<-"
                | "$<-"
                | "if"
                | "for"
                | "while"
                | "<-"
                | "!"
                | "return"
        ) {
            return Err(missing::feature(&format!("redefinition of '{text}'"), base.span).into());
        }
        let target = Name { text, span: base.span };
        let (subscripts, path) = match left.kind {
            Kind::Variable(_) => (None, None),
            Kind::Index(object, subscripts) if object.name().is_some() => (Some(subscripts), None),
            _ => (None, Some(left.into())),
        };
        Ok(Expr {
            kind: Kind::Assign(Assign { target, subscripts, path, reach, operator, value }.into()),
            span,
        })
    }
}

/// The contents of a raw string such as `r"(a\b)"`, if `literal` is one.
pub fn raw_string(literal: &str) -> Option<&str> {
    let dashes =
        literal.strip_prefix(['r', 'R'])?[1..].bytes().take_while(|&it| it == b'-').count();
    literal.get(dashes + 3..literal.len() - dashes - 2)
}
