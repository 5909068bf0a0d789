"""Draws the first table of a Markdown page as a bar chart of its second column.

usage: chart.py < docs/performance.md > docs/speed.svg
"""

import itertools
import sys
from xml.sax.saxutils import escape

LABELS, BARS, ROW = 200, 400, 26


def first_table(page: str) -> list[list[str]]:
    from_table = itertools.dropwhile(lambda line: not line.startswith("|"), page.splitlines())
    lines = itertools.takewhile(lambda line: line.startswith("|"), from_table)
    return [[cell.strip().replace("`", "") for cell in line.split("|")[1:-1]] for line in lines]


def chart(page: str) -> str:
    heading, _, *rows = first_table(page)
    rows.sort(key=lambda row: -float(row[1]))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{LABELS + BARS + 130}" '
        f'height="{ROW * (len(rows) + 2)}" font-family="sans-serif" font-size="14">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{LABELS}" y="22" font-weight="bold">{escape(heading[1])} ({escape(heading[2])})</text>',
    ]
    for i, (name, speed, ratio, error) in enumerate(rows):
        y = ROW * i + 36
        width = BARS * float(speed) / float(rows[0][1])
        colour = "#d2691e" if name.startswith("Patchloom") else "#4a6fa5" if error else "#c4c4c4"
        parts += [
            f'<text x="{LABELS - 8}" y="{y + 15}" text-anchor="end">{escape(name)}</text>',
            f'<rect x="{LABELS}" y="{y}" width="{width:.1f}" height="20" fill="{colour}"/>',
            f'<text x="{LABELS + width + 6:.1f}" y="{y + 15}">{float(speed)} ({float(ratio):.1f}×)</text>',
        ]
    return "\n".join([*parts, "</svg>", ""])


if __name__ == "__main__":
    sys.stdout.write(chart(sys.stdin.read()))
