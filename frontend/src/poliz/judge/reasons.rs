//! Says what is wrong at the first point where an answer goes astray.

use super::matching::Expected;
use super::walk::{Point, Slip, Walk};
use super::{Fault, expressions, misjumps};
use crate::Diagnostic;
use crate::poliz::jumps::{Control, Flow};
use crate::poliz::spelling::{self, quoted, values};
use poliz_ir::Span;
use poliz_ir::poliz::{Role, Token};

/// The first fault of a passage, if it has any.
pub fn first_fault(expected: &Expected, flow: &Flow, walk: &Walk) -> Option<Fault> {
    let Some(&(point, slip)) = walk.strays.iter().min_by_key(|(it, _)| (it.theirs, it.ours)) else {
        // What no path reaches must still be a POLIZ.
        let unread = (0..flow.controls.len()).filter(|&position| !walk.has_read(position));
        return unread
            .into_iter()
            .find_map(|position| malformed(expected, flow, position))
            .map(Fault::from);
    };
    let stray = Stray { expected, flow, point };
    Some(match slip {
        Slip::Differs | Slip::Endless => misjumps::explain(expected, flow, &point, walk.strays.len())
            .unwrap_or_else(|| if slip == Slip::Endless { stray.endless() } else { stray.differs() }),
        Slip::Bitwise => stray.because(
            "NOT is bitwise in this dialect: 1 and NOT 1 are both true, so it can swap branches only after a comparison",
        ),
        Slip::NotOuter => Fault {
            what: stray.mark(format!("expected '<<-', found {}", stray.found())),
            ..stray.because("this assigns a variable outside the function: write '<<-', or '&^x' for the variable")
        },
    })
}

fn malformed(expected: &Expected, flow: &Flow, position: usize) -> Option<Diagnostic> {
    let word = flow.passage.words.get(position)?;
    let is_operation = flow.controls[position] == Control::Operation;
    let is_ours = || expected.tokens.iter().any(|token| token.text == word.text);
    let flaw = spelling::flaw(word.text).filter(|_| is_operation && !is_ours());
    let flawed =
        |flaw| Diagnostic::syntax(format!("{} is no token: {flaw}", quoted(word.text)), word.span);
    flaw.map(flawed).or_else(|| flow.fault(position))
}

/// A point where the answer does something else than the program.
pub struct Stray<'a> {
    pub expected: &'a Expected<'a>,
    pub flow: &'a Flow<'a, 'a>,
    pub point: Point,
}

impl Stray<'_> {
    fn token(&self) -> Option<&Token> {
        self.expected.tokens.get(self.point.ours)
    }

    fn word(&self) -> Option<&str> {
        self.flow.passage.words.get(self.point.theirs).map(|word| word.text)
    }

    /// Whether the word at `theirs` is the token at `ours`, or both have ended.
    pub fn agree(&self, ours: usize, theirs: usize) -> bool {
        let expected = self.expected;
        match self.flow.controls.get(theirs) {
            _ if expected.prints_automatically(ours) && self.agree(ours + 1, theirs) => true,
            None => ours >= expected.tokens.len(),
            Some(Control::Operation) => expected.matches(
                ours,
                self.flow.passage.words[theirs].text,
                self.flow.operations[theirs],
            ),
            Some(Control::Semicolon) => expected.is(ours, "drop") || self.agree(ours, theirs + 1),
            Some(_) => matches!(expected.role(ours), Some(Role::Target(_) | Role::End)),
        }
    }

    fn wanted(&self) -> String {
        match (self.token(), self.expected.tokens.get(self.point.ours.saturating_add(1))) {
            (Some(Token { role: Role::Target(_), .. }), Some(next)) => match next.role {
                Role::Target(_) => "a target".into(),
                _ => format!("a target and {}", quoted(&next.text)),
            },
            (Some(token), _) => quoted(&token.text),
            (None, _) if self.point.ours > self.expected.tokens.len() => "a jump".into(),
            (None, _) => "the end".into(),
        }
    }

    fn found(&self) -> String {
        match (self.word(), self.flow.controls.get(self.point.theirs + 1)) {
            (Some(_), Some(Control::Branch(_))) => "a conditional jump".into(),
            (Some(word), _) => quoted(word),
            (None, _) if self.flow.passage.words.is_empty() => "nothing".into(),
            (None, _) => "the end".into(),
        }
    }

    fn mark(&self, message: String) -> Diagnostic {
        Diagnostic::invalid(message, self.flow.passage.span(self.point.theirs))
    }

    fn because(&self, why: impl Into<String>) -> Fault {
        self.because_of(why, self.expected.span(self.point.ours))
    }

    /// The fault, with its reason and the part of the source that shows it.
    pub fn because_of(&self, why: impl Into<String>, span: Span) -> Fault {
        let mut what = self.mark(format!("expected {}, found {}", self.wanted(), self.found()));
        let jump = self.point.their_jumps[0]
            .filter(|&it| self.flow.controls[it] == Control::Target(self.point.theirs));
        if let Some(target) = jump {
            what = what.with_note(self.flow.passage.span(target), "reached by this jump");
        }
        Fault { what, why: Some((why.into(), span)) }
    }

    fn endless(&self) -> Fault {
        let what = self.mark("this jump only leads back to itself".into());
        Fault { what, ..self.because(format!("the program goes on with {}", self.wanted())) }
    }

    fn differs(&self) -> Fault {
        if let Some(what) = malformed(self.expected, self.flow, self.point.theirs) {
            return Fault { what, ..self.because(format!("expected {} there", self.wanted())) };
        }
        (self.jump_before_target())
            .or_else(|| self.short_circuit())
            .or_else(|| self.missing_jump())
            .or_else(|| self.misspelt())
            .or_else(|| self.runs_dry())
            .or_else(|| expressions::explain(self))
            .unwrap_or_else(|| {
                let consequence = expressions::imbalance(self).map(|it| format!(", so {it}"));
                let pattern = self.pattern().map(|it| format!(".\n{it}."));
                let parts = [Some(self.plain_reason()), consequence, pattern];
                self.because(parts.into_iter().flatten().collect::<String>())
            })
    }

    /// `JZ L1`, as an assembler has it.
    fn jump_before_target(&self) -> Option<Fault> {
        let (Flow { passage, operations, controls, .. }, theirs) = (self.flow, self.point.theirs);
        let (jump, target) = (self.word()?, passage.words.get(theirs + 1)?.text);
        let is_jump = controls[theirs] == Control::Operation
            && (["!", "!F", "!T"].contains(&operations[theirs]) || jump == "!");
        let is_target = passage.labels.contains_key(target) || target.parse::<usize>().is_ok();
        (is_jump && is_target).then(|| {
            let mended = quoted(&format!("{target} {jump}"));
            self.because(format!("a jump comes after its target, like any operator: {mended}"))
        })
    }

    fn short_circuit(&self) -> Option<Fault> {
        let token = self.token().filter(|it| matches!(it.role, Role::Target(_)))?;
        let operator = self.expected.source.slice(token.span);
        ["&&", "||", "and", "or"].contains(&operator).then(|| {
            self.because(format!(
                "'{operator}' short-circuits: its right side may not run, so it becomes jumps, the first right after its left side"
            ))
        })
    }

    /// The program has jumped, and the answer runs on into what follows that jump.
    fn missing_jump(&self) -> Option<Fault> {
        let (jump, tokens) = (self.point.our_jump?, self.expected.tokens);
        let has_jumped = self.point.their_jumps[0]
            .is_some_and(|target| self.flow.controls[target] == Control::Target(self.point.theirs))
            && self.point.previous.is_none_or(|previous| previous + 2 != jump);
        if has_jumped || !self.agree(jump + 1, self.point.theirs) {
            return None;
        }
        let (wanted, why) = match tokens[jump.saturating_sub(1)].role {
            _ if tokens[jump].role == Role::End => {
                ("'end'", "the code ends here, and must not run on into what follows")
            }
            Role::Target(to) if to < jump => (
                "a jump back",
                "a jump is missing: from here the program goes back, to go round again",
            ),
            _ => (
                "a jump",
                "a jump is missing: from here the program skips ahead, and must not run on into what follows",
            ),
        };
        let what = self.mark(format!("expected {wanted}, found {}", self.found()));
        Some(Fault { what, why: Some((why.into(), tokens[jump].span)) })
    }

    /// The word is nearly the token.
    fn misspelt(&self) -> Option<Fault> {
        let (token, word) = (self.token()?, self.word()?);
        let assigns_element =
            |it: &Token| spelling::assignment(&it.text).is_some_and(|it| it.1 > 0);
        let ahead = self.expected.tokens[self.point.ours..]
            .iter()
            .take_while(|it| it.depth > 0 || assigns_element(it));
        let why = match (spelling::counted(&token.text), spelling::counted(word)) {
            (Some((ours, count)), Some((theirs, _))) if ours == theirs => {
                format!("the count after the slash is that of the arguments, and here it is {count}")
            }
            _ if token.text == "neg" && word == "-" => {
                "prefix minus is 'neg', '@' or '~': '-' subtracts, and takes two values".into()
            }
            _ if self.expected.is(self.point.ours + 1, "neg") && word.strip_prefix('-') == Some(&token.text) => {
                let mended = quoted(&format!("{} neg", token.text));
                format!("the value is the same, but prefix minus is an operation of its own: {mended}")
            }
            _ if token.role == Role::Variable && word.strip_prefix('&') == Some(&token.text) => {
                "the variable's value is wanted here: '&' gives the variable itself, to assign to".into()
            }
            _ if word == "[]" && self.point.depth == 2 && ahead.into_iter().any(assigns_element) => {
                "an element is assigned by one token, after the value: '&x I VALUE []:='".into()
            }
            _ if word == ";" => "';' ends a statement, and this one is not finished".into(),
            _ if token.text == "drop" && !token.gives => {
                "this value is not used, and would be left over on the stack: 'drop' or ';' discards it".into()
            }
            _ => return None,
        };
        Some(self.because(why))
    }

    fn runs_dry(&self) -> Option<Fault> {
        let takes = expressions::term(self, self.point.theirs)?.takes;
        (takes > self.point.depth).then(|| {
            self.because(format!(
                "the stack runs dry: {} takes {}, and it holds {}; an operator comes after all its operands",
                self.found(),
                values(takes),
                values(self.point.depth),
            ))
        })
    }

    /// How the statement at hand is written, if it has a token that cannot be guessed.
    fn pattern(&self) -> Option<&'static str> {
        let rest = self.expected.tokens.get(self.point.ours..)?;
        let length = rest.iter().position(|it| it.depth == 0).map_or(rest.len(), |last| last + 1);
        let mut operators = rest[..length].iter().filter(|it| it.role != Role::Variable);
        operators.find_map(|token| match &*token.text {
            "each" | "next" => {
                Some("A 'for' loop is written 'VECTOR each L1: &i next L2 !F BODY L1 ! L2:'")
            }
            "for" => Some("A FOR loop is written '&I FROM TO STEP L1 for BODY next L1:'"),
            "drop" if length == 1 => Some("A value that is not used is discarded by 'drop' or ';'"),
            text if text.starts_with('@') => {
                Some("A function is the value '@f', and its code follows under the line 'f(x):'")
            }
            _ => None,
        })
    }

    fn plain_reason(&self) -> String {
        let Point { ours, theirs, .. } = self.point;
        let (wanted, found) = (self.wanted(), self.found());
        let Some(token) = self.token() else {
            return format!("the program has no more to do, and {found} is spare");
        };
        match token.role {
            Role::Target(_) if self.expected.role(ours + 1) == Some(&Role::JumpUnless) => {
                "the condition is complete here, and a jump has to test it".into()
            }
            _ if self.word().is_none() => format!("the answer ends too soon: {wanted} is missing"),
            _ if self.agree(ours + 1, theirs + 1) => {
                format!("the program has {wanted} here, not {found}")
            }
            _ if self.agree(ours + 1, theirs) => format!("{wanted} is missing"),
            _ if self.agree(ours, theirs + 1) => format!("{found} is spare"),
            _ if token.takes == 0 => {
                format!("operands come in the order of the source, and {wanted} is next")
            }
            _ => format!("the operands of {wanted} are complete, and it comes right after them"),
        }
    }
}
