"""Test outlines, and a fibre-grid integrator that is independent of the solver."""

import math
from itertools import pairwise

import numpy as np
from section.layers import calculate_concrete_stress, calculate_steel_stress

from rccheck.section import Bar, CrossSection, Disc, ElasticPlastic, MenegottoPinto, Parabola, Polygon

SD390 = ElasticPlastic(390)


def make_bar_line(count, start, end, area):
    return tuple(Bar(x, y, area) for x, y in np.linspace(start, end, count).tolist())


def make_bar_ring(count, radius, area, start_angle=0.0):
    angles = start_angle + 2 * np.pi * np.arange(count) / count
    return tuple(Bar(radius * math.sin(a), radius * math.cos(a), area) for a in angles.tolist())


def make_perimeter_bars(b, D, dt, width_count, depth_count, area):
    """Return ``width_count`` bars along each horizontal face and ``depth_count`` along each side, corners included."""
    xs, ys = np.linspace(dt, b - dt, width_count).tolist(), np.linspace(dt, D - dt, depth_count).tolist()
    return tuple(Bar(x, y, area) for x in xs for y in ys if x in (xs[0], xs[-1]) or y in (ys[0], ys[-1]))


SQUARE = CrossSection(
    Polygon.from_rectangle(600, 600), Parabola(30), make_perimeter_bars(600, 600, 65, 4, 4, 506.7), SD390
)
L_SHAPE = CrossSection(
    Polygon(((0, 0), (1700, 0), (1700, 300), (300, 300), (300, 2100), (0, 2100))),
    Parabola(40),
    make_bar_line(4, (150, 150), (1550, 150), 506.7) + make_bar_line(6, (150, 450), (150, 1650), 506.7),
    SD390,
)
BOX = CrossSection(
    Polygon(Polygon.from_rectangle(1200, 900).corners, (((250, 200), (1000, 200), (1000, 650), (250, 700)),)),
    Parabola(70),
    make_perimeter_bars(1200, 900, 80, 5, 3, 642.4),
    MenegottoPinto(915, 175000, 1106, 0.0529),
)
CIRCULAR = CrossSection(Disc(800), Parabola(36), make_bar_ring(7, 330, 794.2), SD390)
ONE_SIDED = CrossSection(
    Polygon.from_rectangle(400, 600), Parabola(30), make_bar_line(4, (60, 60), (340, 60), 794.2), SD390
)
_PANEL = tuple(
    bar._replace(steel=ElasticPlastic(295, fracture_strain=0.02))
    for bar in make_perimeter_bars(4000, 200, 50, 12, 2, 127)
)
WALL = CrossSection(
    Polygon.from_rectangle(4000, 200), Parabola(24), _PANEL + make_bar_line(2, (150, 100), (3850, 100), 2000), SD390
)
OUTLINES = {"square": SQUARE, "L": L_SHAPE, "box": BOX, "round": CIRCULAR, "one-sided": ONE_SIDED, "wall": WALL}


def make_random_outline(rng):
    """Return a stretched, translated star polygon with 3 to 11 corners, one bar per corner and an optional hole."""
    count = rng.integers(3, 12)
    angles = 2 * np.pi * (np.arange(count) + rng.uniform(0, 0.4, count)) / count
    star = rng.uniform(250, 700, (count, 1)) * np.c_[np.cos(angles), np.sin(angles)] * (1, rng.uniform(0.3, 3))
    shift = rng.uniform(-2000, 2000, 2)

    def scale_corners(scale):
        return tuple(map(tuple, (scale * star + shift).tolist()))

    outline = Polygon(scale_corners(1)[:: rng.choice([1, -1])], (scale_corners(0.4),) if rng.random() < 0.4 else ())
    bars = tuple(Bar(x, y, outline.area / count * rng.uniform(0.002, 0.04)) for x, y in scale_corners(0.8))
    steel = ElasticPlastic(rng.uniform(295, 690), fracture_strain=float(rng.choice([0.1, 0.025, 0.01])))
    return CrossSection(outline, Parabola(rng.uniform(20, 90)), bars, steel)


def transform_section(section, matrix):
    """Return ``section`` rotated or reflected about the origin by ``matrix``."""

    def transform_points(points):
        return tuple(map(tuple, (np.array(points) @ np.transpose(matrix)).tolist()))

    outline = section.outline
    if isinstance(outline, Polygon):
        outline = Polygon(transform_points(outline.corners), tuple(map(transform_points, outline.holes)))
    bars = tuple(Bar(*transform_points([bar[:2]])[0], *bar[2:]) for bar in section.bars)
    return CrossSection(outline, section.concrete, bars, section.steel, section.deduct_bar_area)


class FibreGrid:
    """A reference integrator that divides an outline into about ``count`` rows of ``count`` fibres each."""

    def __init__(self, section, count=300):
        self.section, outline = section, section.outline
        midpoints = (np.arange(count) + 0.5) / count
        if isinstance(outline, Disc):
            radius = outline.diameter / 2
            ys, heights = radius * np.cos(np.pi * midpoints), radius * np.sin(np.pi * midpoints) * np.pi / count
            half = np.sqrt(radius**2 - ys**2)
            rows = np.c_[ys, heights, -half, half]
        else:
            rows = np.array(list(self._iter_rows((outline.corners, *outline.holes), count)))
        y, height, left, right = rows.T[..., None]
        self.x = (left + (right - left) * midpoints).ravel()
        self.y, self.area = (np.repeat(a, count) for a in (y, height * (right - left) / count))
        self.centre = self.area @ self.x / self.area.sum(), self.area @ self.y / self.area.sum()
        self.force_scale = self.area.sum() * section.concrete.fc
        self.moment_scale = self.force_scale * self.area.sum() ** 0.5

    @staticmethod
    def _iter_rows(rings, count):
        edges = [(*a, *b) for ring in rings for a, b in zip(ring, ring[1:] + ring[:1], strict=True)]
        levels = sorted({edge[1] for edge in edges})
        for low, high in pairwise(levels):
            parts = 4 + int(count * (high - low) / (levels[-1] - levels[0]))
            for y in low + (high - low) * (np.arange(parts) + 0.5) / parts:
                xs = sorted(a + (c - a) * (y - b) / (d - b) for a, b, c, d in edges if (b < y) != (d < y))
                for left, right in zip(xs[::2], xs[1::2], strict=True):
                    yield y, (high - low) / parts, left, right

    def calculate_forces(self, plane, stress=None):
        """Calculate N, M and M_cross for ``plane``, using the concrete law ``stress`` or by default the section's."""
        section = self.section
        stress = stress or (lambda strain: calculate_concrete_stress(section.concrete, strain))
        force = stress(plane.calculate_strain(self.x, self.y)) * self.area
        total = np.array([force.sum(), force @ (self.y - self.centre[1]), force @ (self.x - self.centre[0])])
        for x, y, area, steel in section.bars:
            strain = plane.calculate_strain(x, y)
            net = calculate_steel_stress(steel or section.steel, strain) - section.deduct_bar_area * stress(strain)
            total += net * area * np.array([1, y - self.centre[1], x - self.centre[0]])
        return total
