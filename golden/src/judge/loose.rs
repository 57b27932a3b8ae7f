//! Loose comparison of output: the same tokens in the same order, with the same kind of gap between.
//!
//! Two things may be taken out first. One is what the case says its course leaves open. The other is
//! an error message, where one is expected and the course does not say on which stream.

use super::excerpt::{printable, window};
use super::token::{Kind, Line, Token, lines, tokens};
use crate::{Course, Exercise, about::Liberty};

/// What loose comparison makes of a run's output.
pub(super) struct Reading {
    /// The first difference that is not one of format, ready to be shown.
    pub(super) difference: Option<String>,
    /// Whether an error message was among the output.
    pub(super) has_message: bool,
}

pub(super) fn read(exercise: &Exercise, output: &[u8]) -> Reading {
    let [expected, actual] = [&exercise.output, output].map(String::from_utf8_lossy);
    let open = &*exercise.about.open;
    let may_hold_message = exercise.errors.is_some()
        && matches!(exercise.course(), Some(Course::Basic | Course::Expr));
    let is_message = |line: &Line| {
        may_hold_message
            && line.tokens().any(|token| !is_value(&token))
            && !lines(&expected).any(|wanted| are_alike(wanted, *line))
    };

    let without_messages = lines(&actual).filter(|line| !is_message(line)).flat_map(Line::tokens);
    let mut difference = first_difference(&expected, without_messages, open);
    if may_hold_message && open.contains(&Liberty::Layout) {
        // Where values need not end their line, a message may follow them on it.
        let values = lines(&actual).flat_map(|line| line.tokens().take_while(is_value));
        difference = difference.filter(|_| first_difference(&expected, values, open).is_some());
    }
    Reading { difference, has_message: lines(&actual).any(|line| is_message(&line)) }
}

/// Whether some line of the output differs from the expected one only in format.
pub(super) fn has_noise(exercise: &Exercise, output: &[u8]) -> bool {
    let [expected, actual] = [&exercise.output, output].map(String::from_utf8_lossy);
    expected.split_inclusive('\n').zip(actual.split_inclusive('\n')).any(|(want, got)| {
        let is_one_empty = want.trim().is_empty() != got.trim().is_empty();
        want != got && (is_one_empty || first_mismatch(tokens(want), tokens(got), true).is_none())
    })
}

/// Whether a token could be the result of a computation, a faulty one included.
fn is_value(token: &Token) -> bool {
    token.kind == Kind::Number
        || ["inf", "infinity", "nan"].iter().any(|it| token.text.eq_ignore_ascii_case(it))
}

fn are_alike(expected: Line, actual: Line) -> bool {
    first_mismatch(expected.tokens(), actual.tokens(), true).is_none()
}

fn first_difference<'a>(
    expected: &'a str,
    actual: impl Iterator<Item = Token<'a>>,
    open: &[Liberty],
) -> Option<String> {
    let counts = |token: &Token| !(open.contains(&Liberty::VectorFormat) && dresses_vector(token));
    let is_prompt = |token: &Token| {
        open.contains(&Liberty::Prompts)
            && token.kind != Kind::Number
            && !tokens(expected).any(|wanted| wanted.text == token.text)
    };
    let actual = actual.filter(|token| counts(token) && !is_prompt(token));
    // Each liberty moves gaps about, so with any of them gaps do not count.
    first_mismatch(tokens(expected).filter(counts), actual, open.is_empty()).map(Mismatch::show)
}

/// Whether a token is one of the trimmings in `vec(1, 2)`, `[1; 2]`, `Vector2{1 2}` and so on.
fn dresses_vector(token: &Token) -> bool {
    match token.kind {
        Kind::Sign => "()[]{}<>,;|:".contains(token.text),
        Kind::Word => token.text.get(..3).is_some_and(|it| it.eq_ignore_ascii_case("vec")),
        Kind::Number => false,
    }
}

/// Where two outputs part.
struct Mismatch<'a> {
    /// The last token of each, expected and actual, that agreed.
    before: Option<[Token<'a>; 2]>,
    /// The next token of each, unless its output has ended.
    next: [Option<Token<'a>>; 2],
}

fn first_mismatch<'a>(
    mut expected: impl Iterator<Item = Token<'a>>,
    mut actual: impl Iterator<Item = Token<'a>>,
    do_gaps_count: bool,
) -> Option<Mismatch<'a>> {
    let mut before = None;
    loop {
        match [expected.next(), actual.next()] {
            [None, None] => return None,
            [Some(want), Some(got)]
                if want.is_met_by(&got) && (want.gap == got.gap || !do_gaps_count) =>
            {
                before = Some([want, got]);
            }
            next => return Some(Mismatch { before, next }),
        }
    }
}

impl<'a> Mismatch<'a> {
    /// The two lines, with a mark under the place in the actual one.
    fn show(self) -> String {
        let [expected, actual] = [0, 1].map(|side| self.place(side));
        let text = |place: Option<(Line, usize)>| match place {
            Some((line, offset)) => printable(line.text, window(offset)),
            None => "[the output ends]".to_owned(),
        };
        let lines = format!("    expected: {}\n    actual:   {}", text(expected), text(actual));
        let Some((line, offset)) = actual else { return format!("first difference:\n{lines}") };
        let indent = printable(&line.text[..offset], window(offset)).chars().count();
        format!("first difference, in line {}:\n{lines}\n{:14}{:indent$}^", line.number, "", "")
    }

    /// The line and offset to show for one side. If only the other side's line goes on, that is the
    /// end of this side's line, and not the start of its next.
    fn place(&self, side: usize) -> Option<(Line<'a>, usize)> {
        let goes_on = |side: usize| {
            let pair = self.before.zip(self.next[side]);
            pair.is_some_and(|(before, next)| before[side].line.number == next.line.number)
        };
        match self.before.map(|before| before[side].line) {
            Some(line) if goes_on(1 - side) && !goes_on(side) => Some((line, line.text.len())),
            _ => self.next[side].map(|token| (token.line, token.offset)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn difference(expected: &str, actual: &str, open: &[Liberty]) -> Option<String> {
        first_difference(expected, tokens(actual), open)
    }

    #[test]
    fn format_is_ignored() {
        let actual = "\u{feff}\r\n  1.000000 \t2.50 \r\n\r\n\"a\"  (val 3.0)";
        assert_eq!(difference("1 2.5\n\"a\" (val 3)\n", actual, &[]), None);
    }

    #[test]
    fn content_and_its_division_are_not() {
        for actual in ["1\n2\nx1", "12\nx1", "1 2 x1", "1 2\nX1", "1 2\nx1.0", "1 2", "1 2\nx1\n0"]
        {
            assert!(difference("1 2\nx1\n", actual, &[]).is_some(), "{actual}");
        }
    }

    #[test]
    fn each_liberty_forgives_its_own_matter_and_no_wrong_number() {
        for (liberty, expected, fair, wrong) in [
            (Liberty::Layout, "(arr (val 1))", "( arr\n(val 1) )", "(arr (val - 1))"),
            (Liberty::VectorFormat, "a = vec(1, -2)", "a = Vec2[1,-2]", "a = [1, 2]"),
            (Liberty::Prompts, "5\nHI", "Enter x: 5\n? HI", "Enter x: 6\n? HI"),
        ] {
            assert!(difference(expected, fair, &[]).is_some());
            assert_eq!(difference(expected, fair, &[liberty]), None);
            assert!(difference(expected, wrong, &[liberty]).is_some());
        }
    }

    #[test]
    fn a_short_line_is_marked_at_its_end() {
        let shown = difference("0\n1 2 3\n4\n", "0 \n\n1 2 \n4 \n", &[]).unwrap();
        let lines = "    expected: 1 2 3\n    actual:   1 2\n                 ^";
        assert_eq!(shown, format!("first difference, in line 3:\n{lines}"));
    }
}
