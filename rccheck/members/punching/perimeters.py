"""Control perimeters around a column, whose centre is the origin. The side c1 lies along x."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import cos, hypot, pi, sin
from typing import NamedTuple

from rccheck.members.punching.model import Position, Punching, SlabOpening
from rccheck.model.perimeter_rule import CornerShape, PerimeterRule

type Point = tuple[float, float]
type Segment = tuple[Point, Point]

_ARC_STEPS = 24
_CORNER_OFFSETS: dict[CornerShape, Sequence[Point]] = {
    "square": ((1, 0), (1, 1), (0, 1)),
    "chamfered": ((1, 0), (0, 1)),
    "rounded": [(cos(pi / 2 * step / _ARC_STEPS), sin(pi / 2 * step / _ARC_STEPS)) for step in range(_ARC_STEPS + 1)],
}


def trace_perimeter(position: Position, c1: float, c2: float, distance: float, shape: CornerShape) -> list[Segment]:
    """Return the perimeter at ``distance`` from the column's faces, anticlockwise, ending at any free edge."""
    quadrant = [(c1 / 2 + distance * u, c2 / 2 + distance * v) for u, v in _CORNER_OFFSETS[shape]]
    right_half = [*((x, -y) for x, y in reversed(quadrant)), *quadrant]
    end = -c1 / 2, c2 / 2 + distance
    if position == "interior":
        points = [*right_half, *((-x, -y) for x, y in right_half), right_half[0]]
    elif position == "edge":
        points = [(end[0], -end[1]), *right_half, end]
    else:
        points = [(c1 / 2 + distance, -c2 / 2), *quadrant, end]
    return [(start, stop) for start, stop in pairwise(points) if start != stop]


def _calculate_cross_product(a: Point, b: Point) -> float:
    return a[0] * b[1] - a[1] * b[0]


def _find_tangents(opening: SlabOpening) -> tuple[Point, Point]:
    """Return the corners of ``opening`` that bound its shadow from the origin, in anticlockwise order."""
    corners = [
        (opening.x + u * opening.width / 2, opening.y + v * opening.height / 2) for u in (-1, 1) for v in (-1, 1)
    ]
    first = last = corners[0]
    for corner in corners:
        first = corner if _calculate_cross_product(corner, first) > 0 else first
        last = corner if _calculate_cross_product(last, corner) > 0 else last
    return first, last


def _remove_wedge(segments: Iterable[Segment], first: Point, last: Point) -> Iterator[Segment]:
    for start, stop in segments:
        low, high = 0.0, 1.0
        for ray, side in ((first, 1), (last, -1)):
            at_start, at_stop = (side * _calculate_cross_product(ray, point) for point in (start, stop))
            if at_start <= 0 and at_stop <= 0:
                high = 0.0
            elif at_start < 0:
                low = max(low, at_start / (at_start - at_stop))
            elif at_stop < 0:
                high = min(high, at_start / (at_start - at_stop))
        for interval in ((0.0, 1.0),) if low >= high else ((0.0, low), (high, 1.0)):
            if interval[1] - interval[0] > 1e-9:
                a, b = ((start[0] + t * (stop[0] - start[0]), start[1] + t * (stop[1] - start[1])) for t in interval)
                yield a, b


def remove_shadows(
    segments: Sequence[Segment], openings: Iterable[SlabOpening], c1: float, c2: float, max_distance: float
) -> list[Segment]:
    """Return ``segments`` without the shadows of the ``openings`` within ``max_distance`` of the column's outline."""
    for opening in openings:
        gaps = abs(opening.x) - (c1 + opening.width) / 2, abs(opening.y) - (c2 + opening.height) / 2
        if hypot(max(gaps[0], 0), max(gaps[1], 0)) <= max_distance:
            segments = list(_remove_wedge(segments, *_find_tangents(opening)))
    return list(segments)


def calculate_length(segments: Iterable[Segment]) -> float:
    return sum(hypot(stop[0] - start[0], stop[1] - start[1]) for start, stop in segments)


class PerimeterProperties(NamedTuple):
    """The properties of a perimeter as a line, per unit depth. Each pair is for x, then y."""

    length: float
    centroid: Point
    inertias: Point
    """∫x² ds and ∫y² ds about the centroid."""
    product_of_inertia: float
    projections: Point
    """∫(dx/ds)² ds and ∫(dy/ds)² ds, which for a rectangle are the lengths of the sides along each axis."""
    plastic_moduli: Point
    """∫|x| ds and ∫|y| ds about the centroid."""
    vertices: tuple[Point, ...]
    """The distinct ends of the segments, from the centroid."""


def _integrate_magnitude(a: float, b: float) -> float:
    """Return the mean of |x| as x goes linearly from ``a`` to ``b``."""
    return abs(a + b) / 2 if a * b >= 0 else (a * a + b * b) / (2 * abs(a - b))


def calculate_properties(segments: Sequence[Segment]) -> PerimeterProperties:
    lengths = [calculate_length([segment]) for segment in segments]
    length = sum(lengths)
    x0, y0 = (
        sum(s * (a[i] + b[i]) for s, (a, b) in zip(lengths, segments, strict=True)) / (2 * length) for i in (0, 1)
    )
    parts = [(s, (a[0] - x0, a[1] - y0), (b[0] - x0, b[1] - y0)) for s, (a, b) in zip(lengths, segments, strict=True)]

    def integrate_product(i: int, j: int) -> float:
        return sum(s * (a[i] * (2 * a[j] + b[j]) + b[i] * (a[j] + 2 * b[j])) for s, a, b in parts) / 6

    px, py = (sum((b[i] - a[i]) ** 2 / s for s, a, b in parts) for i in (0, 1))
    wx, wy = (sum(s * _integrate_magnitude(a[i], b[i]) for s, a, b in parts) for i in (0, 1))
    vertices = dict.fromkeys((round(x, 6), round(y, 6)) for _, a, b in parts for x, y in (a, b))
    inertias = integrate_product(0, 0), integrate_product(1, 1)
    return PerimeterProperties(length, (x0, y0), inertias, integrate_product(0, 1), (px, py), (wx, wy), tuple(vertices))


def trace_control_perimeter(member: Punching, rule: PerimeterRule, d: float, is_outer: bool = False) -> list[Segment]:
    """Return the effective control perimeter at the column, or with ``is_outer`` that beyond the shear bars."""
    distance, shape = rule.distance * d, rule.shape
    if is_outer and member.shear_bars:
        distance, shape = max(member.shear_bars.last + rule.outer_distance * d, distance), rule.outer_shape
    c1, c2 = member.column.equivalent_sides
    diameter = member.column.section.diameter
    if diameter and shape == "rounded" and member.position == "interior":
        segments = trace_perimeter("interior", 0.0, 0.0, distance + diameter / 2, shape)
    else:
        segments = trace_perimeter(member.position, c1, c2, distance, shape)
    max_distance = rule.opening_depths * d + rule.opening_thicknesses * member.thickness
    return remove_shadows(segments, member.openings, *member.column.section.dimensions[::-1], max_distance)
