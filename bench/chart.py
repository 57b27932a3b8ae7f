"""The results as an SVG chart: poliz's time over each peer's, on a logarithmic axis."""

import math

from catalogue import DL, IDIOMS, LONG, PRODUCT, R, SCALAR, START, VECTOR
from contestants import PEERS

CHARTED = (SCALAR, IDIOMS, VECTOR, PRODUCT, DL, LONG, R, START)
NOT_RIVALS = ("off", "joff")
COLOURS = ("#0072b2", "#d55e00")
WIDTH, LEFT, RIGHT, TOP, ROW = 760, 190, 730, 52, 15
# The axis runs from 2 ** LOW to 2 ** HIGH.
LOW, HIGH = -5, 3


def x_of(ratio):
    power = min(max(math.log2(ratio), LOW), HIGH)
    return round(LEFT + (power - LOW) / (HIGH - LOW) * (RIGHT - LEFT), 1)


def text(x, y, words, style=""):
    return f'<text x="{x}" y="{y + 4}" {style}>{words}</text>'


def dot(x, y, colour):
    return f'<circle cx="{x}" cy="{y}" r="4" fill="{colour}"/>'


def line(x1, y1, x2, y2, colour):
    return f'<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" stroke="{colour}"/>'


def svg(results):
    marks, y = [], TOP
    for group in CHARTED:
        members = [r for r in results if r.program.group is group and not r.faults]
        if not members:
            continue
        rivals = list(zip((key for key in group.peers if key not in NOT_RIVALS), COLOURS))
        y += ROW
        marks.append(text(10, y, group.title, 'font-weight="bold"'))
        for place, (key, colour) in enumerate(rivals):
            x = LEFT + 10 + 135 * place
            marks += [dot(x, y, colour), text(x + 8, y, f"over {PEERS[key]}", f'fill="{colour}"')]
        for result in members:
            y += ROW
            marks += [text(20, y, result.program.name), line(LEFT, y, RIGHT, y, "#eee")]
            ratios = ((result.ratio("poliz", key), colour) for key, colour in rivals)
            marks += [dot(x_of(ratio), y, colour) for ratio, colour in ratios if ratio]
        y += ROW // 2

    title = "Time of poliz over the peer's: left of 1, poliz is faster"
    axis = [text(10, 16, title, 'font-size="14"')]
    for power in range(LOW, HIGH + 1):
        x, label = x_of(2**power), f"1/{2 ** -power}" if power < 0 else 2**power
        axis.append(line(x, TOP, x, y, "#ddd" if power else "#333"))
        axis.append(text(x, TOP - 10, label, 'text-anchor="middle"'))
    size = f'width="{WIDTH}" height="{y + ROW}"'
    font = 'font-family="sans-serif" font-size="11"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>'
    return "\n".join([head, f'<rect {size} fill="white"/>', *axis, *marks, "</svg>\n"])
