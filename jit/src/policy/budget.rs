//! How long a program may be kept waiting by the compiler.
//!
//! Compiling may take a twelfth of the run, so that it never slows a program much. Code that stays
//! hot cannot wait for that, and draws in advance in proportion to the work that it has shown.

use std::cell::Cell;
use std::time::{Duration, Instant};

/// What is refused asks again after this many more calls or turns.
pub const FURTHER_ROUNDS: u32 = 5000;
/// Nothing is compiled in a run this short. Starting the compiler, even on another thread, costs the
/// program about a tenth of it.
const WARM_UP: Duration = Duration::from_millis(4);
/// The most that may be drawn in advance.
pub const MOST_ADVANCE: Duration = Duration::from_millis(40);
/// About how long an instruction takes to interpret.
const TIME_TO_INTERPRET: Duration = Duration::from_nanos(4);
/// What each instruction earns by a refusal: sixteen times what interpreting it takes until it asks
/// again. So waiting costs a sixteenth of the advance.
const ADVANCE_AN_INSTRUCTION: Duration = TIME_TO_INTERPRET.saturating_mul(16 * FURTHER_ROUNDS);
/// About how long anything takes to compile, and each of its instructions besides.
const TIME_A_UNIT: Duration = Duration::from_micros(200);
const TIME_AN_INSTRUCTION: Duration = Duration::from_micros(25);

/// Building the MIR is about this many times as quick as all of compiling.
pub const BUILDING_SHARE: usize = 6;

/// The time that one machine has had, and has spent.
pub struct Budget {
    created: Instant,
    spent: Cell<Duration>,
}

impl Budget {
    pub fn new() -> Budget {
        Budget { created: Instant::now(), spent: Cell::default() }
    }

    /// Whether there is time to compile this many instructions.
    pub fn allows(&self, instructions: usize, advance: Duration) -> bool {
        let cost = TIME_A_UNIT + TIME_AN_INSTRUCTION * instructions as u32;
        let elapsed = self.created.elapsed();
        elapsed >= WARM_UP && self.spent.get() + cost <= advance + elapsed / 12
    }

    pub fn spend(&self, time: Duration) {
        self.spent.update(|spent| spent + time);
    }
}

/// What code of this size may draw once it has been refused this often.
pub fn advance(instructions: usize, refusals: u32) -> Duration {
    (ADVANCE_AN_INSTRUCTION * instructions as u32).saturating_mul(refusals).min(MOST_ADVANCE)
}

/// Whether interpreting code of this size so many times has cost what compiling anything does.
pub fn has_earned(instructions: usize, rounds: u32) -> bool {
    (TIME_TO_INTERPRET * instructions as u32).saturating_mul(rounds) >= TIME_A_UNIT
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_advance_grows_with_the_work_up_to_its_bound() {
        assert_eq!(advance(100, 0), Duration::ZERO);
        assert_eq!(advance(2, 1), Duration::from_micros(640));
        assert_eq!(advance(4, 3), 6 * advance(2, 1));
        assert_eq!(advance(4000, u32::MAX), MOST_ADVANCE);
    }

    #[test]
    fn smaller_code_must_run_more_often() {
        assert!(has_earned(50, 1000) && has_earned(5, 10_000) && !has_earned(5, 9999));
    }

    #[test]
    fn what_has_been_spent_is_not_there_again() {
        let (budget, hour) = (Budget::new(), Duration::from_secs(3600));
        std::thread::sleep(WARM_UP);
        assert!(budget.allows(10, hour));
        budget.spend(2 * hour);
        assert!(!budget.allows(10, hour));
    }
}
