"""How poliz and each of its peers run a program."""

import dataclasses
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from catalogue import AS_R, EXTENSIONS

# What the tables call each peer.
PEERS = {
    "luajit": "LuaJIT",
    "c": "C",
    "julia": "warm Julia",
    "numpy": "NumPy",
    "fused-c": "fused C",
    "chez": "Chez",
    "gp": "PARI/GP",
    "r": "GNU R",
    "rbasic": "as RBasic",
    "off": "--jit off",
    "joff": "luajit -joff",
    "tenth": "a tenth",
}

# These would hold OpenBLAS to another processor's kernels.
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if name not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
}


def write(program, extension, folder):
    path = folder / f"{program.name.replace('/', '-')}.{extension}"
    path.write_text(program.source(extension), encoding="utf-8")
    return str(path)


class Contestant:
    def variant(self, program):
        """What it runs when the others run `program`."""
        return program


@dataclass
class Interpreter(Contestant):
    start: list
    extension: str

    def command(self, program, folder):
        return [*self.start, write(program, self.extension, folder)]


@dataclass
class Compiler(Contestant):
    start: list
    suffix: str

    def command(self, program, folder):
        source = write(program, "c", folder)
        binary = source.removesuffix(".c") + self.suffix
        subprocess.run([*self.start, source, "-o", binary, "-lm"], check=True)
        return [binary]


@dataclass
class Poliz(Contestant):
    start: list

    def command(self, program, folder):
        path = write(program, EXTENSIONS[program.language], folder)
        return [*self.start, "--lang", self.language(program), path]

    def language(self, program):
        return "r" if program.group is AS_R else program.language


class PolizAsWritten(Poliz):
    def language(self, program):
        return program.language


class Rscript(Interpreter):
    def command(self, program, folder):
        return [*self.start, write(program, EXTENSIONS[program.language], folder)]


class PolizOnATenth(Poliz):
    def variant(self, program):
        return dataclasses.replace(program, name=f"{program.name}-tenth", size=program.size // 10)


def python_with_numpy():
    for python in filter(shutil.which, (sys.executable, "/usr/bin/python3")):
        if subprocess.run([python, "-c", "import numpy"], capture_output=True).returncode == 0:
            return python
    return None


def installed(poliz, peers):
    """poliz and those of `peers` that this machine has, by key."""
    which = shutil.which
    chez = which("chezscheme") or which("chez")
    known = {
        "poliz": Poliz([str(poliz)]),
        "off": Poliz([str(poliz), "--jit", "off"]),
        "tenth": PolizOnATenth([str(poliz)]),
        "luajit": Interpreter([which("luajit")], "lua"),
        "joff": Interpreter([which("luajit"), "-joff"], "lua"),
        "c": Compiler([which("gcc"), "-O2"], ".O2"),
        "fused-c": Compiler([which("gcc"), "-O3", "-march=native", "-fopenmp-simd"], ".O3"),
        "julia": Interpreter([which("julia"), str(Path(__file__).with_name("warm.jl"))], "jl"),
        "numpy": Interpreter(["numpy" in peers and python_with_numpy()], "py"),
        "chez": Interpreter([chez, "--optimize-level", "2", "--script"], "ss"),
        "gp": Interpreter([which("gp"), "-q", "-f", "-s", "256M"], "gp"),
        "r": Rscript([which("Rscript"), "--vanilla"], "r"),
        "rbasic": PolizAsWritten([str(poliz)]),
    }
    return {key: known[key] for key in ("poliz", *peers) if known[key].start[0]}
