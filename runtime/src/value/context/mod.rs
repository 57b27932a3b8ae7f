//! The state of one language in one engine: all that a built-in function can reach.

mod collector;
pub(crate) mod control;
mod dialect;
mod exchange;
pub(crate) mod globals;

pub use control::ControlStack;
pub use dialect::Dialect;
pub use exchange::{Exchange, Raw};

use crate::alarm::{Alarm, Cause};
use crate::memory::{self, Meter};
use crate::{Console, Error, ErrorKind, Global, Letters, Limit, Result, Value, Writers, stack};
use collector::Collector;
use globals::{Globals, Predefined};
use poliz_ir::Name;
use std::any::{Any, TypeId};
use std::sync::Arc;
use std::time::Duration;

/// The bounds of one run. Memory counts what earlier runs left, too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Running time.
    pub time: Option<Duration>,
    /// The bytes that values hold.
    pub memory: Option<usize>,
    /// Nested calls, and nested subroutines.
    pub depth: usize,
    /// The bytes printed.
    pub output: Option<usize>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { time: None, memory: None, depth: 1_200_000, output: None }
    }
}

/// How much the interpreter does before it asks the compiler.
#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    /// Calls of a function.
    pub calls: u32,
    /// Iterations of a loop.
    pub iterations: u32,
    /// The length from which vector expressions are fused.
    pub length: usize,
}

impl Thresholds {
    /// That of a machine with no compiler.
    pub(crate) const ENDLESS: Thresholds =
        Thresholds { calls: u32::MAX, iterations: u32::MAX, length: usize::MAX };
}

/// What is told that a watched global has changed.
pub(crate) type Watcher = Box<dyn Fn(&Global)>;

/// Runs modules, and keeps their globals. Native code holds its address, so it lives in a box.
pub struct Vm {
    /// Input and output.
    pub console: Console,
    /// The bounds of each run.
    pub limits: Limits,
    /// The source of random numbers.
    pub random: fastrand::Rng,
    /// Whether the result of the latest call prints at top level.
    pub visible: bool,
    /// Whether the extensions that only a run can notice are refused.
    pub strict: bool,
    /// Whether a program can ask if two functions are the same one.
    pub compares_functions: bool,
    /// How its vectors differ from RBasic's, if they do.
    pub dialect: Option<&'static Dialect>,
    /// What a call hands over.
    pub exchange: Exchange,
    /// The open subroutines and `FOR` loops.
    pub control: ControlStack,
    /// The strings of one character.
    pub letters: Letters,
    /// How many more calls may nest in the running built-in.
    pub(crate) depth: isize,
    /// Whether there is a compiler to record feedback for.
    pub(crate) profiles: bool,
    pub(crate) watcher: Option<Watcher>,
    pub(crate) thresholds: Thresholds,
    pub(crate) collector: Collector,
    pub(crate) alarm: Arc<Alarm>,
    pub(crate) globals: Globals,
    states: Vec<(TypeId, Box<dyn Any>)>,
    meter: Meter,
}

impl Vm {
    /// A machine with no variables but the predefined ones, which `alarm` interrupts.
    pub fn new(predefined: Predefined, alarm: Arc<Alarm>) -> Box<Vm> {
        Box::new(Vm {
            console: Console::new(alarm.clone()),
            limits: Limits::default(),
            random: fastrand::Rng::new(),
            visible: true,
            strict: false,
            compares_functions: true,
            dialect: None,
            exchange: Exchange::new(),
            control: ControlStack::new(0),
            depth: 0,
            profiles: false,
            watcher: None,
            thresholds: Thresholds::ENDLESS,
            collector: Collector::new(),
            globals: Globals::new(predefined),
            letters: Letters::new(),
            states: Vec::new(),
            meter: Meter::default(),
            alarm,
        })
    }

    /// Does `work` with this machine's memory limit. Make and drop its values only in here.
    pub fn metered<T>(&mut self, work: impl FnOnce(&mut Vm) -> T) -> T {
        let installed = self.meter.install(self.limits.memory, &self.alarm);
        let outcome = work(self);
        self.meter.remove(installed);
        outcome
    }

    /// The value of a global, if it is set.
    pub fn global(&self, name: &str) -> Result<Option<Value>> {
        self.globals.get(name).filter(|value| !value.is_unset()).map(Value::detached).transpose()
    }

    /// Assigns a global, between runs.
    pub fn set_global(&mut self, name: &str, value: Value) {
        let global = self.globals.intern(name);
        global.set(value);
        self.assigned(&global);
    }

    /// Assigns a global for a built-in, in the middle of a run. Native code that has not reckoned
    /// with that may still be looking at the old value, which is therefore kept. That happens once.
    pub(crate) fn assign_by_name(&mut self, name: &str, value: Value) {
        #[derive(Default)]
        struct Relics(Vec<Value>);
        let global = self.globals.intern(name);
        if global.writers.replace(Writers::Functions) != Writers::Functions && global.watched.get()
        {
            self.state::<Relics>().0.push(global.get());
            self.changed(&global);
        }
        global.set(value);
    }

    /// Tells the compiler of a new value for a global that it may have taken as a constant.
    pub(crate) fn assigned(&self, global: &Global) {
        if global.writers.get() == Writers::Statements {
            self.changed(global);
        }
    }

    /// Tells the compiler, if it cares, that a global or what may assign it has changed.
    pub(crate) fn changed(&self, global: &Global) {
        if let Some(watcher) = &self.watcher
            && global.watched.take()
        {
            watcher(global);
        }
    }

    /// The names of the globals that are set, in order.
    pub fn global_names(&self) -> Vec<Name> {
        self.globals.names()
    }

    /// Fails if the program should stop. Work that may take long calls this every few milliseconds.
    #[inline]
    pub fn poll(&mut self) -> Result<()> {
        if stack::pointer() < self.alarm.floor() { self.answer_alarm() } else { Ok(()) }
    }

    /// What other threads poll.
    pub fn alarm(&self) -> &Arc<Alarm> {
        &self.alarm
    }

    #[cold]
    fn answer_alarm(&mut self) -> Result<()> {
        match self.alarm.reset(stack::floor()) {
            Some(Cause::Interrupt) => Err(Error::new(ErrorKind::Interrupted, "interrupted")),
            Some(Cause::Time) => Err(Error::limit(Limit::Time)),
            _ if stack::pointer() < stack::floor() => Err(Error::limit(Limit::Depth)),
            _ if memory::headroom() < 0 => {
                self.collector.collect();
                memory::ensure(0)
            }
            _ => Ok(()),
        }
    }

    /// The next line of input without its line end, or `None` at the end.
    pub fn read_line(&mut self) -> Result<Option<String>> {
        let line = self.console.read_line();
        self.poll().and(line)
    }

    /// As [`Vm::state`], if that has been asked for.
    #[inline]
    pub(crate) fn existing_state<T: Any>(&self) -> Option<&T> {
        self.states.iter().find(|(of, _)| *of == TypeId::of::<T>())?.1.downcast_ref()
    }

    /// What a higher floor keeps from call to call, such as a queue of data.
    #[inline]
    pub fn state<T: Any + Default>(&mut self) -> &mut T {
        let known = self.states.iter().position(|(of, _)| *of == TypeId::of::<T>());
        let position = known.unwrap_or_else(|| self.add_state::<T>());
        // SAFETY: a state is listed with its own type. Asking it again would take a call.
        unsafe { &mut *std::ptr::from_mut::<dyn Any>(&mut *self.states[position].1).cast() }
    }

    #[cold]
    fn add_state<T: Any + Default>(&mut self) -> usize {
        self.states.push((TypeId::of::<T>(), Box::new(T::default())));
        self.states.len() - 1
    }
}
