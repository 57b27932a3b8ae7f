"""Runs programs on GNU R and on poliz, and judges the results."""

import dataclasses
import difflib
import os
import pathlib
import re
import subprocess
import tempfile

HERE = pathlib.Path(__file__).parent
ENVIRONMENT = {**os.environ, "LC_ALL": "C.UTF-8"}
REFUSAL = re.compile(r"is not supported|are not supported|is not defined")
MOST_LINES_SHOWN = 14


@dataclasses.dataclass
class Run:
    output: str
    has_failed: bool
    errors: str = ""


def execute(command, stdin=os.devnull, cwd=None, seconds=600):
    with open(stdin) as source:
        try:
            done = subprocess.run(command, stdin=source, cwd=cwd, env=ENVIRONMENT, capture_output=True, timeout=seconds)
        except subprocess.TimeoutExpired:
            return Run("(out of time)\n", True)
    output, errors = (it.decode(errors="replace") for it in (done.stdout, done.stderr))
    return Run(output + ("(crashed)\n" if done.returncode < 0 or "panicked" in errors else ""), done.returncode != 0, errors)


def input_of(case):
    return case.with_suffix(".in") if case.with_suffix(".in").exists() else os.devnull


def rscript(case):
    return execute(["Rscript", "--vanilla", case], input_of(case))


def poliz_file(binary, case):
    return execute([binary, "--lang", "r", case], input_of(case))


def poliz(binary, text):
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".r") as file:
        file.write(text + "\n")
        file.flush()
        return execute([binary, "--lang", "r", file.name], seconds=20)


def batch(programs):
    """What each part of each program does, in one process of R. A program goes on after a failed part."""
    with tempfile.TemporaryDirectory() as folder:
        text = "\x02".join("\x01".join(parts) for parts in programs)
        pathlib.Path(folder, "batch").write_text(text, encoding="utf-8")
        done = execute(["Rscript", "--vanilla", HERE.resolve() / "batch.R"], cwd=folder)
    if done.has_failed:
        raise SystemExit(f"GNU R did not finish the batch:\n{done.errors[-500:]}")
    parts = (Run(output, status == "failed") for output, status in re.findall(r"(.*?)\x1c(\w+)\n", done.output, re.S))
    return [[next(parts) for _ in program] for program in programs]


def judge(title, expected, actual, shows_refusals=False):
    """Says whether poliz matched, refused by name, failed where R did not, or differed."""
    if (expected.output, expected.has_failed) == (actual.output, actual.has_failed):
        return "matched"
    verdict = "differed"
    if actual.has_failed and expected.output.startswith(actual.output):
        verdict = "refused" if REFUSAL.search(actual.errors) else "failed"
    if verdict != "refused" or shows_refusals:
        print(f"--- {verdict}: {title}")
        shown = [it.output.split("\n") + ["(failed)"] * it.has_failed for it in (expected, actual)]
        if verdict == "differed":
            print(*list(difflib.unified_diff(*shown, n=0, lineterm=""))[3:][:MOST_LINES_SHOWN], sep="\n")
        if actual.has_failed:
            print("  ", next((it for it in actual.errors.splitlines() if "rror" in it), actual.errors[:200]))
    return verdict
