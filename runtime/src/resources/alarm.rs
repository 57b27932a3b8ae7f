//! Stops a running program from outside it.
//!
//! Every call and every loop compares the stack pointer with one word, the floor. Raising the alarm
//! lifts the floor above any stack, so that one check notices both overflow and interruption.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering::Relaxed, Ordering::SeqCst};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

/// Why the alarm was raised. A graver cause replaces a lighter one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Memory = 1,
    Time,
    Interrupt,
}

const RAISED: usize = usize::MAX;

/// The word that running code polls.
#[derive(Debug, Default)]
pub struct Alarm {
    floor: AtomicUsize,
    cause: AtomicU8,
}

impl Alarm {
    /// Ends the run in progress with an error. Any thread may call it, and so may a signal handler.
    pub fn interrupt(&self) {
        self.raise(Cause::Interrupt);
    }

    pub(crate) fn raise(&self, cause: Cause) {
        self.cause.fetch_max(cause as u8, SeqCst);
        self.floor.store(RAISED, SeqCst);
    }

    /// Whether the program should stop. Worker threads ask this, and leave the error to the caller.
    #[inline]
    pub fn is_raised(&self) -> bool {
        self.floor() == RAISED
    }

    /// The lowest address that the stack may reach.
    #[inline]
    pub(crate) fn floor(&self) -> usize {
        self.floor.load(Relaxed)
    }

    /// Where native code reads the floor.
    pub fn floor_address(&self) -> usize {
        self.floor.as_ptr() as usize
    }

    /// Lowers the alarm, and says why it was raised.
    pub(crate) fn reset(&self, floor: usize) -> Option<Cause> {
        self.floor.store(floor, SeqCst);
        let cause = self.cause.swap(0, SeqCst);
        [Cause::Memory, Cause::Time, Cause::Interrupt].into_iter().find(|&it| it as u8 == cause)
    }
}

/// Raises an alarm after a time, unless it is dropped first.
pub(crate) struct Timer {
    cancel: Sender<()>,
    thread: Option<JoinHandle<()>>,
}

impl Timer {
    pub(crate) fn start(alarm: Arc<Alarm>, time: Duration) -> std::io::Result<Timer> {
        let (cancel, cancelled) = channel();
        let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(move || {
            if cancelled.recv_timeout(time) == Err(RecvTimeoutError::Timeout) {
                alarm.raise(Cause::Time);
            }
        })?;
        Ok(Timer { cancel, thread: Some(thread) })
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // Both fail only if the thread has ended already.
        let _ = self.cancel.send(());
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
