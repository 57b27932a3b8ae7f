//! Writes a program's POLIZ as a student might: in another layout, in another spelling, or wrongly.

use crate::corpus::Case;
use fastrand::Rng;
use poliz::Language;
use poliz_ir::poliz::{Listing, Role, Section};

/// A token or a label. Labels are numbered.
#[derive(Clone, PartialEq)]
pub enum Item {
    Word(String, Role),
    Target(usize),
    Label(usize),
    /// Where a statement ends.
    Break,
}

/// The code under each heading.
#[derive(Clone)]
pub struct Poliz {
    language: Language,
    sections: Vec<(Option<String>, Vec<Item>)>,
    labels: usize,
}

fn word(text: &str, role: Role) -> Item {
    Item::Word(text.to_owned(), role)
}

fn jump(label: usize) -> [Item; 2] {
    [Item::Target(label), word("!", Role::Jump)]
}

fn items(section: &Section) -> Vec<Item> {
    let tokens = &section.tokens;
    let is_target = |position| tokens.iter().any(|it| it.role == Role::Target(position));
    let mut items = Vec::new();
    for position in 0..=tokens.len() {
        items.extend(is_target(position).then_some(Item::Label(position)));
        let Some(token) = tokens.get(position) else { break };
        items.push(if let Role::Target(to) = token.role {
            Item::Target(to)
        } else {
            word(&token.text, token.role.clone())
        });
        items.extend((token.depth == 0 && token.role == Role::Operator).then_some(Item::Break));
    }
    items
}

impl Poliz {
    /// That of a case, unless it depends on the built-ins, which only an engine knows.
    pub fn of(case: &Case) -> Option<Poliz> {
        let module = case.module();
        if poliz_ir::poliz::poliz(&module, None) != case.dump(poliz::Dump::Poliz) {
            return None;
        }
        let sections = Listing::of(&module).sections;
        let labels = sections.iter().map(|it| it.tokens.len() + 1).max().unwrap();
        Some(Poliz {
            language: case.language,
            sections: sections.iter().map(|it| (it.heading(), items(it))).collect(),
            labels,
        })
    }

    pub fn len(&self) -> usize {
        self.sections.iter().map(|it| it.1.len()).sum()
    }

    /// Whether a jump goes to a line whose number is computed, so that the layout has to stay.
    pub fn is_rigid(&self) -> bool {
        self.sections[0].1.iter().any(|it| matches!(it, Item::Word(_, Role::ComputedJump)))
    }

    /// Inverts some branches, sends some jumps through others, and shuffles the code.
    pub fn lay_out(&mut self, random: &mut Rng) {
        let mut new_label = || {
            self.labels += 1;
            self.labels
        };
        for (_, items) in &mut self.sections {
            let (mut pieces, mut rest) = (vec![Vec::new()], &items[..]);
            let mut detours = Vec::new();
            while let [item, after @ ..] = rest {
                let piece = pieces.last_mut().unwrap();
                let follows_target = matches!(piece.last(), Some(Item::Target(_)));
                match (item, after) {
                    // Classic BASIC's NOT is bitwise.
                    (&Item::Target(to), [Item::Word(_, Role::JumpUnless), later @ ..])
                        if self.language != Language::ClassicBasic && random.bool() =>
                    {
                        let onward = new_label();
                        piece.extend([
                            word("not", Role::Operator),
                            Item::Target(onward),
                            after[0].clone(),
                        ]);
                        piece.extend(jump(to).into_iter().chain([Item::Label(onward)]));
                        rest = later;
                        continue;
                    }
                    (&Item::Target(to), _) if random.u8(..4) == 0 => {
                        let via = new_label();
                        detours.push([Item::Label(via)].into_iter().chain(jump(to)).collect());
                        piece.push(Item::Target(via));
                    }
                    (Item::Word(..) | Item::Label(_), _)
                        if !follows_target && random.u8(..8) == 0 =>
                    {
                        let onward = new_label();
                        piece.extend(jump(onward));
                        pieces.push(vec![Item::Label(onward), item.clone()]);
                    }
                    _ => piece.push(item.clone()),
                }
                rest = after;
            }
            let end = new_label();
            pieces.last_mut().unwrap().extend(jump(end));
            pieces.extend(detours);
            random.shuffle(&mut pieces[1..]);
            *items = pieces.into_iter().flatten().chain([Item::Label(end)]).collect();
        }
    }

    /// Deletes, doubles, replaces or swaps a token, or moves a label.
    pub fn mutate(&mut self, random: &mut Rng) {
        let section = random.usize(..self.sections.len());
        let items = &mut self.sections[section].1;
        items.retain(|item| *item != Item::Break);
        if items.len() < 2 {
            return items.push(word("1", Role::Operator));
        }
        let (at, other) = (random.usize(1..items.len()), random.usize(..items.len()));
        match (random.u8(..5), &items[at], &items[other]) {
            (0, Item::Word(..), _) => _ = items.remove(at),
            (1, Item::Word(..), _) => items.insert(at, items[at].clone()),
            (2, Item::Word(..), Item::Word(..)) | (2, Item::Target(_), Item::Target(_)) => {
                items[at] = items[other].clone()
            }
            (3, ..) => items.swap(at, other),
            _ => items.swap(at, at - 1),
        }
    }

    /// Its text. Jumps go to labels, or to addresses counted from `first_address`.
    pub fn write(&self, style: &Style, random: &mut Rng) -> String {
        let mut words = Vec::new();
        for (heading, items) in &self.sections {
            words.extend(heading.clone());
            let spelt: Vec<Option<String>> =
                items.iter().map(|item| style.spell(self.language, item, random)).collect();
            let address = |label| {
                let before =
                    items.iter().zip(&spelt).take_while(|(item, _)| **item != Item::Label(label));
                before.filter(|(_, text)| text.is_some()).count()
            };
            for (item, text) in items.iter().zip(&spelt) {
                words.extend(match (item, style.first_address) {
                    (&Item::Target(label), Some(first)) => {
                        Some((first + address(label)).to_string())
                    }
                    (Item::Target(label), None) => Some(format!("{}{label}", style.label)),
                    (Item::Label(label), None) => Some(format!("{}{label}:", style.label)),
                    _ => text.clone(),
                });
            }
        }
        words.join(style.separator)
    }
}

/// One student's habits.
pub struct Style {
    pub first_address: Option<usize>,
    label: &'static str,
    separator: &'static str,
    assignment: &'static str,
    jumps: [&'static str; 2],
    has_ampersands: bool,
    has_semicolons: bool,
    has_counts: bool,
    has_print: bool,
    has_own_signs: bool,
}

impl Style {
    /// That of the dump.
    pub const PLAIN: Style = Style {
        first_address: None,
        label: "L",
        separator: " ",
        assignment: ":=",
        jumps: ["!", "!F"],
        has_ampersands: true,
        has_semicolons: false,
        has_counts: true,
        has_print: true,
        has_own_signs: false,
    };

    pub fn any(random: &mut Rng) -> Style {
        Style {
            first_address: random.choice([None, None, Some(0), Some(1)]).unwrap(),
            label: random.choice(["M", "else_", "метка"]).unwrap(),
            separator: random.choice([" ", ", ", ",", "\n", "\t", " \r\n"]).unwrap(),
            assignment: random.choice([":=", "<-", "="]).unwrap(),
            jumps: random.choice([["!", "!F"], ["JMP", "JZ"]]).unwrap(),
            has_ampersands: random.bool(),
            has_semicolons: random.bool(),
            has_counts: random.bool(),
            has_print: random.bool(),
            has_own_signs: random.bool(),
        }
    }

    /// The word for an item that has an address.
    fn spell(&self, language: Language, item: &Item, random: &mut Rng) -> Option<String> {
        let (text, role) = match item {
            Item::Word(text, role) => (&**text, role),
            Item::Target(_) => return Some(String::new()),
            Item::Label(_) => return None,
            Item::Break => return self.has_semicolons.then(|| ";".to_owned()),
        };
        let is_basic = matches!(language, Language::Basic | Language::ClassicBasic);
        let prints_by_itself = matches!(language, Language::RBasic | Language::Dl);
        Some(match (role, text) {
            (Role::Jump, _) => self.jumps[0].into(),
            (Role::JumpUnless, _) => self.jumps[1].into(),
            (Role::Place, _) if !self.has_ampersands && !text.starts_with("&^") => text[1..].into(),
            (Role::Call, _) if !self.has_counts => text.rsplit_once('/').unwrap().0.into(),
            (Role::Operator, "print") if prints_by_itself && !self.has_print => return None,
            (Role::Operator, "drop") if self.has_semicolons => ";".into(),
            (Role::Operator, "neg") => random.choice(["neg", "@", "~"]).unwrap().into(),
            (Role::Operator, _) if text.ends_with(":=") => text.replace(":=", self.assignment),
            (Role::Operator, _) if self.has_own_signs => match (language, text) {
                (Language::RBasic, "%") => "%%",
                (Language::RBasic, "div") => "%/%",
                (Language::RBasic, "and") => "&",
                (Language::RBasic, "or") => "|",
                (Language::Dl, "+") => "add",
                (Language::Dl, "[]") => "at",
                (_, "!=") if is_basic => "<>",
                (_, "==") if is_basic => "=",
                (_, "and") if is_basic => "AND",
                (_, "print") if is_basic => "PRINT",
                _ => text,
            }
            .into(),
            _ => text.into(),
        })
    }
}
