//! The limits in the r dialect, whose lists, environments and promises can nest without end.

use crate::{fails, prints};

#[test]
fn a_huge_request_is_an_error() {
    let requests = [
        "vector('list', 1e13)",
        "x <- list(); x[[1e13]] <- 1",
        "x <- 1:3; length(x) <- 1e13",
        "integer(1e13)",
        "array(0, c(1e5, 1e5, 1e5))",
        "rep(list(1), 1e13)",
        "rep(1:2, each = 1e13)",
        "strrep('ab', 1e13)",
        "formatC(1, width = 1e13)",
        "format('a', width = 1e13)",
        "sprintf('%*d', 2e9, 1:1e4)",
        "combn(60, 30)",
        "tabulate(1, 1e13)",
        "seq_len(1e13)",
        "sample(2, 1e13, TRUE)",
    ];
    for source in requests {
        fails("r", source, "--max-memory 200", "memory limit", "");
    }
}

#[test]
fn the_memory_limit_ends_gradual_growth_and_cannot_be_caught() {
    let growths = [
        "x <- NULL; repeat x <- list(x)",
        "x <- list(1); repeat x <- c(x, x)",
        "e <- new.env(); i <- 0; repeat e[[paste(i <- i + 1)]] <- i",
        "e <- new.env(); repeat e <- new.env(parent = e)",
        "x <- 1; repeat x <- structure(1, inner = x)",
        "x <- list(1); for (i in 1:60) x <- list(x, x); unlist(x)",
        "capture.output(repeat cat(strrep('a', 1000)))",
    ];
    for growth in growths {
        let source = format!("7\ntry({{ {growth} }})\n8");
        fails("r", &source, "--max-memory 8", "memory limit", "[1] 7\n");
    }
}

#[test]
fn the_time_limit_ends_the_librarys_loops_and_cannot_be_caught() {
    let loops = [
        "repeat tryCatch(stop('again'), error = identity)",
        "f <- function() { on.exit(repeat {}); repeat {} }; f()",
        "x <- y <- 1; for (i in 1:60) { x <- list(x, x); y <- list(y, y) }; identical(x, y)",
        "Sys.sleep(1e6)",
    ];
    for endless in loops {
        let source = format!("7\ntry({{ {endless} }})\n8");
        fails("r", &source, "--timeout 0.5", "time limit", "[1] 7\n");
    }
}

#[test]
fn endless_recursion_through_the_library_is_an_error() {
    let recursions = [
        "f <- function(...) f(...); f(1)",
        "f <- function(x) UseMethod('f'); f.default <- function(x) f(x); f(1)",
        "print.a <- function(x) print(x); structure(1, class = 'a')",
        "f <- function() tryCatch(f(), error = function(e) stop('depth limit')); f()",
        "f <- function() withCallingHandlers(f(), error = identity); f()",
        "f <- function(n) do.call(f, list(n)); f(1)",
    ];
    for source in recursions {
        fails("r", source, "--max-depth 3000", "depth limit", "");
    }
}

#[test]
fn a_deep_value_is_freed() {
    let wrappers = [
        "list(x)",
        "structure(1, inner = x)",
        "list2env(list(inner = x))",
        "(function(lazy) function() lazy)({ cat(''); x })",
    ];
    for wrapper in wrappers {
        prints("r", &format!("x <- 0\nfor (i in 1:1e5) x <- {wrapper}\nx <- 1\nx"), "", "[1] 1\n");
    }
}
