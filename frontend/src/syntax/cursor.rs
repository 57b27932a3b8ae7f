//! A parser's place in the tokens, and the errors that it has recovered from.

use super::{Name, meant_by, stray_character};
use crate::{Diagnostic, Options};
use logos::Logos;
use poliz_ir::Span;

/// How deep brackets, blocks and prefix operators may nest.
pub const MAX_NESTING: usize = 25_000;

/// The result of parsing something. The box keeps the frames of a deep recursion small.
pub type Parse<T> = Result<T, Box<Diagnostic>>;

/// A language's kinds of token. A token's text comes from its span.
pub trait Token: Copy + PartialEq {
    /// What follows the last token.
    const END: Self;
    /// Text that is no token.
    const UNKNOWN: Self;
    /// Whether a string may go on past the end of its line.
    const MULTILINE_STRINGS: bool = false;
}

/// A token in the text.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme<T> {
    /// What it is.
    pub token: T,
    /// Where it is.
    pub span: Span,
}

/// The tokens of a part of `text`.
pub fn tokenize<'s, T>(text: &'s str, part: Span) -> Vec<Lexeme<T>>
where
    T: Token + Logos<'s, Source = str, Extras: Default>,
{
    let lexemes = T::lexer(&text[part.range()]).spanned().map(|(token, range)| {
        let start = part.start as usize;
        let span = Span::from(start + range.start..start + range.end);
        Lexeme { token: token.unwrap_or(T::UNKNOWN), span }
    });
    lexemes.collect()
}

/// A place in a list of tokens.
pub struct Cursor<'s, T> {
    text: &'s str,
    /// The last is [`Token::END`], which is never passed.
    lexemes: Vec<Lexeme<T>>,
    position: usize,
    depth: usize,
    strict: bool,
    diagnostics: Vec<Diagnostic>,
}

impl<'s, T: Token> Cursor<'s, T> {
    /// A cursor at the start of `text`.
    pub fn new(text: &'s str, options: &Options) -> Self
    where
        T: Logos<'s, Source = str, Extras: Default>,
    {
        Cursor::over(text, tokenize(text, Span::from(0..text.len())), options)
    }

    /// A cursor at the first of `lexemes`, which are tokens of `text`.
    pub fn over(text: &'s str, mut lexemes: Vec<Lexeme<T>>, options: &Options) -> Self {
        // An error at the end points just past the last thing written, not at a blank line.
        let written = lexemes.iter().rev().find(|it| !text[it.span.range()].trim().is_empty());
        let end = written.map_or(0, |lexeme| lexeme.span.end);
        lexemes.push(Lexeme { token: T::END, span: Span { start: end, end } });
        let strict = options.strict;
        Cursor { text, lexemes, position: 0, depth: 0, strict, diagnostics: Vec::new() }
    }

    /// Removes every `comment`, in a language where comments are an extension.
    #[must_use]
    pub fn without_comments(mut self, comment: T) -> Self {
        let comments: Vec<_> = self.lexemes.extract_if(.., |it| it.token == comment).collect();
        for Lexeme { span, .. } in comments {
            self.extension("a comment", Span { start: span.start, end: span.start + 2 });
        }
        self
    }

    /// The lexeme `ahead` places after the next.
    pub fn lexeme(&self, ahead: usize) -> Lexeme<T> {
        self.lexemes[(self.position + ahead).min(self.lexemes.len() - 1)]
    }

    /// The next token.
    pub fn peek(&self) -> T {
        self.lexemes[self.position].token
    }

    /// Whether `token` is next.
    pub fn at(&self, token: T) -> bool {
        self.peek() == token
    }

    /// Where the next token is.
    pub fn span(&self) -> Span {
        self.lexemes[self.position].span
    }

    /// The text of the next token.
    pub fn text(&self) -> &'s str {
        self.slice(self.span())
    }

    /// The text of a span.
    pub fn slice(&self, span: Span) -> &'s str {
        &self.text[span.range()]
    }

    /// All the text before the next token, and the rest.
    pub fn halves(&self) -> (&'s str, &'s str) {
        self.text.split_at(self.span().start as usize)
    }

    /// The last lexeme passed, or the first if none has been.
    pub fn previous(&self) -> Lexeme<T> {
        self.lexemes[self.position.saturating_sub(1)]
    }

    /// Passes the next token.
    pub fn bump(&mut self) -> Span {
        let span = self.span();
        self.position += usize::from(!self.at(T::END));
        span
    }

    /// Passes the next token, as a name.
    pub fn bump_name(&mut self) -> Name<'s> {
        Name { text: self.text(), span: self.bump() }
    }

    /// Passes `token` if it is next.
    pub fn eat(&mut self, token: T) -> Option<Span> {
        self.at(token).then(|| self.bump())
    }

    /// Passes every `token` that comes next.
    pub fn skip_all(&mut self, token: T) {
        while self.eat(token).is_some() {}
    }

    /// Passes tokens up to the first that `stop` accepts, or the end.
    pub fn skip_to(&mut self, mut stop: impl FnMut(T) -> bool) {
        while !self.at(T::END) && !stop(self.peek()) {
            self.bump();
        }
    }

    /// The place, for [`Cursor::rewind`].
    pub fn position(&self) -> usize {
        self.position
    }

    /// Goes back to an earlier [`Cursor::position`].
    pub fn rewind(&mut self, position: usize) {
        self.position = position;
    }

    /// Passes `token`, which the error for its absence calls `wanted`.
    pub fn expect(&mut self, token: T, wanted: &str) -> Parse<Span> {
        self.eat(token).ok_or_else(|| self.expected(wanted))
    }

    /// As [`Cursor::expect`], for the token that closes the one at `open`.
    pub fn close(&mut self, token: T, wanted: &str, open: Span) -> Parse<Span> {
        self.eat(token).ok_or_else(|| self.unclosed(wanted, open))
    }

    /// As [`Cursor::expected`], pointing at the token at `open` too.
    pub fn unclosed(&self, wanted: &str, open: Span) -> Box<Diagnostic> {
        let state = if self.text().trim().is_empty() { "not closed" } else { "still open" };
        let note = format!("this '{}' is {state}", self.slice(open));
        self.expected(wanted).with_note(open, note).into()
    }

    /// The error that the next token is not `wanted`.
    pub fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let (text, span) = (self.text(), self.span());
        if self.at(T::UNKNOWN) {
            return self.unknown().into();
        }
        let next = self.lexeme(1);
        if next.token == T::UNKNOWN
            && next.span.start == span.end
            && text.ends_with(char::is_alphabetic)
            && self.slice(next.span).starts_with(char::is_alphabetic)
        {
            // A letter from another alphabet has cut a word in two.
            return stray_character(self.text, next.span.start as usize).into();
        }
        let found = match text {
            "" => "the end of the input".to_owned(),
            "\n" => "the end of the line".to_owned(),
            _ => format!("'{}'", abridged(text)),
        };
        let mut error = Diagnostic::syntax(format!("expected {wanted}, found {found}"), span);
        error.unfinished = self.at(T::END);
        error.into()
    }

    /// As [`Cursor::expected`], with a hint if there is one.
    pub fn expected_with(&self, wanted: &str, hint: Option<&str>) -> Box<Diagnostic> {
        let mut error = self.expected(wanted);
        error.hint = hint.map(str::to_owned).or(error.hint);
        error
    }

    /// Why the next text is no token.
    fn unknown(&self) -> Diagnostic {
        let (text, span) = (self.text(), self.span());
        let opener = |length| Span { start: span.start, end: span.start + length };
        let curly_end = |quote: &&str| {
            let line = self.text[span.start as usize..].lines().next()?;
            line.find(|c| meant_by(c) == Some(quote))
        };
        let mut error = if text.starts_with("/*") {
            Diagnostic::syntax("this comment is not closed", opener(2))
        } else if let Some(at) =
            ["\"", "'"].iter().find(|it| text.starts_with(**it)).and_then(curly_end)
        {
            stray_character(self.text, span.start as usize + at)
        } else if text.starts_with(['"', '\'']) && text.len() > 1 {
            Diagnostic::syntax("this string is not closed", opener(1))
        } else {
            return stray_character(self.text, span.start as usize);
        };
        error.unfinished = T::MULTILINE_STRINGS || text.starts_with("/*");
        error
    }

    /// Notes the use of an extension, which is an error under `--strict`. Parsing goes on.
    pub fn extension(&mut self, name: &str, span: Span) {
        if self.strict {
            self.diagnostics.push(Diagnostic::extension(name, span));
        }
    }

    /// Notes that the next token is an operator that the course language lacks.
    pub fn extended_operator(&mut self) {
        if self.strict {
            self.extension(&format!("the operator '{}'", self.text()), self.span());
        }
    }

    /// Keeps an error that the parser recovers from, and returns its index. An error at the same
    /// place as the last is a consequence of it, and is dropped. Nothing is parsed past a limit.
    pub fn report(&mut self, error: Diagnostic) -> u32 {
        use crate::DiagnosticKind::{Extension, Limit};
        if error.kind == Limit {
            self.position = self.lexemes.len() - 1;
        }
        let follows = |last: &Diagnostic| {
            last.kind == Limit || last.kind != Extension && last.span == error.span
        };
        if !self.diagnostics.last().is_some_and(follows) {
            self.diagnostics.push(error);
        }
        self.diagnostics.len() as u32 - 1
    }

    /// The errors so far.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// All the errors.
    pub fn finish(self) -> Vec<Diagnostic> {
        self.diagnostics
    }
}

/// The start of a token that may be very long.
fn abridged(text: &str) -> String {
    let start: String = text.chars().take_while(|&c| c != '\n').take(30).collect();
    if start.len() < text.len() { start + "..." } else { start }
}

/// A recursive-descent parser.
pub trait Parser<'s>: Sized {
    /// Its tokens.
    type Token: Token;

    /// Its cursor.
    fn cursor(&mut self) -> &mut Cursor<'s, Self::Token>;

    /// What was probably meant by the next token, where `wanted` was expected.
    fn hint(&self, _wanted: &str) -> Option<&'static str> {
        None
    }

    /// As [`Cursor::expected`], with the parser's hint.
    #[cold]
    fn refusal(&mut self, wanted: &str) -> Box<Diagnostic> {
        let hint = self.hint(wanted);
        self.cursor().expected_with(wanted, hint)
    }

    /// As [`Cursor::expect`], with the parser's hint.
    fn expect(&mut self, token: Self::Token, wanted: &str) -> Parse<Span> {
        self.cursor().eat(token).ok_or_else(|| self.refusal(wanted))
    }

    /// As [`Cursor::close`], with the parser's hint.
    fn close(&mut self, token: Self::Token, wanted: &str, open: Span) -> Parse<Span> {
        self.cursor().close(token, wanted, open).map_err(|mut error| {
            error.hint = self.hint(wanted).map(str::to_owned).or(error.hint);
            error
        })
    }

    /// Parses something one level deeper. Every cycle of recursion must pass through here.
    fn nested<R>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<R>) -> Parse<R> {
        if self.cursor().depth == MAX_NESTING {
            return Err(too_deep(self.cursor().span()));
        }
        self.cursor().depth += 1;
        let result = parse(self);
        self.cursor().depth -= 1;
        result
    }
}

#[cold]
fn too_deep(span: Span) -> Box<Diagnostic> {
    Diagnostic::limit("levels of nesting", MAX_NESTING, span).into()
}
