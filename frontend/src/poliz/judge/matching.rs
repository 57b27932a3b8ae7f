//! The program's side of the comparison, and whether one word is one of its tokens.

use crate::Language;
use crate::poliz::spelling::{self, Assignment};
use poliz_ir::poliz::{Role, Section, Token};
use poliz_ir::{Constant, Source, Span};

/// The comparisons, as the dump writes them.
pub const COMPARISONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];

/// A section of the program's POLIZ.
pub struct Expected<'a> {
    pub language: Language,
    pub section: &'a Section,
    pub tokens: &'a [Token],
    pub source: &'a Source,
    /// Whether a jump goes to a line whose number is computed. Any token may start that line, so
    /// the answer has to keep them all in their order.
    pub is_rigid: bool,
    /// For each token, the one that pushed its first operand.
    first_operands: Vec<Option<usize>>,
    /// For each token, whether its result is true or false and nothing else.
    truths: Vec<bool>,
}

impl<'a> Expected<'a> {
    pub fn new(language: Language, section: &'a Section, source: &'a Source) -> Expected<'a> {
        let tokens = &section.tokens;
        let (mut stack, mut first_operands, mut truths) = (Vec::new(), Vec::new(), Vec::new());
        for (position, token) in tokens.iter().enumerate() {
            let below = token.depth - usize::from(token.gives);
            let operands: Vec<usize> = stack.split_off(below.min(stack.len()));
            let is_logic = ["and", "or", "not"].contains(&&*token.text);
            let joins_truths = is_logic && operands.iter().all(|&it| truths[it]);
            truths.push(
                token.role == Role::Operator
                    && (joins_truths || COMPARISONS.contains(&&*token.text)),
            );
            first_operands.push(operands.first().copied().filter(|_| token.takes > 0));
            stack.extend(token.gives.then_some(position));
        }
        let is_computed = |pair: &[Token]| {
            pair[1].role == Role::ComputedJump && pair[0].text.parse::<u64>().is_err()
        };
        let is_rigid = tokens.windows(2).any(is_computed);
        Expected { language, section, tokens, source, is_rigid, first_operands, truths }
    }

    pub fn role(&self, position: usize) -> Option<&'a Role> {
        self.tokens.get(position).map(|token| &token.role)
    }

    /// Whether the token at `position` is this operator.
    pub fn is(&self, position: usize, operator: &str) -> bool {
        self.tokens.get(position).is_some_and(|it| it.role == Role::Operator && it.text == operator)
    }

    /// Whether the token at `position` is printing that the source does not ask for in words.
    pub fn prints_automatically(&self, position: usize) -> bool {
        matches!(self.language, Language::RBasic | Language::Dl) && self.is(position, "print")
    }

    /// Whether the token at `position` is the `NULL` that an `if` without `else` gives to print.
    pub fn is_implied_null(&self, position: usize) -> bool {
        self.role(position) == Some(&Role::Constant(Constant::Null))
            && self.source.slice(self.tokens[position].span) != "NULL"
            && self.prints_automatically(position + 1)
    }

    /// Whether `not` swaps the branches that test the result of the token at `position`. In classic
    /// BASIC it is bitwise, so that both 1 and `NOT 1` are true.
    pub fn not_swaps(&self, position: usize) -> bool {
        self.language != Language::ClassicBasic || self.truths.get(position) == Some(&true)
    }

    /// The `&^x` of the assignment at `position`, if it is one that `<<-` makes.
    pub fn outer_place(&self, position: usize) -> Option<usize> {
        self.first_operands[position].filter(|&place| self.tokens[place].text.starts_with("&^"))
    }

    /// The source of the token at `position`, or the place after the last.
    pub fn span(&self, position: usize) -> Span {
        match (self.tokens.get(position), self.tokens.iter().map(|it| it.span.end).max()) {
            (Some(token), _) => token.span,
            (None, last) => {
                let end = self.source.line_at(last.unwrap_or(0)).end;
                Span { start: end, end }
            }
        }
    }

    /// Whether a word, whose operation in our spelling is given too, can be the token at `position`.
    pub fn matches(&self, position: usize, word: &str, operation: &str) -> bool {
        let Some(Token { text, role, .. }) = self.tokens.get(position) else { return false };
        let same_name = |one, other| spelling::same_name(self.language, one, other);
        let uncounted = spelling::counted(text).map_or(&**text, |(name, _)| name);
        match role {
            Role::Target(_) | Role::Jump | Role::JumpUnless => false,
            Role::Constant(_) => {
                let constant = || spelling::constant(self.language, word);
                word == text || constant().is_some_and(|constant| constant.to_string() == *text)
            }
            Role::Variable | Role::Blank | Role::Name => same_name(word, text),
            Role::Place => {
                let name = text.trim_start_matches(['&', '^']);
                word == text || same_name(word.strip_prefix('&').unwrap_or(word), name)
            }
            Role::Call => same_name(word, text) || same_name(word, uncounted),
            _ if text.starts_with('@') => same_name(word, text),
            _ => self.is_operation(position, operation, uncounted),
        }
    }

    fn is_operation(&self, position: usize, operation: &str, uncounted: &str) -> bool {
        let Token { text, takes, .. } = &self.tokens[position];
        if let Some((ours, subscripts)) = spelling::assignment(text) {
            return spelling::assignment(operation).is_some_and(|(theirs, count)| {
                count == subscripts
                    && match theirs {
                        Assignment::Plain => true,
                        Assignment::Kept => ours == theirs,
                        Assignment::Outer => self.outer_place(position).is_some(),
                    }
            });
        }
        let is_named =
            |name: &str| spelling::operation(self.language, name).eq_ignore_ascii_case(uncounted);
        match (spelling::subscripts(text), spelling::counted(operation)) {
            ((1.., ""), _) => spelling::subscripts(operation) == spelling::subscripts(text),
            (_, Some((name, count))) => match spelling::counted(text) {
                Some((_, ours)) => is_named(name) && count == ours,
                // Vec's `print` is `print/1`.
                None => self.language == Language::Vec && is_named(name) && count == *takes,
            },
            _ => operation.eq_ignore_ascii_case(uncounted) || text == "==" && operation == "=",
        }
    }
}
