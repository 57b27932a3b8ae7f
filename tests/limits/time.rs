//! The time limit and Ctrl+C.

use crate::process::{Poliz, finish, signal};
use crate::{TIERS, assert_failed, fails};
use poliz::{Engine, ErrorKind, Jit, Language, Limit, Limits, Program};
use std::io::Read;
use std::time::Duration;

/// Programs that never end, each with what it prints.
const ENDLESS: &[(&str, &str, &str)] = &[
    ("rbasic", "7\nrepeat {}", "7\n"),
    ("rbasic", "7\nx <- 0\nwhile (TRUE) x <- x + 1", "7\n"),
    ("rbasic", "7\nfor (i in 1:1e15) for (j in 1:1e15) x <- j", "7\n"),
    ("rbasic", "7\nf <- function(n) if (n < 2) n else f(n - 1) + f(n - 2)\nf(99)", "7\n"),
    ("rbasic", "7\nx <- (1:1e5) / 3\nrepeat x <- x * 0.5 + sum(x > 1)", "7\n"),
    ("rbasic", "7\nsapply(1:2, function(i) repeat {})", "7\n"),
    ("basic", "10 PRINT 7\n20 GOTO 20", "7\n"),
    ("basic", "10 PRINT 7\n20 LET L = 30\n30 GOTO L", "7\n"),
    ("basic", "10 PRINT 7\n20 GOSUB 30\n30 POP\n40 GOSUB 30", "7\n"),
    ("classic-basic", "1 PRINT 7\n2 FOR I=1 TO 2:I=0:NEXT", " 7 \n"),
    ("classic-basic", "1 PRINT 7\n2 ON 1 GOTO 2", " 7 \n"),
    ("vec", "fun main() { print(7); while (1) {} }", "7\n"),
    ("expr", "print 7\nwhile 1 do\ndone\nprint 8", "7\n"),
    ("expr", "print 7\nF[n] = n < 2 ? n : F[n - 1] + F[n - 2]\nprint F[99]\nprint 8", "7\n"),
    ("dl", "(let f = (function x (call (var f) (var x))) in (call (var f) (val 0)))", "ERROR\n"),
    ("dl", "(let w = (function f (call (var f) (var f))) in (call (var w) (var w)))", "ERROR\n"),
];

#[test]
fn the_time_limit_ends_every_kind_of_loop_and_keeps_the_output() {
    for (language, source, output) in ENDLESS {
        fails(language, source, "--timeout 0.3", "time limit", output);
    }
}

#[test]
fn ctrl_c_ends_a_loop_and_keeps_the_output() {
    // The message on stderr tells that the program runs.
    let poliz = Poliz::new("rbasic", "7\nmessage('')\nx <- 0\nrepeat x <- x + 1");
    for tier in TIERS {
        let mut child = poliz.command(tier).spawn().unwrap();
        child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        std::thread::sleep(Duration::from_millis(100));
        signal(child.id(), libc::SIGINT);
        let run = finish(child);
        assert_failed(&run, "interrupted", tier);
        assert_eq!(run.output, "7\n");
    }
}

#[test]
fn an_engine_is_whole_after_its_time_limit() {
    for jit in [Jit::Off, Jit::Auto, Jit::Always] {
        let mut engine = Engine::builder().jit(jit).build();
        engine.set_limits(Limits::default().time(Duration::from_millis(300)));
        let endless =
            Program::new(Language::RBasic, "a <- 0; b <- 0; repeat { a <- a + 1; b <- a }");
        assert_eq!(engine.run(&endless).unwrap_err().kind(), ErrorKind::Limit(Limit::Time));

        engine.set_limits(Limits::default());
        engine.run(&Program::new(Language::RBasic, "a > 0 & a == b")).unwrap();
        assert_eq!(engine.take_output(), "TRUE\n", "{jit:?}");
    }
}

/// Interrupts `work`, which is one long operation, soon after it starts. Were the operation deaf, it
/// would print, or assign to `y`, even if what comes after it heard the alarm.
#[track_caller]
fn interrupts(language: Language, set_up: &str, work: &str) {
    let (start, is_untouched) = match language {
        Language::Expr => ("y = START[0]", "print y == 0"),
        _ => ("y <- START(0)", "as.numeric(identical(y, 0))"),
    };
    for jit in [Jit::Off, Jit::Always] {
        let mut engine = Engine::builder().jit(jit).build();
        let interrupter = engine.interrupter();
        engine.register("START", move |_: i64| {
            let interrupter = interrupter.clone();
            std::thread::spawn(move || {
                std::thread::sleep(Duration::from_millis(20));
                interrupter.interrupt();
            });
            0_i64
        });
        engine.run(&Program::new(language, set_up)).unwrap();
        let error =
            engine.run(&Program::new(language, &format!("{start}\n{work}"))).expect_err(work);
        assert_eq!(error.kind(), ErrorKind::Interrupted, "{work}");
        engine.run(&Program::new(language, is_untouched)).unwrap();
        assert_eq!(engine.take_output(), "1\n", "{work}");
    }
}

#[test]
fn long_built_ins_can_be_interrupted() {
    let shuffled = "x <- runif(2e7)";
    interrupts(Language::RBasic, shuffled, "y <- sort(x)");
    interrupts(Language::RBasic, shuffled, "y <- order(x)");
    interrupts(Language::RBasic, shuffled, "y <- unique(x)");
    interrupts(Language::RBasic, shuffled, "y <- paste(x)");
    let square = "m <- matrix(runif(16e6), 4000)";
    interrupts(Language::RBasic, square, "y <- m %*% m");
    interrupts(Language::RBasic, square, "y <- solve(m)");
}

#[test]
fn a_long_fused_loop_can_be_interrupted() {
    interrupts(Language::RBasic, "n <- 1e8", "y <- sum(sin(1:n) * cos(1:n) + (1:n)^0.3)");
}

#[test]
fn arithmetic_on_huge_numbers_can_be_interrupted() {
    let huge = "S[x] = x * x\nP[n] = n == 0 ? 3 : S[P[n - 1]]\nb = P[23]\na = b * b\nc = a + 1";
    interrupts(Language::Expr, huge, "y = a * c");
    interrupts(Language::Expr, huge, "y = c / b");
    interrupts(Language::Expr, huge, "print a");
}
