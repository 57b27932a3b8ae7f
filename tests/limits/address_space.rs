//! Programs under `ulimit -v`, as judges set it.

use crate::memory::GREEDY;
use crate::process::{Finished, Poliz, finish};
use crate::{TIERS, assert_failed, depth};
use std::os::unix::process::CommandExt;

fn in_two_gigabytes(language: &str, source: &str, tier: &str) -> Finished {
    in_address_space(2 << 20, language, source, tier)
}

/// Runs a program as under `ulimit -v KILOBYTES`.
fn in_address_space(kilobytes: libc::rlim_t, language: &str, source: &str, tier: &str) -> Finished {
    let poliz = Poliz::new(language, source);
    let mut command = poliz.command(&format!("{tier} --stats"));
    let limit = libc::rlimit { rlim_cur: kilobytes << 10, rlim_max: kilobytes << 10 };
    // SAFETY: `setrlimit` may be called between `fork` and `exec`, and reads only `limit`.
    unsafe {
        command.pre_exec(move || match libc::setrlimit(libc::RLIMIT_AS, &limit) {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        });
    }
    finish(command.spawn().unwrap())
}

#[test]
fn programs_run_in_two_gigabytes_of_address_space() {
    for tier in TIERS {
        for (language, source, output) in depth::nested_calls(100_000) {
            let run = in_two_gigabytes(language, &source, tier);
            assert_eq!((run.output, run.errors), (output, String::new()), "{tier}: {source}");
        }
        let run = in_two_gigabytes("rbasic", "x <- (1:1e7) / 2; sum(x + x > 4)", tier);
        assert_eq!(run.output, "9999996\n", "{tier}: {}", run.errors);
        assert_eq!(run.count("fused kernels") > 0, tier != "--jit off");
    }
}

#[test]
fn running_out_of_address_space_is_an_error() {
    for (language, source, _) in GREEDY.iter().chain(depth::RUNAWAY) {
        assert_failed(&in_two_gigabytes(language, source, "--jit auto"), "limit exceeded", source);
    }
}

/// The megabytes of address space in which poliz must work. A test build is larger than a release.
fn least_address_space() -> libc::rlim_t {
    52 + (std::fs::metadata(env!("CARGO_BIN_EXE_poliz")).unwrap().len() >> 20)
}

/// An allocator reserves much if it can, so more address space can leave less for the rest.
#[test]
fn a_small_program_runs_under_every_bound_on_address_space() {
    let source = "f <- function(n) if (n) 1 + f(n - 1) else 0\nf(200) + sum(numeric(2e5) + 1)";
    let bounds = (least_address_space()..300)
        .step_by(4)
        .chain((300..1300).step_by(10))
        .chain((4100..5400).step_by(25));
    for megabytes in bounds {
        let run = in_address_space(megabytes << 10, "rbasic", source, "--jit always --timeout 80");
        assert_eq!((&*run.output, &*run.errors), ("200200\n", ""), "in {megabytes} MB");
    }
}

#[test]
fn running_out_of_a_small_address_space_is_an_error() {
    for megabytes in [0, 16, 64, 128].map(|more| least_address_space() + more) {
        for (language, source, _) in GREEDY.iter().chain(depth::RUNAWAY) {
            let run = in_address_space(megabytes << 10, language, source, "--timeout 80");
            assert_failed(&run, "limit exceeded", &format!("in {megabytes} MB: {source}"));
        }
    }
}
