"""Charts of a member's curves in the display units, and its warnings grouped by text."""

from collections.abc import Sequence

import numpy as np

from rccheck.core.messages import Message, Tag, get_tags, has_tag
from rccheck.core.units import CURVATURE, FORCE, MOMENT, QuantityType, UnitSystem
from rccheck.reports.charts.chart import Chart, ChartMarker, ChartTrace, MarkerKind
from rccheck.reports.formatting import format_count
from rccheck.reports.studies.curve_data import HINGE_MODEL_NOTE
from rccheck.studies.curves import Array, ForceDriftCurve, InteractionDiagram, MomentCurvature
from rccheck.studies.member_curves import LoadResponse, MemberCurves

_MAX_LISTED_LOADS = 4
_MAX_CAPTION_LINES = 3


def get_display_scale(quantity_type: QuantityType, system: UnitSystem) -> float:
    """Return the factor from result units to display units; curvatures are displayed in millionths."""
    multiplier = 1e6 if quantity_type is CURVATURE else 1.0
    return quantity_type.convert_to(system, quantity_type.result_scale or 1.0) * multiplier


def get_curvature_unit(system: UnitSystem) -> str:
    return CURVATURE.get_unit(system).replace("1", "1e-6")


def group_messages(member_curves: MemberCurves, messages: Sequence[tuple[str | None, str]]) -> list[str]:
    """Return one line for each distinct message in ``messages``, a sequence of (load name, message) pairs.

    A line is prefixed with its load names, unless a name is None or the message applies to all of several loads of
    ``member_curves``.
    """
    loads_by_message: dict[str, list[str | None]] = {}
    for name, message in messages:
        loads_by_message.setdefault(message, []).append(name)
    lines = []
    for message, names in loads_by_message.items():
        if None in names or len(names) == len(member_curves.responses) > 1:
            lines.append(message)
        else:
            overflow = f" and {len(names) - _MAX_LISTED_LOADS:,} more" if len(names) > _MAX_LISTED_LOADS else ""
            load_list = ", ".join(map(str, names[:_MAX_LISTED_LOADS])) + overflow
            lines.append(Message("{loads}: {message}", *get_tags(message), loads=load_list, message=message))
    return lines


def collect_warnings(member_curves: MemberCurves) -> list[str]:
    load_warnings = [
        (response.load.name, warning) for response in member_curves.responses for warning in response.warnings
    ]
    return group_messages(member_curves, [*((None, warning) for warning in member_curves.warnings), *load_warnings])


def collect_errors(member_curves: MemberCurves) -> list[str]:
    return group_messages(member_curves, [(error.load_case, error.message) for error in member_curves.errors])


def _build_caption(member_curves: MemberCurves) -> str:
    lines = [
        *collect_errors(member_curves),
        *sorted(collect_warnings(member_curves), key=lambda line: not has_tag(line, Tag.RANGE)),
    ]
    if (overflow_count := len(lines) - _MAX_CAPTION_LINES) > 0:
        lines[_MAX_CAPTION_LINES:] = [f"and {format_count(overflow_count, 'other warning')}"]
    if member_curves.comparison and len(member_curves.responses) > _MAX_LISTED_LOADS:
        lines.append(f"Dashed: {member_curves.comparison.steel_model} bars.")
    return "\n".join([*lines, HINGE_MODEL_NOTE] if member_curves.shows_drift else lines)


def build_member_chart(member_curves: MemberCurves, system: UnitSystem) -> Chart:
    """Build the contour, envelope or curve chart of ``member_curves``, which must have data to draw."""
    if member_curves.shows_contours:
        return build_contour_chart(member_curves, member_curves.responses, system)
    if member_curves.envelope:
        return _build_interaction_chart(member_curves, member_curves.envelope, system)
    return build_curves_chart(member_curves, member_curves.responses, system)


def get_response_variants(member_curves: MemberCurves, response: LoadResponse) -> list[LoadResponse]:
    """Return ``response``, followed by the response to the same load in ``member_curves.comparison``, if any."""
    compared_responses = member_curves.comparison.responses if member_curves.comparison else []
    return [response, *(other for other in compared_responses if other.load.name == response.load.name)]


def build_curves_chart(member_curves: MemberCurves, responses: Sequence[LoadResponse], system: UnitSystem) -> Chart:
    traces, markers = [], []
    for response in responses:
        variants = get_response_variants(member_curves, response)
        for model_curves, variant in zip(member_curves.variants, variants, strict=False):
            if not (response.curve and variant.curve):
                continue
            x, y, key_markers = (
                _build_force_drift_series(variant.force_drift, system)
                if variant.force_drift
                else _build_moment_curvature_series(variant.curve, system)
            )
            label = _format_trace_label(variant, variant.curve, system)
            level = FORCE.convert_to(system, response.load.N)
            if model_curves is member_curves:
                traces.append(ChartTrace(label, x, y, level))
            else:
                traces.append(
                    ChartTrace(Message("the same, {law}", law=model_curves.steel_model), x, y, level, "comparison")
                )
            markers += key_markers
    axis_labels = (
        ("drift, %", f"lateral force, {FORCE.get_unit(system)}")
        if member_curves.shows_drift
        else (f"curvature, {get_curvature_unit(system)}", f"moment, {MOMENT.get_unit(system)}")
    )
    return Chart(
        _format_title(member_curves),
        *axis_labels,
        traces,
        markers,
        f"N, {FORCE.get_unit(system)}",
        _build_caption(member_curves),
    )


def _format_title(member_curves: MemberCurves) -> str:
    name = member_curves.member.name
    return f"{name}, {member_curves.steel_model} bars" if member_curves.comparison else name


def _format_trace_label(response: LoadResponse, curve: MomentCurvature, system: UnitSystem) -> str:
    label = f"N = {FORCE.format_quantity(response.load.N, system)}"
    label += ", top in tension" if curve.tension_face == "top" else ""
    return f"{response.load.name}: {label}" if response.load.name else label


def _build_moment_curvature_series(
    curve: MomentCurvature, system: UnitSystem
) -> tuple[Array, Array, list[ChartMarker]]:
    x_scale, y_scale = get_display_scale(CURVATURE, system), get_display_scale(MOMENT, system)
    curvature, moment = _insert_key_points(curve)
    markers = [
        ChartMarker("first yield", curve.yield_curvature * x_scale, curve.yield_moment * y_scale),
        ChartMarker("peak", curve.peak_curvature * x_scale, curve.peak_moment * y_scale),
    ]
    return curvature * x_scale, moment * y_scale, markers


def _build_force_drift_series(
    force_drift: ForceDriftCurve, system: UnitSystem
) -> tuple[Array, Array, list[ChartMarker]]:
    y_scale = get_display_scale(FORCE, system)
    key_points: dict[MarkerKind, tuple[float, float]] = {
        "first yield": force_drift.first_yield,
        "peak": force_drift.peak,
    }
    markers = [
        ChartMarker(kind, 100 * drift, V * y_scale)
        for kind, (drift, V) in key_points.items()
        if drift <= force_drift.capacity[0]
    ]
    return 100 * force_drift.drift, force_drift.V * y_scale, markers


def _insert_key_points(curve: MomentCurvature) -> tuple[Array, Array]:
    """Return the curvature and moment arrays of ``curve`` with the first-yield and peak points inserted.

    These points generally lie between the equally spaced curvature steps.
    """
    curvature = np.append(curve.curvature, (curve.yield_curvature, curve.peak_curvature))
    moment = np.append(curve.moment, (curve.yield_moment, curve.peak_moment))
    order = np.argsort(curvature, kind="stable")
    return curvature[order], moment[order]


def _clamp_to_plot_range(value: float, outline: Array) -> float:
    """Clamp ``value`` to the range of ``outline``, extended by 40% at each end.

    This prevents a load far outside the outline from distorting the axis scale.
    """
    margin = 0.4 * float(np.ptp(outline))
    return float(np.clip(value, outline.min() - margin, outline.max() + margin))


def _build_load_marker(response: LoadResponse, point: tuple[float, float], xs: Array, ys: Array) -> ChartMarker:
    clamped_point = _clamp_to_plot_range(point[0], xs), _clamp_to_plot_range(point[1], ys)
    kind: MarkerKind = "load inside" if response.is_within_capacity else "load outside"
    if clamped_point != point:
        kind = "load off the scale"
    return ChartMarker(kind, *clamped_point, response.load.name or "")


def build_contour_chart(member_curves: MemberCurves, responses: Sequence[LoadResponse], system: UnitSystem) -> Chart:
    """Build the M-M contour chart of ``responses``, in ``system`` units.

    M is on the vertical axis and M_cross on the horizontal axis, so that the direction of each load point from the
    origin indicates the compressed side of the section.
    """
    scale, unit = MOMENT.convert_to(system, 1.0), MOMENT.get_unit(system)
    response_contours = [(response, response.contour) for response in responses if response.contour]
    distinct_contours = {(contour.N, contour.M[0], contour.M.min()): contour for _, contour in response_contours}
    traces = [
        ChartTrace(
            f"N = {FORCE.format_quantity(contour.N, system)}",
            contour.M_cross * scale,
            contour.M * scale,
            FORCE.convert_to(system, contour.N),
        )
        for contour in distinct_contours.values()
    ]
    xs, ys = (np.concatenate([getattr(trace, axis) for trace in traces]) for axis in "xy")
    markers = [
        _build_load_marker(response, (contour.applied_moments[1] * scale, contour.applied_moments[0] * scale), xs, ys)
        for response, contour in response_contours
        if member_curves.member.loads
    ]
    axis_labels = f"M_cross, {unit} (+ right face compressed)", f"M, {unit} (+ top compressed)"
    return Chart(
        _format_title(member_curves),
        *axis_labels,
        traces,
        markers,
        f"N, {FORCE.get_unit(system)}",
        _build_caption(member_curves),
    )


def _build_interaction_chart(member_curves: MemberCurves, envelope: InteractionDiagram, system: UnitSystem) -> Chart:
    moment_scale, force_scale = get_display_scale(MOMENT, system), get_display_scale(FORCE, system)
    M, N = envelope.moment * moment_scale, envelope.N * force_scale
    limit = np.full(2, envelope.axial_limit * force_scale)
    traces = [ChartTrace("envelope", M, N)]
    if (comparison := member_curves.comparison) and comparison.envelope:
        x, y = comparison.envelope.moment * moment_scale, comparison.envelope.N * force_scale
        traces.append(ChartTrace(Message("the same, {law}", law=comparison.steel_model), x, y, style="comparison"))
    if limit[0] < 0.999 * N.max():
        crossings = np.flatnonzero(np.diff(limit[0] < N))
        ends = M[crossings] + (limit[0] - N[crossings]) * np.diff(M)[crossings] / np.diff(N)[crossings]
        traces.append(ChartTrace("limit of section.axial", ends[[0, -1]], limit, style="limit"))
    markers = []
    for response in member_curves.responses:
        point = MOMENT.convert_to(system, response.load.M or 0.0), FORCE.convert_to(system, response.load.N)
        markers.append(_build_load_marker(response, point, M, N))
    return Chart(
        _format_title(member_curves),
        f"M, {MOMENT.get_unit(system)} (+ bottom in tension)",
        f"N, {FORCE.get_unit(system)} (+ compression)",
        traces,
        markers,
        caption=_build_caption(member_curves),
    )
