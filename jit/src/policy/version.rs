//! One compilation of a function or a loop: entering it, leaving it, and giving up on it.

use super::Unit;
use crate::Stats;
use crate::build::{Region, Tables};
use crate::codegen::{Code, ExitData, Stored};
use crate::deopt::Frames;
use crate::mir::Reason;
use poliz_runtime::Vm;
use poliz_runtime::code::{Pc, Register, SlowCase};
use poliz_runtime::native::{Arrival, Entry, Frame, Raw, Resumption, interpret};
use smallvec::SmallVec;
use std::cell::{Cell, OnceCell};
use std::rc::{Rc, Weak};
use std::time::{Duration, Instant};

/// If a version that speculates on nothing still fails more often than this, its unit is left to
/// the interpreter.
const HOPELESS_INTERVAL: Duration = Duration::from_micros(1);
/// How often a loop must have ended before it is asked whether its region has grown.
const FEWEST_ENDINGS: u32 = 16;

pub struct Version {
    unit: Weak<Unit>,
    region: Rc<Region>,
    pub tables: Tables,
    stats: Rc<Stats>,
    pub code: OnceCell<(Code, Vec<ExitData>)>,
    /// How many more guards may fail before it is replaced.
    tolerance: Cell<u32>,
    /// If it is cautious, the time before which running out of tolerance shows it to be hopeless.
    probation: Option<Instant>,
    /// Whether feedback has turned out to be out of date. Its guards are then not to blame.
    is_stale: Cell<bool>,
    endings: Cell<u32>,
    /// What a loop has left, on its way to [`Version::run_loop`].
    left: Cell<Option<Frames>>,
}

impl Version {
    pub fn new(
        unit: &Rc<Unit>,
        region: Rc<Region>,
        tables: Tables,
        stats: Rc<Stats>,
        tolerance: u32,
        is_cautious: bool,
    ) -> Version {
        let (code, is_stale, endings, left) = Default::default();
        let probation = is_cautious.then(|| Instant::now() + HOPELESS_INTERVAL * tolerance);
        Version {
            unit: Rc::downgrade(unit),
            region,
            tables,
            stats,
            code,
            tolerance: Cell::new(tolerance),
            probation,
            is_stale,
            endings,
            left,
        }
    }

    pub fn entry(&self) -> Entry {
        let (code, _) = self.code.get().expect("a version is only entered once it is compiled");
        // SAFETY: that is the signature that the code was given.
        unsafe { std::mem::transmute::<usize, Entry>(code.address) }
    }

    /// Stops it from being entered. The next time that it would be, the unit is compiled again.
    pub fn retire(&self) {
        let Some(unit) = self.unit.upgrade() else { return };
        if unit.current.borrow_mut().take_if(|current| std::ptr::eq(&**current, self)).is_some() {
            unit.awaited.take();
            unit.heat().countdown.set(0);
            if unit.start.is_none() {
                unit.prototype.entry.set(interpret);
            }
        }
    }

    fn note_failure(&self) {
        self.stats.guard_exits.update(|count| count + 1);
        self.tolerance.update(|left| left.saturating_sub(1));
        if self.tolerance.get() == 0 {
            if let Some((unit, end)) = self.unit.upgrade().zip(self.probation) {
                unit.is_hopeless.update(|it| it || Instant::now() < end);
            }
            self.retire();
        }
    }

    /// A loop is entered as a function of its live registers.
    pub fn run_loop(&self, vm: &mut Vm, frame: &mut Frame, unit: &Unit, start: Pc) -> Resumption {
        let argument = |(at, &register): (usize, &Register)| {
            let value = frame.register(register).take();
            if self.region.is_live(start, at) { value.into() } else { Raw::UNSET }
        };
        let mut arguments: SmallVec<[Raw; 16]> =
            self.region.registers.iter().enumerate().map(argument).collect();
        // SAFETY: the code was made for these registers.
        unsafe { self.entry()(vm, frame.closure().address(), arguments.as_mut_ptr(), frame.depth) };
        let left = self.left.take().expect("a loop only ends by an exit");
        self.endings.update(|count| count.wrapping_add(1));
        let is_due = self.region.may_grow
            && self.endings.get().is_power_of_two()
            && self.endings.get() >= FEWEST_ENDINGS;
        if is_due
            && Region::cycles(&unit.prototype, start)
                .is_some_and(|it| it.points.len() > self.region.points.len())
        {
            self.retire();
        }
        match left.restore(vm, frame) {
            // The interpreter does a round, or this would only be entered again.
            Resumption { pc, arrival: Arrival::Start } if pc == start => {
                if unit.note_entries(frame, &self.region) {
                    self.is_stale.set(true);
                }
                Resumption { pc: pc + 1, arrival: Arrival::Start }
            }
            resumption => resumption,
        }
    }
}

/// Where native code goes to leave. For a function, this finishes the call in the interpreter.
///
/// # Safety
/// The arguments must be the running code's own, and it must just have stored that exit in `row`.
pub unsafe extern "C" fn leave(
    vm: &mut Vm,
    version: &Version,
    exit: usize,
    row: *const u64,
    arguments: *mut Raw,
    depth: isize,
) -> Raw {
    let (exit, tables) =
        (&version.code.get().expect("the version has run").1[exit], &version.tables);
    let word = |stored: &Stored| match *stored {
        Stored::Constant(word) => word,
        // SAFETY: the caller vouches for it.
        Stored::At(at) => unsafe { row.add(at as usize).read() },
    };
    // SAFETY: likewise.
    let frames = unsafe {
        Frames::read(
            vm,
            &tables.layouts[exit.layout as usize],
            tables,
            exit.words.iter().map(word),
            depth,
        )
    };
    if let Reason::Failed(case) = exit.reason {
        version.is_stale.update(|it| it | frames.learn(tables));
        // Feedback that was out of date explains a wrong type or length, and nothing else.
        let excused = SlowCase::FAILED | SlowCase::RESIZED | SlowCase::HOISTED | SlowCase::VARIES;
        tables.sites[exit.site].feedback().note_slow(if version.is_stale.get() {
            case - excused
        } else {
            case
        });
        version.note_failure();
    }
    if version.region.is_loop {
        version.left.set(Some(frames));
        return Raw::UNSET;
    }
    // SAFETY: likewise.
    unsafe { frames.finish_call(vm, arguments) }
}
