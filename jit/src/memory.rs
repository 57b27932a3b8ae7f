//! Loads and stores, and what the optimiser may assume of them.

use crate::emit::{Emitter, Word};
use cranelift::codegen::ir::{AliasRegionData, Function, Inst};
use cranelift::prelude::types::I64;
use cranelift::prelude::*;

/// A part of memory that native code reaches only by addresses that name it. A store there leaves
/// what is known of the rest; a store by an address that names none leaves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    /// The counts of references.
    Counts,
    Globals,
    /// The elements of vectors and arrays.
    Elements,
    /// The field at this offset in the control stack.
    Control(usize),
    /// Its openings. Each field is a part of its own, and an address starts from the opening.
    Openings,
    /// The cells, likewise.
    Cells,
}

impl Area {
    /// Its part that an address of this offset is in. The optimiser remembers one store to each.
    fn part(self, offset: i32) -> u32 {
        match self {
            Area::Counts => 0,
            Area::Globals => 1,
            Area::Elements => 2,
            Area::Control(field) => 3 + 3 * field as u32,
            Area::Openings => 4 + 3 * offset as u32,
            Area::Cells => 5 + 3 * offset as u32,
        }
    }
}

/// A place in memory.
#[derive(Clone, Copy)]
pub struct Address {
    base: Word,
    offset: i32,
    area: Option<Area>,
}

impl Address {
    pub fn new(base: Word, offset: usize) -> Address {
        Address { base, offset: offset as i32, area: None }
    }

    pub fn within(self, area: Area) -> Address {
        Address { area: Some(area), ..self }
    }

    pub fn plus(self, bytes: usize) -> Address {
        Address { offset: self.offset + bytes as i32, ..self }
    }

    pub fn minus(self, bytes: usize) -> Address {
        Address { offset: self.offset - bytes as i32, ..self }
    }
}

impl Emitter<'_> {
    fn flags(&mut self, at: Address) -> MemFlagsData {
        let region = at.area.map(|area| {
            let description = format!("{area:?}").into();
            let region = AliasRegionData { user_id: area.part(at.offset), description };
            self.function().dfg.alias_regions.insert(region)
        });
        MemFlagsData::trusted().with_alias_region(region)
    }

    pub fn load(&mut self, of: Type, at: Address) -> Word {
        let flags = self.flags(at);
        self.ins().load(of, flags, at.base, at.offset)
    }

    pub fn word(&mut self, base: Word, offset: usize) -> Word {
        self.load(I64, Address::new(base, offset))
    }

    /// Loads a signed integer of 32 bits as a word.
    pub fn half_word(&mut self, at: Address) -> Word {
        let flags = self.flags(at);
        self.ins().sload32(flags, at.base, at.offset)
    }

    pub fn store(&mut self, word: Word, at: Address) {
        let flags = self.flags(at);
        self.ins().store(flags, word, at.base, at.offset);
    }

    /// How many references there are to an object.
    pub fn count(&mut self, object: Word) -> Word {
        self.load(I64, Address::new(object, 0).within(Area::Counts))
    }

    pub fn set_count(&mut self, object: Word, count: Word) {
        self.store(count, Address::new(object, 0).within(Area::Counts));
    }

    /// A fixed address, by way of the anchor if that is near and the code is not cold.
    pub fn absolute(&mut self, address: usize) -> Address {
        const NEAR: usize = 1 << 30;
        match self.anchor.filter(|&(_, at)| at.abs_diff(address) < NEAR && !self.is_cold()) {
            Some((base, at)) => Address::new(base, address.wrapping_sub(at)),
            None => Address::new(self.size(address), 0),
        }
    }

    /// Stands for the alarm's word until [`crate::pruning::load_alarm`].
    pub fn alarm(&mut self) -> Word {
        self.ins().get_pinned_reg(I64)
    }
}

/// Whether an instruction is from [`Emitter::count`] or [`Emitter::set_count`].
pub fn is_count(function: &Function, inst: Inst) -> bool {
    let region = function.dfg.insts[inst].alias_region(&function.dfg);
    region.is_some_and(|it| function.dfg.alias_regions[it].user_id == Area::Counts.part(0))
}
