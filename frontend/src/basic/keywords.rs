//! The keywords of both dialects. [`super::later`] has those that only `classic-basic` knows.

use super::ast::Function::{self, *};
use super::lexer::Token;

/// Where a keyword comes from, which decides whether the course's dialect reserves it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// The course reserves it.
    Reserved,
    /// Another spelling of a course's word. It is free as a name.
    Variant,
    /// It is free as a name, and `--strict` refuses it as a keyword.
    Extension,
}

pub struct Keyword {
    pub text: &'static str,
    pub token: Token,
    pub standing: Standing,
}

impl Keyword {
    /// Whether Microsoft's BASICs lack it, so that their programs may have it as a name.
    pub fn is_course_only(&self) -> bool {
        matches!(self.text, "CHR" | "CLOG" | "POP" | "STR")
    }
}

const fn reserved(text: &'static str, token: Token) -> Keyword {
    Keyword { text, token, standing: Standing::Reserved }
}

const fn extension(text: &'static str, token: Token) -> Keyword {
    Keyword { text, token, standing: Standing::Extension }
}

const fn variant(text: &'static str, function: Function) -> Keyword {
    Keyword { text, token: Token::Function(function), standing: Standing::Variant }
}

/// In alphabetical order.
pub static KEYWORDS: &[Keyword] = &[
    reserved("ABS", Token::Function(Abs)),
    reserved("AND", Token::And),
    reserved("ASC", Token::Function(Asc)),
    reserved("ATN", Token::Function(Atn)),
    extension("BASE", Token::Base),
    reserved("CHR", Token::Function(Chr)),
    variant("CHR$", Chr),
    reserved("CLOG", Token::Function(Clog)),
    reserved("COS", Token::Function(Cos)),
    reserved("DATA", Token::Data),
    extension("DEF", Token::Def),
    reserved("DIM", Token::Dim),
    extension("ELSE", Token::Else),
    reserved("END", Token::Stop),
    extension("EXP", Token::Function(Exp)),
    reserved("FOR", Token::For),
    reserved("GOSUB", Token::Gosub),
    reserved("GOTO", Token::Goto),
    reserved("IF", Token::If),
    reserved("INPUT", Token::Input),
    reserved("INT", Token::Function(Int)),
    extension("LEFT$", Token::Function(Left)),
    reserved("LEN", Token::Function(Len)),
    reserved("LET", Token::Let),
    reserved("LOG", Token::Function(Log)),
    extension("MID$", Token::Function(Mid)),
    reserved("NEXT", Token::Next),
    reserved("NOT", Token::Not),
    extension("ON", Token::On),
    extension("OPTION", Token::Option),
    reserved("OR", Token::Or),
    reserved("POP", Token::Pop),
    reserved("PRINT", Token::Print),
    extension("RANDOMIZE", Token::Randomize),
    reserved("READ", Token::Read),
    reserved("REM", Token::Rem),
    extension("RESTORE", Token::Restore),
    reserved("RETURN", Token::Return),
    extension("RIGHT$", Token::Function(Right)),
    reserved("RND", Token::Function(Rnd)),
    reserved("SGN", Token::Function(Sgn)),
    reserved("SIN", Token::Function(Sin)),
    extension("SPC", Token::Spc),
    reserved("SQR", Token::Function(Sqr)),
    extension("STEP", Token::Step),
    extension("STOP", Token::Stop),
    reserved("STR", Token::Function(Str)),
    variant("STR$", Str),
    extension("TAB", Token::Tab),
    extension("TAN", Token::Function(Tan)),
    reserved("THEN", Token::Then),
    reserved("TO", Token::To),
    reserved("VAL", Token::Function(Val)),
];

/// What follows `word`, if `text` starts with it in any case.
pub fn after<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then_some(rest)
}

/// The longest keyword that `text` starts with.
pub fn starting(text: &str) -> Option<&'static Keyword> {
    let initial = text.bytes().next()?.to_ascii_uppercase();
    let end = KEYWORDS.partition_point(|it| it.text.as_bytes()[0] <= initial);
    let alike = KEYWORDS[..end].iter().rev().take_while(|it| it.text.as_bytes()[0] == initial);
    alike.into_iter().find(|it| after(text, it.text).is_some())
}

/// The keyword that is all of `word`.
pub fn exactly(word: &str) -> Option<&'static Keyword> {
    starting(word).filter(|keyword| keyword.text.len() == word.len())
}

/// The keywords of the tokens that `accept` takes.
pub fn spellings(accept: impl Fn(Token) -> bool) -> impl Iterator<Item = &'static str> {
    KEYWORDS.iter().filter(move |it| accept(it.token)).map(|it| it.text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_keyword_is_found() {
        for keyword in KEYWORDS {
            assert_eq!(exactly(&keyword.text.to_lowercase()).map(|it| it.text), Some(keyword.text));
        }
    }
}
