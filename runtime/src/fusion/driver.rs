//! Feeds a fused loop its elements a block at a time, on several threads if there is much to do.

use super::stream::Reader;
use super::{Deferred, Fold, Kernel, Recipe, Sink, portable};
use crate::summation::BLOCK;
use crate::{Alarm, Result, Vm, memory, threads};
use smallvec::SmallVec;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// From this much work, in additions, threads pay for being woken.
const PARALLEL_WORK: usize = 3 << 20;
/// Up to this much takes a fraction of a second, so that it need not be interrupted.
const BRIEF_WORK: usize = 1 << 31;
/// How many blocks a thread takes at a time.
const BLOCKS_A_TURN: usize = 16;

/// A loop that is ready to run.
pub(super) struct Driver<'a> {
    recipe: Recipe,
    kernel: Option<Kernel>,
    readers: SmallVec<[Reader<'a>; 8]>,
    scalars: &'a [u64],
    length: usize,
    work: usize,
}

/// One thread's room for the streams that are not doubles in a row.
#[derive(Default)]
pub(super) struct Scratch(SmallVec<[Vec<f64>; 4]>);

impl<'a> Driver<'a> {
    pub(super) fn new(vm: &Vm, deferred: &'a Deferred, sink: Sink) -> Driver<'a> {
        let recipe = Recipe { steps: SmallVec::from_slice(&deferred.steps), sink };
        Driver {
            kernel: vm.compiler.as_ref().and_then(|it| it.kernel(&recipe, deferred.length)),
            readers: deferred.streams.iter().map(|stream| stream.reader()).collect(),
            scalars: &deferred.scalars,
            length: deferred.length,
            work: recipe.cost().saturating_mul(deferred.length),
            recipe,
        }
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
        scratch: &mut Scratch,
        results: *mut u8,
    ) -> u64 {
        let start = block * BLOCK;
        let count = BLOCK.min(self.length - start);
        scratch.0.resize_with(self.readers.len(), Vec::new);
        let mut streams = SmallVec::<[*const f64; 8]>::new();
        for (reader, scratch) in self.readers.iter().zip(&mut scratch.0) {
            streams.push(reader.block(start, count, self.length, scratch));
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
    fn each_block(&self, vm: &mut Vm, work: impl Fn(usize, &mut Scratch) + Sync) -> Result<()> {
        if self.work < PARALLEL_WORK {
            let mut scratch = Scratch::default();
            (0..self.blocks()).for_each(|block| work(block, &mut scratch));
            return Ok(());
        }
        loop {
            let alarm: Option<&Alarm> = (!self.is_brief()).then_some(&vm.alarm);
            threads::share(self.blocks().div_ceil(BLOCKS_A_TURN), |turns| {
                let mut scratch = Scratch::default();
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

    pub(super) fn fold(&self, vm: &mut Vm, fold: Fold) -> Result<f64> {
        // SAFETY: a fold stores nothing.
        let of_block =
            |block, scratch: &mut _| unsafe { self.block(block, scratch, std::ptr::null_mut()) };
        let join = |result, bits| fold.join(result, f64::from_bits(bits));
        if self.work < PARALLEL_WORK {
            let mut scratch = Scratch::default();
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
        let mut scratch = Scratch::default();
        for block in 0..self.blocks() {
            vm.poll()?;
            memory::reserve(kept, BLOCK.min(self.length - block * BLOCK))?;
            // SAFETY: there is room for the whole block, and it says how much it has written.
            unsafe {
                let count =
                    self.block(block, &mut scratch, kept.as_mut_ptr().add(kept.len()).cast());
                kept.set_len(kept.len() + count as usize);
            }
            drain(kept);
        }
        Ok(())
    }
}
