"""Cell references and merged ranges of a worksheet."""

import re
from collections.abc import Iterable, Iterator
from functools import reduce

from rccheck.readers.tabular.sheets import RawRow

_CELL_REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?(\d+)")

type CellRange = tuple[int, int, int, int]
"""The 1-based, inclusive left, top, right and bottom bounds."""


def parse_reference(reference: str) -> tuple[int, int]:
    """Return the 1-based column and row of a reference such as `B3`."""
    if not (match := _CELL_REFERENCE.fullmatch(reference.upper())):
        raise ValueError(f"invalid cell reference '{reference}'")
    return reduce(lambda number, letter: 26 * number + letter - 64, match[1].encode(), 0), int(match[2])


def parse_range(reference: str) -> CellRange:
    corners = reference.split(":")
    return *parse_reference(corners[0]), *parse_reference(corners[-1])


def fill_merged_ranges(rows: Iterable[RawRow], ranges: list[CellRange]) -> Iterator[RawRow]:
    """Yield `rows` with the value of each of `ranges` in all of its cells.

    A range that holds the only value of its first row is a title or a remark, and is not filled.
    """
    pending = sorted(ranges, key=lambda bounds: -bounds[1])
    active: list[tuple[CellRange, object]] = []
    for number, cells in rows:
        active = [entry for entry in active if entry[0][3] >= number]
        while pending and pending[-1][1] <= number:
            left, top, _, _ = bounds = pending.pop()
            if top == number and left <= len(cells) and cells.count("") < len(cells) - 1:
                active.append((bounds, cells[left - 1]))
        filled = list(cells)
        for (left, _, right, _), value in active:
            filled += [""] * (left - len(filled))
            filled[left - 1 : right] = [value] * len(filled[left - 1 : right])
        yield number, filled
