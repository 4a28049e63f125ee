"""A section's outline and bars, and their derived geometric properties."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.model.bars import Bars
from rccheck.model.layout import bar_positions, symmetry
from rccheck.model.layout.rows import LayoutBar, LayoutRow, Sign, TensionFace, WebDimensions
from rccheck.model.outline import Outline, build_tee_outline

_QUARTER_CENTROID = math.sin(math.pi / 4) / (math.pi / 4)
"""The distance from the centre to the centroid of a quarter ring, divided by the ring's radius."""


@dataclass(frozen=True)
class SectionLayout:
    """A section's outline and bars, with lengths in mm.

    ``D`` is the overall depth, ``width`` the overall width, and ``b`` the web width. For a circular section, ``b`` is
    the diameter; for an ``outline`` without a web, it is the mean thickness, 2 × area / perimeter. Shear checks use
    ``web_size`` instead of ``b`` and ``D``.
    """

    b: float
    D: float
    rows: tuple[LayoutRow, ...]
    hoops: Bars | None = None
    is_circular: bool = False
    flange_width: float = 0.0
    flange_thickness: float = 0.0
    outline: Outline | None = None
    """The polygon of a section that is not a rectangle, T or circle, with its bounding box at the origin."""
    webs: tuple[WebDimensions | None, WebDimensions | None] = (None, None)
    """The webs of ``outline`` for shear along D and along b."""
    stem: SectionLayout | None = None
    """For a T rotated by 90°, the rectangle that contains the hoops and resists the shear."""

    @classmethod
    def from_outline(
        cls,
        outline: Outline,
        rows: tuple[LayoutRow, ...],
        hoops: Bars | None,
        webs: tuple[WebDimensions | None, WebDimensions | None],
    ) -> SectionLayout:
        b = 2 * outline.area / outline.perimeter
        if web := webs[0]:
            b = outline.min_width if web.b > 1.001 * outline.min_width else web.b
        return cls(b, outline.bounds[1][1], rows, hoops, outline=outline, webs=webs)

    @property
    def width(self) -> float:
        return self.outline.bounds[1][0] if self.outline else self.flange_width or self.b

    @property
    def web_offset(self) -> float:
        """The distance from the left of the bounding box to the web of a T section."""
        return (self.flange_width - self.b) / 2 if self.flange_width else 0.0

    @property
    def has_explicit_positions(self) -> bool:
        """Whether each bar's position was given in ``main_bars.lines``."""
        return bool(self.rows[0].x_positions)

    @cached_property
    def polygon(self) -> Outline:
        """The outline of a non-circular section."""
        return self.outline or build_tee_outline(self.b, self.D, self.flange_width, self.flange_thickness)

    @cached_property
    def bars(self) -> tuple[LayoutBar, ...]:
        """The individual bars, excluding slab bars. A row given as an area is split between its two ends."""
        left = self.web_offset
        return tuple(
            LayoutBar(left + x, self.D - row.depth, row.bars.area / len(xs), row.bars.diameter)
            for row, xs in zip(self.rows, self._x_positions, strict=True)
            for x in xs
        )

    @cached_property
    def area(self) -> float:
        if self.outline:
            return self.outline.area
        if self.is_circular:
            return math.pi * self.D**2 / 4
        return self.b * self.D + (self.flange_width - self.b) * self.flange_thickness

    @cached_property
    def web_size(self) -> tuple[float, float]:
        """The width and depth for shear and ductility formulas; for a circle, the square of equal area.

        Raises ``MethodNotApplicableError`` for an outline without a web.
        """
        if self.stem:
            return self.stem.web_size
        if self.outline and not self.webs[0]:
            raise MethodNotApplicableError(
                Message("shear in an outline needs its web: give section.web for V, and web_cross for V_cross")
            )
        return (math.sqrt(self.area),) * 2 if self.is_circular else (self.b, self.D)

    @property
    def steel_area(self) -> float:
        return sum(row.bars.area for row in self.rows)

    @cached_property
    def dt(self) -> float:
        """The minimum distance to a bar's centre from the top or bottom face, or from any face of an outline."""
        if self.stem:
            return self.stem.dt
        if self.outline:
            return min(self._face_distances)
        return min(min(row.depth, self.D - row.depth) for row in self._web_rows or self.rows)

    @cached_property
    def _web_rows(self) -> tuple[LayoutRow, ...]:
        """The rows without the explicitly positioned bars that lie in the flange overhangs of a T section."""
        return self.select_rows(0.0)

    def select_rows(self, overhang: float) -> tuple[LayoutRow, ...]:
        """Return the rows without the explicitly positioned bars that are ``overhang`` or more outside a T's web."""
        if not (self.has_explicit_positions and self.flange_thickness):
            return self.rows
        web_positions = (
            (row, tuple(x for x in row.x_positions if -overhang < x < self.b + overhang)) for row in self.rows
        )
        return tuple(
            row._replace(bars=row.bars.replace_count(len(xs)), x_positions=xs) for row, xs in web_positions if xs
        )

    @cached_property
    def web_layout(self) -> SectionLayout:
        """The layout without the bars in the flange overhangs, which shear and hoop checks ignore."""
        return replace(self, rows=self._web_rows) if self._web_rows and self._web_rows != self.rows else self

    @property
    def has_separate_web(self) -> bool:
        """Whether any bar lies in a flange overhang."""
        return self.web_layout is not self

    @cached_property
    def _corner_insets(self) -> list[float]:
        return bar_positions.calculate_corner_insets(self._web_rows, self.b, self.D)

    @property
    def corner_bar_count(self) -> int:
        """The number of corners of the rectangle or web that have an explicitly positioned bar."""
        return self.stem.corner_bar_count if self.stem else len(self._corner_insets)

    @property
    def min_dimension(self) -> float:
        """The smaller of b and D, or the minimum wall thickness of an outline."""
        return self.outline.min_wall_thickness if self.outline else min(self.b, self.D)

    @cached_property
    def _face_distances(self) -> list[float]:
        return self.polygon.calculate_face_distances([bar[:2] for bar in self.bars])

    @property
    def has_side_bars(self) -> bool:
        return self.is_circular or any(row.is_side for row in self.rows)

    @property
    def is_vertically_symmetric(self) -> bool:
        """Whether the top half mirrors the bottom half."""
        if self.has_explicit_positions:
            return symmetry.is_symmetric_under(lambda x, y: (x, self.D - y), self.bars, self.polygon)
        return not self.flange_thickness and symmetry.are_rows_symmetric_vertically(self.rows, self.D)

    @property
    def is_horizontally_symmetric(self) -> bool:
        """Whether the left half mirrors the right half."""
        if self.is_circular:
            return True
        if self.has_explicit_positions:
            return symmetry.is_symmetric_under(lambda x, y: (self.width - x, y), self.bars, self.polygon)
        return symmetry.are_rows_symmetric_horizontally(self.rows)

    @property
    def has_known_positions(self) -> bool:
        """Whether the horizontal position of every bar is known, from explicit positions or from symmetry.

        It is false if one level has odd numbers of bars of different sizes, since their arrangement is then
        undetermined.
        """
        return self.has_explicit_positions or self.is_horizontally_symmetric

    @cached_property
    def is_rotatable(self) -> bool:
        """Whether every row has a bar count, as ``rotate_to_cross_axis`` requires."""
        return all(row.bars.count for row in self.rows)

    @property
    def _hoop_diameter(self) -> float:
        """The hoop diameter, or 0 unless the hoops are given as bars with a size."""
        return self.hoops.diameter if self.hoops and self.hoops.size else 0.0

    @property
    def hoop_inset(self) -> float:
        """The distance from each face to the hoops' centre line."""
        inset = self.dt
        if self.has_explicit_positions and not self.outline:
            side_distances = (min(x, self.b - x) for row in self._web_rows for x in row.x_positions)
            inset = max([inset, min(side_distances, default=0.0), *self._corner_insets])
        return max(inset - (max(row.bars.diameter for row in self.rows) + self._hoop_diameter) / 2, 0.0)

    @property
    def cover(self) -> float | None:
        """The minimum clear cover; None if the main bars are given as areas."""
        if self.stem:
            return self.stem.cover
        if self.has_explicit_positions:
            bar_distances = zip(self.bars, self._face_distances, strict=True)
            return min(distance - bar.diameter / 2 for bar, distance in bar_distances) - self._hoop_diameter
        covers = [min(row.depth, self.D - row.depth) - row.bars.diameter / 2 for row in self.rows if row.bars.size]
        return min(covers) - self._hoop_diameter if covers else None

    @cached_property
    def hoop_line(self) -> tuple[float, float] | None:
        """The width and depth of the rectangle formed by the hoops' centre line.

        It is None if the hoops are not rectangular, or are not given as bars with a leg count.
        """
        if self.outline:
            return self.stem.hoop_line if self.stem else None
        width, depth = self.b - 2 * self.hoop_inset, self.D - 2 * self.hoop_inset
        return (width, depth) if self.hoops and self.hoops.count and not self.is_circular and width > 0 else None

    def get_tension_face(self, sign: Sign) -> TensionFace | None:
        """Return the area, effective depth and lever arm of the tension bars for a moment of ``sign``.

        Side bars are excluded. Return None if the tension half of the section has no bars.
        """
        if self.is_circular:
            arm = _QUARTER_CENTROID * (self.D / 2 - self.dt)
            return TensionFace(self.steel_area / 4, self.web_size[1] / 2 + arm, 2 * arm)
        if self.stem:
            return self.stem.get_tension_face(sign)
        if self.webs[0]:
            return self._get_web_tension_face(sign, self.webs[0])
        tension, compression = self._calculate_half_section_steel(sign), self._calculate_half_section_steel(-sign)
        if tension is None:
            return None
        at, arm = tension
        d = self.D / 2 + arm
        return TensionFace(at, d, arm + compression[1] if compression else 7 * d / 8)

    def _get_web_tension_face(self, sign: Sign, web: WebDimensions) -> TensionFace | None:
        """Return the tension bars of ``web``, which is located at the outline's shortest chord.

        The effective depth is limited to the depth of the extreme bars.
        """
        if not self._calculate_half_section_steel(sign):
            return None
        chord = self.polygon.shortest_chord
        web_bars = [bar for bar in self.bars if any(start <= bar.x <= end for start, end in chord)]
        at = sum(bar.area for bar in web_bars if sign * (self.D / 2 - bar.y) > 1e-6)
        d = min(web.d, self.find_extreme_tension_layer(sign).d)
        return TensionFace(at, d, 7 * d / 8)

    def _calculate_half_section_steel(self, sign: int) -> tuple[float, float] | None:
        """Return the area of the main bars in one half of the section, and their centroid's distance from mid-depth.

        A ``sign`` of 1 selects the bottom half, and -1 the top half. Return None if that half has only side bars, or no
        bars.
        """
        arms = [(row.bars.area, sign * (row.depth - self.D / 2)) for row in self.rows if not row.is_side]
        area = sum(area for area, arm in arms if arm > 0)
        return (area, sum(area * arm for area, arm in arms if arm > 0) / area) if area else None

    def find_extreme_tension_layer(self, sign: Sign, slab_row: LayoutRow | None = None) -> TensionFace:
        """Return the bars farthest from the compression face, including side bars and ``slab_row``."""
        rows = (*self.rows, slab_row) if slab_row else self.rows
        depths = [(row.depth if sign > 0 else self.D - row.depth, row.bars.area) for row in rows]
        d = max(depth for depth, _ in depths)
        return TensionFace(sum(area for depth, area in depths if depth == d), d, 7 * d / 8)

    def calculate_section_modulus(self, sign: Sign) -> float:
        """Return the gross elastic section modulus at the tension face for ``sign``, in mm³."""
        if self.is_circular:
            return math.pi * self.D**3 / 32
        if self.outline:
            centroid_height = self.outline.centroid[1]
            return self.inertia / (centroid_height if sign > 0 else self.D - centroid_height)
        overhang_area, slab_thickness = (self.flange_width - self.b) * self.flange_thickness, self.flange_thickness
        centroid = (self.b * self.D**2 + overhang_area * slab_thickness) / (2 * self.area)
        inertia = (self.b * self.D**3 + overhang_area * slab_thickness**2) / 3 - self.area * centroid**2
        return inertia / (self.D - centroid if sign > 0 else centroid)

    @property
    def inertia(self) -> float:
        """The gross second moment of area about the horizontal centroidal axis."""
        if self.is_circular:
            return math.pi * self.D**4 / 64
        is_rectangular = not (self.outline or self.flange_thickness)
        return self.b * self.D**3 / 12 if is_rectangular else self.polygon.inertias[0]

    @property
    def buckling_inertia(self) -> float:
        """The minimum principal second moment of area if the principal axes are skewed, otherwise ``inertia``."""
        outline = self.outline
        return outline.min_principal_inertia if outline and outline.skew_angle is not None else self.inertia

    def get_x_positions(self, row: LayoutRow) -> list[float]:
        """Return each bar's distance from the web's left face, for a ``row`` of this layout."""
        if row.x_positions:
            return list(row.x_positions)
        return self._x_positions[next(index for index, candidate in enumerate(self.rows) if candidate is row)]

    @cached_property
    def _x_positions(self) -> list[list[float]]:
        if self.has_explicit_positions:
            return [list(row.x_positions) for row in self.rows]
        return bar_positions.distribute_bars(self.rows, self.b, self.D, self.dt, is_circular=self.is_circular)
