"""Scale drawing with dimension lines and labels."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from rccheck.core.messages import Message, join_sentences, to_message
from rccheck.core.units import LENGTH, UnitSystem, format_number
from rccheck.members.drawing.svg import Figure, Point, SvgCanvas, measure_text_width

_LEFT_MARGIN, _TOP_MARGIN, _BOTTOM_MARGIN = 42, 8, 40
_DIMENSION_SPACING = 17
"""Distance in pixels from the object to a dimension line, and between dimension lines."""
_TICK_SIZE = 2.5
_CHARACTER_WIDTH, _LINE_HEIGHT = 5.8, 12.5
"""The width of a character and the height of a line, in pixels."""


class ScaleDrawing(SvgCanvas):
    """An SVG canvas whose ``draw_`` methods take coordinates in millimetres from the top left of the drawn object."""

    def __init__(self, size: Point, figure_size: Point, system: UnitSystem, labels: Iterable[str] = ()) -> None:
        """Scale an object of ``size`` (mm) to ``figure_size`` (pixels), with a right margin for ``labels``."""
        self.scale = min(figure_size[0] / size[0], figure_size[1] / size[1])
        self.size, self.system = size, system
        right_margin = 24 + _CHARACTER_WIDTH * max(map(measure_text_width, labels), default=-2)
        super().__init__(
            _LEFT_MARGIN + size[0] * self.scale + right_margin, _TOP_MARGIN + size[1] * self.scale + _BOTTOM_MARGIN
        )

    def to_pixels(self, x: float, y: float) -> Point:
        return _LEFT_MARGIN + x * self.scale, _TOP_MARGIN + y * self.scale

    def draw_lines(self, style: str, *lines: Iterable[Point], closed: bool = False) -> None:
        self.add_lines(style, *([self.to_pixels(*point) for point in line] for line in lines), closed=closed)

    def draw_rectangle(self, style: str, x: float, y: float, width: float, height: float, radius: float = 0.0) -> None:
        self.add_rectangle(style, self.to_pixels(x, y), self.to_pixels(x + width, y + height), radius * self.scale)

    def draw_circle(self, style: str, x: float, y: float, diameter: float) -> None:
        self.add_circle(style, self.to_pixels(x, y), max(diameter * self.scale / 2, 0.8))

    def to_titled_figure(self, title: str, note: str = "") -> Figure:
        unit = LENGTH.get_unit(self.system)
        unit_name = Message("inches") if unit == "in" else unit
        scale_caption = Message("{title}, to scale, in {unit}.", title=to_message(title), unit=unit_name)
        return self.to_figure(join_sentences(scale_caption, to_message(note)))

    def format_length(self, value: float) -> str:
        return format_number(LENGTH.convert_to(self.system, value))

    def draw_horizontal_dimensions(self, coordinates: Sequence[float], level: int = 1) -> None:
        """Draw a dimension chain through the x ``coordinates``, below the object."""
        y = self.to_pixels(0, self.size[1])[1] + _DIMENSION_SPACING * level
        self._draw_dimension_chain([(self.to_pixels(x, 0)[0], y) for x in coordinates], coordinates, is_vertical=False)

    def draw_vertical_dimensions(self, coordinates: Sequence[float], level: int = 1) -> None:
        """Draw a dimension chain through the y ``coordinates``, left of the object."""
        x = _LEFT_MARGIN + 6 - _DIMENSION_SPACING * level
        self._draw_dimension_chain([(x, self.to_pixels(0, y)[1]) for y in coordinates], coordinates, is_vertical=True)

    def _draw_dimension_chain(
        self, points: Sequence[Point], coordinates: Sequence[float], *, is_vertical: bool
    ) -> None:
        ticks = ([(x - _TICK_SIZE, y + _TICK_SIZE), (x + _TICK_SIZE, y - _TICK_SIZE)] for x, y in points)
        self.add_lines("thin", (points[0], points[-1]), *ticks)
        for (start, end), (start_point, end_point) in zip(pairwise(coordinates), pairwise(points), strict=True):
            text = self.format_length(end - start)
            if (end - start) * self.scale >= 0.6 * _CHARACTER_WIDTH * len(text):
                x, y = (start_point[0] + end_point[0]) / 2, (start_point[1] + end_point[1]) / 2
                self.add_text((x - 3, y) if is_vertical else (x, y - 3), text, "middle", is_vertical=is_vertical)

    def draw_labels(self, labels: Iterable[tuple[Point, str]]) -> None:
        """Draw ``labels`` right of the object with leader lines, shifted down to avoid overlaps."""
        right_edge, next_free_y = self.to_pixels(self.size[0], 0)[0], 0.0
        for point, text in sorted(labels, key=lambda label: label[0][1]):
            x, y = self.to_pixels(*point)
            label_y = max(y, next_free_y)
            self.add_lines(
                "thin", ((x, y), (right_edge + 4, y), (right_edge + 13, label_y), (right_edge + 16, label_y))
            )
            self.add_text((right_edge + 19, label_y + 3.5), text)
            next_free_y = label_y + _LINE_HEIGHT
        self.height = max(self.height, next_free_y)
