"""Rotation of a section layout, for bending about another axis."""

import math
from dataclasses import replace
from itertools import groupby

from rccheck.model.bars import Bars
from rccheck.model.layout.rows import LayoutRow, WebDimensions, group_bars_into_rows
from rccheck.model.layout.section_layout import SectionLayout
from rccheck.model.outline import Point


def rotate_to_cross_axis(layout: SectionLayout, hoops: Bars | None) -> SectionLayout:
    """Return ``layout`` rotated for bending in the plane of ``b``, with ``hoops`` as the legs along ``b``.

    If the bars have explicit positions, the right face becomes the top, so that M_cross keeps its sign.
    """
    if layout.is_circular:
        return layout
    if layout.outline:
        return rotate_layout(layout, math.pi / 2, hoops, (layout.webs[1], layout.webs[0]))
    if layout.flange_thickness:
        return _rotate_tee(layout, hoops)
    if layout.has_explicit_positions:
        return replace(layout, b=layout.D, D=layout.b, rows=_rotate_rows(layout, 0.0, layout.b), hoops=hoops)
    bars = sorted((round(x, 6), row.bars.replace_count(1)) for row in layout.rows for x in layout.get_x_positions(row))
    outermost = (bars[0][0], bars[-1][0])
    rows = tuple(
        LayoutRow(x, bar.replace_count(len(list(group))), is_side=x not in outermost)
        for (x, bar), group in groupby(bars)
    )
    return replace(layout, b=layout.D, D=layout.b, rows=rows, hoops=hoops)


def _rotate_rows(layout: SectionLayout, start: float, end: float) -> tuple[LayoutRow, ...]:
    """Return the rows that the explicitly positioned bars of ``layout`` form after a rotation by 90°.

    Only bars whose distance from the web's left face is between ``start`` and ``end`` are included.
    """
    bars = [
        (x, row.depth, row.bars.replace_count(1)) for row in layout.rows for x in row.x_positions if start < x < end
    ]
    first, last = min((x for x, _, _ in bars), default=0.0), max((x for x, _, _ in bars), default=0.0)
    return group_bars_into_rows((y, end - x, bar, min(x - first, last - x) > bar.diameter) for x, y, bar in bars)


def _rotate_tee(layout: SectionLayout, hoops: Bars | None) -> SectionLayout:
    outline = layout.polygon.transform_points(lambda x, y: (layout.D - y, x))
    stem = rotate_to_cross_axis(replace(layout, flange_width=0.0, flange_thickness=0.0), hoops)
    if layout.has_explicit_positions:
        rows = _rotate_rows(layout, -layout.web_offset, layout.web_offset + layout.b)
    else:
        rows = tuple(row._replace(depth=row.depth + layout.web_offset) for row in stem.rows)
    return SectionLayout(layout.D, layout.width, rows, hoops, outline=outline, stem=stem if stem.rows else None)


def rotate_layout(
    layout: SectionLayout,
    angle: float,
    hoops: Bars | None = None,
    webs: tuple[WebDimensions | None, WebDimensions | None] = (None, None),
) -> SectionLayout:
    """Rotate ``layout`` so that the side at ``angle`` (radians, clockwise from the top) becomes the top.

    The bars must have explicit positions.
    """
    cos, sin = round(math.cos(angle), 15), round(math.sin(angle), 15)

    def rotate_point(x: float, y: float) -> Point:
        return x * cos - y * sin, x * sin + y * cos

    outline = layout.polygon.transform_points(rotate_point)
    (left, bottom), (_, depth) = outline.bounds
    bars = [
        (rotate_point(layout.web_offset + x, layout.D - row.depth), row.bars.replace_count(1))
        for row in layout.rows
        for x in row.x_positions
    ]
    rows = group_bars_into_rows((x - left, bottom + depth - y, bar, False) for (x, y), bar in bars)
    return SectionLayout.from_outline(outline.move_to_origin(), rows, hoops or layout.hoops, webs)
