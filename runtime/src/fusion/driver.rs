//! Feeds a fused loop its elements a block at a time, on several threads if there is much to do.

use super::reader::{Reader, SHORT_COPY};
use super::scratch::Scratch;
use super::{Deferred, Fold, Kernel, Recipe, Sink, compress, portable};
use crate::deferred::MOST_STREAMS;
use crate::summation::{BLOCK, LANES};
use crate::{Alarm, Result, Vm, memory, threads};
use arrayvec::ArrayVec;
use std::ops::Range;
use std::slice::from_raw_parts;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// From this much work, in additions, threads pay for being woken.
const PARALLEL_WORK: usize = 3 << 20;
/// Up to this much takes a fraction of a second, so that it need not be interrupted.
const BRIEF_WORK: usize = 1 << 31;
/// How many blocks a thread takes at a time.
const BLOCKS_A_TURN: usize = 16;

/// A loop that is ready to run.
pub(super) struct Driver<'a> {
    recipe: Recipe<'a>,
    kernel: Option<Kernel>,
    readers: ArrayVec<Reader<'a>, MOST_STREAMS>,
    scalars: &'a [u64],
    length: usize,
    work: usize,
}

/// One thread's room for the streams that are not doubles in a row.
type Scratches = ArrayVec<Scratch, MOST_STREAMS>;

impl<'a> Driver<'a> {
    #[inline(always)]
    pub(super) fn new(vm: &Vm, deferred: &'a Deferred, sink: Sink) -> Driver<'a> {
        let Deferred { steps, streams, scalars, length, .. } = deferred;
        let (recipe, readers) =
            (Recipe { steps: steps[..].into(), sink, cyclic: 0 }, ArrayVec::new());
        let mut driver =
            Driver { recipe, kernel: None, readers, scalars, length: *length, work: 0 };
        for (at, stream) in streams.iter().enumerate() {
            driver.readers.push(stream.reader());
            driver.recipe.cyclic |= u32::from(driver.readers[at].is_cyclic(*length)) << at;
        }
        let compiler = vm.existing_state::<super::KernelSource>().and_then(|it| it.0.as_ref());
        let compiler = compiler.filter(|_| !driver.recipe.has_calls());
        driver.kernel = compiler.and_then(|it| it.kernel(&driver.recipe, *length));
        // No block's worth of elements is much work.
        if *length > BLOCK {
            driver.work = driver.recipe.cost().saturating_mul(*length);
        }
        driver
    }

    /// Whether it may write over a variable, which an interruption must not leave half done.
    pub(super) fn is_brief(&self) -> bool {
        self.work <= BRIEF_WORK
    }

    pub(super) fn blocks(&self) -> usize {
        self.length.div_ceil(BLOCK)
    }

    /// Runs one block.
    ///
    /// # Safety
    /// `results` must be room for the block's, as a [`Kernel`] needs.
    #[inline]
    pub(super) unsafe fn block(
        &self,
        block: usize,
        scratch: &mut Scratches,
        results: *mut u8,
    ) -> u64 {
        let start = block * BLOCK;
        let count = BLOCK.min(self.length - start);
        let mut streams = ArrayVec::<*const f64, MOST_STREAMS>::new();
        for (at, reader) in self.readers.iter().enumerate() {
            streams.push(reader.in_place(start, self.length).unwrap_or_else(|| {
                while scratch.len() <= at {
                    scratch.push(Scratch::default());
                }
                let is_cyclic = self.kernel.is_some() && self.recipe.cyclic & (1 << at) != 0;
                let most = if is_cyclic { LANES } else { BLOCK };
                reader.block(start, most, self.length, &mut scratch[at])
            }));
        }
        // SAFETY: the streams and the scalars are the recipe's, and the caller vouches for the rest.
        unsafe {
            match self.kernel {
                Some(kernel) => kernel(streams.as_ptr(), self.scalars.as_ptr(), results, count),
                None => portable::run(&self.recipe, &streams, self.scalars, results, count),
            }
        }
    }

    /// Does `work` for each block in any order. Unless it is brief, the alarm cuts it short.
    fn each_block(&self, vm: &mut Vm, work: impl Fn(usize, &mut Scratches) + Sync) -> Result<()> {
        if self.work < PARALLEL_WORK {
            let mut scratch = Scratches::new();
            (0..self.blocks()).for_each(|block| work(block, &mut scratch));
            return Ok(());
        }
        loop {
            let alarm: Option<&Alarm> = (!self.is_brief()).then_some(&vm.alarm);
            threads::share(self.blocks().div_ceil(BLOCKS_A_TURN), |turns| {
                let mut scratch = Scratches::new();
                for turn in turns.take_while(|_| !alarm.is_some_and(Alarm::is_raised)) {
                    let blocks = (turn * BLOCKS_A_TURN..self.blocks()).take(BLOCKS_A_TURN);
                    blocks.for_each(|block| work(block, &mut scratch));
                }
            });
            if !alarm.is_some_and(Alarm::is_raised) {
                return Ok(());
            }
            // If the alarm turns out to be false, the work starts again.
            vm.poll()?;
        }
    }

    /// Stores a result for each element.
    ///
    /// # Safety
    /// `results` must be room for them all, of the sink's type. It may be exactly where a stream is
    /// only if the loop is brief, and must not overlap one otherwise.
    pub(super) unsafe fn store<T>(&self, vm: &mut Vm, results: *mut T) -> Result<()> {
        let results = results as usize;
        self.each_block(vm, |block, scratch| {
            // SAFETY: each block has its own part of the room.
            unsafe { self.block(block, scratch, (results as *mut T).add(block * BLOCK).cast()) };
        })
    }

    /// Stores each of some blocks only after the next has been computed, so that the loop may read
    /// `results` as far as a block behind.
    ///
    /// # Safety
    /// `results` must be room for all the loop's numbers.
    pub(super) unsafe fn store_late(&self, blocks: Range<usize>, results: *mut f64) {
        let (mut scratch, mut waiting) = (Scratches::new(), Scratch::default());
        let mut latest = Scratch::default();
        for block in blocks.clone() {
            self.compute(block, &mut scratch, latest.prepare(BLOCK));
            if block != blocks.start {
                // SAFETY: the caller vouches for the room.
                unsafe { place(&waiting, block - 1, results) };
            }
            std::mem::swap(&mut waiting, &mut latest);
        }
        // SAFETY: as above.
        blocks.last().into_iter().for_each(|last| unsafe { place(&waiting, last, results) });
    }

    /// As `store_late` for all blocks, if the loop also reads no further than a block ahead. Threads
    /// then take a stretch each, and the blocks between those are stored last.
    ///
    /// # Safety
    /// As `store_late`.
    pub(super) unsafe fn store_near(&self, results: *mut f64) {
        const STRETCH: usize = 128;
        if self.work < PARALLEL_WORK {
            // SAFETY: the caller vouches for the room.
            return unsafe { self.store_late(0..self.blocks(), results) };
        }
        let (mut scratch, address) = (Scratches::new(), results as usize);
        let borders: Vec<_> = (0..self.blocks())
            .step_by(STRETCH)
            .map(|block| {
                let mut numbers = Vec::new();
                self.compute(block, &mut scratch, &mut numbers);
                (block, numbers)
            })
            .collect();
        threads::share(borders.len(), |turns| {
            for border in turns.map(|turn| turn * STRETCH) {
                let blocks = border + 1..self.blocks().min(border + STRETCH);
                // SAFETY: a stretch reads only itself and its borders, which stay as they are.
                unsafe { self.store_late(blocks, address as *mut f64) };
            }
        });
        // SAFETY: the caller vouches for the room.
        borders.iter().for_each(|(block, numbers)| unsafe { place(numbers, *block, results) });
    }

    /// Puts the numbers of one block in an empty vector.
    fn compute(&self, block: usize, scratch: &mut Scratches, numbers: &mut Vec<f64>) {
        debug_assert_eq!(self.recipe.sink, Sink::Numbers);
        let count = BLOCK.min(self.length - block * BLOCK);
        numbers.reserve(count);
        // SAFETY: there is room, and the sink fills it.
        unsafe {
            self.block(block, scratch, numbers.as_mut_ptr().cast());
            numbers.set_len(count);
        }
    }

    pub(super) fn fold(&self, vm: &mut Vm, fold: Fold) -> Result<f64> {
        // SAFETY: a fold stores nothing.
        let of_block =
            |block, scratch: &mut _| unsafe { self.block(block, scratch, std::ptr::null_mut()) };
        let join = |result, bits| fold.join(result, f64::from_bits(bits));
        if self.work < PARALLEL_WORK {
            let mut scratch = Scratches::new();
            return Ok((0..self.blocks())
                .map(|it| of_block(it, &mut scratch))
                .fold(fold.identity(), join));
        }
        let partial = memory::collect((0..self.blocks()).map(|_| AtomicU64::new(0)))?;
        self.each_block(vm, |block, scratch| {
            partial[block].store(of_block(block, scratch), Relaxed)
        })?;
        Ok(partial.into_iter().map(AtomicU64::into_inner).fold(fold.identity(), join))
    }

    /// Appends what a filter keeps to `kept`, which `drain` sees after each block.
    pub(super) fn filter(
        &self,
        vm: &mut Vm,
        kept: &mut Vec<f64>,
        mut drain: impl FnMut(&mut Vec<f64>),
    ) -> Result<()> {
        let (mut scratch, mut results) = (Scratches::new(), Scratch::default());
        let results = results.prepare((Sink::MARKS + BLOCK) / size_of::<f64>()).as_mut_ptr();
        for block in 0..self.blocks() {
            if !self.is_brief() {
                vm.poll()?;
            }
            let count = BLOCK.min(self.length - block * BLOCK);
            memory::reserve(kept, count)?;
            // SAFETY: there is room for the numbers and the marks, and the sink writes them all.
            let (numbers, marks) = unsafe {
                self.block(block, &mut scratch, results.cast());
                let marks = results.cast::<u8>().add(Sink::MARKS);
                (from_raw_parts(results, count), from_raw_parts(marks, count))
            };
            compress::append(numbers, marks, kept);
            drain(kept);
        }
        Ok(())
    }
}

/// Copies a block's numbers to their place among the results.
///
/// # Safety
/// `results` must have room for them.
unsafe fn place(numbers: &[f64], block: usize, results: *mut f64) {
    for (at, part) in (block * BLOCK..).step_by(SHORT_COPY).zip(numbers.chunks(SHORT_COPY)) {
        // SAFETY: the caller vouches for the room.
        unsafe { results.add(at).copy_from_nonoverlapping(part.as_ptr(), part.len()) };
    }
}
