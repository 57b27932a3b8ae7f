//! A short expression as a tree: its infix form, its shape, and whether two have one value.

use crate::poliz::judge::matching::COMPARISONS;
use crate::poliz::spelling;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

/// A token of an expression, in our spelling.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    pub text: String,
    pub takes: usize,
    pub gives: bool,
}

/// Terms in postfix order that make one expression.
#[derive(PartialEq)]
pub struct Tree {
    terms: Vec<Term>,
    /// The positions of each term's operands.
    children: Vec<Vec<usize>>,
}

/// Whether a token is written between its two operands.
pub fn is_infix(text: &str) -> bool {
    const SIGNS: [&str; 14] =
        ["+", "-", "*", "/", "%", "^", "div", "%*%", "%in%", ":", "and", "or", ":=", ":=^"];
    SIGNS.contains(&text) || COMPARISONS.contains(&text)
}

/// Whether a token is written before or between its operands, without brackets.
pub fn is_operator(text: &str) -> bool {
    is_infix(text) || ["neg", "pos", "not"].contains(&text)
}

impl Tree {
    /// The tree of some terms, if they leave exactly one result.
    pub fn new(terms: Vec<Term>) -> Option<Tree> {
        let (mut stack, mut children) = (Vec::new(), Vec::new());
        for (position, term) in terms.iter().enumerate() {
            children.push(stack.split_off(stack.len().checked_sub(term.takes)?));
            stack.push(position);
        }
        let all_give = terms.iter().rev().skip(1).all(|term| term.gives);
        (stack.len() == 1 && all_give).then_some(Tree { terms, children })
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn term(&self, position: usize) -> &Term {
        &self.terms[position]
    }

    /// Its variables and constants, from left to right.
    pub fn operands(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().filter(|term| term.takes == 0)
    }

    /// Whether one of its constants has a point or an exponent.
    pub fn has_real(&self) -> bool {
        let is_real = |text: &str| text.parse::<f64>().is_ok() && text.parse::<i64>().is_err();
        self.operands().any(|term| !spelling::is_name(&term.text) && is_real(&term.text))
    }

    /// Whether both have the same terms, in any order.
    pub fn has_terms_of(&self, other: &Tree) -> bool {
        let [mut ours, mut theirs] = [self, other].map(|tree| tree.terms.clone());
        ours.sort();
        theirs.sort();
        ours == theirs
    }

    /// The positions of its terms in the order in which the source writes them.
    fn written(&self, node: usize, order: &mut Vec<usize>) {
        let text = &self.terms[node].text;
        let before = usize::from(is_infix(text) || text.starts_with('['));
        let (before, after) = self.children[node].split_at(before.min(self.children[node].len()));
        before.iter().for_each(|&child| self.written(child, order));
        order.push(node);
        after.iter().for_each(|&child| self.written(child, order));
    }

    fn holds(&self, outer: usize, inner: usize) -> bool {
        outer == inner || self.children[outer].iter().any(|&child| self.holds(child, inner))
    }

    /// If the trees differ only in their brackets: an operator and its operand here, of which the
    /// operand has the operator inside it in `other`.
    pub fn first_inversion(&self, other: &Tree) -> Option<(usize, usize)> {
        let [ours, theirs] = [self, other].map(|tree| {
            let mut order = Vec::new();
            tree.written(tree.len() - 1, &mut order);
            order
        });
        if !ours.iter().map(|&it| &self.terms[it]).eq(theirs.iter().map(|&it| &other.terms[it])) {
            return None;
        }
        let twin = |node| ours.iter().position(|&it| it == node).map(|at| theirs[at]);
        let mut edges =
            (0..self.len()).flat_map(|it| self.children[it].iter().map(move |&child| (it, child)));
        edges.find(|&(outer, inner)| {
            twin(inner).zip(twin(outer)).is_some_and(|(a, b)| other.holds(a, b))
        })
    }

    /// Whether both have one value whatever their variables hold, by the laws of `+`, `-` and `*`
    /// and by working out constants. Where it cannot tell, it says no.
    pub fn has_value_of(&self, other: &Tree) -> bool {
        let is_text = |term: &Term| term.text.contains(['"', '$']);
        !self.terms.iter().chain(&other.terms).any(is_text)
            && self.value(self.len() - 1).residue() == other.value(other.len() - 1).residue()
    }

    fn value(&self, node: usize) -> Value {
        use Value::{Exact, Unknown};
        let text = &*self.terms[node].text;
        let operands: Vec<Value> = self.children[node].iter().map(|&it| self.value(it)).collect();
        let exact = match (text, &operands[..]) {
            (_, []) if !spelling::is_name(text) => text.parse().ok(),
            ("neg", [Exact(a)]) => Some(-a),
            ("+", [Exact(a), Exact(b)]) => Some(a + b),
            ("-", [Exact(a), Exact(b)]) => Some(a - b),
            ("*", [Exact(a), Exact(b)]) => Some(a * b),
            // Some of the languages drop a fraction here.
            ("/", [Exact(a), Exact(b)]) => Some(a / b).filter(|it| it.fract() == 0.0),
            ("^", [Exact(a), Exact(b)]) => Some(a.powf(*b)).filter(|it| it.fract() == 0.0),
            ("%", [Exact(a @ 0.0..), Exact(b @ 1.0..)]) => Some(a % b),
            _ => None,
        };
        if let Some(number) = exact.filter(|it: &f64| it.abs() < 1e15) {
            return Exact(number);
        }
        let residues: Vec<u64> = operands.into_iter().map(Value::residue).collect();
        Unknown(match (text, &residues[..]) {
            ("neg", [a]) => a.wrapping_neg(),
            ("+", [a, b]) => a.wrapping_add(*b),
            ("-", [a, b]) => a.wrapping_sub(*b),
            ("*", [a, b]) => a.wrapping_mul(*b),
            (">" | ">=", [a, b]) => symbol((text.replace('>', "<"), [b, a])),
            ("<" | "<=", [a, b]) => symbol((text.to_owned(), [a, b])),
            ("==" | "!=" | "and" | "or", [a, b]) => symbol((text, a.min(b), a.max(b))),
            _ => symbol((text, &residues)),
        })
    }

    fn write(&self, node: usize, is_operand: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, children) = (&*self.terms[node].text, &self.children[node][..]);
        let list = |f: &mut fmt::Formatter<'_>, items: &[usize]| {
            items.iter().enumerate().try_for_each(|(index, &item)| {
                f.write_str(if index > 0 { ", " } else { "" })?;
                self.write(item, false, f)
            })
        };
        let has_parentheses = is_operand && is_operator(text) && !children.is_empty();
        f.write_str(if has_parentheses { "(" } else { "" })?;
        match children {
            [] if spelling::counted(text).is_none() => f.write_str(text)?,
            &[left, right] if is_infix(text) => {
                self.write(left, true, f)?;
                write!(f, " {text} ")?;
                self.write(right, spelling::assignment(text).is_none(), f)?;
            }
            &[operand] if is_operator(text) => {
                f.write_str(if text == "not" {
                    "not "
                } else if text == "neg" {
                    "-"
                } else {
                    "+"
                })?;
                self.write(operand, true, f)?;
            }
            [object, rest @ ..] if let (count @ 1.., sign) = spelling::subscripts(text) => {
                let (subscripts, value) = rest.split_at(count.min(rest.len()));
                self.write(*object, true, f)?;
                f.write_str("[")?;
                list(f, subscripts)?;
                f.write_str("]")?;
                if !value.is_empty() {
                    write!(f, " {sign} ")?;
                    list(f, value)?;
                }
            }
            _ => {
                write!(f, "{}(", spelling::counted(text).map_or(text, |(name, _)| name))?;
                list(f, children)?;
                f.write_str(")")?;
            }
        }
        f.write_str(if has_parentheses { ")" } else { "" })
    }
}

/// In infix form, with parentheses round every operation that is an operand.
impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(self.len() - 1, false, f)
    }
}

/// The value of an expression, when each variable and each call is an arbitrary number modulo 2⁶⁴.
/// Two polynomials that agree at such a point are the same, but for a negligible chance.
#[derive(Clone, Copy)]
enum Value {
    Exact(f64),
    Unknown(u64),
}

impl Value {
    fn residue(self) -> u64 {
        match self {
            Value::Exact(number) if number.fract() == 0.0 => number as i64 as u64,
            Value::Exact(number) => symbol(number.to_bits()),
            Value::Unknown(residue) => residue,
        }
    }
}

fn symbol(what: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    what.hash(&mut hasher);
    hasher.finish() | 1
}
