"""A wall's horizontal section and heights, as the design codes and the out-of-plane checks see them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise, product
from math import dist
from typing import Any, NamedTuple

from rccheck.checks.context import MemberContext
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import AREA, STRESS
from rccheck.formulas.wall.openings import PanelOpening, calculate_max_opening_width, is_panel_divided
from rccheck.members.wall.model import PanelBars, Wall
from rccheck.model.bars import Bars
from rccheck.model.layout import SectionLayout
from rccheck.model.materials import Steel
from rccheck.model.reinforcement import Hoops
from rccheck.model.round_off import RoundOffThresholds

MAX_WALL_HEIGHT = 300_000.0
"""The height in mm that stands for an unlimited ``wall_height``."""
_STRIP_COUNT = 12
"""The number of positions along the wall at which the panel's vertical bars are lumped."""
_EDGE_STRIP = 100.0
"""The length in mm of the extra strip at a free end, which puts the outermost bar near the end."""
_OPENING_WIDTH_RATIO = 1e-4
"""The share of the thickness that remains at an opening, so that the outline stays one polygon."""


class PanelSteel(NamedTuple):
    """The panel's bars in one direction. The last three fields are None if they are given as a ratio."""

    ratio: float
    steel: Steel
    spacing: float | None = None
    layer_count: int | None = None
    diameter: float | None = None


class WallBar(NamedTuple):
    """A bar at ``x`` across the wall and ``y`` along it, both from its centre."""

    x: float
    y: float
    area: float
    steel: Steel


class WallOutline(NamedTuple):
    corners: tuple[tuple[float, float], ...]
    bars: tuple[WallBar, ...]


def _calculate_held_gaps(positions: list[float], leg_count: int) -> list[float]:
    """Return the distances between the bars at ``positions`` that ``leg_count`` evenly distributed legs hold."""
    gap_count = max(min(leg_count, len(positions)) - 1, 1)
    held = [positions[round(index * (len(positions) - 1) / gap_count)] for index in range(gap_count + 1)]
    return [high - low for low, high in pairwise(held)]


@dataclass(frozen=True, eq=False)
class BoundaryZone:
    """A boundary element or a column. Its ``layout.D`` lies along the wall."""

    layout: SectionLayout
    steel: Steel
    hoops: Hoops | None

    @cached_property
    def min_diameter(self) -> float:
        return min(row.bars.diameter for row in self.layout.rows)

    @cached_property
    def max_diameter(self) -> float:
        return max(row.bars.diameter for row in self.layout.rows)

    @cached_property
    def hoop_bars(self) -> Bars:
        """The legs along the wall of one set of hoops, which must be given as bars."""
        assert self.hoops
        assert self.hoops.bars
        return self.hoops.bars

    @cached_property
    def hoop_spacing(self) -> float:
        return self.hoop_bars.spacing or 0.0

    @cached_property
    def leg_area(self) -> float:
        return self.hoop_bars.area / self.leg_counts[0]

    @cached_property
    def hoop_fy(self) -> float:
        return self.hoops.steel.fy if self.hoops else 0.0

    @cached_property
    def core_size(self) -> tuple[float, float]:
        """The width and length of the core, to the outside of the hoops."""
        cover = self.layout.cover or 0.0
        return self.layout.b - 2 * cover, self.layout.D - 2 * cover

    @cached_property
    def has_bar_sizes(self) -> bool:
        """Whether the main bars and any hoops are given as counts and sizes."""
        hoops = self.hoops
        return self.layout.is_rotatable and (not hoops or bool(hoops.bars and hoops.bars.size))

    @cached_property
    def leg_counts(self) -> tuple[int, int]:
        """The numbers of hoop legs that run along the wall and through it."""
        count = (self.hoops.bars.count if self.hoops and self.hoops.bars else None) or 0
        return count, (self.hoops.cross_legs if self.hoops else None) or min(count, 2)

    @cached_property
    def _held_gaps(self) -> list[float]:
        """The centre distances between the bars that legs hold, along one face and across one end."""
        bars = self.layout.bars
        ys = sorted({bar.y for bar in bars})
        ends = (sorted(bar.x for bar in bars if bar.y == y) for y in (ys[0], ys[-1]))
        across = max((_calculate_held_gaps(xs, self.leg_counts[0]) for xs in ends), key=max)
        return [*_calculate_held_gaps(ys, self.leg_counts[1]), *across]

    @cached_property
    def max_held_gap(self) -> float:
        return max(self._held_gaps)

    @cached_property
    def held_gap_squares(self) -> float:
        """The sum of the squared distances between held bars, around the perimeter."""
        return 2 * sum(gap**2 for gap in self._held_gaps)

    @cached_property
    def min_clear_gap(self) -> float:
        return min(dist(a[:2], b[:2]) - (a.diameter + b.diameter) / 2 for a, b in combinations(self.layout.bars, 2))


@dataclass(frozen=True, eq=False, kw_only=True)
class WallGeometry:
    thickness: float
    length: float
    """The overall length, lw."""
    area: float
    """The gross area, ignoring openings."""
    clear_height: float
    storey_height: float
    """The height to the centre of any beam."""
    fc: float
    vertical: PanelSteel
    horizontal: PanelSteel
    cover: float | None
    """The clear cover of the panel. If it is None, the vertical bars are taken at mid-thickness."""
    boundary: BoundaryZone | None
    end_length: float
    """The length of whatever acts as each column."""
    height: float | None = None
    storeys: int | None = None
    design_displacement: float | None = None
    shear_span: float | None = None
    openings: tuple[PanelOpening, ...] = ()
    is_column: bool = False
    """Whether the member is a column that the code treats as a wall. ``boundary`` is then its whole section."""
    is_rotated: bool = False
    """Whether the wall lies in the plane of the column's b."""

    @cached_property
    def round_off(self) -> RoundOffThresholds:
        return RoundOffThresholds(self.area, self.length, self.fc)

    @cached_property
    def cross_round_off(self) -> RoundOffThresholds:
        return RoundOffThresholds(self.area, self.thickness, self.fc)

    @cached_property
    def min_thickness(self) -> float:
        """The thickness of one panel, which for a core with several webs is less than ``thickness``."""
        zone = self.boundary
        return zone.layout.min_dimension if zone and zone.layout.outline else self.thickness

    @cached_property
    def hw(self) -> float:
        """The height of the wall above the section, which is unlimited if it is not known."""
        return max(self.height or MAX_WALL_HEIGHT, self.clear_height)

    @cached_property
    def opening_width(self) -> float:
        """The largest total width of the openings in a horizontal section."""
        if not self.openings:
            return 0.0
        return min(calculate_max_opening_width(self.openings), self.length - 2 * self.end_length)

    @cached_property
    def net_area(self) -> float:
        return self.area - self.thickness * self.opening_width

    @cached_property
    def _is_divided(self) -> bool:
        return is_panel_divided(self.openings, self.clear_height)

    def require_undivided_panel(self) -> None:
        """Raise ``MethodNotApplicableError`` if openings extend over the panel's whole clear height."""
        if self._is_divided:
            raise MethodNotApplicableError(
                Message("an opening of the full clear height divides the wall: check each part as a wall, or use waive")
            )

    @cached_property
    def layer_offset(self) -> float:
        """The distance from mid-thickness to each face's vertical bars."""
        if self.cover is None or (self.vertical.layer_count or 1) < 2:
            return 0.0
        inset = self.cover + (self.horizontal.diameter or self.vertical.diameter or 0.0)
        return max(self.thickness / 2 - inset - (self.vertical.diameter or 0.0) / 2, 0.0)

    @cached_property
    def face_ratio(self) -> float:
        """The area of the vertical bars at the tension face, or at mid-thickness, over the panel's area."""
        return self.vertical.ratio / ((self.vertical.layer_count or 1) if self.layer_offset else 1)

    @cached_property
    def panel_steel_area(self) -> float:
        if self.is_column:
            return 0.0
        web_length = self.length - (2 * self.end_length if self.boundary else 0.0)
        return self.vertical.ratio * self.thickness * (web_length - self.opening_width)

    @cached_property
    def boundary_steel_area(self) -> float:
        """The area of the bars of both boundary zones."""
        return self.boundary.layout.steel_area * (1 if self.is_column else 2) if self.boundary else 0.0

    @cached_property
    def end_steel_area(self) -> float:
        """The area of the bars in whatever acts as one column."""
        if self.boundary and not self.is_column:
            return self.boundary.layout.steel_area
        return self.vertical.ratio * self.thickness * self.end_length

    @cached_property
    def steel_area(self) -> float:
        return self.panel_steel_area + self.boundary_steel_area

    def sum_steel_forces(self, calculate_stress: Callable[[float], float], log: CalculationLog) -> float:
        """Return the force of all vertical bars, each at ``calculate_stress`` of its yield strength."""
        stress = calculate_stress(
            log.record_input("fv", self.vertical.steel.fy, STRESS, "yield strength of the panel bars")
        )
        force = log.record_input("As_web", self.panel_steel_area, AREA) * stress
        if not self.boundary:
            return force
        stress = calculate_stress(log.record_input("fy", self.boundary.steel.fy, STRESS))
        return force + log.record_input("As_ends", self.boundary_steel_area, AREA) * stress

    @cached_property
    def _end_width(self) -> float:
        return self.boundary.layout.b if self.boundary else self.thickness

    @cached_property
    def inertia(self) -> float:
        """The second moment of area in the wall's plane, with the openings at the ends of the panel."""
        web_length = self.length - 2 * self.end_length
        web = self.thickness * (web_length - self.opening_width) ** 3
        return (self._end_width * (self.length**3 - web_length**3) + web) / 12

    @cached_property
    def cross_inertia(self) -> float:
        web_length = self.length - 2 * self.end_length - self.opening_width
        return (2 * self.end_length * self._end_width**3 + web_length * self.thickness**3) / 12

    @cached_property
    def is_rectangular(self) -> bool:
        return self._end_width == self.thickness and not self.openings

    @cached_property
    def steel_radii(self) -> tuple[float, float]:
        """The radii of gyration of the vertical bars, in the wall's plane and across it."""
        bars, area = self.outlines[0].bars, self.steel_area or 1.0
        along, across = sum(bar.area * bar.y**2 for bar in bars), sum(bar.area * bar.x**2 for bar in bars)
        return (along / area) ** 0.5, (across / area) ** 0.5

    @cached_property
    def boundary_ratio(self) -> float:
        """The ratio of the vertical bars in a boundary zone, or near the ends if the wall has no separate one."""
        zone = self.boundary
        return (
            zone.layout.steel_area / zone.layout.area if zone and not self.is_column else self.calculate_end_ratio(0.15)
        )

    def calculate_end_ratio(self, share: float) -> float:
        """Return the ratio of the vertical bars within ``share`` of the length from the weaker end."""
        if not (zone := self.boundary):
            return self.vertical.ratio
        length, layout = share * self.length, zone.layout
        web_area = self.thickness * max(length - layout.D, 0.0)
        steel_area = min(sum(bar.area for bar in layout.bars if abs(end - bar.y) <= length) for end in (0, layout.D))
        return (steel_area + self.vertical.ratio * web_area) / (layout.b * min(length, layout.D) + web_area)

    @cached_property
    def outlines(self) -> tuple[WallOutline, ...]:
        """The sections of which the weakest governs, with y pointing to the compressed end.

        They have the openings at either end of the panel, and columns with unequal faces either way round.
        """
        half_web, cut = self.length / 2 - self.end_length, self.opening_width
        gaps = [(-half_web, cut - half_web), (half_web - cut, half_web)] if cut else [(0.0, 0.0)]
        is_symmetric = not self.boundary or self.boundary.layout.is_vertically_symmetric
        directions = list(product((1,) if is_symmetric else (1, -1), repeat=1 if self.is_column else 2))
        return tuple(
            WallOutline(self._build_corners(*gap), (*self._iter_panel_bars(*gap), *self._iter_boundary_bars(signs)))
            for gap, signs in product(gaps, directions)
        )

    def _build_corners(self, gap_start: float, gap_end: float) -> tuple[tuple[float, float], ...]:
        end, half_web, t = self.length / 2, self.length / 2 - self.end_length, self.thickness
        levels = (-end, -half_web, gap_start, gap_end, half_web, end)
        widths = (self._end_width, t, _OPENING_WIDTH_RATIO * t, t, self._end_width)
        side: list[tuple[float, float]] = []
        for width, (low, high) in zip(widths, pairwise(levels), strict=True):
            if high - low > 1e-6:
                is_continued = side and side[-1][0] == width / 2
                side = [*side[:-1], (width / 2, high)] if is_continued else [*side, (width / 2, low), (width / 2, high)]
        return *side, *((-x, y) for x, y in reversed(side))

    def _iter_panel_bars(self, gap_start: float, gap_end: float) -> Iterator[WallBar]:
        if self.is_column or not self.vertical.ratio:
            return
        end = self.length / 2 - (self.end_length if self.boundary else min(_EDGE_STRIP, self.end_length))
        strips = [] if self.boundary else [(-self.length / 2, -end), (end, self.length / 2)]
        for low, high in ((-end, gap_start), (gap_end, end)):
            count = max(round(_STRIP_COUNT * (high - low) / self.length), 1) if high - low > 1e-6 else 0
            strips += [(low + (high - low) * i / count, low + (high - low) * (i + 1) / count) for i in range(count)]
        layer_count = (self.vertical.layer_count or 1) if self.layer_offset else 1
        for (low, high), layer in product(strips, range(layer_count)):
            x = self.layer_offset * (2 * layer / max(layer_count - 1, 1) - 1)
            area = self.vertical.ratio * self.thickness * (high - low) / layer_count
            yield WallBar(x, (low + high) / 2, area, self.vertical.steel)

    def _iter_boundary_bars(self, directions: tuple[int, ...]) -> Iterator[WallBar]:
        if not (zone := self.boundary):
            return
        layout = zone.layout
        for side, direction in zip((1, -1), directions, strict=False):
            centre = side * (self.length - layout.D) / 2
            for bar in layout.bars:  # Bars that are given as an area have no known position across the wall.
                x = bar.x - layout.b / 2 if layout.is_rotatable else 0.0
                yield WallBar(x, centre + direction * (bar.y - layout.D / 2), bar.area, zone.steel)


def _build_panel_steel(panel_bars: PanelBars, thickness: float) -> PanelSteel:
    ratio, bars = panel_bars.calculate_ratio(thickness), panel_bars.bars
    if not bars:
        return PanelSteel(ratio, panel_bars.steel)
    return PanelSteel(ratio, panel_bars.steel, bars.spacing, bars.count, bars.diameter if bars.size else None)


def build_wall_geometry(wall: Wall) -> WallGeometry:
    panel, column = wall.panel, wall.build_end_column()
    has_boundary = wall.columns or wall.boundary
    return WallGeometry(
        thickness=panel.thickness,
        length=wall.length,
        area=wall.get_depth_and_area()[1],
        clear_height=panel.clear_height,
        storey_height=panel.clear_height + (wall.beam.layout.D / 2 if wall.beam else 0.0),
        fc=wall.concrete.fc,
        vertical=_build_panel_steel(panel.vertical, panel.thickness),
        horizontal=_build_panel_steel(panel.horizontal, panel.thickness),
        cover=panel.cover,
        boundary=BoundaryZone(column.layout, column.main_bars.steel, column.hoops) if has_boundary else None,
        end_length=column.layout.D,
        height=wall.wall_height,
        storeys=wall.storeys,
        design_displacement=wall.design_displacement,
        shear_span=wall.shear_span,
        openings=tuple(PanelOpening(opening.width, opening.height, opening.x, opening.y) for opening in panel.openings),
    )


def _build_context_geometry(context: MemberContext[Any]) -> WallGeometry:
    return build_wall_geometry(context.member)


def get_geometry(context: MemberContext[Any]) -> WallGeometry:
    return context.get_cached(_build_context_geometry)


def has_geometry(context: MemberContext[Any]) -> bool:
    return context.has_cached(_build_context_geometry)


def copy_with_geometry[Context: MemberContext[Any]](context: Context, geometry: WallGeometry) -> Context:
    """Return a copy of ``context``, which may be a column's, for which ``get_geometry`` returns ``geometry``."""
    return context.copy_with_cache({_build_context_geometry: geometry})
