"""Rendering of a chart in ASCII, which displays identically in every console and log."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rccheck.reports.charts.chart import Chart, ChartTrace, MarkerKind
from rccheck.reports.terminal.text import StyledLine, StyledText

GLYPHS: dict[MarkerKind, str] = {
    "first yield": "Y",
    "peak": "P",
    "ultimate": "U",
    "load inside": "o",
    "load outside": "X",
    "load off the scale": "#",
    "load unchecked": "?",
    "load not judged": "i",
}
_FAILING_MARKERS = ("load outside", "load off the scale")

_ROWS = 16
_MAX_WIDTH = 110
_COLOURS = ("blue", "magenta", "cyan", "green", "yellow", "")


class _Axis(NamedTuple):
    """An axis of the character grid, with ticks at round values that are a whole number of cells apart."""

    first_tick: int
    last_tick: int
    tick_interval: float
    cells_per_tick: int

    @classmethod
    def from_values(cls, values: Sequence[float], available_cells: int, min_gap: int) -> _Axis:
        """Create an axis that spans zero and ``values`` within ``available_cells`` character cells.

        The tick interval is the smallest round value that keeps the ticks at least ``min_gap`` cells apart.
        """
        low, high = min(0.0, *values), max(0.0, *values)
        power = 10 ** math.floor(math.log10((high - low or 1.0) / available_cells))
        for tick_interval in (power * multiplier for multiplier in (1, 2, 5, 10, 20, 50, 100, 200, 500)):
            first = math.floor(low / tick_interval + 1e-3)
            last = max(math.ceil(high / tick_interval - 1e-3), first + 1)
            if available_cells // (last - first) >= min_gap:
                break
        return cls(first, last, tick_interval, max(available_cells // (last - first), 1))

    @property
    def size(self) -> int:
        return (self.last_tick - self.first_tick) * self.cells_per_tick + 1

    @property
    def labels(self) -> dict[int, str]:
        ticks = range(self.first_tick, self.last_tick + 1)
        return {
            (index - self.first_tick) * self.cells_per_tick: f"{index * self.tick_interval:,.9g}" for index in ticks
        }

    def to_cell_position(self, value: float) -> float:
        return min(max((value / self.tick_interval - self.first_tick) * self.cells_per_tick, 0), self.size - 1)


class _Grid:
    def __init__(self, x: _Axis, y: _Axis) -> None:
        self.x, self.y = x, y
        self.rows = [[StyledText(" ")] * x.size for _ in range(y.size)]

    def set_cell(self, x: float, y: float, glyph: StyledText) -> None:
        self.rows[round(self.y.to_cell_position(y))][round(self.x.to_cell_position(x))] = glyph

    def draw_trace(self, trace: ChartTrace, style: str) -> None:
        """Draw ``trace`` on the grid in the rich ``style``.

        Each cell shows an apostrophe, a hyphen or a full stop according to the height of the line within it, which
        triples the vertical resolution.
        """
        points = [
            complex(self.x.to_cell_position(x), self.y.to_cell_position(y))
            for x, y in zip(trace.x, trace.y, strict=True)
        ]
        arc_lengths = np.append(0, np.cumsum(np.abs(np.diff(points))))
        heights_by_cell: dict[tuple[int, int], list[float]] = {}
        for point in np.interp(np.arange(0, arc_lengths[-1] + 0.1, 0.1), arc_lengths, points):
            row = round(point.imag)
            heights_by_cell.setdefault((row, round(point.real)), []).append(point.imag - row)
        for (row, column), heights in heights_by_cell.items():
            mean_height = sum(heights) / len(heights)
            glyph = "'" if mean_height > 1 / 6 else "." if mean_height < -1 / 6 else "-"
            if trace.style == "limit":
                glyph = "="
            elif max(heights) - min(heights) > 0.7:
                glyph = ":"
            elif len(heights) < 5:
                continue
            self.rows[row][column] = StyledText(glyph, style)


def render_ascii_chart(chart: Chart, width: int, end_labels: Sequence[str] = ()) -> list[StyledLine]:
    """Render ``chart`` as lines of at most ``width`` characters.

    Each element of ``end_labels`` is a character to draw at the last point of the corresponding trace.
    """
    traces, xs, ys = chart.to_polylines(), chart.get_axis_values("x"), chart.get_axis_values("y")
    y = _Axis.from_values(ys, _ROWS + 2, 2)
    margin = max(map(len, y.labels.values()))
    grid = _Grid(_Axis.from_values(xs, min(width, _MAX_WIDTH) - margin - 8, 8), y)
    styles = [_COLOURS[index % len(_COLOURS)] for index in range(len(traces))]
    for trace, style in zip(traces, styles, strict=True):
        grid.draw_trace(trace, style)
    for marker in sorted(chart.markers, key=lambda marker: (marker.kind in _FAILING_MARKERS, marker.z_order)):
        style = "bold red" if marker.kind in _FAILING_MARKERS else "bold"
        grid.set_cell(marker.x, marker.y, StyledText(GLYPHS[marker.kind], style))
    for trace, end_label, style in zip(chart.traces, end_labels, styles, strict=False):
        grid.set_cell(trace.x[-1], trace.y[-1], StyledText(end_label, f"bold {style}".strip()))

    y_labels, x_labels = y.labels, grid.x.labels
    lines: list[StyledLine] = [[StyledText(chart.y_label)]]
    for row in reversed(range(y.size)):
        axis_text = f"{y_labels.get(row, ''):>{margin}} {'+' if row in y_labels else '|'}"
        lines.append([StyledText(axis_text), *grid.rows[row]])
    axis_line = "".join("+" if column in x_labels else "-" for column in range(grid.x.size))
    tick_label_line = ""
    for column, label in x_labels.items():
        tick_label_line = f"{tick_label_line} ".ljust(margin + 2 + column - len(label) // 2) + label
    end = margin + 2 + grid.x.size
    return [
        *lines,
        [StyledText(axis_line.rjust(end))],
        [StyledText(tick_label_line)],
        [StyledText(chart.x_label.rjust(end))],
    ]
