"""The programs of the benchmark, by group.

A program in `programs/` runs as it stands, and its twins differ from it only in the extension.
The catalogue resizes one by rewriting the number that it first gives to a variable.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

import generated

PROGRAMS = Path(__file__).resolve().parent / "programs"
EXTENSIONS = {
    "rbasic": "rbs",
    "r": "r",
    "basic": "bas",
    "classic-basic": "bas",
    "vec": "vec",
    "expr": "expr",
    "dl": "dl",
}


@dataclass(frozen=True)
class Group:
    key: str
    title: str
    peers: tuple
    # Runs of a few milliseconds are noisy, and need this many times more of them.
    repeat: int = 1


SCALAR = Group("scalar", "Scalar code", ("luajit", "c", "off", "joff"))
VECTOR = Group("vector", "Vector code", ("numpy", "fused-c", "off"))
IDIOMS = Group("idioms", "Short vectors, rows and windows", ("c", "julia", "r"))
ELEMENTARY = Group("elementary", "Functions of long vectors", ("c",))
PRODUCT = Group("product", "Matrix products", ("numpy",))
DL = Group("dl", "DL", ("chez", "off"))
LONG = Group("long", "Long numbers", ("gp", "off"))
GNU_R = Group("gnu-r", "The same source on GNU R", ("r",))
R = Group("r", "Programs in R", ("r",))
AS_R = Group("as-r", "RBasic's programs in the r dialect", ("rbasic",))
START = Group("start", "Start-up", ("luajit", "off"), repeat=40)
BRIEF = Group("brief", "Programs that end before compiling can pay much", ("off",), repeat=10)
GROWTH = Group("growth", "Growth, beside the same program at a tenth of the size", ("tenth",))
GROUPS = (
    *(SCALAR, IDIOMS, VECTOR, ELEMENTARY, PRODUCT, DL, LONG),
    *(GNU_R, R, AS_R, START, BRIEF, GROWTH),
)


@dataclass(frozen=True)
class Stored:
    """A program in `programs/`, with its twins."""

    group: Group
    name: str
    language: str
    stem: str
    sizes: dict = field(default_factory=dict)
    # What its vectors hold at their most, where that dwarfs the process itself.
    live_bytes: int = 0

    def source(self, extension):
        text = (PROGRAMS / f"{self.stem}.{extension}").read_text(encoding="utf-8")
        for variable, size in self.sizes.items():
            text, found = re.subn(rf"\b({variable} (<-|=) )\d+", rf"\g<1>{size}", text, count=1)
            if not found:
                raise LookupError(f"{self.stem}.{extension} does not set {variable}")
        return text

    def expected(self):
        """Nothing: the twins say what is right."""


@dataclass(frozen=True)
class Generated:
    """A program that a function writes, together with its output, for a given size."""

    group: Group
    name: str
    language: str
    write: object
    size: int
    live_bytes: int = 0

    def source(self, _extension):
        return self.write(self.size)[0]

    def expected(self):
        return self.write(self.size)[1]


def folder(group, name, language):
    paths = sorted((PROGRAMS / name).glob(f"*.{EXTENSIONS[language]}"))
    return [Stored(group, f"{name}/{p.stem}", language, f"{name}/{p.stem}") for p in paths]


def vector_programs():
    # How many vectors of n doubles are live, and the rounds at each length.
    kernels = {
        "arithmetic": (3, (400_000, 3000, 12)),
        "masked_sum": (2, (300_000, 3000, 12)),
        "filter": (1.5, (200_000, 2000, 12)),
        "recycling": (2, (500_000, 5000, 16)),
        "stencil": (2, (400_000, 4000, 12)),
    }
    lengths = {"1e3": 1000, "1e5": 100_000, "1e7": 10_000_000}
    for kernel, (vectors, all_rounds) in kernels.items():
        for (label, n), rounds in zip(lengths.items(), all_rounds):
            live = int(vectors * n * 8) if n >= 1_000_000 else 0
            stem = f"vector/{kernel}"
            yield Stored(VECTOR, f"{stem}-{label}", "rbasic", stem, dict(n=n, rounds=rounds), live)


def everything():
    for language in ("rbasic", "basic", "classic-basic", "vec", "expr"):
        yield from folder(SCALAR, language, language)
    yield from folder(IDIOMS, "idioms", "rbasic")
    yield from vector_programs()
    yield from folder(ELEMENTARY, "elementary", "rbasic")
    for n, rounds in ((32, 50_000), (316, 200), (1000, 10)):
        yield Stored(PRODUCT, f"product/{n}", "rbasic", "vector/product", dict(n=n, rounds=rounds))
    yield from folder(DL, "dl", "dl")
    yield from folder(LONG, "long", "expr")

    yield Stored(GNU_R, "gnu-r/fibonacci", "rbasic", "rbasic/fibonacci", dict(n=31))
    yield Stored(GNU_R, "gnu-r/sieve", "rbasic", "rbasic/sieve", dict(rounds=4))
    sizes = dict(n=10_000_000, rounds=15)
    yield Stored(GNU_R, "gnu-r/arithmetic-1e7", "rbasic", "vector/arithmetic", sizes)
    yield from folder(GNU_R, "library", "rbasic")
    yield from folder(R, "r", "r")
    for program in folder(SCALAR, "rbasic", "rbasic"):
        yield Stored(AS_R, program.name.replace("rbasic/", "as-r/"), "rbasic", program.stem)

    yield Stored(START, "start/one_line", "rbasic", "start/one_line")
    for n in (300, 3000, 30_000, 300_000):
        yield Generated(BRIEF, f"brief/loop-{n}", "rbasic", generated.loop, n)
    yield Generated(BRIEF, "brief/warm_functions", "rbasic", generated.warm_functions, 300)
    yield Generated(BRIEF, "brief/huge_function", "rbasic", generated.huge_function, 5000)
    yield Generated(BRIEF, "brief/huge_goto_loop", "basic", generated.huge_goto_loop, 5000)

    for language, write, size in generated.GROWING:
        yield Generated(GROWTH, f"growth/{write.__name__}", language, write, size)


def select(words):
    """The programs that one of `words` picks, by group or by part of the name; all if none."""
    groups = {group.key for group in GROUPS}

    def picks(word, program):
        return word == program.group.key if word in groups else word in program.name

    return [p for p in everything() if not words or any(picks(word, p) for word in words)]
