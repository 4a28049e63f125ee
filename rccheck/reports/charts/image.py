"""Rendering of charts as the panels of one matplotlib figure."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure

from rccheck.core.normalization import escape_control_characters
from rccheck.reports.charts.canvas import render_image
from rccheck.reports.charts.chart import Chart, MarkerKind

_MAX_LABEL_COUNT = 8
"""Maximum number of traces, or of markers of one kind, that are labelled individually.

Above this count, a colour scale replaces the legend of the traces, and marker labels are omitted.
"""

_MARKERS: dict[MarkerKind, dict[str, Any]] = {
    "first yield": {"marker": "o", "color": "black", "markerfacecolor": "white", "markersize": 4},
    "peak": {"marker": "^", "color": "black", "markersize": 4},
    "ultimate": {"marker": "s", "color": "black", "markersize": 4},
    "load inside": {"marker": "o", "color": "black", "markersize": 4},
    "load outside": {"marker": "X", "color": "tab:red", "markersize": 7},
    "load off the scale": {"marker": "D", "color": "tab:red", "markersize": 6},
    "load unchecked": {"marker": "P", "color": "tab:orange", "markersize": 7},
    "load not judged": {"marker": "o", "color": "0.55", "markersize": 4},
}
_STYLES: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 1.5},
    "comparison": {"linewidth": 1, "linestyle": "--"},
    "limit": {"linewidth": 1, "linestyle": "--", "color": "0.4"},
    "dots": {"linestyle": "", "marker": ".", "markersize": 2, "color": "0.55"},
}


def render_charts_image(charts: Sequence[Chart], image_format: str, footnote: str = "") -> bytes:
    """Render ``charts`` as the panels of one figure, and return the image in ``image_format`` (svg or png).

    The figure size increases with the number of panels, so that the text size stays constant.
    """
    column_count = 1 if len(charts) == 1 else 2 if len(charts) <= 4 else 3
    row_count = math.ceil(len(charts) / column_count)

    line_length = 105 if column_count == 1 else 68

    def draw_panels(figure: Figure) -> None:
        for index, chart in enumerate(charts, 1):
            _draw_panel(figure, figure.add_subplot(row_count, column_count, index), chart, line_length)
        if footnote:
            figure.supxlabel(footnote, fontsize="small", color="0.3")

    size = (7.5, 5) if column_count == 1 else (5 * column_count, 4.2 * row_count)
    return render_image(draw_panels, image_format, size)


def _truncate_middle(text: str, max_length: int) -> str:
    text = escape_control_characters(text)
    return text if len(text) <= max_length else f"{text[: max_length // 2 - 1]}…{text[-max_length // 2 :]}"


def _draw_panel(figure: Figure, axes: Axes, chart: Chart, line_length: int) -> None:
    handles = [*_draw_traces(figure, axes, chart), *_draw_markers(axes, chart)]
    axes.set_title(_truncate_middle(chart.title, 48), loc="left", fontweight="bold")
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    axes.update_datalim([(0, 0)])
    if max(map(abs, chart.get_axis_values("x")), default=0.0) >= 1e4:
        # Fewer ticks prevent long labels from overlapping.
        axes.locator_params(axis="x", nbins=5)
    for draw_axis in (axes.axhline, axes.axvline):
        draw_axis(0, color="0.7", linewidth=0.8, zorder=1)
    # Labels are passed explicitly, because matplotlib omits those that start with an underscore.
    axes.legend(*zip(*handles, strict=True), fontsize="small", framealpha=0.85, edgecolor="0.9")
    if chart.caption:
        lines = [part for line in chart.caption.split("\n") for part in textwrap.wrap(line, line_length)]
        axes.annotate(
            "\n".join(map(escape_control_characters, lines)),
            (0, 0),
            (0, -34),
            xycoords="axes fraction",
            textcoords="offset points",
            va="top",
            fontsize="small",
            color="darkred",
        )


def _draw_traces(figure: Figure, axes: Axes, chart: Chart) -> list[tuple[Any, str]]:
    if len(chart.traces) <= _MAX_LABEL_COUNT:
        handles: list[tuple[Any, str]] = []
        for trace in chart.to_polylines():
            inherited_colour = {"color": handles[-1][0].get_color()} if trace.style == "comparison" and handles else {}
            line = axes.plot(trace.x, trace.y, **_STYLES[trace.style], **inherited_colour)[0]
            handles.append((line, _truncate_middle(trace.label, 48)))
        return handles
    levels = np.array([trace.level for trace in chart.traces])
    # Exclude the palest colours.
    colours = ListedColormap(colormaps["viridis"](np.arange(230)))
    scale = ScalarMappable(Normalize(min(levels), max(levels)), colours)
    figure.colorbar(scale, ax=axes, label=chart.level_label)
    for trace, colour in zip(chart.traces, scale.to_rgba(levels), strict=True):
        axes.plot(trace.x, trace.y, linewidth=1, color=colour, linestyle="--" if trace.style == "comparison" else "-")
    return []


def _draw_markers(axes: Axes, chart: Chart) -> list[tuple[Any, str]]:
    handles = []
    for kind, style in _MARKERS.items():
        markers = [marker for marker in chart.markers if marker.kind == kind]
        if not markers:
            continue
        size = style["markersize"] * (1 if len(markers) <= _MAX_LABEL_COUNT else 0.65)
        xs, ys = [marker.x for marker in markers], [marker.y for marker in markers]
        handles.append((axes.plot(xs, ys, linestyle="", **style | {"markersize": size})[0], str(kind)))
        for marker in markers if len(markers) <= _MAX_LABEL_COUNT else ():
            label = _truncate_middle(marker.label, 20)
            axes.annotate(label, (marker.x, marker.y), (4, 4), textcoords="offset points", fontsize="small")
    return handles
