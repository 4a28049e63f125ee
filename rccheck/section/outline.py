"""A two-dimensional cross-section, in mm, with x to the right and y upward.

An `angle` identifies the compressed side: 0 is the top and π/2 is the right face.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import cos, inf, pi, sin
from typing import NamedTuple

from rccheck.section.geometry import Circle, Layer, Rectangle, Section, Shape, Trapezoid
from rccheck.section.materials import Concrete, Steel
from rccheck.section.packing import Point, Ring

MAX_CORNERS = 2000
# Depths in mm are rounded to this many decimals, so that nearly level corners merge after a rotation.
_DEPTH_DECIMALS = 7


class Bar(NamedTuple):
    """One bar, or one element of a steel shape. If `steel` is None, the section's steel applies."""

    x: float
    y: float
    area: float
    steel: Steel | None = None


def _integrate_ring(ring: Ring, origin: Point) -> tuple[float, float, float]:
    """Return the signed area of ``ring``, and its first moments along x and y relative to ``origin``."""
    area = first_x = first_y = 0.0
    for (x0, y0), (x1, y1) in pairwise([(x - origin[0], y - origin[1]) for x, y in (*ring, ring[0])]):
        cross = x0 * y1 - x1 * y0
        area, first_x, first_y = area + cross, first_x + cross * (x0 + x1), first_y + cross * (y0 + y1)
    return area / 2, first_x / 6, first_y / 6


@dataclass(frozen=True)
class Polygon:
    """A polygonal outline with holes, in either winding order. The caller must ensure that no edges intersect."""

    corners: tuple[Point, ...]
    holes: tuple[tuple[Point, ...], ...] = ()

    def __post_init__(self) -> None:
        rings = self.corners, *self.holes
        if min(map(len, rings)) < 3:
            raise ValueError("an outline or a hole needs at least three corners")
        if sum(map(len, rings)) > MAX_CORNERS:
            raise ValueError(f"an outline and its holes can have at most {MAX_CORNERS:,} corners")
        if not 0 < self.area < inf:
            raise ValueError("the outline encloses no area")

    @classmethod
    def from_rectangle(cls, width: float, depth: float) -> Polygon:
        """Return a ``width`` × ``depth`` rectangle with its lower left corner at the origin."""
        return cls(((0.0, 0.0), (width, 0.0), (width, depth), (0.0, depth)))

    @cached_property
    def _geometry(self) -> tuple[float, Point, list[Ring]]:
        origin, rings = self.corners[0], list[Ring]()
        area = first_x = first_y = 0.0
        for index, ring in enumerate((self.corners, *self.holes)):
            ring_area, ring_x, ring_y = _integrate_ring(ring, origin)
            sign = 1 if (ring_area > 0) == (index == 0) else -1
            area, first_x, first_y = area + sign * ring_area, first_x + sign * ring_x, first_y + sign * ring_y
            rings.append(ring[::sign])
        return area, (origin[0] + first_x / (area or 1.0), origin[1] + first_y / (area or 1.0)), rings

    @property
    def area(self) -> float:
        return self._geometry[0]

    @property
    def centroid(self) -> Point:
        return self._geometry[1]

    @property
    def oriented_rings(self) -> list[Ring]:
        """The outline anticlockwise, then the holes clockwise."""
        return self._geometry[2]

    def build_shapes(self, angle: float) -> tuple[float, tuple[Shape, ...]]:
        """Divide the outline into bands perpendicular to ``angle``.

        Returns the value of x sin(angle) + y cos(angle) at the extreme fibre, and one rectangle or trapezoid per
        interval between corner depths.
        """
        sine, cosine = sin(angle), cos(angle)
        top = max(x * sine + y * cosine for x, y in self.corners)
        rings = [
            [(x * cosine - y * sine, round(top - x * sine - y * cosine, _DEPTH_DECIMALS) + 0.0) for x, y in ring]
            for ring in self.oriented_rings
        ]
        depths = sorted({depth for ring in rings for _, depth in ring})
        depth_indices = {depth: index for index, depth in enumerate(depths)}
        top_widths, bottom_widths = [0.0] * (len(depths) - 1), [0.0] * (len(depths) - 1)
        for ring in rings:
            for (u0, start), (u1, end) in pairwise((*ring, ring[0])):
                for index in range(*sorted((depth_indices[start], depth_indices[end]))):
                    sign, taper = (1 if start > end else -1), (u1 - u0) / (end - start)
                    top_widths[index] += sign * (u0 + taper * (depths[index] - start))
                    bottom_widths[index] += sign * (u0 + taper * (depths[index + 1] - start))
        return top, tuple(
            Rectangle((a + b) / 2, *span) if abs(a - b) < 1e-9 * (a + b) else Trapezoid(a, b, *span)
            for a, b, span in zip(top_widths, bottom_widths, pairwise(depths), strict=True)
        )


@dataclass(frozen=True)
class Disc:
    """A circular outline centred at `x`, `y`."""

    diameter: float
    x: float = 0.0
    y: float = 0.0

    def __post_init__(self) -> None:
        if not 0 < self.diameter < inf:
            raise ValueError("the outline encloses no area")

    @property
    def area(self) -> float:
        return pi * self.diameter**2 / 4

    @property
    def centroid(self) -> Point:
        return self.x, self.y

    def build_shapes(self, angle: float) -> tuple[float, tuple[Shape, ...]]:
        radius = self.diameter / 2
        return self.x * sin(angle) + self.y * cos(angle) + radius, (Circle(self.diameter, radius),)


@dataclass(frozen=True)
class CrossSection:
    """A two-dimensional section with one concrete material and individually positioned bars.

    If ``deduct_bar_area`` is false, the concrete has its gross area.
    """

    outline: Polygon | Disc
    concrete: Concrete
    bars: tuple[Bar, ...]
    steel: Steel
    deduct_bar_area: bool = True

    def to_uniaxial_section(self, angle: float = 0.0) -> Section:
        """Return the layered section for curves and key points, with the neutral axis perpendicular to ``angle``."""
        top, shapes = self.outline.build_shapes(angle)
        areas: defaultdict[tuple[float, Steel | None], float] = defaultdict(float)
        for x, y, area, steel in self.bars:
            depth = round(top - x * sin(angle) - y * cos(angle), _DEPTH_DECIMALS)
            areas[depth, None if steel == self.steel else steel] += area
        layers = [Layer(depth, area, steel) for (depth, steel), area in areas.items()]
        layers.sort(key=lambda layer: layer.depth)
        return Section(shapes, self.concrete, tuple(layers), self.steel, deduct_bar_area=self.deduct_bar_area)
