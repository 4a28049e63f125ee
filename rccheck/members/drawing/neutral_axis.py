"""Drawing of a section at its capacity, with the neutral axis and the compression zone."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from rccheck.core.units import UnitSystem
from rccheck.members.drawing import outlines
from rccheck.members.drawing.canvas import ScaleDrawing
from rccheck.members.drawing.svg import Figure, Point
from rccheck.model.layout import SectionLayout
from rccheck.section import StrainPlane

_FIGURE_SIZE = (230.0, 165.0)
_AXIS_OVERHANG, _ARROW_LENGTH, _ARROWHEAD_LENGTH = 7.0, 26.0, 5.0
"""The extension of the neutral axis beyond the section, and the lengths of the arrow and its head, in pixels."""
_CIRCLE_VERTEX_COUNT = 72

StrainField = Callable[[Point], float]


def draw_neutral_axis(
    layout: SectionLayout, plane: StrainPlane, compression_direction: Point, system: UnitSystem, caption: str
) -> Figure:
    """Draw the neutral axis and the compression zone of the strain plane ``plane``.

    ``compression_direction`` is the (x, y) direction of the side that the load's moments compress.
    """
    drawing = ScaleDrawing((layout.width, layout.D), _FIGURE_SIZE, system)

    def calculate_strain(point: Point) -> float:
        return plane.calculate_strain(point[0], layout.D - point[1])

    outlines.draw_concrete(drawing, layout)
    rings = [_build_circle_vertices(layout.D / 2)] if layout.is_circular else outlines.flip_polygon_rings(layout)
    drawing.draw_lines("compressed", *(_clip_to_compression(ring, calculate_strain) for ring in rings), closed=True)
    outlines.draw_bars(drawing, layout)
    overhang = _AXIS_OVERHANG / drawing.scale
    bounding_box = [
        (-overhang, -overhang),
        (layout.width + overhang, -overhang),
        (layout.width + overhang, layout.D + overhang),
        (-overhang, layout.D + overhang),
    ]
    crossings = [point for point, is_crossing in _iter_clipped_vertices(bounding_box, calculate_strain) if is_crossing]
    drawing.draw_lines("demand", crossings)
    x, y = (layout.D / 2,) * 2 if layout.is_circular else layout.polygon.centroid
    if any(compression_direction):
        direction = complex(compression_direction[0], -compression_direction[1])
        _draw_arrow(drawing, drawing.to_pixels(x, layout.D - y), direction)
    drawing.draw_horizontal_dimensions((0, layout.width))
    drawing.draw_vertical_dimensions((0, layout.D))
    drawing.height -= 17
    return drawing.to_figure(caption)


def _build_circle_vertices(radius: float) -> list[Point]:
    angles = (2 * math.pi * index / _CIRCLE_VERTEX_COUNT for index in range(_CIRCLE_VERTEX_COUNT))
    return [(radius * (1 + math.cos(angle)), radius * (1 + math.sin(angle))) for angle in angles]


def _iter_clipped_vertices(ring: Sequence[Point], strain: StrainField) -> Iterator[tuple[Point, bool]]:
    """Yield ``(point, is_crossing)`` for each compressed vertex and neutral-axis crossing of ``ring``."""
    for start, end in pairwise((*ring, ring[0])):
        start_strain, end_strain = strain(start), strain(end)
        if start_strain > 0:
            yield start, False
        if (start_strain > 0) != (end_strain > 0):
            fraction = start_strain / (start_strain - end_strain)
            yield (start[0] + fraction * (end[0] - start[0]), start[1] + fraction * (end[1] - start[1])), True


def _clip_to_compression(ring: Sequence[Point], strain: StrainField) -> list[Point]:
    return [point for point, _ in _iter_clipped_vertices(ring, strain)]


def _draw_arrow(drawing: ScaleDrawing, start: Point, direction: complex) -> None:
    direction /= abs(direction)
    tip = complex(*start) + _ARROW_LENGTH * direction
    left, right = (tip - _ARROWHEAD_LENGTH * direction * complex(1, side) for side in (0.5, -0.5))
    drawing.add_lines("main", (start, (tip.real, tip.imag)), [(point.real, point.imag) for point in (left, tip, right)])
    drawing.add_circle("bar", start, 1.5)
