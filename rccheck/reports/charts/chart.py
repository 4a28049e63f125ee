"""Renderer-independent chart data, drawn by the terminal, SVG and matplotlib renderers."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from rccheck.checks.result import Status
from rccheck.studies.curves import Array

MarkerKind = Literal[
    "first yield",
    "peak",
    "ultimate",
    "load inside",
    "load outside",
    "load off the scale",
    "load unchecked",
    "load not judged",
]
LOAD_MARKERS: dict[Status, MarkerKind] = {
    "pass": "load inside",
    "fail": "load outside",
    "unchecked": "load unchecked",
    "info": "load not judged",
}


class ChartTrace(NamedTuple):
    label: str
    x: Array
    y: Array
    level: float = 0.0
    """Value on the colour scale that identifies the trace when there are too many for a legend."""
    style: Literal["line", "limit", "dots", "outline", "comparison"] = "line"
    """Drawing style. An "outline" trace is closed, and a "comparison" trace has the colour of the preceding trace."""


class ChartMarker(NamedTuple):
    kind: MarkerKind
    x: float
    y: float
    label: str = ""
    tooltip: str = ""
    """Text shown on hover, in renderers that support it."""
    z_order: int = 0
    """Drawing order; where markers overlap, the highest value is on top."""


class ReferenceLine(NamedTuple):
    """A labelled line across the chart at a constant x or y."""

    label: str
    axis: Literal["x", "y"]
    value: float
    style: Literal["demand", "limit"] = "limit"
    is_behind_markers: bool = False


class Chart(NamedTuple):
    title: str
    x_label: str
    y_label: str
    traces: Sequence[ChartTrace]
    markers: Sequence[ChartMarker] = ()
    level_label: str = ""
    caption: str = ""
    """Text displayed with the chart, such as warnings that must remain visible if the image is viewed alone."""
    reference_lines: Sequence[ReferenceLine] = ()
    headroom: float = 1.0
    """Factor by which the y axis extends beyond the traces, to leave space for labels."""

    def get_axis_values(self, axis: Literal["x", "y"]) -> list[float]:
        """Return all values that the range of ``axis`` must include."""
        factor = self.headroom if axis == "y" else 1.0
        return [
            *(factor * value for trace in self.traces for value in getattr(trace, axis)),
            *(getattr(marker, axis) for marker in self.markers),
            *(reference_line.value for reference_line in self.reference_lines if reference_line.axis == axis),
        ]

    def to_polylines(self) -> list[ChartTrace]:
        """Return the traces with outlines explicitly closed, followed by the reference lines as traces."""
        lines = [_close_outline(trace) if trace.style == "outline" else trace for trace in self.traces]
        for reference_line in self.reference_lines:
            cross_axis_values = [0.0, *self.get_axis_values("y" if reference_line.axis == "x" else "x")]
            position = np.full(2, reference_line.value)
            ends = np.array([min(cross_axis_values), max(cross_axis_values)])
            x, y = (position, ends) if reference_line.axis == "x" else (ends, position)
            lines.append(ChartTrace(reference_line.label, x, y, style="limit"))
        return lines


def _close_outline(trace: ChartTrace) -> ChartTrace:
    return trace._replace(x=np.append(trace.x, trace.x[0]), y=np.append(trace.y, trace.y[0]), style="line")
