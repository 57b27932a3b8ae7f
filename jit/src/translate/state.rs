//! What is known at one point of the code.

use crate::emit::Word;
use crate::range::Range;
use crate::types::{Hold, Type};
use cranelift::prelude::Block;
use poliz_runtime::code::Seen;
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// A value: its type, and the words that the type asks for.
#[derive(Clone)]
pub struct Val {
    pub ty: Type,
    pub words: SmallVec<[Word; 4]>,
}

impl Val {
    pub fn unset() -> Val {
        Val::new(Type::Unset, &[])
    }

    pub fn new(ty: Type, words: &[Word]) -> Val {
        debug_assert_eq!(ty.words().len(), words.len());
        Val { ty, words: words.into() }
    }

    pub fn number(word: Word) -> Val {
        Val::new(Type::Number, &[word])
    }

    pub fn whole(word: Word, range: Range) -> Val {
        Val::new(Type::Whole(range), &[word])
    }

    pub fn int(word: Word, range: Range) -> Val {
        Val::new(Type::Int(range), &[word])
    }

    pub fn logical(flag: Word) -> Val {
        Val::new(Type::Logical { nullable: false }, &[flag])
    }

    /// The same, with whatever it owns held as `hold` says instead.
    pub fn lent(&self, hold: Hold) -> Val {
        let ty = self.ty.with_holds(&|it| if it == Hold::Owned { hold } else { it });
        Val { ty, words: self.words.clone() }
    }

    /// The same, held as `hold` says.
    pub fn held(&self, hold: Hold) -> Val {
        Val { ty: self.ty.with_holds(&|_| hold), words: self.words.clone() }
    }

    /// The captures of a closure that has not been built; of anything else, none.
    pub fn captures(&self) -> Vec<Val> {
        let Type::Unbuilt(_, captures) = &self.ty else { return Vec::new() };
        let mut words = self.words.iter().copied();
        captures
            .iter()
            .map(|ty| Val {
                ty: ty.clone(),
                words: words.by_ref().take(ty.words().len()).collect(),
            })
            .collect()
    }

    /// A closure that has not been built.
    pub fn unbuilt(
        prototype: &std::rc::Rc<poliz_runtime::code::Prototype>,
        captures: Vec<Val>,
    ) -> Val {
        let words = captures.iter().flat_map(|capture| capture.words.iter().copied()).collect();
        let types = captures.into_iter().map(|capture| capture.ty).collect();
        Val { ty: Type::Unbuilt(crate::types::Same(prototype.clone()), types), words }
    }

    /// The same with each reference in it, or else itself, replaced.
    pub fn map_parts(&self, replace: &mut dyn FnMut(Val) -> Val) -> Val {
        match &self.ty {
            Type::Unbuilt(prototype, _) => Val::unbuilt(
                &prototype.0,
                self.captures().iter().map(|it| it.map_parts(replace)).collect(),
            ),
            _ => replace(self.clone()),
        }
    }

    /// The word that is the address of its object, if it has one.
    pub fn address(&self) -> Word {
        self.words[usize::from(matches!(self.ty, Type::Any(..)))]
    }
}

/// What is known of a global. Every store goes to memory too, so forgetting is always safe.
#[derive(Clone)]
pub struct Cached {
    /// The tags that it may have in memory.
    pub tags: Seen,
    pub value: Option<Val>,
    /// The clock when this was last learnt, rather than carried into a loop.
    pub since: u32,
}

#[derive(Clone, Default)]
pub struct State {
    /// For each call its closure and its registers, and on top any values on their way somewhere.
    pub registers: Vec<Val>,
    /// By address.
    pub globals: BTreeMap<usize, Cached>,
    /// An exit from which the interpreter would come here again, since nothing has changed.
    pub checkpoint: Option<Block>,
}

impl State {
    pub fn push(&mut self, val: Val) -> usize {
        self.registers.push(val);
        self.registers.len() - 1
    }

    pub fn pop(&mut self) -> Val {
        self.registers.pop().expect("a value has been pushed")
    }

    /// Every value.
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Val> {
        self.registers
            .iter_mut()
            .chain(self.globals.values_mut().filter_map(|it| it.value.as_mut()))
    }
}

/// A block that has no terminator yet, and the state at its end.
pub struct Edge {
    pub block: Block,
    pub state: State,
}
