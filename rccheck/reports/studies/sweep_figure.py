"""Figures of shear strength and size factors against depth.

Each panel shows one group of lines in colour with labels, and the lines of the other groups in grey.
"""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter, NullLocator

from rccheck.core.normalization import escape_control_characters
from rccheck.core.units import LENGTH, STRESS, UnitSystem, format_number
from rccheck.formulas.shear.aij_truss import calculate_terai_strength
from rccheck.formulas.shear.inputs import has_size_effect
from rccheck.formulas.shear.size_factors import REFERENCE_DEPTH, SIZE_FACTORS
from rccheck.reports.charts.canvas import render_image
from rccheck.reports.studies.sweep import format_fixed_values, format_sweep_title
from rccheck.studies.sweep import SizeSweep, SweepSeries, get_sweep_depths

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#a8508b", "#b07d00", "#333333", "#3aa0d8")
"""Okabe and Ito's colour-blind-safe palette, darkened so that it is legible as text."""
_LABEL_GAP = 0.055
"""Minimum distance between labels, as a fraction of the panel height."""


class _PlotLine(NamedTuple):
    name: str
    panel: str
    x: list[float]
    y: list[float]
    """Ordinates; NaN where the method gives no value."""
    in_range: list[bool]


def _get_panel_title(series: SweepSeries) -> str:
    method = series.method
    if method.basis == "design":
        return f"Design values, {'with a' if has_size_effect(method) else 'no'} size effect in large members"
    return "Mean values" if method.basis == "mean" else "Lower bounds and allowable values"


def render_sweep_figure(sweep: SizeSweep, system: UnitSystem, image_format: str) -> bytes:
    is_single_panel = len(sweep.series) <= len(_COLOURS)
    lines = [
        _PlotLine(
            series.method.name + (f" ({series.method.basis})" if is_single_panel else ""),
            "" if is_single_panel else _get_panel_title(series),
            [LENGTH.convert_to(system, point.d) for point in series.points],
            [STRESS.convert_to(system, point.stress) if point.stress else math.nan for point in series.points],
            [point.in_range for point in series.points],
        )
        for series in sweep.series
    ]
    demand = STRESS.convert_to(system, sweep.demand) if sweep.demand else None
    # Exclude terai from autoscaling: it can be several times the other methods and would compress them.
    autoscale_lines = [
        line
        for line, series in zip(lines, sweep.series, strict=True)
        if is_single_panel or series.method is not calculate_terai_strength
    ]
    y_values = [y for line in autoscale_lines for y in line.y if not math.isnan(y)] + ([demand] if demand else [])
    bounds = (min(y_values, default=1.0) / 1.15, max(y_values, default=1.0) * 1.15)

    def draw_panels(figure: Figure) -> None:
        for axes, panel in _create_panels(figure, lines, f"V / (b d), {STRESS.get_unit(system)}", system):
            axes.set(yscale="log", ylim=bounds)
            _set_y_ticks(axes, bounds[1] / bounds[0])
            if demand:
                axes.axhline(demand, color="black", linewidth=0.8, linestyle="-.")
            _draw_panel(axes, lines, panel, LENGTH.convert_to(system, sweep.inputs.d))
        legend = "Dashed: outside the method's range.  Dotted: this member's depth."
        legend += "  Dash-dot: the demand." if demand else ""
        if any(series.method is calculate_terai_strength for series in sweep.series):
            legend += "\nterai is valid only if its strut crushes; otherwise it assumes more hoops than are provided."
        figure.suptitle(escape_control_characters(format_sweep_title(sweep)), fontweight="bold")
        figure.supxlabel(f"{format_fixed_values(sweep, system)}\n{legend}", fontsize=9, color="0.3")

    return render_image(draw_panels, image_format, _get_figure_size(lines))


def render_factors_figure(member_depth: float | None, system: UnitSystem, image_format: str) -> bytes:
    depths = sorted({*get_sweep_depths(member_depth), *(100 * 50 ** (step / 80) for step in range(81))})
    x = [LENGTH.convert_to(system, d) for d in depths]
    factor_groups = [list(group) for _, group in groupby(SIZE_FACTORS, key=lambda size_factor: size_factor.formula)]
    lines = [
        _PlotLine(
            ", ".join(size_factor.name for size_factor in group),
            group[0].origin,
            x,
            [group[0].calculate_relative_factor(d) for d in depths],
            [True] * len(x),
        )
        for group in factor_groups
    ]

    def draw_panels(figure: Figure) -> None:
        label = f"Factor relative to d = {LENGTH.format_quantity(REFERENCE_DEPTH, system)}"
        for axes, panel in _create_panels(figure, lines, label, system):
            axes.set_ylim(0.3, 1.3)
            _draw_panel(axes, lines, panel, member_depth and LENGTH.convert_to(system, member_depth))
        figure.suptitle("Size factors on the concrete's shear strength", fontweight="bold")
        if member_depth:
            figure.supxlabel("Dotted: this member's depth.", fontsize=9, color="0.3")

    return render_image(draw_panels, image_format, _get_figure_size(lines))


def _list_panel_titles(lines: Sequence[_PlotLine]) -> list[str]:
    return list(dict.fromkeys(line.panel for line in lines))


def _get_figure_size(lines: Sequence[_PlotLine]) -> tuple[float, float]:
    count = len(_list_panel_titles(lines))
    return (8, 5) if count == 1 else (10.5, 4.6 if count == 2 else 8)


def _create_panels(
    figure: Figure, lines: Sequence[_PlotLine], label: str, system: UnitSystem
) -> list[tuple[Axes, str]]:
    names = _list_panel_titles(lines)
    column_count = min(len(names), 2)
    panels = []
    for index, name in enumerate(names):
        axes = figure.add_subplot(math.ceil(len(names) / column_count), column_count, index + 1)
        axes.set(xscale="log", xlim=(lines[0].x[0], lines[0].x[-1]), ylabel=label)
        axes.set_xlabel(f"Effective depth d, {LENGTH.get_unit(system)}")
        axes.set_title(name, loc="left", fontsize=10)
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: format_number(value)))
        axes.xaxis.set_minor_formatter(NullFormatter())
        panels.append((axes, name))
    return panels


def _set_y_ticks(axes: Axes, range_ratio: float) -> None:
    steps = (1, 1.5, 2, 3, 4, 5, 7) if range_ratio < 30 else (1, 2, 5)
    axes.yaxis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5]) if range_ratio < 5 else LogLocator(subs=steps))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: format_number(value)))


def _draw_panel(axes: Axes, lines: Sequence[_PlotLine], panel: str, member_depth: float | None) -> None:
    for line in lines:
        if line.panel != panel:
            axes.plot(line.x, line.y, color="0.85", linewidth=0.8, zorder=1)
    if member_depth:
        axes.axvline(member_depth, color="black", linewidth=0.8, linestyle=":")
    end_labels = []
    for index, line in enumerate(line for line in lines if line.panel == panel):
        colour = _COLOURS[index % len(_COLOURS)]
        in_range_y = [y if is_in_range else math.nan for y, is_in_range in zip(line.y, line.in_range, strict=True)]
        axes.plot(line.x, line.y, color=colour, linewidth=1.2, linestyle="--")
        axes.plot(line.x, in_range_y, color=colour, linewidth=1.9)
        end_labels.append(_build_end_label(axes, line, colour))
    _draw_end_labels(axes, sorted(end_labels))


class _EndLabel(NamedTuple):
    height: float
    """Vertical position as a fraction of the panel height."""
    label: str
    colour: str
    has_leader: bool


def _build_end_label(axes: Axes, line: _PlotLine, colour: str) -> _EndLabel:
    x, y = line.x[-1], line.y[-1]
    if math.isnan(y):
        return _EndLabel(0.0, f"{line.name}: none", colour, False)
    height = float((axes.transScale + axes.transLimits).transform((x, y))[1])
    if height > 1:
        return _EndLabel(1.0, f"{line.name}: off scale, {format_number(y, 3)}", colour, False)
    return _EndLabel(height, line.name, colour, True)


def _draw_end_labels(axes: Axes, end_labels: Sequence[_EndLabel]) -> None:
    """Label each line at its right end, shifting the labels so that they do not overlap."""
    positions = separate_labels([end_label.height for end_label in end_labels])
    for end_label, position in zip(end_labels, positions, strict=True):
        leader = {"arrowstyle": "-", "color": end_label.colour, "linewidth": 0.6, "relpos": (0, 0.5), "shrinkB": 0}
        axes.annotate(
            end_label.label,
            (1, end_label.height),
            (1.05, position),
            xycoords="axes fraction",
            color=end_label.colour,
            va="center",
            arrowprops=leader if end_label.has_leader else None,
        )


def separate_labels(heights: Sequence[float], gap: float = _LABEL_GAP) -> list[float]:
    """Shift the ascending ``heights`` (0 to 1) so that adjacent values are at least ``gap`` apart."""
    positions = list(heights)
    for index in range(1, len(positions)):
        positions[index] = max(positions[index], positions[index - 1] + gap)
    upper_limit = 1 - gap / 2
    for index in reversed(range(len(positions))):
        positions[index] = min(positions[index], upper_limit)
        upper_limit = positions[index] - gap
    return positions
