//! Ctrl+C: it ends the run and not the process, so that no output and no variable is lost.

use super::{Status, system};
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
    system::catch_interrupts();
}

/// Whether Ctrl+C was pressed since this was last asked.
pub fn take() -> bool {
    PRESSED.swap(NEVER, SeqCst) != NEVER
}

/// Runs in a signal handler, so it may neither lock nor allocate.
pub fn on_press() {
    let Some((interrupter, start)) = TARGET.get() else { return };
    let now = start.elapsed().as_millis() as u64;
    if now.saturating_sub(PRESSED.fetch_min(now, SeqCst)) > PATIENCE {
        system::exit_at_once(Status::Failure.code());
    }
    interrupter.interrupt();
}
