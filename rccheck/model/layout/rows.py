"""Data types for bar rows, individual bars and tension faces."""

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

from rccheck.model.bars import Bars

Sign = Literal[1, -1]
"""The sign of a moment: 1 puts the bottom face in tension."""

FACE_NAMES: dict[Sign, str] = {1: "bottom", -1: "top"}


class LayoutRow(NamedTuple):
    """The bars at one depth from the top face."""

    depth: float
    bars: Bars
    is_side: bool = False
    x_positions: tuple[float, ...] = ()
    """Each bar's distance from the web's left face; empty unless the file gives explicit positions."""


class LayoutBar(NamedTuple):
    """One bar, with coordinates from the lower left corner of the bounding box."""

    x: float
    y: float
    area: float
    diameter: float


class WebDimensions(NamedTuple):
    """The width and effective depth of the part of an outline that resists shear."""

    b: float
    d: float


class TensionFace(NamedTuple):
    """The tension reinforcement area, effective depth and lever arm for one sign of moment."""

    at: float
    d: float
    jt: float


def group_bars_into_rows(bars: Iterable[tuple[float, float, Bars, bool]]) -> tuple[LayoutRow, ...]:
    """Group ``bars``, given as (x from the left, depth, bar, is side bar), into rows."""
    positions_by_row: dict[tuple[float, Bars, bool], list[float]] = {}
    for x, depth, bar, is_side in bars:
        positions_by_row.setdefault((round(depth, 6), bar, is_side), []).append(x)
    return tuple(
        LayoutRow(depth, bar.replace_count(len(positions)), is_side, tuple(sorted(positions)))
        for (depth, bar, is_side), positions in sorted(positions_by_row.items())
    )


def build_ring_rows(bars: Bars, diameter: float, dt: float, turn: float = 0.0) -> tuple[LayoutRow, ...]:
    """Build the rows of a ring of evenly spaced ``bars``, turned from a bar at the top by 0 or 0.5 spacings."""
    count, radius, single, pair = bars.count or 1, diameter / 2 - dt, bars.replace_count(1), bars.replace_count(2)
    positions = (index + turn for index in range(math.floor(count / 2 - turn) + 1))
    return tuple(
        LayoutRow(
            diameter / 2 - radius * math.cos(2 * math.pi * position / count),
            single if 2 * position in (0, count) else pair,
        )
        for position in positions
    )
