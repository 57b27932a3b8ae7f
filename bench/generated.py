"""Programs too long or too regular to store. Each function gives a source and its output."""


def lines_of(*parts):
    return "".join(f"{line}\n" for part in parts for line in part)


def numbered(*parts):
    statements = [statement for part in parts for statement in part]
    return lines_of(f"{10 * (i + 1)} {statement}" for i, statement in enumerate(statements))


def letters(number):
    """A name of lower-case letters only."""
    return "v" + "".join(chr(ord("a") + int(digit)) for digit in str(number))


def loop(n):
    source = f"total <- 0\nfor (i in 1:{n}) total <- total + i %% 7\ntotal\n"
    return source, sum(i % 7 for i in range(1, n + 1))


def warm_functions(n):
    calls = 1500
    source = lines_of(
        ["total <- 0"],
        (f"f{k} <- function(x) x * 2 + {k}" for k in range(n)),
        (f"for (i in 1:{calls}) total <- total + f{k}(i)" for k in range(n)),
        ["total"],
    )
    return source, sum(calls * (calls + 1) + calls * k for k in range(n))


def huge_function(n):
    calls = 2000
    source = lines_of(
        ["f <- function(x) {", "s <- 0"],
        (f"if (x > {k}) s <- s + {k % 9}" for k in range(n)),
        ["s", "}", "total <- 0", f"for (i in 1:{calls}) total <- total + f(i)", "total"],
    )
    return source, sum(k % 9 * max(calls - k, 0) for k in range(n))


def huge_goto_loop(n):
    rounds = 2000
    source = numbered(
        ["LET S = 0", "LET I = 1"],
        (f"IF I > {k} THEN LET S = S + {k % 9}" for k in range(n)),
        ["LET I = I + 1", f"IF I <= {rounds} THEN GOTO 30", "PRINT S"],
    )
    return source, sum(k % 9 * max(rounds - k, 0) for k in range(n))


def rbasic_lines(n):
    return lines_of(["x <- 0"], ["x <- x + 2"] * n, ["x"]), 2 * n


def basic_lines(n):
    return numbered(["LET X = 0"], ["IF X >= 0 THEN LET X = X + 2"] * n, ["PRINT X"]), 2 * n


def vec_lines(n):
    return lines_of(["fun main() {", "var x;"], ["x = x + 2;"] * n, ["print(x);", "}"]), 2 * n


def expr_lines(n):
    return lines_of(["x = 0"], ["x = x + 2"] * n, ["print x"]), 2 * n


def dl_lines(n):
    steps = ["(set x (add (var x) (val 2)))"] * n
    return lines_of(["(block (set x (val 0))"], steps, ["(var x))"]), 2 * n


def terms(n):
    return f"x <- 2\n{' + '.join(['x'] * n)}\n", 2 * n


def global_variables(n):
    assignments = (f"{letters(k)} = {k}" for k in range(1, n + 1))
    return lines_of(assignments, [f"print {letters(n)}"]), n


def local_variables(n):
    body = (f"v{k + 1} <- v{k} + 1" for k in range(n))
    return lines_of(["f <- function(v0) {"], body, [f"v{n}", "}", "f(0)"]), n


def functions(n):
    chain = (f"f{k + 1} <- function(x) f{k}(x) + 1" for k in range(n))
    return lines_of(["f0 <- function(x) x"], chain, [f"f{n}(0)"]), n


def appends(n):
    return f"x <- numeric(0)\nfor (i in 1:{n}) x[length(x) + 1] <- i\nlength(x)\n", n


def printed_lines(n):
    return f"for (i in 1:{n}) print(i)\n", "\n".join(map(str, range(1, n + 1)))


GROWING = (
    ("rbasic", rbasic_lines, 100_000),
    ("basic", basic_lines, 100_000),
    ("vec", vec_lines, 100_000),
    ("expr", expr_lines, 100_000),
    ("dl", dl_lines, 100_000),
    ("rbasic", terms, 100_000),
    ("expr", global_variables, 100_000),
    ("rbasic", local_variables, 50_000),
    ("rbasic", functions, 50_000),
    ("rbasic", appends, 10_000_000),
    ("rbasic", printed_lines, 1_000_000),
)
