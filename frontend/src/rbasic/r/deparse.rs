//! Code as R writes it back: with its own spacing, quotes and lines, and without comments.
//!
//! ```r
//! function(x,y=2){if(x>y) 'a' else 'b'}
//! ```
//!
//! comes out as
//!
//! ```r
//! function (x, y = 2)
//! {
//!     if (x > y)
//!         "a"
//!     else "b"
//! }
//! ```

use crate::rbasic::ast::*;
use crate::syntax::Link;
use poliz_ir::{Constant, Indexing, Span};

/// A line ends at the first chance after so many bytes.
const CUTOFF: usize = 60;

/// The text of `expr`, which is a part of `source`.
pub fn deparse(expr: &Expr<'_>, source: &str) -> String {
    let mut writer = Writer { source, ..Writer::default() };
    writer.expr(expr);
    writer.text
}

/// As [`deparse`], for the beginning of a chain of operators.
pub fn deparse_chain<'s>(
    first: &Expr<'s>,
    links: &[Link<Expr<'s>, Operator<'s>>],
    source: &str,
) -> String {
    let mut writer = Writer { source, ..Writer::default() };
    writer.chain(first, links);
    writer.text
}

/// As [`deparse`], for the last arms of an `if`.
pub fn deparse_conditional(
    arms: &[Guarded<'_>],
    otherwise: Option<&Expr<'_>>,
    source: &str,
) -> String {
    let mut writer = Writer { source, ..Writer::default() };
    writer.conditional(arms, otherwise);
    writer.text
}

/// As [`deparse`], but a function is written as the closure that it makes.
pub fn value(expr: &Expr<'_>, source: &str) -> String {
    let Kind::Function(function) = &expr.kind else { return deparse(expr, source) };
    let mut writer = Writer { source, ..Writer::default() };
    writer.parameters("function (", function);
    writer.end_line();
    writer.expr(&function.body);
    writer.text
}

#[derive(Default)]
struct Writer<'s> {
    source: &'s str,
    text: String,
    /// The bytes since the last chance that was taken to end a line.
    length: usize,
    indent: usize,
    /// How many braces are open.
    blocks: usize,
}

impl<'s> Writer<'s> {
    fn written(&self, span: Span) -> &'s str {
        &self.source[span.range()]
    }

    fn write(&mut self, text: &str) {
        if self.text.ends_with('\n') {
            let blanks = self.indent.min(4) * 4 + self.indent.saturating_sub(4) * 2;
            self.text += &" ".repeat(blanks);
            self.length += blanks;
        }
        self.text += text;
        self.length += text.len();
    }

    fn end_line(&mut self) {
        self.text.push('\n');
        self.length = 0;
    }

    /// Takes a chance to end a line, after which what follows is deeper than `indent`.
    fn end_line_if_long(&mut self, indent: usize) {
        if self.length > CUTOFF {
            self.indent = indent + 1;
            self.end_line();
        }
    }

    fn between(&mut self, before: &str, expr: &Expr<'_>, after: &str) {
        self.write(before);
        self.expr(expr);
        self.write(after);
    }

    fn name(&mut self, name: &str) {
        let is_plain = name.starts_with(|it: char| it.is_alphabetic() || it == '.')
            && name.chars().all(|it| it.is_alphanumeric() || "._".contains(it));
        if is_plain || name.contains("::") {
            self.write(name)
        } else {
            self.write(&format!("`{name}`"))
        }
    }

    fn list<T>(&mut self, items: &[T], mut item: impl FnMut(&mut Self, &T)) {
        let indent = self.indent;
        for (at, it) in items.iter().enumerate() {
            if at > 0 {
                self.write(", ");
                self.end_line_if_long(indent);
            }
            item(self, it);
        }
        self.indent = indent;
    }

    fn parameters(&mut self, opening: &str, function: &Function<'_>) {
        self.write(opening);
        self.list(&function.params, |it, param| {
            it.name(param.name.text);
            param.default.iter().for_each(|default| it.between(" = ", default, ""));
        });
        self.write(") ");
    }

    fn arguments(&mut self, opening: &str, arguments: &[Argument<'_>], closing: &str) {
        self.write(opening);
        self.list(arguments, |it, Argument { name, value }| {
            // The parser names the variables among the arguments of `cbind` after themselves.
            if let Some(name) = name.filter(|name| name.span != value.span) {
                it.name(name.text);
                it.write(" = ");
            }
            it.expr(value);
        });
        self.write(closing);
    }

    fn subscripts(&mut self, subscripts: &Subscripts<'_>) {
        let brackets = match (subscripts.indexing, &subscripts.items[..]) {
            (Indexing::Field, [Some(name)]) => {
                return self.write(&format!("${}", self.written(name.span)));
            }
            (Indexing::Element, _) => ["[[", "]]"],
            _ => ["[", "]"],
        };
        self.write(brackets[0]);
        self.list(&subscripts.items, |it, item| item.iter().for_each(|item| it.expr(item)));
        self.write(brackets[1]);
    }

    fn operator(&mut self, operator: &str, right: &Expr<'_>) {
        let indent = self.indent;
        match operator {
            "**" => self.write("^"),
            ":" | "^" | "/" | "%%" | "%/%" | "@" => self.write(operator),
            _ => {
                self.write(&format!(" {operator} "));
                self.end_line_if_long(indent);
            }
        }
        self.expr(right);
        self.indent = indent;
    }

    fn chain<'t>(&mut self, first: &Expr<'t>, links: &[Link<Expr<'t>, Operator<'t>>]) {
        self.expr(first);
        links.iter().for_each(|link| self.operator(self.written(link.span), &link.operand));
    }

    fn call(&mut self, callee: &Expr<'_>, arguments: &[Argument<'_>]) {
        match (self.written(callee.span), arguments) {
            ("(", []) => self.between("local(", callee, ")"),
            ("(", [data])
                if let Kind::Function(function) = &callee.kind
                    && let Kind::Block(statements) = &function.body.kind =>
            {
                self.between("with(", &data.value, ", ");
                statements.last().into_iter().for_each(|body| self.between("", body, ")"));
            }
            (bracket @ ("[" | "[["), [object, subscripts @ ..]) => {
                self.expr(&object.value);
                self.arguments(bracket, subscripts, &"]".repeat(bracket.len()));
            }
            (operator, [left, right])
                if left.value.span.start < callee.span.start
                    && callee.span.end <= right.value.span.start
                    && callee.name().is_some_and(|it| !it.starts_with(char::is_alphabetic)) =>
            {
                self.expr(&left.value);
                self.operator(operator, &right.value);
            }
            _ => {
                self.expr(callee);
                self.arguments("(", arguments, ")");
            }
        }
    }

    fn conditional(&mut self, arms: &[Guarded<'_>], otherwise: Option<&Expr<'_>>) {
        for (at, Guarded { condition, body }) in arms.iter().enumerate() {
            self.between("if (", condition, ") ");
            let is_below = self.blocks > 0 && !matches!(body.kind, Kind::Block(_));
            if is_below {
                self.end_line();
            }
            self.indent += usize::from(is_below);
            self.expr(body);
            self.indent -= usize::from(is_below);
            if at + 1 < arms.len() || otherwise.is_some() {
                if self.blocks > 0 {
                    self.end_line()
                } else {
                    self.write(" ")
                }
                self.write("else ");
            }
        }
        otherwise.into_iter().for_each(|it| self.expr(it));
    }

    fn block(&mut self, statements: &[Expr<'_>]) {
        self.write("{");
        (self.blocks, self.indent) = (self.blocks + 1, self.indent + 1);
        for statement in statements {
            self.end_line();
            self.expr(statement);
        }
        (self.blocks, self.indent) = (self.blocks - 1, self.indent - 1);
        self.end_line();
        self.write("}");
    }

    fn expr(&mut self, expr: &Expr<'_>) {
        match &expr.kind {
            Kind::Blank => {}
            Kind::Constant(Constant::Number(number)) => self.write(&numeral(*number)),
            Kind::Constant(Constant::Integer(integer)) => self.write(&format!("{integer}L")),
            Kind::Constant(Constant::Text(text))
                if self.written(expr.span).ends_with(['"', '\'']) =>
            {
                self.write(&format!("{text:?}"))
            }
            Kind::Constant(_) | Kind::Reserved(_) | Kind::Break | Kind::Next => {
                self.write(self.written(expr.span))
            }
            Kind::Variable(name) => self.name(name),
            Kind::Parenthesised(inner) => self.between("(", inner, ")"),
            Kind::Unary(_, token, operand) => self.between(self.written(*token), operand, ""),
            Kind::Binary(chain) => self.chain(&chain.first, &chain.links),
            Kind::Index(object, subscripts) => {
                self.expr(object);
                self.subscripts(subscripts);
            }
            Kind::Call(callee, arguments) => self.call(callee, arguments),
            Kind::Assign(assign) => {
                match &assign.path {
                    Some(path) => self.expr(path),
                    None => self.name(assign.target.text),
                }
                assign.subscripts.iter().for_each(|it| self.subscripts(it));
                let operator = match (assign.reach, self.written(assign.operator)) {
                    (Reach::Enclosing, _) => " <<- ",
                    (_, "=") => " = ",
                    _ => " <- ",
                };
                self.between(operator, &assign.value, "");
            }
            // The parser has enclosed an argument of `local` or `replicate`.
            Kind::Function(function) if self.written(expr.span) == "(" => self.expr(&function.body),
            Kind::Function(function) => {
                self.parameters("function(", function);
                self.expr(&function.body);
            }
            Kind::Block(statements) => self.block(statements),
            Kind::If(arms, otherwise) => self.conditional(arms, otherwise.as_deref()),
            Kind::For(each) => {
                self.between(&format!("for ({} in ", each.variable.text), &each.sequence, ") ");
                self.expr(&each.body);
            }
            Kind::While(arm) => {
                self.between("while (", &arm.condition, ") ");
                self.expr(&arm.body);
            }
            Kind::Repeat(body) => self.between("repeat ", body, ""),
            Kind::Return(Some(result)) => self.between("return(", result, ")"),
            Kind::Return(None) => self.write("return()"),
        }
    }
}

/// A literal to 15 digits, in the shorter notation.
fn numeral(number: f64) -> String {
    let number = format!("{number:.14e}").parse().unwrap_or(number);
    let (fixed, scientific) = (number.to_string(), format!("{number:e}"));
    let Some((mantissa, exponent)) = scientific.split_once('e') else { return "Inf".to_owned() };
    let scientific = format!("{mantissa}e{:+03}", exponent.parse::<i32>().unwrap_or(0));
    if fixed.len() > scientific.len() { scientific } else { fixed }
}
