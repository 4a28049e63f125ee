"""Horizontal positions of the bars in a section of width ``b`` and depth ``D``."""

import math
from collections.abc import Sequence
from itertools import product

from rccheck.model.layout.rows import LayoutRow


def distribute_bars(
    rows: Sequence[LayoutRow], b: float, D: float, dt: float, *, is_circular: bool
) -> list[list[float]]:
    """Return the x positions of the bars in each of ``rows``, measured from the left face.

    The bars at each level are evenly spaced, ``dt`` inside the side faces, with the largest size outermost.
    """
    positions: list[list[float]] = [[] for _ in rows]
    for level in group_rows_by_level(rows, is_circular=is_circular):
        counts = {index: rows[index].bars.count or 2 for index in level}
        # Pairs are positioned from both sides, which leaves the middle for each group's odd bar.
        pairs = [index for index in level for _ in range(counts[index] // 2)]
        order = [*pairs, *(index for index in level if counts[index] % 2), *reversed(pairs)]
        half_width = max(b / 2 - dt, 0.0)
        if is_circular:
            half_width = math.sqrt(max(half_width**2 - (rows[level[0]].depth - D / 2) ** 2, 0.0))
        for bar_index, row_index in enumerate(order):
            offset = half_width * (2 * bar_index / (len(order) - 1) - 1) if order[1:] else 0.0
            positions[row_index].append(b / 2 + offset)
    return positions


def group_rows_by_level(rows: Sequence[LayoutRow], *, is_circular: bool = False) -> list[list[int]]:
    """Group the indices of rows that overlap vertically, whose bars must therefore be side by side."""
    levels: list[list[int]] = []
    for index, row in sorted(enumerate(rows), key=lambda pair: pair[1].depth):
        first = rows[levels[-1][0]] if levels and not is_circular else None
        if first and _has_vertical_overlap(first, row):
            levels[-1].append(index)
        else:
            levels.append([index])
    return [sorted(level, key=lambda index: -rows[index].bars.diameter) for level in levels]


def _has_vertical_overlap(upper: LayoutRow, lower: LayoutRow) -> bool:
    has_counts = bool(upper.bars.count and lower.bars.count)
    return has_counts and lower.depth - upper.depth < (upper.bars.diameter + lower.bars.diameter) / 2 - 1e-6


def calculate_corner_insets(rows: Sequence[LayoutRow], b: float, D: float) -> list[float]:
    """Return the inset of the corner bar at each corner of the ``b`` × ``D`` rectangle that has one.

    The inset is the larger of the bar's distances from the two faces that meet at the corner. Only explicitly
    positioned bars are considered.
    """
    bars = [(x, row.depth) for row in rows for x in row.x_positions]
    nearest = min((min(x, b - x, y, D - y) for x, y in bars), default=0.0)
    max_x, max_y = (min(max(2 * nearest, side / 4), side / 2 - 1e-6) for side in (b, D))
    insets = []
    for u, v in product((0.0, b), (0.0, D)):
        offsets = ((abs(x - u), abs(y - v)) for x, y in bars)
        if distances := [max(x, y) for x, y in offsets if x <= max_x and y <= max_y]:
            insets.append(min(distances))
    return insets
