"""Terminal output of moment-curvature curves and interaction diagrams: a plot, a table of values and notes."""

from collections.abc import Iterator, Sequence
from string import ascii_lowercase

from rich.cells import cell_len

from rccheck.core.normalization import escape_control_characters
from rccheck.core.units import CURVATURE, FORCE, MOMENT, UnitSystem, format_number
from rccheck.reports.charts.terminal import GLYPHS, render_ascii_chart
from rccheck.reports.studies.curve_charts import (
    build_contour_chart,
    build_curves_chart,
    build_member_chart,
    collect_errors,
    collect_warnings,
    get_curvature_unit,
    get_display_scale,
    get_response_variants,
    group_messages,
)
from rccheck.reports.studies.curve_data import HINGE_MODEL_NOTE
from rccheck.reports.terminal.text import (
    StyledLine,
    StyledText,
    align_row,
    measure_column_widths,
    render_lines,
    wrap_text,
)
from rccheck.reports.view import DisplayOptions
from rccheck.studies.member_curves import LoadResponse, MemberCurves

_MAX_CURVES, _MAX_CURVE_PAIRS, _MAX_CONTOURS = 5, 2, 3
"""Maximum curve counts that remain distinguishable on a character grid."""
_FLAGS = {"t": "top face in tension", "*": "out of range", "!": "not carried"}


def render_curves_report(members: Sequence[MemberCurves], view: DisplayOptions) -> str:
    lines: list[StyledLine] = []
    for member_curves in members:
        member = member_curves.member
        lines += wrap_text(
            f"{member.name} ({member.type}, {member._provenance.location.file})", view.width, style="bold"
        )
        if member_curves.has_curves:
            system = view.units or member.units
            lines.append([])
            if member_curves.shows_contours:
                lines += _render_contours(member_curves, system, view.width)
            elif member_curves.envelope:
                lines += _render_interaction(member_curves, system, view.width)
            else:
                lines += _render_curves(member_curves, system, view.width)
        for notes, style in ((collect_warnings(member_curves), "yellow"), (collect_errors(member_curves), "red")):
            lines += [line for note in notes for line in wrap_text(note, view.width, "! ", style)]
        lines.append([])
    if any(member_curves.has_curves and not member_curves.shows_contours for member_curves in members):
        lines += wrap_text("The curves are first order, and about one axis at a time.", view.width, style="dim")
    return render_lines(lines, view)


def _render_table(
    header: Sequence[Sequence[str]], rows: Sequence[Sequence[str]], layout: str, width: int
) -> Iterator[StyledLine]:
    """Yield the lines of a table of ``header`` and ``rows``, aligned according to ``layout``.

    The first column is the load name. A name that would make its row exceed ``width`` is printed on a separate line.
    """
    cells = [[StyledText(cell, "dim") for cell in row] for row in header]
    cells += [[StyledText(escape_control_characters(cell)) for cell in row] for row in rows]
    widths = measure_column_widths(cells)
    used_width = sum(column_width + 2 for column_width in widths[1:] if column_width)
    available_width = max(width - used_width, len(header[0][0]))
    widths[0] = max(length for row in cells if (length := cell_len(row[0].text)) <= available_width)
    for name, *rest in cells:
        if cell_len(name.text) > available_width:
            yield from wrap_text(name.text, width)
            name = StyledText("")
        yield align_row([name, *rest], widths, layout)


def _select_plotted_responses(responses: Sequence[LoadResponse], max_count: int) -> list[LoadResponse]:
    """Return at most ``max_count`` of ``responses`` that have distinct curves.

    If there are more, sort them by axial force and sample evenly, including the minimum and the maximum.
    """
    distinct_responses = list({_get_curve_key(response): response for response in responses if response.curve}.values())
    if len(distinct_responses) <= max_count:
        return distinct_responses
    distinct_responses.sort(key=lambda response: response.load.N)
    return [
        distinct_responses[round(index * (len(distinct_responses) - 1) / (max_count - 1))] for index in range(max_count)
    ]


def _get_curve_key(response: LoadResponse) -> tuple[float, ...]:
    return (response.load.N, response.curve.peak_moment, response.curve.ultimate_curvature) if response.curve else ()


def _render_curves(member_curves: MemberCurves, system: UnitSystem, width: int) -> Iterator[StyledLine]:
    max_count = _MAX_CURVE_PAIRS if member_curves.comparison else _MAX_CURVES
    plotted_responses = _select_plotted_responses(member_curves.responses, max_count)
    tags = {
        _get_curve_key(response): (str(index + 1), ascii_lowercase[index])
        for index, response in enumerate(plotted_responses)
    }
    end_labels = [
        tag
        for response in plotted_responses
        for tag, variant in zip(
            tags[_get_curve_key(response)], get_response_variants(member_curves, response), strict=False
        )
        if variant.curve
    ]
    yield from render_ascii_chart(build_curves_chart(member_curves, plotted_responses, system), width, end_labels)
    final_point_name = "capacity" if member_curves.shows_drift else "ultimate"
    end_point = "drift capacity" if member_curves.shows_drift else "ultimate point"
    legend = f"Y first yield; P peak, if before the {end_point}, which the number marks."
    if comparison := member_curves.comparison:
        legend += f" Numbers are for {member_curves.steel_model} bars, and letters for {comparison.steel_model}."
    if any(response.curve and _get_curve_key(response) not in tags for response in member_curves.responses):
        legend += " Loads without a number are not drawn here; --format svg draws them all."
    yield from wrap_text(legend, width, style="dim")
    yield []
    units = (
        ["%", FORCE.get_unit(system)]
        if member_curves.shows_drift
        else [get_curvature_unit(system), MOMENT.get_unit(system)]
    )
    header = [
        ["  load", "N", "yield", "", "peak", "", final_point_name, "", ""],
        ["", FORCE.get_unit(system), *units * 3, ""],
    ]
    rows = [
        [
            f"{tag} {(response.load.name or 'none') if model_curves is member_curves else model_curves.steel_model}",
            *_format_key_points(variant, system),
            _format_flags(variant),
        ]
        for response in member_curves.responses
        for tag, model_curves, variant in zip(
            tags.get(_get_curve_key(response), "  "),
            member_curves.variants,
            get_response_variants(member_curves, response),
            strict=False,
        )
    ]
    yield from _render_table(header, rows, "<>>>>>>>=", width)
    flags = [f"{flag} {description}" for flag, description in _FLAGS.items() if any(flag in row[-1] for row in rows)]
    if flags:
        yield from wrap_text("; ".join(flags), width, style="dim")
    yield []
    for model_curves in member_curves.variants:
        prefix = "" if model_curves is member_curves else f"as {model_curves.steel_model}: "
        for message in _describe_termination(model_curves):
            yield from wrap_text(prefix + message, width, "- ")
    if member_curves.shows_drift:
        yield from wrap_text(HINGE_MODEL_NOTE, width, "- ")


def _describe_termination(member_curves: MemberCurves) -> list[str]:
    terminations = [
        (response.load.name, response.force_drift.limited_by if response.force_drift else response.curve.ultimate_by)
        for response in member_curves.responses
        if response.curve
    ]
    has_single_cause = len({cause for _, cause in terminations}) == 1
    return group_messages(
        member_curves,
        [(None if has_single_cause else name, f"the curve ends by {cause}") for name, cause in terminations],
    )


def _format_flags(response: LoadResponse) -> str:
    is_top_in_tension = response.curve and response.curve.tension_face == "top"
    conditions = (is_top_in_tension, not response.in_range, not response.is_within_capacity)
    return "".join(flag for flag, is_set in zip(_FLAGS, conditions, strict=True) if is_set)


def _format_value(value: float) -> str:
    """Format ``value``, rounded to six decimals to remove solver noise around zero."""
    return format_number(round(value, 6))


def _format_key_points(response: LoadResponse, system: UnitSystem) -> list[str]:
    N, curve = format_number(FORCE.convert_to(system, response.load.N)), response.curve
    if curve is None:
        return [N, *"-" * 6]
    if force_drift := response.force_drift:
        points = (force_drift.first_yield, force_drift.peak, force_drift.capacity)
        scale = get_display_scale(FORCE, system)
        return [N, *(_format_value(value) for drift, V in points for value in (100 * drift, V * scale))]
    x_scale, y_scale = get_display_scale(CURVATURE, system), get_display_scale(MOMENT, system)
    values = (
        *(curve.yield_curvature * x_scale, curve.yield_moment * y_scale),
        *(curve.peak_curvature * x_scale, curve.peak_moment * y_scale),
        *(curve.ultimate_curvature * x_scale, curve.ultimate_moment * y_scale),
    )
    return [N, *map(_format_value, values)]


def _render_interaction(member_curves: MemberCurves, system: UnitSystem, width: int) -> Iterator[StyledLine]:
    chart = build_member_chart(member_curves, system)
    yield from render_ascii_chart(chart, width)
    N, *limit = (trace.y for trace in chart.traces if trace.style != "comparison")
    unit = FORCE.get_unit(system)
    legend = f"N ranges from {format_number(N.min())} to {format_number(N.max())} {unit}."
    legend += f" section.axial allows {format_number(limit[0][0])} {unit} (===)." if limit else ""
    if compared_outlines := [trace.y for trace in chart.traces if trace.style == "comparison"]:
        steel_model = member_curves.variants[-1].steel_model
        min_N, max_N = format_number(compared_outlines[0].min()), format_number(compared_outlines[0].max())
        legend += f" The second outline is for {steel_model} bars, from {min_N} to {max_N} {unit}."
    kinds = {marker.kind for marker in chart.markers}
    legend += "".join(f" {glyph} {kind}." for kind, glyph in GLYPHS.items() if kind in kinds)
    yield from wrap_text(legend, width, style="dim")
    if not member_curves.responses:
        return
    header = [["load", "N", "M", "minimum M", "maximum M", ""], ["", unit, *[MOMENT.get_unit(system)] * 3, ""]]
    rows = [
        [response.load.name or "", *_format_load_position(response, system)] for response in member_curves.responses
    ]
    yield from ([], *_render_table(header, rows, "<>>>><", width))


def _render_contours(member_curves: MemberCurves, system: UnitSystem, width: int) -> Iterator[StyledLine]:
    solved_responses = [response for response in member_curves.responses if response.contour]
    solved_responses.sort(key=lambda response: -response.contour.capacity.ratio if response.contour else 0)
    plotted_responses = solved_responses[:_MAX_CONTOURS]
    chart = build_contour_chart(member_curves, plotted_responses, system)
    tags = {trace.level: str(index) for index, trace in enumerate(chart.traces, 1)}
    yield from render_ascii_chart(chart, width, [tags[trace.level] for trace in chart.traces])
    legend = "A number marks the contour at a load's N."
    kinds = {marker.kind for marker in chart.markers}
    legend += "".join(f" {glyph} {kind}." for kind, glyph in GLYPHS.items() if kind in kinds)
    if len(plotted_responses) < len(solved_responses):
        legend += " Only the most critical loads are drawn here; --format svg draws them all."
    yield from wrap_text(legend, width, style="dim")
    moment_unit = MOMENT.get_unit(system)
    header = [
        ["  load", "N", "M", "M_cross", "resisting", "", "ratio", ""],
        ["", FORCE.get_unit(system), moment_unit, moment_unit, "M", "M_cross", "", ""],
    ]
    rows, plotted_ids = [], set(map(id, plotted_responses))
    for response in member_curves.responses:
        load, contour = response.load, response.contour
        N = FORCE.convert_to(system, contour.N if contour else load.N)
        demand = contour.applied_moments if contour else (load.M or 0.0, load.M_cross or 0.0)
        resistance = (contour.capacity.M, contour.capacity.M_cross) if contour else ()
        cells = [_format_value(round(MOMENT.convert_to(system, moment), 3)) for moment in (*demand, *resistance)]
        cells += [f"{contour.capacity.ratio:.2f}"] if contour else ["-"] * 3
        name = f"{tags[N] if id(response) in plotted_ids else ' '} {load.name or 'none'}"
        rows.append([name, format_number(N), *cells, "inside" if response.is_within_capacity else "OUTSIDE"])
    yield from ([], *_render_table(header, rows, "<>>>>>><", width))


def _format_load_position(response: LoadResponse, system: UnitSystem) -> list[str]:
    moments = (response.load.M, *(response.moment_range or (None, None)))
    return [
        format_number(FORCE.convert_to(system, response.load.N)),
        *("-" if moment is None else _format_value(MOMENT.convert_to(system, moment)) for moment in moments),
        "inside" if response.is_within_capacity else "OUTSIDE",
    ]
