"""Runs the examples of R's installed help pages, a statement at a time. They are never kept."""

import collections
import pathlib
import re
import tempfile

import runs

MANUAL = runs.HERE.parent.parent / "docs" / "r-functions.md"
# What these print changes from run to run, or they work on the session, the system or the network.
UNREPEATABLE = re.compile(
    r"\b(Sys\.\w+|system\w*(\.time)?|proc\.time|gc\w*|quit|q|url|\w*[sS]ocket\w*|download\.file|pipe|fifo|browse\w*"
    r"|date|commandArgs|library|require|RNG\w+|closeAllConnections|globalCallingHandlers|setwd|readline)\("
)
ASSIGNED = re.compile(r"([A-Za-z.][\w.]*)[^\s<]*(?:, *[^\s<]*)* *<<?-")
NAME = re.compile(r"[A-Za-z.][\w.]*")
MARK = "\x1c\n"


def pages(names):
    with tempfile.TemporaryDirectory() as folder:
        runs.execute(["Rscript", "--vanilla", runs.HERE.resolve() / "examples.R", *names], cwd=folder)
        for path in sorted(pathlib.Path(folder).iterdir()):
            statements = path.read_text(encoding="utf-8").split("\x01")
            kept = [f"set.seed(1)\n{it}" for it in statements if not UNREPEATABLE.search(it)]
            if kept:
                yield path.stem, kept


def compare(options):
    """A statement runs after those before it that ran. One that uses what a refused one set is left out."""
    names = [str(it) for it in options.paths] or re.findall(r"^`+ ?([^ (`]+)\(", MANUAL.read_text(), re.M)
    found, tally = dict(pages(names)), collections.Counter()
    for (page, statements), results in zip(found.items(), runs.batch(list(found.values()))):
        before, lost = [], set()
        for statement, expected in zip(statements, results):
            text = statement.partition("\n")[2]
            if lost.intersection(NAME.findall(text)):
                verdict = "after a refusal"
            else:
                actual = runs.poliz(options.poliz, "\n".join([*before, r'cat("\034\n")', statement]))
                actual.output = actual.output.rpartition(MARK)[2]
                verdict = runs.judge(f"{page}: {text[:300]}", expected, actual, options.refusals)
            tally[verdict] += 1
            if verdict == "after a refusal" or actual.has_failed:
                lost.update(NAME.findall(" ".join(re.findall(r"([^\n;{]*)<<?-", text))) if "(" in text.partition("<-")[0] else ASSIGNED.findall(text))
            else:
                before.append(statement)
    return tally
