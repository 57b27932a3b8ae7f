//! Decides what is compiled and when, enters it, and throws it away when it keeps failing.

use crate::backend::{Backend, Draft};
use crate::budget::{self, Budget, FURTHER_ROUNDS, MOST_ADVANCE};
use crate::exit::{Exits, Site, Taken};
use crate::region::{Region, nests_deeply};
use crate::translate::{self, Caution, Request, Subject};
use crate::{Eagerness, Settings, kernel};
use poliz_runtime::code::{Heat, Pc, Prototype, Register, Seen};
use poliz_runtime::fusion::{Kernel, Recipe};
use poliz_runtime::native::{
    Arrival, Compiler, Entry, Frame, Raw, Resumption, Thresholds, interpret,
};
use poliz_runtime::{Closure, Global, Vm, Writers};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

/// Compiling an instruction takes about as long as interpreting it a few thousand times.
const AUTO: Thresholds = Thresholds { calls: 1000, iterations: 2000, length: 64 };
/// How many guards must fail before code is first compiled again. Each time, it doubles.
const FAILURES: u32 = 16;
/// From this version on, a unit assumes as little as it can.
const CAUTIOUS_VERSION: u32 = 10;
/// If such a version still fails more often than this, the unit is left to the interpreter.
const HOPELESS_INTERVAL: Duration = Duration::from_micros(1);
/// After this many changes a global is no longer taken as a constant.
const MOST_CHANGES: u32 = 2;
/// How much work, in additions, a vector expression does before it gets a kernel.
const KERNEL_WORK: usize = 1 << 20;
/// A unit that has not been analysed is taken to be as long as its text, up to this.
const LARGEST_GUESS: usize = 256;

/// The compiler of one machine.
pub struct Tier {
    settings: Settings,
    backend: OnceCell<Option<RefCell<Backend>>>,
    units: RefCell<Vec<Rc<Unit>>>,
    /// Every version ever made, since an old one may still be running.
    versions: RefCell<Vec<Rc<Version>>>,
    /// By the address of the global.
    watches: RefCell<FxHashMap<usize, Watch>>,
    /// For each recipe its kernel, or how much work it has done without.
    kernels: RefCell<FxHashMap<Recipe<'static>, Result<Kernel, usize>>>,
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

/// A function or a loop, through all its versions.
struct Unit {
    prototype: Rc<Prototype>,
    /// For a loop, where it starts.
    start: Option<Pc>,
    current: RefCell<Option<Rc<Version>>>,
    versions: Cell<u32>,
    /// How many instructions it has, as far as is known.
    size: Cell<usize>,
    /// How often there has been no time to compile it.
    refusals: Cell<u32>,
    is_hopeless: Cell<bool>,
    /// What each register has held as the loop was entered.
    entries: RefCell<FxHashMap<Register, Rc<Cell<Seen>>>>,
}

/// One compilation of a unit.
pub struct Version {
    unit: std::rc::Weak<Unit>,
    region: Rc<Region>,
    stats: Rc<crate::Stats>,
    /// How many more guards may fail before it is replaced.
    tolerance: Cell<u32>,
    /// If it is cautious, the time before which running out of tolerance shows it to be hopeless.
    probation: Option<Instant>,
    /// How often a loop has ended.
    endings: Cell<u32>,
    code: OnceCell<(usize, Exits)>,
    /// What its code refers to by address.
    kept: RefCell<translate::Kept>,
}

impl Tier {
    pub fn new(settings: Settings) -> Tier {
        Tier {
            settings,
            backend: OnceCell::new(),
            units: RefCell::default(),
            versions: RefCell::default(),
            watches: RefCell::default(),
            kernels: RefCell::default(),
            budget: Budget::new(),
        }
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

    /// Whether a unit may be compiled now. If not, sets the countdown to when it should ask again.
    fn admits(&self, unit: &Unit, heat: &Heat) -> bool {
        if unit.is_hopeless.get() {
            heat.countdown.set(u32::MAX);
            return false;
        }
        let advance = budget::advance(unit.size.get(), unit.refusals.get());
        if self.is_thrifty() && !self.budget.allows(unit.size.get(), advance) {
            unit.refusals.update(|count| count.saturating_add(1));
            heat.countdown.set(FURTHER_ROUNDS);
            return false;
        }
        true
    }

    /// Does work that counts as compiling.
    fn timed<T>(&self, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let (result, spent) = (work(), started.elapsed());
        self.budget.spend(spent);
        self.settings.stats.time.update(|total| total + spent);
        result
    }

    /// Compiles what `write` gives, and counts it.
    fn compile(
        &self,
        count: &Cell<u64>,
        write: impl FnOnce(&mut Backend) -> Option<Draft>,
    ) -> Option<usize> {
        let code = self.timed(|| {
            let backend = self.backend.get_or_init(|| Backend::new().map(RefCell::new));
            let mut backend = backend.as_ref()?.borrow_mut();
            let draft = write(&mut backend)?;
            if let Some(listing) = &self.settings.listing {
                // A listing that cannot be written is no reason to stop the program.
                _ = writeln!(listing.borrow_mut(), "{}", draft.function);
            }
            backend.compile(draft)
        });
        code.inspect(|_| count.update(|count| count + 1))
    }

    fn unit(&self, heat: &Heat, prototype: &Prototype, start: Option<Pc>) -> Rc<Unit> {
        let mut units = self.units.borrow_mut();
        let number = heat.unit.get().unwrap_or_else(|| {
            let (current, versions, refusals, is_hopeless, entries) = Default::default();
            let span = |pc: Pc| (prototype.code[pc as usize].target - pc) as usize + 1;
            units.push(Rc::new(Unit {
                prototype: prototype.shared(),
                start,
                current,
                versions,
                size: Cell::new(start.map_or(prototype.code.len(), span).min(LARGEST_GUESS)),
                refusals,
                is_hopeless,
                entries,
            }));
            units.len() as u32 - 1
        });
        heat.unit.set(Some(number));
        units[number as usize].clone()
    }

    /// Makes the unit's next version, or sets the countdown to when it should be tried again.
    fn version(
        &self,
        vm: &mut Vm,
        unit: &Rc<Unit>,
        heat: &Heat,
        region: Region,
        subject: Subject,
    ) -> Option<Rc<Version>> {
        unit.size.set(region.order.len());
        if !self.admits(unit, heat) {
            return None;
        }
        let number = unit.versions.replace(unit.versions.get() + 1);
        let failures = if self.is_thrifty() { FAILURES } else { 1 };
        let tolerance = failures << number.min(24);
        let is_cautious = number >= CAUTIOUS_VERSION;
        let version = Rc::new(Version {
            unit: Rc::downgrade(unit),
            region: Rc::new(region),
            stats: self.settings.stats.clone(),
            tolerance: Cell::new(tolerance),
            probation: is_cautious.then(|| Instant::now() + HOPELESS_INTERVAL * tolerance),
            endings: Cell::new(0),
            code: OnceCell::new(),
            kept: RefCell::default(),
        });
        let caution = match self.settings.eagerness {
            _ if is_cautious => Caution::DoubtAll,
            Eagerness::Always => Caution::CompileAll,
            _ => Caution::None,
        };
        let stats = &self.settings.stats;
        let mut exits = Exits::default();
        let code = self.compile(
            if unit.start.is_some() { &stats.loops } else { &stats.functions },
            |backend| {
                let translation = translate::translate(&Request {
                    vm: std::ptr::from_mut(vm) as usize,
                    floor: vm.alarm().floor_address(),
                    preserving_call: backend.preserving_call()?,
                    version: Rc::as_ptr(&version) as usize,
                    prototype: &unit.prototype,
                    region: &version.region,
                    subject,
                    caution,
                })?;
                exits = translation.exits;
                version.kept.replace(translation.kept);
                Some(translation.draft)
            },
        );
        let Some(code) = code else {
            heat.countdown.set(u32::MAX);
            return None;
        };
        version.code.get_or_init(|| (code, exits));
        for global in &version.kept.borrow().watched {
            global.watched.set(true);
            self.watches
                .borrow_mut()
                .entry(address(global))
                .or_default()
                .versions
                .push(version.clone());
        }
        self.versions.borrow_mut().push(version.clone());
        unit.current.replace(Some(version.clone()));
        Some(version)
    }

    fn loop_version(
        &self,
        vm: &mut Vm,
        unit: &Rc<Unit>,
        frame: &mut Frame,
        pc: Pc,
        heat: &Heat,
    ) -> Option<Rc<Version>> {
        if !self.admits(unit, heat) {
            return None;
        }
        let code = &unit.prototype.code;
        if nests_deeply(&code[pc as usize..=code[pc as usize].target as usize], pc) {
            heat.countdown.set(u32::MAX);
            return None;
        }
        let region = self.timed(|| Region::cycles(&unit.prototype, pc));
        if region.loop_end(pc).is_none() {
            // A subroutine, or a computed jump, that has not come round yet.
            let tries = unit.versions.replace(unit.versions.get() + 1);
            heat.countdown
                .set(self.thresholds().iterations.max(1).saturating_mul(1 << tries.min(24)));
            return None;
        }
        let mut entries = unit.entries.borrow_mut();
        let record = |&register: &Register| {
            let seen = entries.entry(register).or_default();
            Seen::note(seen, frame.register(register));
            seen.clone()
        };
        let subject = Subject::Loop(region.registers.iter().map(record).collect());
        drop(entries);
        self.version(vm, unit, heat, region, subject)
    }
}

fn address(global: &Global) -> usize {
    std::ptr::from_ref(global) as usize
}

impl Compiler for Tier {
    fn hot_function(&self, vm: &mut Vm, closure: &Closure) {
        let prototype = closure.prototype();
        let unit = self.unit(&prototype.heat, prototype, None);
        if !self.admits(&unit, &prototype.heat) {
            return;
        }
        let Some(region) = self.timed(|| Region::function(prototype)) else { return };
        prototype
            .captured
            .iter()
            .zip(closure.captures())
            .for_each(|(seen, it)| Seen::note(seen, it));
        if let Some(version) =
            self.version(vm, &unit, &prototype.heat, region, Subject::Function(closure.clone()))
        {
            prototype.entry.set(version.entry());
        }
    }

    fn hot_loop(&self, vm: &mut Vm, frame: &mut Frame, pc: Pc, heat: &Heat) -> Resumption {
        let unit = self.unit(heat, frame.closure().prototype(), Some(pc));
        let current = unit.current.borrow().clone();
        let version = current.or_else(|| self.loop_version(vm, &unit, frame, pc, heat));
        match version.filter(|_| frame.depth >= translate::DEEPEST_INLINING) {
            Some(version) => version.run_loop(vm, frame, &unit, pc),
            None => Resumption { pc: pc + 1, arrival: Arrival::Start },
        }
    }

    fn forget(&self, global: &Global) {
        if let Some(Watch { changes, versions }) =
            self.watches.borrow_mut().get_mut(&address(global))
        {
            *changes += 1;
            if *changes >= MOST_CHANGES {
                global.writers.update(|writers| writers.max(Writers::Loops));
            }
            versions.drain(..).for_each(|version| version.retire());
        }
    }
}

impl poliz_runtime::fusion::KernelCompiler for Tier {
    fn kernel(&self, recipe: &Recipe, length: usize) -> Option<Kernel> {
        let mut kernels = self.kernels.borrow_mut();
        let known: &FxHashMap<Recipe, _> = &kernels;
        let done = match known.get(recipe) {
            Some(&Ok(kernel)) => return Some(kernel),
            Some(&Err(done)) => done,
            None => 0,
        };
        let done = done.saturating_add(length.saturating_mul(recipe.steps.len()));
        let pays = !self.is_thrifty()
            || (done >= KERNEL_WORK && self.budget.allows(recipe.steps.len() * 4, MOST_ADVANCE));
        let code = pays
            .then(|| {
                self.compile(&self.settings.stats.kernels, |_| Some(kernel::write(recipe).into()))
            })
            .flatten();
        // SAFETY: that is the signature that the kernel was given, and the code outlives the machine.
        let kernel = code.map(|code| unsafe { std::mem::transmute::<usize, Kernel>(code) });
        kernels.insert(recipe.kept(), kernel.ok_or(done));
        kernel
    }
}

impl Version {
    fn entry(&self) -> Entry {
        let (code, _) = self.code.get().expect("a version is only shared once it is compiled");
        // SAFETY: that is the signature that the code was given.
        unsafe { std::mem::transmute::<usize, Entry>(*code) }
    }

    /// Stops it from being entered. The next time that it would be, the unit is compiled again.
    fn retire(&self) {
        let Some(unit) = self.unit.upgrade() else { return };
        if unit.current.borrow_mut().take_if(|current| std::ptr::eq(&**current, self)).is_some()
            && unit.start.is_none()
        {
            unit.prototype.entry.set(interpret);
            unit.prototype.heat.countdown.set(0);
        }
    }

    /// # Safety
    /// Its code must just have left by this exit.
    unsafe fn take_exit(&self, vm: &mut Vm, exit: usize, site: usize) -> Taken<'_> {
        let (_, exits) = self.code.get().expect("the version has run");
        if !matches!(exits.sites[site], Site::Planned) {
            self.stats.guard_exits.update(|count| count + 1);
            self.tolerance.update(|left| left.saturating_sub(1));
            if self.tolerance.get() == 0 {
                if let Some((unit, end)) = self.unit.upgrade().zip(self.probation) {
                    unit.is_hopeless.update(|it| it || Instant::now() < end);
                }
                self.retire();
            }
        }
        // SAFETY: the caller vouches for it.
        unsafe { exits.take(vm, exit, site) }
    }

    /// A loop is entered as a function of its live registers, and returns its exit and its site.
    fn run_loop(&self, vm: &mut Vm, frame: &mut Frame, unit: &Unit, start: Pc) -> Resumption {
        let argument = |(at, &register): (usize, &Register)| {
            let value = frame.register(register).take();
            if self.region.is_live(start, at) { value.into() } else { Raw::UNSET }
        };
        let mut arguments: SmallVec<[Raw; 16]> =
            self.region.registers.iter().enumerate().map(argument).collect();
        // SAFETY: the code was made for these registers, and it only ever leaves by an exit.
        let taken = unsafe {
            let left =
                self.entry()(vm, frame.closure().address(), arguments.as_mut_ptr(), frame.depth);
            self.take_exit(vm, left.tag as usize, left.payload as usize)
        };
        self.endings.update(|count| count.wrapping_add(1));
        let is_due = self.endings.get().is_power_of_two() && self.endings.get() >= FAILURES;
        if self.region.may_grow
            && is_due
            && Region::cycles(&unit.prototype, start).order.len() > self.region.order.len()
        {
            self.retire();
        }
        taken.restore(vm, frame)
    }
}

/// Where a function's native code goes to leave: finishes its call in the interpreter.
///
/// # Safety
/// The arguments must be the running code's own, and it must just have stored that exit.
pub unsafe extern "C" fn leave(
    vm: *mut Vm,
    version: *const Version,
    exit: usize,
    site: usize,
    arguments: *mut Raw,
    depth: isize,
) -> Raw {
    // SAFETY: the caller vouches for them.
    unsafe { (*version).take_exit(&mut *vm, exit, site).finish_call(&mut *vm, arguments, depth) }
}
