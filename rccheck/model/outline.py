"""Geometry of polygonal outlines with holes, in mm, with x to the right and y up."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

Point = tuple[float, float]
Ring = tuple[Point, ...]
Chord = list[tuple[float, float]]
"""The x intervals in which a horizontal line lies inside the concrete."""

_POINT_BATCH_SIZE = 200
_MAX_LEVELS = 100
_NECK_WIDTH_RATIO = 0.9
"""The fraction of the largest widths above and below a level under which the width at that level is a neck.

It is less than 1 so that shallow drip and seal grooves are not classified as necks.
"""
_SKEW_TOLERANCE = 0.01
"""The fraction of √(Ix Iy) below which the product of inertia Ixy is treated as zero."""


def simplify_ring(ring: Sequence[Point]) -> Ring:
    """Return ``ring`` without repeated or collinear vertices."""
    points = [point for point, previous in zip(ring, (ring[-1], *ring[:-1]), strict=True) if point != previous]
    vertices = [complex(*point) for point in points]
    turns = ((b - a).conjugate() * (c - b) for a, b, c in _iter_vertex_triples(vertices))
    return tuple(point for point, turn in zip(points, turns, strict=True) if abs(turn.imag) > 1e-9 * turn.real)


def _iter_vertex_triples(vertices: list[complex]) -> Iterator[tuple[complex, complex, complex]]:
    return zip(vertices[-1:] + vertices[:-1], vertices, vertices[1:] + vertices[:1], strict=True)


def _list_edges(ring: Ring) -> list[tuple[Point, Point]]:
    return list(pairwise((*ring, ring[0])))


def round_for_symmetry(value: float) -> float:
    """Round ``value`` to 0.1, the precision of symmetry comparisons."""
    return round(value + 1e-4, 1)


@dataclass(frozen=True)
class Outline:
    """A polygon: the outer ring followed by its holes, each in either orientation."""

    rings: tuple[Ring, ...]

    @cached_property
    def bounds(self) -> tuple[Point, Point]:
        """The lower left corner of the bounding box, and its width and depth."""
        xs, ys = zip(*self.rings[0], strict=True)
        return (min(xs), min(ys)), (max(xs) - min(xs), max(ys) - min(ys))

    def transform_points(self, transform: Callable[[float, float], Point]) -> Outline:
        return Outline(tuple(tuple(transform(*point) for point in ring) for ring in self.rings))

    def move_to_origin(self) -> Outline:
        """Return a copy translated so that the lower left corner of its bounding box is at the origin."""
        left, bottom = self.bounds[0]
        return self.transform_points(lambda x, y: (x - left, y - bottom))

    @cached_property
    def oriented_rings(self) -> list[Ring]:
        """The rings, each oriented with the concrete on its left."""
        rings = []
        for index, ring in enumerate(self.rings):
            is_anticlockwise = sum(a[0] * b[1] - a[1] * b[0] for a, b in _list_edges(ring)) > 0
            rings.append(ring if is_anticlockwise == (index == 0) else ring[::-1])
        return rings

    @cached_property
    def edges(self) -> list[tuple[Point, Point]]:
        return [edge for ring in self.oriented_rings for edge in _list_edges(ring)]

    @cached_property
    def _integrals(self) -> list[float]:
        """The area integrals of 1, x, y, x², y² and x y, by Green's theorem."""
        (x, y), (u, v) = np.array(self.edges).transpose(1, 2, 0)
        terms = (
            np.full_like(x, 1 / 2),
            (x + u) / 6,
            (y + v) / 6,
            (x * x + x * u + u * u) / 12,
            (y * y + y * v + v * v) / 12,
            (2 * x * y + x * v + u * y + 2 * u * v) / 24,
        )
        return [float(term @ (x * v - u * y)) for term in terms]

    @property
    def area(self) -> float:
        return self._integrals[0]

    @property
    def perimeter(self) -> float:
        return sum(math.dist(*edge) for edge in self.edges)

    @property
    def centroid(self) -> Point:
        return self._integrals[1] / self.area, self._integrals[2] / self.area

    @property
    def inertias(self) -> tuple[float, float, float]:
        """The second moments of area about the centroid: ∫y² dA, ∫x² dA and ∫x y dA."""
        (x, y), (area, _, _, xx, yy, xy) = self.centroid, self._integrals
        return yy - area * y * y, xx - area * x * x, xy - area * x * y

    @property
    def min_principal_inertia(self) -> float:
        Ix, Iy, Ixy = self.inertias
        return (Ix + Iy) / 2 - math.hypot((Ix - Iy) / 2, Ixy)

    @property
    def skew_angle(self) -> float | None:
        """The direction of minimum bending stiffness, in radians clockwise from the top; None if it is along x or y."""
        Ix, Iy, Ixy = self.inertias
        if abs(Ixy) < _SKEW_TOLERANCE * math.sqrt(Ix * Iy):
            return None
        return math.atan2(-2 * Ixy, Iy - Ix) / 2

    def is_symmetric_under(self, mirror: Callable[[float, float], Point]) -> bool:
        def get_edge_set(outline: Outline) -> set[frozenset[Point]]:
            edges = (edge for ring in outline.rings for edge in _list_edges(ring))
            return {frozenset((round_for_symmetry(x), round_for_symmetry(y)) for x, y in edge) for edge in edges}

        return get_edge_set(self) == get_edge_set(self.transform_points(mirror))

    def calculate_chord(self, y: float) -> Chord:
        crossings = sorted(
            a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]) for a, b in self.edges if (a[1] > y) != (b[1] > y)
        )
        return list(zip(crossings[::2], crossings[1::2], strict=True))

    @property
    def mid_depth_width(self) -> float:
        """The concrete width at mid-depth; the larger value if the width is discontinuous there."""
        middle = self.bounds[0][1] + self.bounds[1][1] / 2
        return max(sum(b - a for a, b in self.calculate_chord(middle + offset)) for offset in (-1e-3, 1e-3))

    @cached_property
    def transposed(self) -> Outline:
        return self.transform_points(lambda x, y: (y, x))

    @cached_property
    def min_width(self) -> float:
        """The minimum width in the middle half of the depth, or at any neck.

        A neck has wider concrete both above and below it, as between the voids of a slab.
        """
        (_, bottom), (_, depth) = self.bounds
        low, high = bottom + depth / 4, bottom + 3 * depth / 4
        levels = np.unique([low, high, *(y for ring in self.rings for _, y in ring)])
        is_distinct = np.diff(levels) > 1e-3
        # The width is linear between vertices, so its minimum is just above or below a vertex.
        sample_levels = np.sort(np.concatenate((levels[:-1][is_distinct] + 1e-7, levels[1:][is_distinct] - 1e-7)))
        widths = np.zeros_like(sample_levels)
        for (x, y), (u, v) in self.edges:
            if y != v:
                spanned = slice(*np.searchsorted(sample_levels, sorted((y, v))))
                widths[spanned] += math.copysign(1, v - y) * (x + (u - x) * (sample_levels[spanned] - y) / (v - y))
        adjacent_widths = np.minimum(np.maximum.accumulate(widths), np.maximum.accumulate(widths[::-1])[::-1])
        is_middle = (low < sample_levels) & (sample_levels < high)
        is_neck = widths < _NECK_WIDTH_RATIO * adjacent_widths
        return float(widths[is_middle | is_neck].min())

    @property
    def min_wall_thickness(self) -> float:
        """The minimum thickness of the walls that the shortest horizontal and vertical chords cross."""
        return min(end - start for shape in (self, self.transposed) for start, end in shape.shortest_chord)

    @cached_property
    def shortest_chord(self) -> Chord:
        """The horizontal chord with the smallest total length in the middle half of the depth."""
        (_, bottom), (_, depth) = self.bounds
        low, high = bottom + depth / 4, bottom + 3 * depth / 4
        levels = sorted({low, high, *(y for ring in self.rings for _, y in ring if low < y < high)})
        middles = [(a + b) / 2 for a, b in pairwise(levels) if b - a > 1e-6]
        chords = map(self.calculate_chord, middles[:: len(middles) // _MAX_LEVELS + 1])
        return min(chords, key=lambda chord: (sum(b - a for a, b in chord), chord))

    def calculate_face_distances(self, points: Sequence[Point]) -> list[float]:
        """Return the distance from each of ``points`` to the nearest face, negative outside the concrete."""
        start, end = np.array([(complex(*a), complex(*b)) for a, b in self.edges]).T
        distances: list[float] = []
        for first in range(0, len(points), _POINT_BATCH_SIZE):
            batch = np.array([complex(*point) for point in points[first : first + _POINT_BATCH_SIZE]])[:, None]
            fraction = np.clip(((batch - start) / (end - start)).real, 0, 1)
            min_distance = abs(start + fraction * (end - start) - batch).min(axis=1)
            is_inside = np.angle((end - batch) * (start - batch).conj()).sum(axis=1) > math.pi
            distances += np.where(is_inside, min_distance, -min_distance).tolist()
        return distances


def build_tee_outline(b: float, D: float, width: float = 0.0, thickness: float = 0.0) -> Outline:
    """Build a T outline with a flange of ``width`` and ``thickness``, or a rectangle if there is none."""
    if not thickness or width == b:
        return Outline((((0.0, 0.0), (b, 0.0), (b, D), (0.0, D)),))
    left, soffit = (width - b) / 2, D - thickness
    half = ((left, 0.0), (left, soffit), (0.0, soffit), (0.0, D))
    return Outline(((*half, *((width - x, y) for x, y in reversed(half))),))
