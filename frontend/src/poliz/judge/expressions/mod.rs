//! Explains a stray inside an expression, by building the tree that the answer computes.
//!
//! For `a + b * c`, the answer `a b + c *` has the tree `(a + b) * c`. It has the same tokens in
//! the same order from left to right, so only its brackets are wrong; and `+` and `*` have changed
//! places as parent and child, so the slip is one of precedence.

mod tree;

use super::Fault;
use super::matching::COMPARISONS;
use super::reasons::Stray;
use crate::Language;
use crate::poliz::jumps::Control;
use crate::poliz::spelling::{self, quoted, values};
use poliz_ir::poliz::{Mark, Role, Token};
use tree::{Term, Tree};

/// The most tokens of an expression that is worth showing, and that are looked at for the stack.
const REACH: usize = 80;

impl From<&Token> for Term {
    fn from(token: &Token) -> Term {
        let text = if token.role == Role::Place {
            token.text.trim_start_matches(['&', '^'])
        } else {
            &token.text
        };
        Term { text: text.to_owned(), takes: token.takes, gives: token.gives }
    }
}

/// What the answer's word at `position` most likely is: a token nearby, or else what it looks like.
pub fn term(stray: &Stray, position: usize) -> Option<Term> {
    let Stray { expected, flow, point } = stray;
    flow.controls.get(position).filter(|it| **it == Control::Operation)?;
    let (word, operation) = (flow.passage.words[position].text, flow.operations[position]);
    let here = point.ours.min(expected.tokens.len());
    let mut nearby = (here..here + REACH).chain((here.saturating_sub(REACH)..here).rev());
    if let Some(found) = nearby.find(|&it| expected.matches(it, word, operation)) {
        return Some(Term::from(&expected.tokens[found]));
    }
    let operation = operation.to_ascii_lowercase();
    let (text, takes, gives) = match (&*operation, spelling::subscripts(&operation)) {
        ("=", _) => ("==", 2, true),
        (sign, _) if tree::is_infix(sign) && spelling::assignment(sign).is_none() => {
            (sign, 2, true)
        }
        (sign @ ("neg" | "not"), _) => (sign, 1, true),
        (sign @ ("print" | "drop"), _) => (sign, 1, false),
        (sign, (count, _)) if spelling::assignment(sign).is_some() => (sign, count + 2, false),
        (sign, (count @ 1.., "")) => (sign, count + 1, true),
        _ => (word, spelling::counted(word).map_or(0, |(_, count)| count), true),
    };
    Some(Term { text: text.to_owned(), takes, gives })
}

/// The fault, if the answer has another arrangement of an expression, or another with its value.
pub fn explain(stray: &Stray) -> Option<Fault> {
    let (ours, theirs) = (stray.point.ours, stray.point.theirs);
    let roots = (ours..stray.expected.tokens.len()).take(REACH);
    roots.into_iter().find_map(|root| {
        let start = start_of(stray, root).filter(|&start| start <= ours)?;
        let right = Tree::new(stray.expected.tokens[start..=root].iter().map(Term::from).collect())?;
        let from = theirs.checked_sub(ours - start)?;
        let terms: Vec<Term> = (from..from + REACH).map_while(|it| term(stray, it)).collect();
        let tree_of = |length| Tree::new(terms.get(..length)?.to_vec());
        if let Some(wrong) = tree_of(right.len()).filter(|it| it.has_terms_of(&right) && *it != right) {
            return Some(rearranged(stray, start, &right, &wrong));
        }
        let lengths = (theirs - from + 1..=terms.len()).filter(|it| stray.agree(root + 1, from + it));
        // In the course's BASIC, `7 / 2.0` is not `7 / 2`.
        let is_typed = stray.expected.language == Language::Basic;
        let is_same = |it: &Tree| it.has_value_of(&right) && !(is_typed && it.has_real() != right.has_real());
        let same = lengths.filter_map(tree_of).find(|it| *it != right && is_same(it))?;
        let why = format!(
            "the value is the same, but a POLIZ keeps the operations as they are written: {right}, not {same}"
        );
        Some(stray.because_of(why, stray.expected.span(root)))
    })
}

/// The first token of the expression that ends at `root`, if it is short and has no jump in it.
fn start_of(stray: &Stray, root: usize) -> Option<usize> {
    let (tokens, marks) = (stray.expected.tokens, &stray.expected.section.marks);
    let mut wanted = 1;
    for position in (root.saturating_sub(REACH)..=root).rev() {
        let token = &tokens[position];
        if matches!(token.role, Role::Target(_)) || !token.gives && position != root {
            return None;
        }
        wanted = wanted + token.takes - 1;
        if wanted == 0 {
            let inside = marks[marks.partition_point(|it| it.0 <= position)..]
                .iter()
                .take_while(|it| it.0 <= root);
            return inside.into_iter().all(|it| it.1 == Mark::Statement).then_some(position);
        }
    }
    None
}

/// The answer has the terms of the expression at `start`, in another order.
fn rearranged(stray: &Stray, start: usize, right: &Tree, wrong: &Tree) -> Fault {
    let same = if wrong.has_value_of(right) {
        "; the value is the same, but the POLIZ is not"
    } else {
        ""
    };
    let contrast = format!("The answer computes {wrong}, where the source has {right}{same}");
    let root = right.len() - 1;
    let (why, at) = if let Some((outer, inner)) = right.first_inversion(wrong) {
        (binding(stray, start, right, outer, inner), inner)
    } else if right.operands().eq(wrong.operands()) {
        ("order: each operator comes right after its own operands".to_owned(), root)
    } else if spelling::assignment(&right.term(root).text).is_some()
        && right.operands().next() != wrong.operands().next()
    {
        return stray.because_of(
            "order: the variable comes first, then its value, then the assignment",
            stray.expected.span(start + root),
        );
    } else {
        ("order: operands keep the order that they have in the source".to_owned(), root)
    };
    stray.because_of(format!("{why}.\n{contrast}."), stray.expected.span(start + at))
}

/// Why the operator at `inner` is carried out before its parent at `outer`.
fn binding(stray: &Stray, start: usize, tree: &Tree, outer: usize, inner: usize) -> String {
    let (source, language) = (stray.expected.source, stray.expected.language);
    let (outer_span, inner_span) =
        (stray.expected.span(start + outer), stray.expected.span(start + inner));
    let (first, last) = (quoted(source.slice(inner_span)), quoted(source.slice(outer_span)));
    let is_left = inner_span.start < outer_span.start;
    let between =
        if is_left { inner_span.end..outer_span.start } else { outer_span.end..inner_span.start };
    let between = source.text().get(between.start as usize..between.end as usize).unwrap_or("");
    let opened = between.matches(['(', '[']).count() != between.matches([')', ']']).count();
    let (outer, inner) = (tree.term(outer), tree.term(inner));
    if !tree::is_operator(&outer.text) && spelling::assignment(&outer.text).is_none() {
        format!(
            "grouping: {first} is inside the brackets of {}, so it is carried out first",
            quoted(&outer.text)
        )
    } else if opened || language == Language::Dl {
        format!("grouping: the parentheses put {first} before {last}, whatever their precedence")
    } else if outer.takes == 2
        && inner.takes == 2
        && level(language, &outer.text) == level(language, &inner.text)
    {
        let side = if is_left { "left" } else { "right" };
        let operators = if first == last {
            format!("{first} groups")
        } else {
            format!("{first} and {last} bind alike, and group")
        };
        format!(
            "grouping: {operators} from the {side}, so the one on the {side} is carried out first"
        )
    } else {
        format!("precedence: {first} binds tighter than {last}, so it is carried out first")
    }
}

/// One operator for all that bind as tightly as this one.
fn level(language: Language, operator: &str) -> &str {
    match operator {
        "+" | "-" => "+",
        "*" | "/" => "*",
        "%" | "div" | "%*%" | "%in%" => {
            if language == Language::RBasic {
                "%"
            } else {
                "*"
            }
        }
        "and" | "or" if language == Language::RBasic => "and",
        _ if COMPARISONS.contains(&operator) => "==",
        _ => operator,
    }
}

/// What becomes of the stack if the answer runs on from the stray, should that go wrong too.
pub fn imbalance(stray: &Stray) -> Option<String> {
    let Stray { expected, flow, point } = stray;
    let end = flow.controls.len();
    let mut depth = point.depth;
    for position in
        (point.theirs..end).take(REACH).filter(|&it| flow.controls[it] != Control::Semicolon)
    {
        let Term { takes, gives, .. } = term(stray, position)?;
        let Some(rest) = depth.checked_sub(takes) else {
            return Some(format!(
                "the stack runs dry at {}",
                quoted(flow.passage.words[position].text)
            ));
        };
        depth = rest + usize::from(gives);
    }
    // What is printed automatically may stay, as may the value of a fragment.
    let rest =
        expected.tokens.get(point.ours.saturating_sub(1)..).filter(|it| it.len() <= REACH)?;
    let printed = (0..rest.len())
        .filter(|it| expected.prints_automatically(point.ours.saturating_sub(1) + it));
    let dropped = rest.iter().filter(|it| it.text == "drop").count();
    let allowed = rest.last()?.depth + printed.count() + dropped;
    let spare = depth.checked_sub(allowed).filter(|&it| it > 0 && end - point.theirs <= REACH)?;
    Some(format!(
        "{} {} left over on the stack",
        values(spare),
        if spare == 1 { "is" } else { "are" }
    ))
}
