//! Decides what is compiled and when, and throws code away when what it assumed no longer holds.
//!
//! A *unit* is a function or a loop, and a *version* is one compilation of it. Building the MIR reads
//! feedback and globals, so it is done on the program's thread. The rest is a [`Job`], which a
//! second thread does if there is one. The interpreter goes on meanwhile, and looks in now and then.

mod budget;
mod kernels;
mod version;
mod worker;

use crate::build::{self, Built, DEEPEST_INLINING, Region, Request, Stance};
use crate::codegen::{self, Linkage};
use crate::{Eagerness, Inspection, Settings};
use budget::{Budget, FURTHER_ROUNDS};
use poliz_runtime::code::{Action, Heat, Pc, Prototype, Register, Seen};
use poliz_runtime::native::{Arrival, Compiler, Frame, Resumption, Thresholds};
use poliz_runtime::{Closure, Global, Vm, Writers};
use rustc_hash::FxHashMap;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::mpsc::{Receiver, TryRecvError};
use std::time::Instant;
use version::Version;
use worker::{Compiled, Job, Worker};

/// Compiling an instruction takes about as long as interpreting it a few thousand times.
const AUTO: Thresholds = Thresholds { calls: 1000, iterations: 2000, length: 64 };
/// How many calls or rounds go by between two looks for code that is being compiled.
const PATIENCE: u32 = 32;
/// How many guards must fail before code is first compiled again. Each time, it doubles.
const FAILURES: u32 = 16;
/// From this version on, a unit assumes as little as it can.
const CAUTIOUS_VERSION: u32 = 14;
/// After this many changes a global is no longer taken as a constant.
const MOST_CHANGES: u32 = 2;
/// A unit that has not been analysed is taken to be as long as its text, up to this.
const LARGEST_GUESS: usize = 256;
/// With more versions than this, all code is freed between two runs. What is still hot comes back.
const MOST_VERSIONS: usize = 256;

/// The compiler of one machine.
pub struct Tier {
    settings: Settings,
    worker: OnceCell<Option<Worker>>,
    units: RefCell<Vec<Rc<Unit>>>,
    /// Retired ones too, since those may still be running.
    versions: RefCell<Vec<Rc<Version>>>,
    /// By the address of the global.
    watches: RefCell<FxHashMap<*const Global, Watch>>,
    kernels: RefCell<kernels::Kernels>,
    budget: Budget,
}

/// A global that code assumes something of.
#[derive(Default)]
struct Watch {
    /// How often it has changed under such code.
    changes: u32,
    /// Who relies on it now.
    versions: Vec<Rc<Version>>,
}

pub struct Unit {
    prototype: Rc<Prototype>,
    /// For a loop, where it starts.
    start: Option<Pc>,
    current: RefCell<Option<Rc<Version>>>,
    /// Where the code of the current version will come from, until it has.
    awaited: Cell<Option<Receiver<Compiled>>>,
    versions: Cell<u32>,
    /// How many instructions it has, as far as is known.
    size: Cell<usize>,
    /// How often there has been no time to compile it.
    refusals: Cell<u32>,
    is_hopeless: Cell<bool>,
    /// What each register has held as the loop was entered.
    entries: RefCell<FxHashMap<Register, Seen>>,
}

impl Unit {
    fn heat(&self) -> &Heat {
        match self.start.map(|pc| &self.prototype.code[pc as usize].action) {
            Some(Action::Loop(heat)) => heat,
            _ => &self.prototype.heat,
        }
    }

    /// Says whether the registers show anything new.
    fn note_entries(&self, frame: &mut Frame, region: &Region) -> bool {
        let mut entries = self.entries.borrow_mut();
        region.registers.iter().fold(false, |is_new, &register| {
            let (known, seen) =
                (entries.entry(register).or_default(), Seen::of(frame.register(register)));
            is_new | !std::mem::replace(known, *known | seen).contains(seen)
        })
    }

    /// Has the interpreter ask again after so many calls or rounds.
    fn put_off<T>(&self, rounds: u32) -> Option<T> {
        self.heat().countdown.set(rounds);
        None
    }
}

/// Which of a loop's registers hold ranges that it only reads.
fn ranges_in(frame: &mut Frame, prototype: &Prototype, region: &Region) -> Vec<usize> {
    let is_range = |&at: &usize| match frame.register(region.registers[at]) {
        poliz_runtime::Value::Numbers(vector) | poliz_runtime::Value::Integers(vector) => {
            region.registers[at] < prototype.first_temporary
                && poliz_runtime::native::routines::first_of_range(vector).is_some()
                && !region.assigns(prototype, region.registers[at])
        }
        _ => false,
    };
    (0..region.registers.len()).filter(is_range).collect()
}

impl Tier {
    pub fn new(settings: Settings) -> Tier {
        let (worker, units, versions, watches, kernels) = Default::default();
        Tier { settings, worker, units, versions, watches, kernels, budget: Budget::new() }
    }

    pub fn thresholds(&self) -> Thresholds {
        match self.settings.eagerness {
            Eagerness::Auto => AUTO,
            Eagerness::Always => Thresholds { calls: 0, iterations: 0, length: 2 },
            Eagerness::After(count) => Thresholds { calls: count, iterations: count, length: 2 },
        }
    }

    fn is_thrifty(&self) -> bool {
        self.settings.eagerness == Eagerness::Auto
    }

    /// A listing must be whole when the program ends, so it is never left to another thread.
    fn worker(&self) -> Option<&Worker> {
        let may_start = self.is_thrifty()
            && self.settings.has_room_for_thread
            && self.settings.mir.is_none()
            && self.settings.clif.is_none();
        self.worker.get_or_init(|| may_start.then(Worker::start).flatten()).as_ref()
    }

    /// Does work that keeps the program waiting.
    fn timed<T>(&self, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let (result, spent) = (work(), started.elapsed());
        self.budget.spend(spent);
        self.settings.stats.time.update(|total| total + spent);
        result
    }

    fn unit(&self, heat: &Heat, prototype: &Prototype, start: Option<Pc>) -> Rc<Unit> {
        let mut units = self.units.borrow_mut();
        let number = heat.unit.get().unwrap_or_else(|| {
            let (current, awaited, versions, refusals, is_hopeless, entries) = Default::default();
            let span = |pc: Pc| (prototype.code[pc as usize].target - pc) as usize + 1;
            let size = Cell::new(start.map_or(prototype.code.len(), span).min(LARGEST_GUESS));
            units.push(Rc::new(Unit {
                prototype: prototype.shared(),
                start,
                current,
                awaited,
                versions,
                size,
                refusals,
                is_hopeless,
                entries,
            }));
            units.len() as u32 - 1
        });
        heat.unit.set(Some(number));
        units[number as usize].clone()
    }

    /// Whether there is time to compile a unit now.
    fn admit(&self, unit: &Unit) -> Option<()> {
        if unit.is_hopeless.get() {
            return unit.put_off(u32::MAX);
        }
        let advance = budget::advance(unit.size.get(), unit.refusals.get());
        let waited_for = if matches!(self.worker.get(), Some(None)) {
            unit.size.get()
        } else {
            unit.size.get() / budget::BUILDING_SHARE
        };
        let rounds = unit.refusals.get().saturating_mul(FURTHER_ROUNDS).saturating_add(AUTO.calls);
        let pays = || {
            budget::has_earned(unit.size.get(), rounds) && self.budget.allows(waited_for, advance)
        };
        if self.is_thrifty() && !pays() {
            unit.refusals.update(|count| count.saturating_add(1));
            return unit.put_off(FURTHER_ROUNDS);
        }
        Some(())
    }

    /// The unit's code, if it has any by now. For a loop, `frame` is about to enter it.
    fn runnable(&self, vm: &Vm, unit: &Rc<Unit>, frame: Option<&mut Frame>) -> Option<Rc<Version>> {
        if unit.current.borrow().is_none() {
            self.admit(unit)?;
            self.timed(|| self.compile(vm, unit, frame))?;
        }
        if let Some(receiver) = unit.awaited.take() {
            match receiver.try_recv() {
                Ok(compiled) => {
                    self.settings.stats.time.update(|total| total + compiled.time);
                    self.install(unit, compiled)?;
                }
                Err(TryRecvError::Empty) => {
                    unit.awaited.set(Some(receiver));
                    return unit.put_off(PATIENCE);
                }
                Err(TryRecvError::Disconnected) => {}
            }
        }
        unit.current
            .borrow()
            .clone()
            .filter(|it| it.code.get().is_some())
            .or_else(|| unit.put_off(u32::MAX))
    }

    /// Makes the unit's next version, and compiles it or starts to.
    fn compile(&self, vm: &Vm, unit: &Rc<Unit>, frame: Option<&mut Frame>) -> Option<()> {
        let prototype = &unit.prototype;
        let region = unit
            .start
            .map_or_else(|| Region::function(prototype), |pc| Region::cycles(prototype, pc));
        let region = region
            .filter(|_| codegen::is_available())
            .map(Rc::new)
            .or_else(|| unit.put_off(u32::MAX))?;
        unit.size.set(region.points.len());
        self.admit(unit)?;
        let number = unit.versions.replace(unit.versions.get() + 1);
        if region.is_loop && region.loop_end(0).is_none() {
            // A subroutine, or a computed jump, that has not come round yet.
            return unit
                .put_off(self.thresholds().iterations.max(1).saturating_mul(1 << number.min(24)));
        }
        let mut ranges = Vec::new();
        let entries: Option<Vec<Seen>> = frame.map(|frame| {
            unit.note_entries(frame, &region);
            ranges = ranges_in(frame, prototype, &region);
            region.registers.iter().map(|register| unit.entries.borrow()[register]).collect()
        });
        let stance = match self.settings.eagerness {
            _ if number >= CAUTIOUS_VERSION => Stance::Cautious,
            Eagerness::Always => Stance::Complete,
            _ => Stance::Trusting,
        };
        let Settings { stats, disabled, .. } = &self.settings;
        let request = Request {
            vm,
            prototype,
            region: &region,
            entries: entries.as_deref(),
            ranges: &ranges,
            stance,
            disabled,
        };
        let Built { graph, names, tables } =
            build::build(&request).or_else(|| unit.put_off(u32::MAX))?;
        (if region.is_loop { &stats.loops } else { &stats.functions }).update(|count| count + 1);
        stats.note_interpreted(Rc::as_ptr(unit) as usize, &tables.interpreted);
        let tolerance = if self.is_thrifty() { FAILURES } else { 1 } << number.min(24);
        let version = Rc::new(Version::new(
            unit,
            region,
            tables,
            stats.clone(),
            tolerance,
            stance == Stance::Cautious,
        ));
        for global in &version.tables.assumptions {
            global.watched.set(true);
            self.watches
                .borrow_mut()
                .entry(Rc::as_ptr(global))
                .or_default()
                .versions
                .push(version.clone());
        }
        let (vm, floor) = (std::ptr::from_ref(vm) as usize, vm.alarm().floor_address());
        let linkage = Linkage {
            vm,
            floor,
            leave: version::leave as *const () as usize,
            version: Rc::as_ptr(&version) as usize,
        };
        self.versions.borrow_mut().push(version.clone());
        unit.current.replace(Some(version));
        let mir_after = self.settings.mir.as_ref().map(|(pass, _)| pass.clone());
        let job = Job {
            graph,
            names,
            linkage,
            inspection: Inspection {
                disabled: disabled.clone(),
                mir_after,
                lists_clif: self.settings.clif.is_some(),
            },
        };
        match self.worker() {
            Some(worker) => unit.awaited.set(Some(worker.submit(job))),
            None => self.install(unit, job.run())?,
        }
        Some(())
    }

    fn install(
        &self,
        unit: &Unit,
        Compiled { code, exits, mir, clif, .. }: Compiled,
    ) -> Option<()> {
        // A listing that cannot be written is no reason to stop the program.
        self.settings
            .mir
            .iter()
            .for_each(|(_, listing)| _ = writeln!(listing.borrow_mut(), "{mir}"));
        self.settings.clif.iter().for_each(|listing| _ = writeln!(listing.borrow_mut(), "{clif}"));
        let code = code.or_else(|| unit.put_off(u32::MAX))?;
        unit.current.borrow().as_ref()?.code.get_or_init(|| (code, exits));
        Some(())
    }
}

impl Compiler for Tier {
    fn hot_function(&self, vm: &mut Vm, closure: &Closure) {
        let prototype = closure.prototype();
        prototype
            .captured
            .iter()
            .zip(closure.captures())
            .for_each(|(seen, it)| Seen::note(seen, it));
        if let Some(version) = self.runnable(vm, &self.unit(&prototype.heat, prototype, None), None)
        {
            prototype.entry.set(version.entry());
        }
    }

    fn hot_loop(&self, vm: &mut Vm, frame: &mut Frame, pc: Pc, heat: &Heat) -> Resumption {
        let unit = self.unit(heat, frame.closure().prototype(), Some(pc));
        match self.runnable(vm, &unit, Some(frame)).filter(|_| frame.depth >= DEEPEST_INLINING) {
            Some(version) => version.run_loop(vm, frame, &unit, pc),
            None => Resumption { pc: pc + 1, arrival: Arrival::Start },
        }
    }

    fn begin_run(&self) {
        if self.versions.borrow().len() + self.kernels.borrow().len() > MOST_VERSIONS {
            self.versions.take().iter().for_each(|version| version.retire());
            self.units.take().iter().for_each(|unit| unit.heat().unit.set(None));
            self.watches.borrow_mut().values_mut().for_each(|watch| watch.versions.clear());
            self.kernels.take();
        }
    }

    fn forget(&self, global: &Global) {
        if let Some(Watch { changes, versions }) =
            self.watches.borrow_mut().get_mut(&std::ptr::from_ref(global))
        {
            *changes += 1;
            if *changes >= MOST_CHANGES {
                global.writers.update(|writers| writers.max(Writers::Loops));
            }
            versions.drain(..).for_each(|version| {
                version.tables.is_void.set(true);
                version.retire();
            });
        }
    }
}
