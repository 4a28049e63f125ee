"""Rendering of a chart as inline SVG; the HTML report's style sheet defines the CSS classes."""

import math
from collections.abc import Iterable, Sequence
from itertools import product

from rccheck.core.units import format_number
from rccheck.members.drawing.svg import Figure, Point, SvgCanvas, measure_text_width
from rccheck.reports.charts.chart import Chart, MarkerKind, ReferenceLine

_WIDTH, _HEIGHT = 335, 215
_LEFT, _RIGHT, _TOP, _BOTTOM = 54, 14, 8, 34
_CHAR_WIDTH, _LINE_HEIGHT = 5.2, 11
_LINE_CLASSES = {"line": "curve", "outline": "envelope", "limit": "limit"}
_MARKER_CLASSES: dict[MarkerKind, str] = {
    "first yield": "key",
    "peak": "key",
    "ultimate": "key",
    "load inside": "load pass",
    "load outside": "load fail",
    "load off the scale": "load fail",
    "load unchecked": "load unchecked",
    "load not judged": "load info",
}

BoundingBox = tuple[float, float, float, float]
"""The (left, top, right, bottom) coordinates of a rectangle, in pixels."""


def calculate_ticks(values: Iterable[float], max_intervals: int = 6) -> list[float]:
    """Return round tick values that span zero and all ``values``, with a 4% margin."""
    finite_values = [0.0, *filter(math.isfinite, values)]
    low, high = 1.04 * min(finite_values), 1.04 * max(finite_values)
    min_step = (high - low or 1.0) / max_intervals
    power = 10.0 ** math.floor(math.log10(min_step))
    step = next(multiplier * power for multiplier in (1, 2, 2.5, 5, 10) if multiplier * power >= min_step)
    first = math.floor(low / step + 0.01)  # Solver round-off below zero must not add a tick.
    return [index * step for index in range(first, max(math.ceil(high / step), first + 1) + 1)]


def render_svg_chart(chart: Chart) -> Figure:
    axes = _Axes(chart.x_label, chart.get_axis_values("x"), chart.y_label, chart.get_axis_values("y"))
    for trace in chart.traces:
        points = list(zip(trace.x, trace.y, strict=True))
        if trace.style == "dots":
            for point in points:
                axes.add_circle("thin", axes.to_pixels(*point), 0.5)
        else:
            axes.plot_lines(_LINE_CLASSES[trace.style], points, closed=trace.style == "outline")
    for reference_line in chart.reference_lines:
        if reference_line.is_behind_markers:
            axes.draw_reference_line(reference_line)
    for marker in sorted(chart.markers, key=lambda marker: marker.z_order):
        axes.draw_marker(_MARKER_CLASSES[marker.kind], (marker.x, marker.y), marker.tooltip)
    for reference_line in chart.reference_lines:
        if not reference_line.is_behind_markers:
            axes.draw_reference_line(reference_line)
    for marker in chart.markers:
        if marker.label:
            axes.draw_label((marker.x, marker.y), marker.label)
    return axes.to_figure(chart.caption or chart.title)


class _Axes(SvgCanvas):
    """An SVG drawing with axes, a grid and conversion from data coordinates to pixels."""

    def __init__(self, x_title: str, xs: Iterable[float], y_title: str, ys: Iterable[float]) -> None:
        super().__init__(_WIDTH, _HEIGHT)
        self._xs, self._ys = xs, ys = calculate_ticks(xs, 5), calculate_ticks(ys)
        self._occupied_boxes: list[BoundingBox] = []
        self.plot_lines("grid", *([(x, ys[0]), (x, ys[-1])] for x in xs), *([(xs[0], y), (xs[-1], y)] for y in ys))
        self.plot_lines("thin", [(0, ys[0]), (0, ys[-1])], [(xs[0], 0), (xs[-1], 0)])
        for x in xs[:: 1 if len(xs) < 8 else 2]:
            self.add_text((self.to_pixels(x, 0)[0], _HEIGHT - _BOTTOM + 13), format_tick(x), "middle", "tick")
        for y in ys:
            self.add_text((_LEFT - 4, self.to_pixels(0, y)[1] + 3), format_tick(y), "end", "tick")
        self.add_text(((_LEFT + _WIDTH - _RIGHT) / 2, _HEIGHT - 5), x_title, "middle")
        self.add_text((10, (_TOP + _HEIGHT - _BOTTOM) / 2), y_title, "middle", is_vertical=True)

    def to_pixels(self, x: float, y: float) -> Point:
        xs, ys = self._xs, self._ys
        return (
            _LEFT + (_WIDTH - _LEFT - _RIGHT) * (x - xs[0]) / (xs[-1] - xs[0]),
            _TOP + (_HEIGHT - _TOP - _BOTTOM) * (ys[-1] - y) / (ys[-1] - ys[0]),
        )

    def plot_lines(self, style: str, *lines: Sequence[Point], closed: bool = False) -> None:
        self.add_lines(style, *([self.to_pixels(*point) for point in line] for line in lines), closed=closed)

    def draw_marker(self, style: str, point: Point, title: str = "") -> None:
        x, y = self.to_pixels(*point)
        self.add_circle(style, (x, y), 3, title)
        self._occupied_boxes.append((x - 3, y - 3, x + 3, y + 3))

    def draw_reference_line(self, reference_line: ReferenceLine) -> None:
        if reference_line.axis == "y":
            start, end = (self._xs[0], reference_line.value), (self._xs[-1], reference_line.value)
        else:
            start, end = (reference_line.value, self._ys[-1]), (reference_line.value, self._ys[0])
        self.plot_lines(reference_line.style, [start, end])
        self.draw_label(end, reference_line.label)
        self._occupied_boxes.append((*self.to_pixels(*start), *self.to_pixels(*end)))

    def draw_label(self, point: Point, text: str) -> None:
        """Draw ``text`` next to ``point``, at the first candidate position that is inside the chart and unoccupied.

        The label is omitted if there is no such position.
        """
        (x, y), width = self.to_pixels(*point), _CHAR_WIDTH * measure_text_width(text)
        y_offsets = (4, -4 - _LINE_HEIGHT, -_LINE_HEIGHT / 2, 4 + _LINE_HEIGHT, -4 - 2 * _LINE_HEIGHT)
        for y_offset, side in product(y_offsets, (1, -1)):
            left, top = x + 5 if side > 0 else x - 5 - width, y + y_offset
            box = (left, top, left + width, top + _LINE_HEIGHT)
            if _is_inside_chart(box) and not any(_has_overlap(box, other) for other in self._occupied_boxes):
                self._occupied_boxes.append(box)
                self.add_text((x + 5 * side, top + 0.8 * _LINE_HEIGHT), text, "start" if side > 0 else "end", "halo")
                return


def _is_inside_chart(box: BoundingBox) -> bool:
    return box[0] >= _LEFT and box[1] >= 0 and box[2] <= _WIDTH and box[3] <= _HEIGHT - _BOTTOM


def _has_overlap(box: BoundingBox, other: BoundingBox) -> bool:
    return all(box[axis] < other[axis + 2] and other[axis] < box[axis + 2] for axis in (0, 1))


def format_tick(value: float) -> str:
    return format_number(value).replace("-", "−")
