"""The targets, and what a run achieved of each."""

from dataclasses import dataclass
from statistics import geometric_mean

from catalogue import EXTENSIONS


@dataclass
class Verdict:
    what: str
    figure: float
    bound: float
    # The program that gave the figure, if one did.
    program: str = ""

    @property
    def met(self):
        return self.figure <= self.bound


def time_over(under, over="poliz"):
    return lambda result: result.ratio(over, under)


def memory_over_live(result):
    peak, live = result.peak_bytes.get("poliz"), result.program.live_bytes
    return peak / live if peak and live else None


def memory_growth(result):
    peak, tenth = result.peak_bytes.get("poliz"), result.peak_bytes.get("tenth")
    return peak / tenth if peak and tenth else None


def group(*keys):
    return lambda program: program.group.key in keys


def hot(language):
    return lambda program: program.language == language and group("scalar", "dl")(program)


def mean(figures):
    return geometric_mean(figure for figure, _ in figures), ""


# What is measured, on which programs, by which ratio, how the ratios are joined, and the bound.
TARGETS = [
    ("scalar code / gcc -O2", group("scalar"), time_over("c"), mean, 1.2),
    ("scalar code / gcc -O2, worst", group("scalar"), time_over("c"), max, 1.8),
    ("scalar code / LuaJIT", group("scalar"), time_over("luajit"), mean, 0.5),
    ("scalar code / LuaJIT, worst", group("scalar"), time_over("luajit"), max, 1.2),
    ("short vectors / gcc -O2", group("idioms"), time_over("c"), mean, 2.0),
    ("short vectors / gcc -O2, worst", group("idioms"), time_over("c"), max, 5.0),
    ("short vectors / warm Julia", group("idioms"), time_over("julia"), mean, 0.5),
    ("exp and log / gcc -O2, worst", group("elementary"), time_over("c"), max, 0.4),
    ("vector code / NumPy", group("vector"), time_over("numpy"), mean, 0.25),
    ("vector code / fused C", group("vector"), time_over("fused-c"), mean, 1.5),
    ("1,000 elements / fused C, worst", lambda p: "-1e3" in p.name, time_over("fused-c"), max, 2.0),
    ("peak memory / live vectors, worst", group("vector"), memory_over_live, max, 1.25),
    ("%*% at 1,000 / NumPy", lambda p: p.name == "product/1000", time_over("numpy"), mean, 1.25),
    ("DL / Chez Scheme", group("dl"), time_over("chez"), mean, 1.0),
    ("long numbers / PARI/GP", group("long"), time_over("gp"), mean, 3.0),
    ("RBasic / GNU R, worst", group("gnu-r", "idioms"), time_over("r"), max, 1.0),
    ("R / GNU R", group("r"), time_over("r"), mean, 0.1),
    ("R / GNU R, worst", group("r"), time_over("r"), max, 0.5),
    ("as r / as RBasic", group("as-r"), time_over("rbasic"), mean, 1.1),
    ("as r / as RBasic, worst", group("as-r"), time_over("rbasic"), max, 1.1),
    ("start-up / LuaJIT", group("start"), time_over("luajit"), mean, 1.5),
    ("--jit off / luajit -joff", group("scalar"), time_over("joff", over="off"), mean, 2.5),
    ("--jit auto / off, worst", lambda _: True, time_over("off"), max, 1.1),
    *((f"--jit auto / off in {key}", hot(key), time_over("off"), mean, 0.2) for key in EXTENSIONS),
    ("time at ten times the size, worst", group("growth"), time_over("tenth"), max, 15.0),
    ("memory at ten times the size, worst", group("growth"), memory_growth, max, 15.0),
]


def verdicts(results):
    """A verdict on each target that `results` bear on. A wrong answer counts for none."""
    for what, applies, ratio, join, bound in TARGETS:
        sound = (result for result in results if applies(result.program) and not result.faults)
        figures = [(ratio(result), result.program.name) for result in sound if ratio(result)]
        if figures:
            figure, program = join(figures)
            yield Verdict(what, figure, bound, program)
