//! Ctrl+C: it ends the run and not the process, so that no output and no variable is lost.

use poliz::Interrupter;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::time::Instant;

/// After this many milliseconds without an answer, as when the output is blocked, another Ctrl+C
/// ends the process.
const PATIENCE: u64 = 2000;
const NEVER: u64 = u64::MAX;

static TARGET: OnceLock<(Interrupter, Instant)> = OnceLock::new();
/// When the first Ctrl+C that is not answered yet came, in milliseconds from the start.
static PRESSED: AtomicU64 = AtomicU64::new(NEVER);

/// From now on, Ctrl+C interrupts this engine.
pub fn direct_to(interrupter: Interrupter) {
    TARGET.get_or_init(|| (interrupter, Instant::now()));
    #[cfg(unix)]
    // SAFETY: the handler only reads the clock, stores to atomics and exits. A process that was
    // started with the signal ignored, as a background job is, goes on ignoring it.
    unsafe {
        let handler = on_signal as extern "C" fn(libc::c_int) as libc::sighandler_t;
        if libc::signal(libc::SIGINT, handler) == libc::SIG_IGN {
            libc::signal(libc::SIGINT, libc::SIG_IGN);
        }
    }
}

/// Whether Ctrl+C was pressed since this was last asked.
pub fn take() -> bool {
    PRESSED.swap(NEVER, SeqCst) != NEVER
}

#[cfg(unix)]
extern "C" fn on_signal(_: libc::c_int) {
    let Some((interrupter, start)) = TARGET.get() else { return };
    let now = start.elapsed().as_millis() as u64;
    if now.saturating_sub(PRESSED.fetch_min(now, SeqCst)) > PATIENCE {
        // SAFETY: `_exit` may be called from a signal handler.
        unsafe { libc::_exit(super::Status::Failure.code()) };
    }
    interrupter.interrupt();
}
