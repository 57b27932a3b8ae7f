//! Nothing ordinary is quadratic: queues, stacks and growing strings take constant work a step.
//!
//! The measure is the bytes that the running thread allocates, since every copy of a vector or a
//! string needs room. Each program runs at two sizes, and the difference is put down to its steps.

use poliz::{Engine, Jit, Language, Program};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: it is the system's allocator. A reallocation is, by default, an allocation and a copy.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, address: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(address, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Far less than a copy of the vectors and strings here, which have 20,000 bytes or more.
const MOST_BYTES_A_STEP: usize = 4000;

/// How many bytes a step of `source` allocates, in which `#` stands for the number of steps. It must
/// print that number.
fn bytes_a_step(language: Language, source: &str, jit: Jit) -> usize {
    let [few, many] = [10_000, 20_000].map(|steps: usize| {
        let mut engine = Engine::builder().jit(jit).build();
        let before = ALLOCATED.get();
        let program = Program::new(language, &source.replace('#', &steps.to_string()));
        engine.run(&program).unwrap_or_else(|error| panic!("{source}: {error}"));
        assert_eq!(engine.take_output().trim(), steps.to_string(), "{source}, with {jit:?}");
        ALLOCATED.get() - before
    });
    many.saturating_sub(few) / 10_000
}

#[track_caller]
fn is_linear(language: Language, source: &str) {
    for jit in [Jit::Off, Jit::Auto] {
        let bytes = bytes_a_step(language, source, jit);
        assert!(
            bytes < MOST_BYTES_A_STEP,
            "{bytes} bytes a step in {language} with {jit:?}: {source}"
        );
    }
}

/// Runs `step` on `q` at top level, in a function, and on a global and a captured variable.
#[track_caller]
fn is_linear_everywhere(start: &str, step: &str, result: &str) {
    let outer = step.replace("<-", "<<-");
    for body in [
        format!("q <- {start}; for (i in 1:#) {{ {step} }}; cat({result})"),
        format!("f <- function(q) {{ for (i in 1:#) {{ {step} }}; {result} }}; cat(f({start}))"),
        format!("q <- {start}; f <- function(i) {{ {outer} }}; for (i in 1:#) f(i); cat({result})"),
        format!(
            "f <- function(q) {{ g <- function(i) {{ {outer} }}; for (i in 1:#) g(i); {result} }}
             cat(f({start}))"
        ),
    ] {
        let functions = "put <- function(x, i) { x[i] <- -1; x }
                         label <- function(x, i) { x[i] <- 'b'; x }
            swap <- function(x, i) { x[c(i, i + 1)] <- x[c(i + 1, i)]; x }
            push <- function(x, y) c(x, y); pop <- function(x) x[-length(x)]";
        for language in [Language::RBasic, Language::R] {
            is_linear(language, &format!("{functions}\n{body}"));
        }
    }
}

#[test]
fn the_measure_sees_a_copy_at_each_step() {
    let source = "q <- 1:#; for (i in 1:#) { old <- q; q[i] <- 0 }; cat(length(old))";
    assert!(bytes_a_step(Language::RBasic, source, Jit::Off) > 10 * MOST_BYTES_A_STEP);
}

#[test]
fn dropping_from_the_front() {
    for step in ["q <- q[-1]", "q <- tail(q, -1)", "q <- q[2:length(q)]"] {
        is_linear_everywhere("0:#", step, "q");
    }
    is_linear_everywhere("0:(2 * #)", "q <- q[-(1:2)]", "q / 2");
    is_linear_everywhere("paste(0:#)", "q <- q[-1]", "q");
}

#[test]
fn dropping_from_the_back() {
    for step in
        ["q <- q[-length(q)]", "q <- head(q, -1)", "q <- q[1:(length(q) - 1)]", "q <- pop(q)"]
    {
        is_linear_everywhere("#:0", step, "q");
    }
}

#[test]
fn growing() {
    for step in ["q <- c(q, i)", "q <- c(i, q)", "q <- append(q, i)", "q <- push(q, i)"] {
        is_linear_everywhere("c()", step, "length(q)");
    }
    is_linear_everywhere("c()", "q <- c(q, i); q[i] <- 1", "sum(q)");
    is_linear_everywhere("c()", "q <- c(1, q); q <- c(q, 1, 1)", "sum(q) / 3");
}

#[test]
fn growing_and_dropping_in_turn() {
    is_linear_everywhere("numeric(#)", "q <- c(q[-1], q[1] + 1)", "sum(q)");
    is_linear_everywhere("c()", "q <- c(q, 1, 2); q <- q[-length(q)]", "sum(q)");
    is_linear_everywhere("c()", "q <- c(2, 1, q); q <- q[-1]", "sum(q)");
}

#[test]
fn writing_through_a_function() {
    is_linear_everywhere("1:#", "q <- put(q, i)", "-sum(q)");
    is_linear_everywhere("matrix(0, #, 2)", "q <- put(q, i)", "-sum(q[, 1])");
    is_linear_everywhere("0:#", "q <- swap(q, i)", "q[#]");
    is_linear_everywhere("rep('a', #)", "q <- label(q, i)", "sum(q == 'b')");
}

#[test]
fn building_and_consuming_strings() {
    is_linear_everywhere("''", "q <- paste0(q, 'я', 'bc')", "nchar(q) / 3");
    is_linear_everywhere("''", "q <- paste('я', q)", "nchar(q) / 2");
    for step in ["S$ = S$ + A$ + \"B\"", "S$ = A$ + \"B\" + S$", "T$(1) = T$(1) + A$ + \"B\""] {
        let source = format!(
            "10 A$ = \"Я\"\n20 S$ = \"\"\n30 DIM T$(1)\n40 T$(1) = \"\"
             50 FOR I = 1 TO #\n60 {step}\n70 NEXT I\n80 PRINT LEN(S$ + T$(1)) / 2"
        );
        is_linear(Language::Basic, &source);
    }
    let consuming = "10 S$ = \"\"\n20 FOR I = 1 TO #\n30 S$ = S$ + \"Я\"\n40 NEXT I\n50 N = 0
        60 IF LEFT$(S$, 1) = \"Я\" THEN N = N + 1\n70 S$ = MID$(S$, 2)\n80 IF S$ <> \"\" THEN 60
        90 PRINT N";
    is_linear(Language::Basic, consuming);
}

#[test]
fn a_function_that_fails_after_writing_in_place_leaves_the_variable_as_it_was() {
    let source = "put <- function(v, i) { v[i] <- 0; if (i == 3000) v + 'a' else v }
                  x <- rep(1, 5000); for (i in 1:5000) x <- put(x, i)";
    for jit in [Jit::Off, Jit::Auto, Jit::Always] {
        let mut engine = Engine::builder().jit(jit).build();
        assert!(engine.run(&Program::new(Language::RBasic, source)).is_err());
        engine.run(&Program::new(Language::RBasic, "cat(sum(x), x[2999:3000])")).unwrap();
        assert_eq!(engine.take_output(), "2001 0 1", "{jit:?}");
    }
}
