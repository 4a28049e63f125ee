"""Mirror symmetry of a section's bars and outline."""

import math
from collections import Counter
from collections.abc import Callable, Sequence

from rccheck.model.layout.bar_positions import group_rows_by_level
from rccheck.model.layout.rows import LayoutBar, LayoutRow
from rccheck.model.outline import Outline, Point, round_for_symmetry


def is_symmetric_under(mirror: Callable[[float, float], Point], bars: Sequence[LayoutBar], outline: Outline) -> bool:
    """Return whether ``mirror`` maps both ``bars`` and ``outline`` onto themselves."""
    original = Counter(
        (round_for_symmetry(bar.x), round_for_symmetry(bar.y), round_for_symmetry(bar.area)) for bar in bars
    )
    mirrored = Counter((*map(round_for_symmetry, mirror(bar.x, bar.y)), round_for_symmetry(bar.area)) for bar in bars)
    return original == mirrored and outline.is_symmetric_under(mirror)


def are_rows_symmetric_vertically(rows: Sequence[LayoutRow], D: float) -> bool:
    """Return whether ``rows`` have equal areas at equal distances above and below mid-depth."""
    excess: dict[float, float] = {}
    for row in rows:
        offset = row.depth - D / 2
        # 1e-7 avoids a rounding tie, at which the two faces' offsets of 62.225 could round differently.
        if arm := round(abs(offset) + 1e-7, 2):
            excess[arm] = excess.get(arm, 0.0) + math.copysign(row.bars.area, offset)
    return all(abs(area) < 1e-6 for area in excess.values())


def are_rows_symmetric_horizontally(rows: Sequence[LayoutRow]) -> bool:
    """Return whether the bars of ``rows`` can be arranged symmetrically about the vertical centre line.

    They can if, at each level, all rows with an odd bar count have the same bar size.
    """
    odd_indices = {index for index, row in enumerate(rows) if (row.bars.count or 0) % 2}
    if len(odd_indices) < 2:
        return True
    odd_groups = ([rows[index].bars for index in level if index in odd_indices] for level in group_rows_by_level(rows))
    return all(len({bars.area / (bars.count or 1) for bars in groups}) < 2 for groups in odd_groups)
