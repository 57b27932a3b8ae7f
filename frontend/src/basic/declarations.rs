//! What a program's text says about its arrays and functions, wherever it says it.

use super::{ast::*, known::Known};
use std::collections::{BTreeMap, HashMap};

/// What earlier texts and this one declare.
#[derive(Clone, Default)]
pub struct Declarations {
    /// The lowest subscript.
    pub base: i64,
    pub functions: HashMap<String, Defined>,
    /// The arrays that have a DIM.
    pub arrays: HashMap<String, Dimensioned>,
    /// The variables that are assigned or dimensioned, an array with its rank.
    pub variables: BTreeMap<(String, Shape), usize>,
}

/// `A` and `A()` are different variables.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Shape {
    Scalar,
    Array,
}

impl Mention<'_> {
    /// Its key in [`Declarations::variables`].
    pub fn variable(&self) -> (String, Shape) {
        (self.name.text.to_string(), if self.rank.is_some() { Shape::Array } else { Shape::Scalar })
    }
}

/// A function of DEF.
#[derive(Clone)]
pub struct Defined {
    /// As its first DEF has them.
    pub params: Vec<Known>,
    /// Whether the text has one DEF of it, which then holds from the start.
    pub is_fixed: bool,
}

/// What the DIMs of an array say.
#[derive(Clone, Copy)]
pub struct Dimensioned {
    /// Whether they all give it the same constant bounds, and nothing erases it.
    pub is_fixed: bool,
}

impl Declarations {
    /// Adds what a text declares, in place of what earlier ones did under the same names.
    pub fn add(&mut self, text: &str, lines: &[Line<'_>]) {
        let mut base = None;
        let mut functions = HashMap::<String, Defined>::new();
        let mut bounds = HashMap::new();
        for statement in lines.iter().flat_map(|line| &line.statements) {
            match &statement.action {
                Action::OptionBase(first) => _ = base.get_or_insert(*first),
                Action::Def(definition) => {
                    let params = definition.params.iter().map(Known::of_name).collect();
                    let entry = functions.entry(definition.name.text.to_string());
                    entry
                        .and_modify(|it| it.is_fixed = false)
                        .or_insert(Defined { params, is_fixed: true });
                }
                Action::Dim(arrays) => {
                    for array in arrays {
                        let these = constant_bounds(text, array);
                        let all = bounds.entry(&array.name.text).or_insert_with(|| these.clone());
                        all.take_if(|all| Some(&*all) != these.as_ref());
                    }
                }
                _ => {}
            }
        }
        for line in lines {
            let written = |it: &&Mention<'_>| matches!(it.role, Role::Written | Role::Dimensioned);
            for mention in line.mentions.iter().filter(written) {
                self.variables.insert(mention.variable(), mention.rank.unwrap_or(0));
            }
        }
        self.base = base.unwrap_or(self.base);
        self.functions.extend(functions);
        for (name, bounds) in bounds {
            self.arrays.insert(name.to_string(), Dimensioned { is_fixed: bounds.is_some() });
        }
        for action in lines.iter().flat_map(Line::actions) {
            if let Action::Erase(names) = action {
                for name in names {
                    self.arrays.entry(name.text.to_string()).and_modify(|it| it.is_fixed = false);
                }
            }
        }
    }
}

/// The text of each bound, if all are constant.
fn constant_bounds<'t>(text: &'t str, array: &Reference<'_>) -> Option<Vec<&'t str>> {
    let bounds = array.arguments.iter().flatten();
    bounds.map(|bound| bound.is_constant().then(|| &text[bound.span.range()])).collect()
}
