"""The results as tables, for a terminal and in Markdown."""

import os
import platform
import re
from pathlib import Path

from catalogue import GROUPS
from contestants import PEERS
from targets import verdicts

COUNTS = ("compiled functions", "compiled loops", "fused kernels", "guard exits")
LEGEND = (
    "Times are medians of whole processes, in milliseconds. In brackets is poliz's time over the"
    " peer's; under `luajit -joff`, that of `--jit off`. MB is peak resident memory, of poliz and"
    " then of each peer. `compiled` counts functions, loops, fused kernels and guard exits."
)


def milliseconds(seconds):
    return f"{seconds * 1000:.2f}" if seconds < 0.01 else f"{seconds * 1000:.0f}"


def figure(ratio):
    return f"{ratio:.3f}" if ratio < 0.1 else f"{ratio:.2f}"


class Table:
    """The columns of one group."""

    def __init__(self, group, peers):
        self.group, self.peers = group, peers
        self.heading = ["program", "poliz", *map(PEERS.get, peers), "MB", "compiled", "compile ms"]
        self.widths = [24, 7, *[14] * len(peers), 4 + 4 * len(peers), 13, 10]

    def cells(self, result):
        def time(key):
            if key not in result.seconds:
                return "failed"
            ratio = key != "poliz" and result.ratio("off" if key == "joff" else "poliz", key)
            return milliseconds(result.seconds[key]) + (f" ({figure(ratio)})" if ratio else "")

        keys = ["poliz", *self.peers]
        return [
            result.program.name + (" FAILED" if result.faults else ""),
            *map(time, keys),
            "/".join(f"{result.peak_bytes[k] / 1e6:.0f}" for k in keys if k in result.peak_bytes),
            "/".join(result.stats.get(name, "?") for name in COUNTS),
            result.stats.get("compile ms", "?"),
        ]

    def text(self, cells):
        name, *figures = cells
        return " ".join([name.ljust(self.widths[0]), *map(str.rjust, figures, self.widths[1:])])

    def text_heading(self):
        return self.text(self.heading)

    def text_row(self, result):
        return self.text(self.cells(result))


def target_rows(results):
    for verdict in verdicts(results):
        outcome = "met" if verdict.met else "MISSED"
        yield [verdict.what, figure(verdict.figure), f"{verdict.bound:g}", outcome, verdict.program]


def ratio_rows(results):
    return ([it.what, figure(it.figure), it.program] for it in verdicts(results))


def targets_text(results):
    rows = [["Targets (geometric means)", "ratio", "at most", "", ""], *target_rows(results)]
    return "\n".join("{:40} {:>7} {:>8}  {:7}{}".format(*row).rstrip() for row in rows)


def markdown_table(heading, rows):
    rule = ["---", *["---:"] * (len(heading) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (heading, rule, *rows))


def hardware():
    info = Path("/proc/cpuinfo")
    model = info.exists() and re.search(r"model name\s*: (.+)", info.read_text())
    processor = model[1] if model else platform.machine()
    return f"{os.cpu_count()} cores of {processor}, {platform.system()}"


def markdown(results, installed):
    parts = [
        f"Measured on {hardware()}. A ratio is a geometric mean unless it names a program.",
        markdown_table(["time or memory of", "ratio", "program"], ratio_rows(results)),
        LEGEND,
    ]
    for group in GROUPS:
        table = Table(group, [key for key in group.peers if key in installed])
        if rows := [table.cells(result) for result in results if result.program.group is group]:
            parts += [f"### {group.title}", markdown_table(table.heading, rows)]
    return "\n\n".join(parts) + "\n"
