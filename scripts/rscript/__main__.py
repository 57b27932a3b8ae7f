"""Holds the `r` dialect against GNU R, which must be installed. See docs/testing.md."""

import argparse
import collections
import pathlib
import shutil
import sys

import examples
import expressions
import runs


def cases(options):
    """Each golden case's `.out` is what Rscript prints, and it has an `.err` if Rscript fails."""
    tally = collections.Counter()
    for path in sorted(file for it in options.paths for file in (it.rglob("*.r") if it.is_dir() else [it])):
        expected, output = runs.rscript(path), path.with_suffix(".out")
        if options.bless:
            output.write_text(expected.output)
        recorded = runs.Run(output.read_text() if output.exists() else "", path.with_suffix(".err").exists())
        verdicts = [runs.judge(path, expected, it) for it in (recorded, runs.poliz_file(options.poliz, path))]
        tally["matched" if set(verdicts) == {"matched"} else "differed"] += 1
    return tally


def programs(options, texts):
    pairs = zip(texts, runs.batch([[text] for text in texts]))
    return collections.Counter(
        runs.judge(text, expected, runs.poliz(options.poliz, text), options.refusals) for text, [expected] in pairs
    )


def lines(options):
    """Each line of a file is a program, with the indented lines after it."""
    texts = []
    for line in (line for path in options.paths for line in path.read_text().splitlines()):
        if line.startswith((" ", "}")):
            texts[-1] += "\n" + line
        elif line:
            texts.append(line)
    return programs(options, texts)


COMMANDS = {
    "cases": cases,
    "lines": lines,
    "expressions": lambda options: programs(options, expressions.generate(options.seed, options.count)),
    "examples": examples.compare,
}

parser = argparse.ArgumentParser(prog="scripts/rscript", description=__doc__)
parser.add_argument("command", choices=COMMANDS)
parser.add_argument("poliz", help="the binary")
parser.add_argument("paths", nargs="*", type=pathlib.Path, help="cases, files of lines, or names of help pages")
parser.add_argument("--bless", action="store_true", help="have Rscript write what the cases expect")
parser.add_argument("--refusals", action="store_true", help="show what is refused, too")
parser.add_argument("--seed", type=int, default=1)
parser.add_argument("--count", type=int, default=5000, help="how many expressions")
options = parser.parse_args()
if not shutil.which("Rscript"):
    sys.exit("Rscript is missing: install GNU R")
tally = COMMANDS[options.command](options)
total = sum(tally.values())
print(", ".join(f"{count} {verdict} ({count / total:.1%})" for verdict, count in tally.most_common()))
sys.exit(not tally["matched"] or tally["differed"] + tally["failed"] > 0)
