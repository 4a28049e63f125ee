"""The bars along the side faces of a deep web."""

from itertools import pairwise

from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.layout import Sign


def _list_distances(context: BeamColumnSectionContext, sign: Sign) -> list[float]:
    layout = context.layout
    return sorted({layout.D - row.depth if sign > 0 else row.depth for row in layout.rows})


def _measure_spacing(context: BeamColumnSectionContext, sign: Sign) -> float:
    half_depth = context.layout.D / 2
    pairs = pairwise([*_list_distances(context, sign), 2 * context.layout.D])
    return max(
        (min(far - near, 2 * (half_depth - near)) for near, far in pairs if near < half_depth), default=half_depth
    )


def measure_skin_spacings(context: BeamColumnSectionContext) -> dict[Sign, float]:
    """Return the maximum spacing of the rows within each half of the depth, by the sign that puts it in tension."""
    return {1: _measure_spacing(context, 1), -1: _measure_spacing(context, -1)}


def measure_skin_areas(context: BeamColumnSectionContext) -> dict[Sign, float]:
    """Return the area of the side bars within each half of the depth, by the sign that puts it in tension."""
    layout = context.layout
    bottom, top = (
        sum((row.bars.area for row in layout.rows if row.is_side and sign * (row.depth - layout.D / 2) > -1e-6), 0.0)
        for sign in (1, -1)
    )
    return {1: bottom, -1: top}
