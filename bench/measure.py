"""Runs one program on every contestant, in turns, and checks what they print."""

import math
import os
import re
import shutil
import signal
import statistics
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path

from contestants import ENVIRONMENT

NUMBER = re.compile(r"-?\d*\.?\d+(?:[eE][-+]?\d+)?")
# RBasic prints seven digits, and the twins sum in other orders.
TOLERANCE = 2e-6
# A child's own peak would include that of Python, which it starts out as.
GNU_TIME = shutil.which("time")


@dataclass
class Plan:
    runs: int
    budget: float
    timeout: int
    folder: Path


@dataclass
class Result:
    program: object
    seconds: dict = field(default_factory=dict)
    peak_bytes: dict = field(default_factory=dict)
    stats: dict = field(default_factory=dict)
    faults: list = field(default_factory=list)

    def ratio(self, over, under):
        """One contestant's median time over another's, if both ran."""
        if over in self.seconds and under in self.seconds:
            return self.seconds[over] / self.seconds[under]
        return None


class Failed(Exception):
    pass


def run(command, plan):
    """The seconds that a whole process takes, unless it times itself; its output and its errors."""
    with open(plan.folder / "stdout", "w+") as out, open(plan.folder / "stderr", "w+") as err:
        streams = dict(stdin=subprocess.DEVNULL, stdout=out, stderr=err)
        start = time.perf_counter()
        child = subprocess.Popen(command, env=ENVIRONMENT, start_new_session=True, **streams)
        # Waiting with a timeout would poll, and blur the time.
        signal.signal(signal.SIGALRM, lambda *_: os.killpg(child.pid, signal.SIGKILL))
        signal.alarm(plan.timeout)
        try:
            status = child.wait()
        except KeyboardInterrupt:
            os.killpg(child.pid, signal.SIGKILL)
            raise
        seconds = time.perf_counter() - start
        signal.alarm(0)
        out.seek(0)
        err.seek(0)
        if seconds >= plan.timeout:
            raise Failed(f"ran for over {plan.timeout} s")
        if status != 0:
            raise Failed(f"exited with {status}: {err.readline().strip()}")
        errors = err.read()
        own = re.search(r"^own seconds: (\S+)$", errors, re.MULTILINE)
        return float(own[1]) if own else seconds, out.read(), errors


def agree(ours, theirs):
    """Whether two outputs are the same, or hold the same numbers: fractions only nearly."""

    def same(a, b):
        if a.lstrip("-").isdigit() and b.lstrip("-").isdigit():
            return a == b
        return math.isclose(float(a), float(b), rel_tol=TOLERANCE)

    if ours.strip() and ours == theirs:
        return True
    ours, theirs = NUMBER.findall(ours), NUMBER.findall(theirs)
    return bool(ours) and len(ours) == len(theirs) and all(map(same, ours, theirs))


class Entry:
    """One contestant's runs of one program."""

    def __init__(self, key, contestant, program, plan):
        program = contestant.variant(program)
        self.key, self.plan = key, plan
        self.command = contestant.command(program, plan.folder)
        self.expected = program.expected()
        self.output = None
        self.times = []

    def first_run(self, result):
        """Warms the caches, and finds the output, the peak memory and the statistics."""
        peak = self.plan.folder / "peak"
        wrapper = [GNU_TIME, "-f", "%M", "-o", str(peak)] if GNU_TIME else []
        flags = ["--stats"] if self.key == "poliz" else []
        seconds, self.output, errors = run(wrapper + self.command + flags, self.plan)
        if self.expected is not None and not agree(self.output, str(self.expected)):
            raise Failed(f"printed {self.output[:60]!r}, not {str(self.expected)[:60]!r}")
        if GNU_TIME:
            result.peak_bytes[self.key] = int(peak.read_text()) * 1024
        if flags:
            result.stats = dict(re.findall(r"^(.+): (\S+)$", errors, re.MULTILINE))
        # A slow contestant is not run twice: beside its time, warming up is nothing.
        if seconds > self.plan.budget:
            self.times.append(seconds)

    def timed_run(self, _result):
        if sum(self.times) <= self.plan.budget:
            seconds, output, _ = run(self.command, self.plan)
            if output != self.output:
                raise Failed("printed something else when run again")
            self.times.append(seconds)


def compare(program, installed, plan):
    plan.folder.mkdir(parents=True, exist_ok=True)
    result = Result(program)
    keys = [key for key in ("poliz", *program.group.peers) if key in installed]
    entries = [Entry(key, installed[key], program, plan) for key in keys]

    for step in [Entry.first_run] + [Entry.timed_run] * (plan.runs * program.group.repeat):
        for entry in list(entries):
            try:
                step(entry, result)
            except Failed as failure:
                result.faults.append(f"{entry.key} {failure}")
                entries.remove(entry)

    twins = [entry for entry in entries if entry.expected is None]
    for one, other in zip(twins, twins[1:]):
        if not agree(one.output, other.output):
            said = (f"{entry.key} printed {entry.output[:60]!r}" for entry in (one, other))
            result.faults.append(", but ".join(said))
    result.seconds = {entry.key: statistics.median(entry.times) for entry in entries}
    return result
