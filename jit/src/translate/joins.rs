//! Where paths meet: the types that cover them all, and the conversions on each edge.

use super::state::{Cached, Edge, State, Val};
use super::{Outcome, Stop, Translator};
use crate::emit::Word;
use crate::types::{Hold, Type};
use cranelift::prelude::types::I64;
use poliz_runtime::Tag;
use poliz_runtime::code::{Pc, Seen};
use std::collections::BTreeMap;

/// A state without its words.
#[derive(Clone, PartialEq)]
pub struct Layout {
    pub registers: Vec<Type>,
    /// For each cached global, its tags in memory and the type of its value.
    pub globals: BTreeMap<usize, (Seen, Option<Type>)>,
}

impl Layout {
    pub fn of(state: &State) -> Layout {
        let global = |(&address, it): (&usize, &Cached)| {
            (address, (it.tags, it.value.as_ref().map(|it| it.ty.clone())))
        };
        let registers = state.registers.iter().map(|val| val.ty.clone()).collect();
        Layout { registers, globals: state.globals.iter().map(global).collect() }
    }

    /// Covers `other` too, and forgets the globals that `other` does not know.
    pub fn include(&mut self, other: &Layout, join: fn(&Type, &Type) -> Type) {
        self.registers
            .iter_mut()
            .zip(&other.registers)
            .for_each(|(ty, other)| *ty = join(ty, other));
        self.globals.retain(|address, (tags, ty)| {
            let Some((other_tags, other)) = other.globals.get(address) else { return false };
            *tags |= *other_tags;
            *ty = ty.as_ref().zip(other.as_ref()).map(|(ty, other)| join(ty, other));
            true
        });
    }

    /// Covers the types of `other` too, wherever both have one.
    pub fn absorb(&mut self, other: &Layout) {
        self.registers
            .iter_mut()
            .zip(&other.registers)
            .for_each(|(ty, other)| *ty = ty.join(other));
        for (address, (tags, ty)) in &mut self.globals {
            let Some((other_tags, other)) = other.globals.get(address) else { continue };
            *tags |= *other_tags;
            if let (Some(ty), Some(other)) = (ty, other) {
                *ty = ty.join(other);
            }
        }
    }

    /// Whether it has an `Int` or a `Number` where `other` has just a `Number`, as a sum does that
    /// starts from the integer 0.
    pub fn is_mixed_for(&self, other: &Layout) -> bool {
        let number = Seen::tag(Tag::Number);
        let globals = self.globals.iter().filter_map(|(address, (_, ty))| {
            ty.as_ref().zip(other.globals.get(address)?.1.as_ref())
        });
        let mut pairs = self.registers.iter().zip(&other.registers).chain(globals);
        pairs.any(|(ty, other)| ty.tags() == number | Seen::tag(Tag::Int) && other.tags() == number)
    }

    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.registers.iter().chain(self.globals.values().filter_map(|(_, ty)| ty.as_ref()))
    }

    /// The state that has these words. `since` gives that of each global.
    pub fn state(&self, words: Vec<Word>, since: impl Fn(usize) -> u32) -> State {
        let mut words = words.into_iter();
        let mut val = |ty: &Type| Val {
            ty: ty.clone(),
            words: words.by_ref().take(ty.words().len()).collect(),
        };
        let registers = self.registers.iter().map(&mut val).collect();
        let global = |(&address, (tags, ty)): (&usize, &(Seen, Option<Type>))| {
            (
                address,
                Cached { tags: *tags, value: ty.as_ref().map(&mut val), since: since(address) },
            )
        };
        State { registers, globals: self.globals.iter().map(global).collect(), checkpoint: None }
    }
}

impl Translator<'_> {
    /// Goes on where the edges meet, at an instruction of the innermost call.
    pub(super) fn merge_at(&mut self, mut edges: Vec<Edge>, pc: Pc) {
        if edges.len() > 1 {
            let pruned = |edge| {
                self.follow(edge);
                self.drop_dead(pc);
                self.edge()
            };
            edges = edges.into_iter().map(pruned).collect();
        }
        _ = self.merge(edges);
    }

    /// Unsets the registers of the innermost call that are not needed from `pc` on.
    pub(super) fn drop_dead(&mut self, pc: Pc) {
        let (base, region) = (self.call().at.base, self.call().at.region.clone());
        (0..region.registers.len())
            .filter(|&at| !region.is_live(pc, at))
            .for_each(|at| self.clear(base + 1 + at));
    }

    /// Goes on where the edges meet, if there are any.
    pub(super) fn merge(&mut self, mut edges: Vec<Edge>) -> Outcome {
        if edges.len() <= 1 {
            return edges.pop().map(|only| self.follow(only)).ok_or(Stop::Gone);
        }
        let mut layout = Layout::of(&edges[0].state);
        edges[1..].iter().for_each(|edge| layout.include(&Layout::of(&edge.state), Type::join));
        let since = |&address: &usize| {
            (address, edges.iter().map(|it| it.state.globals[&address].since).min().unwrap_or(0))
        };
        let since: BTreeMap<usize, u32> = layout.globals.keys().map(since).collect();

        let mut is_cold = true;
        let converted = |edge| {
            self.follow(edge);
            is_cold &= self.emit.is_cold();
            let words = self.convert_state(&layout);
            (self.emit.current(), words)
        };
        let arrivals: Vec<_> = edges.into_iter().map(converted).collect();
        let (meeting, mut words) = (self.emit.block_like(is_cold), arrivals[0].1.clone());
        let differing: Vec<usize> = (0..words.len())
            .filter(|&at| arrivals.iter().any(|it| it.1[at] != words[at]))
            .collect();
        differing
            .iter()
            .for_each(|&at| words[at] = self.emit.param(meeting, self.emit.type_of(words[at])));
        for (block, theirs) in arrivals {
            self.emit.switch(block);
            self.emit.jump(meeting, &differing.iter().map(|&at| theirs[at]).collect::<Vec<_>>());
        }
        self.follow(Edge { block: meeting, state: layout.state(words, |address| since[&address]) });
        Ok(())
    }

    /// What one of two translations gives, as the condition holds or not.
    pub(super) fn either(
        &mut self,
        condition: Word,
        yes: impl FnOnce(&mut Self) -> Outcome<Val>,
        no: impl FnOnce(&mut Self) -> Outcome<Val>,
    ) -> Outcome<Val> {
        let otherwise = self.split(condition);
        let mut edges = Vec::new();
        let outcome = yes(self);
        self.arrive(outcome, &mut edges);
        self.follow(otherwise);
        let outcome = no(self);
        self.arrive(outcome, &mut edges);
        self.merge(edges).map(|()| self.state.pop())
    }

    fn arrive(&mut self, outcome: Outcome<Val>, edges: &mut Vec<Edge>) {
        match outcome {
            Ok(val) => {
                self.state.push(val);
                edges.push(self.edge());
            }
            Err(Stop::Unsupported) => {
                _ = self.give_up(self.doubt(poliz_runtime::code::SlowCase::GENERAL))
            }
            Err(Stop::Gone) => {}
        }
    }

    /// The words of the current state in a layout that covers it.
    pub(super) fn convert_state(&mut self, layout: &Layout) -> Vec<Word> {
        let mut state = std::mem::take(&mut self.state);
        let cached = layout.globals.iter().filter(|(_, (_, ty))| ty.is_some());
        let cached = cached.filter_map(|(address, _)| state.globals.remove(address)?.value);
        let values = state.registers.into_iter().chain(cached);
        values.zip(layout.types()).flat_map(|(val, ty)| self.convert(val, ty).words).collect()
    }

    /// A value as a type that covers its own.
    fn convert(&mut self, val: Val, to: &Type) -> Val {
        if val.ty == *to {
            return val;
        }
        let words = match (&val.ty, to) {
            (Type::Whole(_), Type::Number) => {
                smallvec::smallvec![self.emit.double_of(val.words[0])]
            }
            (Type::Unbuilt(..), Type::Unbuilt(_, captures)) => val
                .captures()
                .into_iter()
                .zip(&**captures)
                .flat_map(|(it, to)| self.convert(it, to).words)
                .collect(),
            (_, Type::Object(object, hold)) => match self.hold_as(val, *hold) {
                Val { ty: Type::Object(same, _), words } if same == *object => words,
                other => self.open(other.address(), object.clone(), *hold).words,
            },
            (_, Type::Any(_, hold)) => {
                let held = self.hold_as(val, *hold);
                self.boxed(&held).into_iter().map(|word| self.emit.cast(I64, word)).collect()
            }
            _ => val.words,
        };
        Val { ty: to.clone(), words }
    }

    fn hold_as(&mut self, val: Val, hold: Hold) -> Val {
        if hold == Hold::Owned { self.own(val) } else { val }
    }
}
