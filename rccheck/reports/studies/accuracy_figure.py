"""Accuracy figure with two panels per method: measured against calculated value, and their ratio against depth."""

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from rccheck.core.normalization import escape_control_characters
from rccheck.core.units import RATIO
from rccheck.reports.charts.canvas import render_image
from rccheck.reports.studies.accuracy import format_percentage, format_test_ratio
from rccheck.studies.accuracy import MethodAccuracy, calculate_statistics

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#a8508b", "#b07d00", "#333333", "#3aa0d8", "#8c564b")
_MARKERS = "os^Dv"
_PANEL_PAIR_SIZE = (6.4, 3.1)
"""Width and height of one method's pair of panels, in inches."""
_LOG_TICKS = ((4, (1, 1.5, 2, 3, 4, 6, 8)), (9, (1, 2, 3, 5, 7)), (40, (1, 2, 5)), (300, (1, 3)), (math.inf, (1,)))
"""Tick positions within each decade of a logarithmic axis, as (range limit, positions) pairs.

An axis uses the first pair whose range limit exceeds the ratio of its maximum to its minimum.
"""


def render_accuracy_figure(
    accuracies: Sequence[MethodAccuracy], image_format: str, *, by: str | None, design: bool
) -> bytes:
    accuracies_by_method: dict[tuple[str, str], list[MethodAccuracy]] = {}
    for accuracy in accuracies:
        if accuracy.overall.n:
            accuracies_by_method.setdefault((accuracy.check, accuracy.method), []).append(accuracy)
    groups = list(dict.fromkeys(accuracy.group for accuracy in accuracies))
    column_count = 1 if len(accuracies_by_method) < 4 else 2 if len(accuracies_by_method) < 11 else 3
    row_count = math.ceil(len(accuracies_by_method) / column_count)

    def draw_panels(figure: Figure) -> None:
        panels = list(figure.subplots(row_count, 2 * column_count, squeeze=False).flat)
        for index, method_accuracies in enumerate(accuracies_by_method.values()):
            _draw_method(panels[2 * index], panels[2 * index + 1], method_accuracies, groups)
        for unused_axes in panels[2 * len(accuracies_by_method) :]:
            unused_axes.remove()
        factors = "with" if design else "without"
        caption = f"Calculated {factors} factors. Points below the line are unsafe; hollow points are out of range."
        figure.suptitle(caption, fontsize=9)
        if by:
            handles = [
                Line2D([], [], ls="", label=escape_control_characters(group or ""), **_get_group_style(index))
                for index, group in enumerate(groups)
            ]
            figure.legend(
                handles=handles, title=escape_control_characters(by), loc="outside lower center", ncols=3 * column_count
            )

    legend_height = 0.3 + 0.2 * math.ceil(len(groups) / (3 * column_count)) if by else 0.0
    size = (_PANEL_PAIR_SIZE[0] * column_count, _PANEL_PAIR_SIZE[1] * row_count + 0.4 + legend_height)
    return render_image(draw_panels, image_format, size)


def _get_group_style(index: int) -> dict[str, Any]:
    return {"color": _COLOURS[index % len(_COLOURS)], "marker": _MARKERS[index % len(_MARKERS)]}


def _draw_method(left: Axes, right: Axes, accuracies: Sequence[MethodAccuracy], groups: Sequence[str | None]) -> None:
    check, method = accuracies[0].check, accuracies[0].method
    first = accuracies[0].predictions[0]
    scale, unit = (100, "%") if first.quantity_type is RATIO else (1, first.unit.strip("-"))
    values: list[float] = []
    for accuracy in accuracies:
        for in_range in (True, False):
            predictions = [
                prediction
                for prediction in accuracy.predictions
                if prediction.ratio and prediction.in_range == in_range
            ]
            style = _get_group_style(groups.index(accuracy.group))
            style |= {"ls": "", "ms": 3.5, "mew": 0.7, "alpha": 0.7}
            style |= {} if in_range else {"mfc": "none"}
            calculated = [scale * (prediction.calculated or 0.0) for prediction in predictions]
            measured = [scale * prediction.measured for prediction in predictions]
            left.plot(calculated, measured, **style)
            depths = [prediction.specimen.depth for prediction in predictions]
            right.plot(depths, [prediction.ratio or 0.0 for prediction in predictions], **style)
            values += calculated + measured
    limits = (min(values) / 1.3, max(values) * 1.3)
    left.plot(limits, limits, color="0.2", lw=0.8)
    right.axhline(1, color="0.2", lw=0.8)
    unit = f" ({unit})" if unit else ""
    left.set(xscale="log", yscale="log", xlim=limits, ylim=limits, xlabel=f"Calculated{unit}", ylabel=f"Test{unit}")
    depths = [prediction.specimen.depth for accuracy in accuracies for prediction in accuracy.predictions]
    size_label = "Length (mm)" if check.startswith("wall") else "Effective depth (mm)"
    right.set(xscale="log", xlim=(min(depths) / 1.5, max(depths) * 1.5), xlabel=size_label, ylabel="Test / calculated")
    statistics = calculate_statistics(
        prediction.ratio for accuracy in accuracies for prediction in accuracy.predictions
    )
    right.set_ylim(0, 1.08 * max(right.get_ylim()[1], 1))
    for axis in (left.xaxis, left.yaxis, right.xaxis):
        _set_log_ticks(axis)
    left.set_title(f"{check}: {method}", loc="left", fontsize=9, fontweight="bold")
    summary = (
        f"n = {statistics.n:,}, mean {format_test_ratio(statistics.mean or 0.0)}, "
        f"{format_percentage(statistics.unsafe or 0.0)} unsafe"
    )
    right.set_title(summary, loc="right", fontsize=9)


def _set_log_ticks(axis: Any) -> None:
    """Give the logarithmic ``axis`` about five ticks, labelled as plain decimal numbers."""
    low, high = axis.get_view_interval()
    steps = next(steps for span, steps in _LOG_TICKS if high < span * low)
    axis.set_major_locator(LogLocator(subs=steps))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
    axis.set_minor_formatter(NullFormatter())
