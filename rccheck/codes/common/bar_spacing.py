"""Geometry for detailing rules: clear gaps between bars, leg spacings, and tension faces."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from math import ceil, hypot, pi, sin
from typing import NamedTuple

import numpy as np

from rccheck.core.arithmetic import to_number
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load, MemberLoads


class PositionedBar(NamedTuple):
    x: float
    depth: float
    diameter: float
    pitch: float | None = None
    """The centre spacing of the bar's row if the input specifies the row by spacing, otherwise None.

    For such a row, ``x`` is nominal: the bars are distributed evenly across the width.
    """


class BarGap(NamedTuple):
    clear_distance: float
    diameter: float
    """The diameter of the larger bar."""
    is_in_row: bool
    """True if the bars are side by side, False if one is above the other."""


class BarRestraint(NamedTuple):
    """The lateral restraint of the bars along one face, assuming optimally placed hoop legs."""

    bar_count: int
    leg_count: int
    centre_distance: float
    """The maximum centre distance from an unrestrained bar to a restrained one; 0 if all are restrained."""
    clear_distance: float
    """The maximum clear distance from an unrestrained bar to a restrained bar; 0 if all bars are restrained."""


def has_significant_tension(context: BeamColumnSectionContext, sign: Sign, N: float, M: float) -> bool:
    """Return whether ``N`` is tensile and, with ``M``, causes a tensile stress >= 0.01 fc at the face ``sign``.

    The stress is calculated on the gross section, and the threshold is a tenth of the cracking stress. Frame analysis
    gives most beams a small axial tension, which must not cause their hanger bars to be checked as tension
    reinforcement.
    """
    layout = context.layout
    if N >= 0:
        return False
    return -N / layout.area + sign * M / layout.calculate_section_modulus(sign) >= 0.01 * context.member.concrete.fc


def _puts_face_in_tension(context: BeamColumnSectionContext, load: Load, sign: Sign) -> bool:
    has_bars = sign in context.faces
    if has_bars and context.calculate_implied_moment(load):
        return True
    is_in_tension = False
    for M in (load.M, *([] if load.M_far is None else [load.M_far])):
        M = 0.0 if M is None else M
        is_in_tension |= sign * M >= context.round_off.moment
        is_in_tension |= has_bars and has_significant_tension(context, sign, load.N, M)
    return is_in_tension


def find_tension_faces(context: BeamColumnSectionContext, loads: MemberLoads) -> tuple[Sign, ...]:
    """Return the faces that ``loads`` put in tension; if there are none, every face with bars."""
    return tuple(sign for sign in FACE_NAMES if loads.has_any(_puts_face_in_tension, sign)) or tuple(context.faces)


def calculate_leg_spacing(context: BeamColumnSectionContext) -> float | None:
    """Return the spacing of the hoop legs across the section width, assuming that they are evenly distributed.

    For a single leg, returns the width of the hoop centre line. Returns None for a circular section, or if the hoops
    are not given as bars with a count.
    """
    hoop_line, hoops = context.layout.hoop_line, context.layout.hoops
    return hoop_line[0] / max(hoops.count - 1, 1) if hoop_line and hoops and hoops.count else None


class BarPositions:
    """The positions, gaps and lateral restraint of a section's main bars.

    Obtain an instance with ``context.get_cached(BarPositions)``. The diameters and ``gaps`` require ``has_sizes``; the
    per-face queries require ``has_face_rows``.
    """

    def __init__(self, context: BeamColumnSectionContext) -> None:
        self._context, self._layout = context, context.layout
        self.has_sizes = all(row.bars.size for row in context.layout.rows)
        """True if every row has a bar size rather than only an area, so the diameters and ``gaps`` are available."""
        self.has_face_rows = self.has_sizes and not context.layout.outline
        """True if the bars have sizes and lie in rows along faces, which an outline does not guarantee."""

    @cached_property
    def bars(self) -> list[PositionedBar]:
        return [
            PositionedBar(x, row.depth, row.bars.diameter, row.bars.spacing if row.bars.strip_width else None)
            for row in self._layout.rows
            for x in self._layout.get_x_positions(row)
        ]

    @cached_property
    def min_diameter(self) -> float:
        return min(row.bars.diameter for row in self._layout.rows)

    @cached_property
    def max_diameter(self) -> float:
        return max(row.bars.diameter for row in self._layout.rows)

    @cached_property
    def _levels(self) -> list[list[PositionedBar]]:
        """The bars grouped into horizontal layers, top to bottom, each sorted left to right."""
        levels: list[list[PositionedBar]] = []
        for bar in sorted(self.bars, key=lambda bar: bar.depth):
            if levels and bar.depth - levels[-1][0].depth < (bar.diameter + levels[-1][0].diameter) / 2 - 1e-6:
                levels[-1].append(bar)
            else:
                levels.append([bar])
        return [sorted(level) for level in levels]

    @cached_property
    def _ring_pitch(self) -> float:
        return (self._layout.D - 2 * self._layout.dt) * sin(pi / len(self.bars))

    @cached_property
    def gaps(self) -> list[BarGap]:
        """The minimum clear gap between adjacent bars for each diameter, within rows and between rows."""
        if self._layout.is_circular:
            return [BarGap(self._ring_pitch - self.max_diameter, self.max_diameter, True)]
        min_gaps: dict[tuple[float, bool], float] = {}
        for a, b, centre_distance, is_in_row in self._iter_adjacent_pairs():
            key, clear = (max(a.diameter, b.diameter), is_in_row), centre_distance - (a.diameter + b.diameter) / 2
            min_gaps[key] = min(min_gaps.get(key, clear), clear)
        return [BarGap(max(clear, 0.0), *key) for key, clear in min_gaps.items()]

    def _iter_adjacent_pairs(self) -> Iterator[tuple[PositionedBar, PositionedBar, float, bool]]:
        if self._layout.has_explicit_positions:
            yield from self._iter_nearest_pairs()
            return
        for level in self._levels:
            for (a, b), centre_distance in zip(pairwise(level), _calculate_centre_spacings(level), strict=True):
                yield a, b, centre_distance, True
        for upper, lower in pairwise(self._levels):
            a, b = (max(level, key=lambda bar: bar.diameter) for level in (upper, lower))
            yield a, b, b.depth - a.depth, False

    def _iter_nearest_pairs(self) -> Iterator[tuple[PositionedBar, PositionedBar, float, bool]]:
        """Yield (bar, nearest later bar in ``bars``, centre distance, is_in_row) for bars with explicit positions."""
        positions = np.array([complex(bar.x, bar.depth) for bar in self.bars])
        radii = np.array([bar.diameter / 2 for bar in self.bars])
        for index, bar in enumerate(self.bars[:-1]):
            distances = abs(positions[index + 1 :] - positions[index])
            nearest_offset = int((distances - radii[index + 1 :]).argmin())
            other = self.bars[index + 1 + nearest_offset]
            yield bar, other, to_number(distances[nearest_offset]), abs(other.x - bar.x) > abs(other.depth - bar.depth)

    def get_outer_row(self, sign: Sign) -> list[PositionedBar]:
        """Return the bars nearest to the face that ``sign`` puts in tension."""
        return self._levels[-1 if sign > 0 else 0]

    def calculate_cover(self, sign: Sign) -> float:
        """Return the clear cover to the main bars at the face that ``sign`` puts in tension."""
        D = self._layout.D
        return min((D - bar.depth if sign > 0 else bar.depth) - bar.diameter / 2 for bar in self.get_outer_row(sign))

    def calculate_max_spacing(self, sign: Sign) -> float:
        """Return the maximum centre spacing at the face ``sign``; for a single bar, the face width."""
        if self._layout.is_circular:
            return self._ring_pitch
        row, layout = self.get_outer_row(sign), self._layout
        max_spacing = max(_calculate_centre_spacings(row), default=row[0].pitch or layout.b)
        if layout.has_explicit_positions:
            end_spacing = calculate_equivalent_end_spacing([bar.x for bar in row], (0.0, layout.b), layout.dt)
            return max(max_spacing, end_spacing)
        return max_spacing

    @cached_property
    def _web_levels(self) -> list[list[PositionedBar]]:
        """The bar layers of ``_levels``, excluding bars that lie outside the hoops in a T-section's flange."""
        layout = self._layout
        inset = layout.hoop_inset if layout.has_separate_web else 0.0
        inside = ([bar for bar in level if inset <= bar.x <= layout.b - inset] for level in self._levels)
        return list(filter(None, inside)) or self._levels

    @cached_property
    def _side_bars(self) -> list[list[PositionedBar]]:
        """The bars along the left face and the bars along the right face."""
        sides = []
        for end, outermost in ((0, min), (-1, max)):
            bars = [level[end] for level in self._web_levels]
            face = outermost(bar.x for bar in bars)
            sides.append([bar for bar in bars if abs(bar.x - face) < self.max_diameter])
        return sides

    @cached_property
    def corner_bar_count(self) -> int:
        """The number of the 4 section corners that have a bar; always 4 for a circular section."""
        if self._layout.is_circular:
            return 4
        if self._layout.has_explicit_positions:
            return self._layout.corner_bar_count
        return sum(2 for sign in self._context.faces if len(self.get_outer_row(sign)) > 1)

    @cached_property
    def max_perimeter_spacing(self) -> float:
        """The maximum centre spacing of bars around the perimeter."""
        if self._layout.is_circular:
            return self._ring_pitch
        side_spacings = (
            max((b.depth - a.depth for a, b in pairwise(side)), default=self._layout.D) for side in self._side_bars
        )
        return max(self.calculate_max_spacing(1), self.calculate_max_spacing(-1), *side_spacings)

    def get_restraint(self, sign: Sign | None) -> BarRestraint | None:
        """Return the bar restraint along the face that ``sign`` puts in tension, or along the sides if None.

        Returns None for a circular section, whose hoop restrains every bar, or if the hoops are not given as bars with
        a count.
        """
        hoops = self._context.hoops
        if self._layout.is_circular or not (hoops and hoops.bars and hoops.bars.count):
            return None
        if sign is None:
            leg_count = hoops.cross_legs or min(hoops.bars.count, 2)
            left, right = (_build_restraint(bars, [bar.depth for bar in bars], leg_count) for bars in self._side_bars)
            return BarRestraint._make(map(max, left, right, strict=False))
        bars = self._web_levels[-1 if sign > 0 else 0]
        return _build_restraint(bars, [bar.x for bar in bars], hoops.bars.count)


def calculate_equivalent_end_spacing(positions: list[float], face: tuple[float, float], inset: float) -> float:
    """Return the bar spacing equivalent to the longer unreinforced length at the two ends of a face.

    ``face`` gives the coordinates of the ends, and ``positions`` those of the bars. The spacing is 2 * (distance from
    the end to the nearest bar − ``inset``).
    """
    return 2 * (max(min(positions) - face[0], face[1] - max(positions)) - inset)


def _build_restraint(bars: list[PositionedBar], positions: list[float], leg_count: int) -> BarRestraint:
    centre_distance = _calculate_max_unrestrained_distance(positions, leg_count)
    clear_distance = max(centre_distance - min(bar.diameter for bar in bars), 0.0)
    return BarRestraint(len(bars), leg_count, centre_distance, clear_distance)


def _calculate_centre_spacings(level: list[PositionedBar]) -> list[float]:
    """Return the centre spacings of adjacent bars in ``level``.

    If ``level`` is a single row with a ``pitch``, every spacing equals that pitch. Otherwise the spacings are
    calculated from the bar positions.
    """
    pitches = {(bar.pitch, bar.diameter, bar.depth) for bar in level}
    if level[0].pitch and len(pitches) == 1:
        return [level[0].pitch] * (len(level) - 1)
    return [hypot(b.x - a.x, b.depth - a.depth) for a, b in pairwise(level)]


def _calculate_max_unrestrained_distance(positions: list[float], leg_count: int) -> float:
    """Return the maximum distance from an unrestrained bar to a restrained one.

    The outer legs restrain the corner bars, and the other legs are distributed evenly between them.
    """
    if leg_count >= len(positions):
        return 0.0
    if leg_count < 2:
        return (positions[-1] - positions[0]) / 2
    gaps_per_leg = ceil((len(positions) - 1) / (leg_count - 1))
    return gaps_per_leg // 2 * max(b - a for a, b in pairwise(positions))
