//! The public API, used as a host uses it.

use poliz::Language::{self, Basic, ClassicBasic, Dl, Expr, RBasic};
use poliz::{Digits, Dump, Engine, Error, ErrorKind, Jit, Limit, Limits, Program};
use std::{cell::Cell, rc::Rc, sync::mpsc, time::Duration};

fn run(engine: &mut Engine, language: Language, text: &str) -> Result<String, Error> {
    engine.run(&Program::new(language, text)).map(|()| engine.take_output())
}

fn in_each_tier(test: impl Fn(&mut Engine)) {
    [Jit::Off, Jit::Always, Jit::After(2)]
        .into_iter()
        .for_each(|jit| test(&mut Engine::builder().jit(jit).build()));
}

#[test]
fn one_host_function_serves_every_language_in_both_tiers() {
    let programs = [
        (RBasic, "s <- 0; for (i in 1:100) s <- s + TWICE(i); s", "10100\n"),
        (Basic, "10 S = 0: FOR I = 1 TO 100: S = S + TWICE(I): NEXT I: PRINT S", "10100\n"),
        (ClassicBasic, "10 FOR I=1 TO 100: S=S+TWICE(I): NEXT: PRINT S", " 10100 \n"),
        (
            Language::Vec,
            "fun main() { var s = 1; while (s < 100) { s = TWICE(s); } print(s); }",
            "128\n",
        ),
        (Expr, "F[n] = n == 0 ? 0 : TWICE[n] + F[n - 1]\nprint F[100]", "10100\n"),
        (Dl, "(at (gen (val 100) (var TWICE)) (call (var TWICE) (val 4)))", "(val 16)\n"),
    ];
    in_each_tier(|engine| {
        engine.register("TWICE", |n: i64| 2 * n);
        for (language, text, output) in programs {
            assert_eq!(run(engine, language, text).unwrap(), output, "{language}");
        }
    });
}

#[test]
fn a_host_functions_error_or_panic_is_the_scripts_error() {
    in_each_tier(|engine| {
        engine.register("fails", |n: i32| if n < 50 { Ok(n) } else { Err("too many") });
        engine.register("panics", |n: i32| if n < 50 { n } else { panic!("at {n}") });
        for (name, message) in [("fails", "fails: too many"), ("panics", "panics: panicked: at 50")]
        {
            let text = format!("f <- function(n) {name}(n)\nfor (i in 1:100) last <- f(i)");
            let error = run(engine, RBasic, &text).unwrap_err();
            assert_eq!(error.to_string(), format!("13 Host function failed: {message}"));
            assert_eq!(
                (error.kind(), error.line(), error.column()),
                (ErrorKind::Host, Some(1), Some(18))
            );
            assert_eq!(run(engine, RBasic, &format!("{name}(last)")).unwrap(), "49\n");
        }
    });
}

#[test]
fn arguments_and_results_are_checked() {
    let mut engine = Engine::new();
    engine.register("F", |n: u32| -i64::from(n));
    for call in ["F('a')", "F(2.5)", "F(-1)", "F(1:2)", "F(NULL)", "F(2^32)"] {
        let error = run(&mut engine, RBasic, call).unwrap_err();
        assert_eq!(error.to_string(), "2 Wrong types of args of operation 'F'", "{call}");
        assert!(error.report().contains("argument 1 of F: expected a natural number"), "{call}");
    }
    for call in ["F()", "F(1, 2)"] {
        assert!(
            run(&mut engine, RBasic, call).unwrap_err().to_string().starts_with("9 Bad argument"),
            "{call}"
        );
    }
    assert!(
        run(&mut engine, Expr, "print F[1]")
            .unwrap_err()
            .to_string()
            .contains("no negative numbers")
    );
}

#[test]
fn a_host_function_keeps_state_can_be_replaced_and_is_dropped() {
    in_each_tier(|engine| {
        let (seen, mut calls) = (Rc::new(Cell::new(0)), 0);
        let shared = seen.clone();
        engine.register("tick", move || {
            calls += 1;
            shared.set(calls);
        });
        assert_eq!(
            run(engine, RBasic, "f <- function() tick(); for (i in 1:9) f(); f()").unwrap(),
            ""
        );
        assert_eq!(seen.get(), 10);
        engine.register("tick", || "tock");
        assert_eq!(run(engine, RBasic, "f()").unwrap(), "\"tock\"\n");
        engine.reset();
        assert_eq!(Rc::strong_count(&seen), 1);
    });
}

#[test]
fn globals_go_both_ways() -> Result<(), Error> {
    let mut engine = Engine::new();
    engine.set_global(RBasic, "names", vec![Some("a"), None])?;
    engine.set_global(RBasic, "none", Vec::<bool>::new())?;
    assert_eq!(
        run(&mut engine, RBasic, "names; none; m <- matrix(1:80, 2); r <- m[2, ]")?,
        "\"a\" NULL\nlogical(0)\n"
    );
    assert_eq!(
        engine.global::<Vec<Option<String>>>(RBasic, "names")?,
        [Some("a".to_owned()), None]
    );
    assert_eq!(engine.global::<Vec<u32>>(RBasic, "r")?[..3], [2, 4, 6]);

    engine.set_global(Basic, "A$", "ab")?;
    run(&mut engine, Basic, "10 N = LEN(A$) * 7 / 4")?;
    assert_eq!(engine.global::<i64>(Basic, "N")?, 3);

    engine.set_global(Language::Vec, "v", vec![1, 2])?;
    run(&mut engine, Language::Vec, "fun main() { v = v * 3; }")?;
    assert_eq!(engine.global::<Vec<i64>>(Language::Vec, "v")?, [3, 6]);

    engine.set_global(Expr, "n", u64::MAX)?;
    run(&mut engine, Expr, "n = n + 1")?;
    assert_eq!(engine.global::<Digits>(Expr, "n")?.0, "18446744073709551616");

    engine.set_global(Dl, "table", vec![vec![1], vec![2, 3]])?;
    assert_eq!(run(&mut engine, Dl, "(at (var table) (val 1))")?, "(arr (val 2) (val 3))\n");
    Ok(())
}

#[test]
fn compiled_code_sees_a_global_that_the_host_changes() {
    in_each_tier(|engine| {
        run(
            engine,
            RBasic,
            "k <- 1; f <- function() { s <- 0; for (i in 1:50) s <- s + k; s }; f()",
        )
        .unwrap();
        engine.set_global(RBasic, "k", 2).unwrap();
        assert_eq!(run(engine, RBasic, "f()").unwrap(), "100\n");
    });
}

#[test]
fn a_value_that_does_not_fit_is_refused() {
    let mut engine = Engine::new();
    engine.set_global(RBasic, "x", 2.5).unwrap();
    let refusals = [
        engine.global::<i64>(RBasic, "x").map(drop),
        engine.global::<String>(RBasic, "x").map(drop),
        engine.global::<f64>(Basic, "x").map(drop),
        engine.set_global(RBasic, "x", vec![vec![1.0]]),
        engine.set_global(RBasic, "x", Digits("1e5".into())),
        engine.set_global(Basic, "X", f64::NAN),
        engine.set_global(Language::Vec, "v", vec![1, 2, 3, 4]),
        engine.set_global(Expr, "n", -1),
        engine.set_global(Dl, "s", "text"),
    ];
    for (index, refusal) in refusals.into_iter().enumerate() {
        assert_eq!(refusal.map_err(|error| error.kind()), Err(ErrorKind::Usage), "{index}");
    }
}

#[test]
fn every_error_is_reported_in_order_and_run_returns_the_first() {
    let (mut engine, mut lines) = (Engine::new(), Vec::new());
    let program = Program::new(Expr, "print a\nprint 1\nprint +\n");
    engine.run_reporting(&program, |error| lines.push((error.kind(), error.line())));
    assert_eq!(lines, [(ErrorKind::Runtime, Some(1)), (ErrorKind::Invalid, Some(3))]);
    assert_eq!(engine.run(&program).unwrap_err().to_string(), "Undefined variable 'a' at line 1");
    assert_eq!(engine.take_output(), "1\n1\n");
}

#[test]
fn check_and_dump_leave_no_trace() {
    let mut engine = Engine::builder().strict(true).build();
    assert_eq!(engine.dump(&Program::new(RBasic, "x <- 1"), Dump::Poliz).unwrap(), "&x 1 :=\n");
    let kinds: Vec<_> =
        engine.check(&Program::new(RBasic, "2^3\n)")).iter().map(Error::kind).collect();
    assert_eq!(kinds, [ErrorKind::Extension, ErrorKind::Invalid]);
    assert!(engine.global::<f64>(RBasic, "x").is_err());
}

#[test]
fn only_an_entry_at_a_prompt_is_unfinished() {
    let (mut engine, program) = (Engine::new(), Program::new(RBasic, "1; c(2,"));
    let error = engine.run(&program.clone().typed_at(7)).unwrap_err();
    assert_eq!(
        (error.kind(), error.line(), &*engine.take_output()),
        (ErrorKind::Unfinished, Some(7), "")
    );
    assert_eq!(engine.run(&program).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn new_input_replaces_what_is_left_of_the_old() {
    let mut engine = Engine::new();
    engine.set_input("1 2\n3\n".as_bytes());
    assert_eq!(run(&mut engine, Expr, "read a\nprint a").unwrap(), "1\n");
    engine.set_input("\u{feff}4\n".as_bytes());
    assert_eq!(run(&mut engine, Expr, "read a\nprint a").unwrap(), "4\n");
}

#[test]
fn a_second_program_is_not_confused_by_the_first() {
    let programs = [
        (Basic, "10 DIM A(2): DATA 1, 2: READ X: PRINT X", "1\n"),
        (ClassicBasic, "10 DIM A(2): DATA 1, 2: READ X: PRINT X", " 1 \n"),
        (Language::Vec, "fun f() { return 1; } fun main() { print(f()); }", "1\n"),
    ];
    let mut engine = Engine::new();
    for (language, text, output) in programs {
        assert_eq!(run(&mut engine, language, text).unwrap(), output, "{language}");
        assert_eq!(run(&mut engine, language, text).unwrap(), output, "{language} again");
    }
}

#[test]
fn the_engine_outlives_each_limit() {
    let limits = Limits::default();
    let runs = [
        (limits.time(Duration::from_millis(20)), "repeat {}", Limit::Time),
        (limits.memory(1 << 20), "numeric(1e6)", Limit::Memory),
        (limits.depth(100), "f <- function() 1 + f(); f()", Limit::Depth),
        (limits.output(10), "repeat cat(1)", Limit::Output),
    ];
    in_each_tier(|engine| {
        for (bounds, text, limit) in runs {
            engine.set_limits(bounds);
            assert_eq!(run(engine, RBasic, text).unwrap_err().kind(), ErrorKind::Limit(limit));
            engine.set_limits(limits);
            assert!(run(engine, RBasic, "1 + 1").unwrap().ends_with("2\n"));
        }
    });
}

#[test]
fn another_thread_interrupts_only_the_run_in_progress() {
    in_each_tier(|engine| {
        let (interrupter, (started, start)) = (engine.interrupter(), mpsc::channel());
        engine.register("started", move || started.send(()));
        let thread = std::thread::spawn(move || start.recv().map(|()| interrupter.interrupt()));
        let error = run(engine, RBasic, "x <- 1; started(); repeat {}").unwrap_err();
        thread.join().unwrap().unwrap();
        assert_eq!(error.kind(), ErrorKind::Interrupted);
        engine.interrupter().interrupt();
        assert_eq!(run(engine, RBasic, "for (i in 1:9) x <- x + 1; x").unwrap(), "10\n");
    });
}

#[test]
fn a_host_function_may_run_another_engine() {
    in_each_tier(|engine| {
        engine.register("expr", |text: String| run(&mut Engine::new(), Expr, &text));
        assert_eq!(
            run(engine, RBasic, "for (i in 1:3) cat(expr(paste('print 2 *', i)))").unwrap(),
            "2\n4\n6\n"
        );
    });
}

#[test]
fn an_error_can_cross_threads() {
    let work = || -> Result<String, Box<dyn std::error::Error + Send + Sync>> {
        Ok(run(&mut Engine::new(), RBasic, "x")?)
    };
    let error = std::thread::spawn(work).join().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "1 Variable not defined");
}

#[test]
fn r_exchanges_integers_lists_and_missing_values_with_its_host() {
    in_each_tier(|engine| {
        engine.register("sizes", |rows: Vec<Vec<f64>>| {
            rows.iter().map(|it| it.len() as f64).collect::<Vec<_>>()
        });
        engine.register("pairs", |n: f64| vec![vec![n, n + 1.0], vec![0.0]]);
        engine.register("known", |all: Vec<Option<f64>>| all.iter().flatten().count() as f64);
        let text =
            "cat(sizes(list(a = 1:3, b = 2L)), known(c(x = 1L, y = NA)), '\\n'); str(pairs(4L))";
        let printed = "3 1 1 \nList of 2\n $ : num [1:2] 4 5\n $ : num 0\n";
        assert_eq!(run(engine, Language::R, text).unwrap(), printed);
        assert!(run(engine, Language::R, "sizes(new.env())").is_err());
        assert_eq!(run(engine, Language::R, "sapply(1:2, known)").unwrap(), "[1] 1 1\n");
    });
}
