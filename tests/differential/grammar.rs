//! Reads the grammars that programs are drawn from. `docs/testing.md` gives the notation.

use std::collections::HashMap;

/// The rules of one generator, by name.
pub struct Grammar {
    rules: HashMap<String, Vec<Alternative>>,
}

/// One way to write a rule. The first is the simplest, and must not lead back to its rule.
pub struct Alternative {
    pub weight: u32,
    pub pieces: Vec<Piece>,
}

pub enum Piece {
    Text(String),
    Use(Use),
    /// `@2`: the text of this alternative's second use again.
    Again(usize),
    /// `@#`: a number that no other alternative of the program has.
    Unique,
}

/// `@rule`, or `@(rule*3 old=new)`.
pub struct Use {
    pub rule: String,
    /// It is written from one to this many times, a line each.
    pub most: usize,
    /// Within it, each first name stands for the second.
    pub renames: Vec<(String, String)>,
}

impl Alternative {
    pub fn uses(&self) -> impl Iterator<Item = &Use> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Use(used) => Some(used),
            _ => None,
        })
    }
}

impl Grammar {
    /// Panics on a malformed grammar.
    pub fn parse(text: &str) -> Grammar {
        let mut templates: Vec<(&str, Vec<(u32, String)>)> = Vec::new();
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            if !line.starts_with(' ') {
                let (name, words) = line.split_once(':').expect("a rule starts with `name:`");
                templates.push((name, words.split_whitespace().map(|it| (1, it.into())).collect()));
                continue;
            }
            let (_, alternatives) = templates.last_mut().expect("a rule comes first");
            let (weight, template) = line.split_once('|').expect("an alternative has a bar");
            let template = template.strip_prefix(' ').unwrap_or(template);
            match weight.trim() {
                "" => alternatives.last_mut().expect("a weight").1 += &format!("\n{template}"),
                weight => alternatives.push((weight.parse().expect("a weight"), template.into())),
            }
        }

        let mut rules = HashMap::new();
        for (name, alternatives) in templates {
            let parsed = alternatives
                .into_iter()
                .map(|(weight, template)| Alternative { weight, pieces: pieces(&template) });
            assert!(rules.insert(name.into(), parsed.collect()).is_none(), "two rules `{name}`");
        }
        Grammar { rules }
    }

    pub fn rule(&self, name: &str) -> &[Alternative] {
        self.rules.get(name).unwrap_or_else(|| panic!("no rule `{name}`"))
    }
}

fn pieces(template: &str) -> Vec<Piece> {
    let mut parts = template.split('@');
    let mut pieces = vec![Piece::Text(parts.next().unwrap_or_default().into())];
    for part in parts {
        let (piece, rest) = match part.as_bytes()[0] {
            b'#' => (Piece::Unique, &part[1..]),
            digit @ b'1'..=b'9' => (Piece::Again(usize::from(digit - b'1')), &part[1..]),
            b'(' => {
                let (inside, rest) = part[1..].split_once(')').expect("a closing parenthesis");
                (Piece::Use(parse_use(inside)), rest)
            }
            _ => {
                let end = part.find(|c: char| !c.is_ascii_lowercase() && c != '_');
                let (name, rest) = part.split_at(end.unwrap_or(part.len()));
                (Piece::Use(parse_use(name)), rest)
            }
        };
        pieces.extend([piece, Piece::Text(rest.into())]);
    }
    pieces
}

fn parse_use(text: &str) -> Use {
    let mut words = text.split_whitespace();
    let first = words.next().expect("a rule's name after `@`");
    let (rule, most) = first.split_once('*').unwrap_or((first, "1"));
    let renames = words.map(|word| word.split_once('=').expect("`old=new`"));
    Use {
        rule: rule.into(),
        most: most.parse().expect("a count after `*`"),
        renames: renames.map(|(old, new)| (old.into(), new.into())).collect(),
    }
}
