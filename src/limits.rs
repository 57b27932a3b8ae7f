//! The bounds of a run, and the way to stop one from outside.

use poliz_runtime::Alarm;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

/// A resource that [`Limits`] bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Running time.
    Time,
    /// The bytes that values hold.
    Memory,
    /// Nested calls and subroutines.
    Depth,
    /// The bytes printed.
    Output,
}

/// The bounds of each run. A program that reaches one ends with [`ErrorKind::Limit`].
///
/// By default time and output are unbounded, the depth allows 1,000,000 nested calls, and memory
/// is half of the machine's, or less where the process may not have that much.
///
/// [`ErrorKind::Limit`]: crate::ErrorKind::Limit
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits(pub(crate) poliz_runtime::Limits);

impl Default for Limits {
    fn default() -> Limits {
        Limits(poliz_runtime::Limits { memory: crate::capacity::memory(), ..Default::default() })
    }
}

impl Limits {
    /// Bounds the time by the clock. A host function or a blocked stream is not cut short.
    #[must_use]
    pub fn time(mut self, time: Duration) -> Limits {
        self.0.time = Some(time);
        self
    }

    /// Bounds the bytes that one language's values hold, with those that earlier runs left.
    #[must_use]
    pub fn memory(mut self, bytes: usize) -> Limits {
        self.0.memory = Some(bytes);
        self
    }

    /// The bound on memory, unless there is none because the system does not tell what it has.
    pub fn memory_bound(&self) -> Option<usize> {
        self.0.memory
    }

    /// Bounds nested calls, and nested subroutines.
    #[must_use]
    pub fn depth(mut self, calls: usize) -> Limits {
        self.0.depth = calls;
        self
    }

    /// Bounds the bytes printed.
    #[must_use]
    pub fn output(mut self, bytes: usize) -> Limits {
        self.0.output = Some(bytes);
        self
    }
}

/// Stops an [`Engine`](crate::Engine)'s run from another thread, or from a signal handler.
#[derive(Clone, Debug)]
pub struct Interrupter {
    alarm: Arc<Alarm>,
    /// A machine lowers the alarm as it starts, so this keeps a request made while compiling.
    requested: Arc<AtomicBool>,
}

impl Interrupter {
    pub(crate) fn new() -> Interrupter {
        Interrupter { alarm: Arc::default(), requested: Arc::default() }
    }

    /// Ends the run in progress with [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted).
    /// Between runs it does nothing.
    pub fn interrupt(&self) {
        self.requested.store(true, SeqCst);
        self.alarm.interrupt();
    }

    pub(crate) fn alarm(&self) -> Arc<Alarm> {
        self.alarm.clone()
    }

    /// Whether there has been a request since this was last asked.
    pub(crate) fn take_request(&self) -> bool {
        self.requested.swap(false, SeqCst)
    }
}
