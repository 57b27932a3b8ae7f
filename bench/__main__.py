"""Times poliz beside its peers, checks every output, and holds the ratios against the targets.

examples:
  python3 bench                                  everything
  python3 bench sieve dl/ --peers none -n 3      poliz alone, on the names that contain a word
  python3 bench scalar --peers luajit,c,off      one group, beside some peers
  python3 bench --markdown table.md --chart chart.svg
"""

import argparse
import sys
from pathlib import Path

import catalogue
import chart
import contestants
import measure
import report

ROOT = Path(__file__).resolve().parent.parent


def arguments():
    parser = argparse.ArgumentParser(
        prog="python3 bench",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("words", nargs="*", help="groups, or parts of the names of programs")
    add("--peers", help=f"none, or some of {','.join(contestants.PEERS)}")
    add("-n", "--runs", type=int, default=5, help="timed runs of each program (default 5)")
    add("--budget", type=float, default=1.0, help="seconds of runs that suffice (default 1)")
    add("--timeout", type=int, default=60, help="seconds after which a run fails")
    add("--poliz", type=Path, default=ROOT / "target/release/poliz", help="the binary to time")
    add("--markdown", type=Path, help="write the tables to this file")
    add("--chart", type=Path, help="write an SVG chart to this file")
    add("--list", action="store_true", help="name the programs and run nothing")
    options = parser.parse_args()

    chosen = (options.peers or ",".join(contestants.PEERS)).split(",")
    options.peers = [] if chosen == ["none"] else chosen
    if unknown := set(options.peers) - set(contestants.PEERS):
        parser.error(f"no such peer: {', '.join(sorted(unknown))}")
    options.programs = catalogue.select(options.words)
    if not options.programs:
        parser.error("no program matches; --list names them")
    if not options.list and not options.poliz.is_file():
        parser.error(f"{options.poliz} is missing: run `make build`")
    return options


def main():
    options = arguments()
    if options.list:
        for program in options.programs:
            print(f"{program.group.key:8} {program.name}")
        return 0

    installed = contestants.installed(options.poliz.resolve(), options.peers)
    if missing := [peer for peer in options.peers if peer not in installed]:
        print(f"Not installed, so skipped: {', '.join(missing)}")
    plan = measure.Plan(options.runs, options.budget, options.timeout, ROOT / "target/bench")

    results = []
    for group in catalogue.GROUPS:
        programs = [program for program in options.programs if program.group is group]
        if not programs:
            continue
        table = report.Table(group, [key for key in group.peers if key in installed])
        print(f"\n{group.title}\n{table.text_heading()}")
        for program in programs:
            results.append(measure.compare(program, installed, plan))
            print(table.text_row(results[-1]), flush=True)
    print(f"\n{report.targets_text(results)}")

    if options.markdown:
        options.markdown.write_text(report.markdown(results, installed), encoding="utf-8")
    if options.chart:
        options.chart.write_text(chart.svg(results), encoding="utf-8")
    faults = [f"{result.program.name}: {fault}" for result in results for fault in result.faults]
    for fault in faults:
        print(f"FAILED {fault}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
