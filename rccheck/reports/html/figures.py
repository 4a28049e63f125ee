"""Figures of a beam or column: response curves and envelopes, with the demands marked."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from copy import replace

import numpy as np

from rccheck.checks.result import Result, get_severity
from rccheck.checks.settings import Settings
from rccheck.core.messages import (
    Message,
    Term,
    join_sentences,
    join_with_commas,
    join_with_semicolons,
    to_message,
    translate,
)
from rccheck.core.units import CURVATURE, FORCE, MOMENT, RATIO, QuantityType, UnitSystem
from rccheck.members.beam_column.model import FrameMember
from rccheck.members.drawing.svg import Figure
from rccheck.model.layout import FACE_NAMES
from rccheck.model.loads import Load
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.pipeline.evaluation import create_context
from rccheck.reports.charts.chart import LOAD_MARKERS, Chart, ChartMarker, ChartTrace, ReferenceLine
from rccheck.reports.charts.svg import render_svg_chart
from rccheck.reports.formatting import format_result_value
from rccheck.reports.html.contour_figures import iter_contour_figures
from rccheck.section import SolverError
from rccheck.studies.curves import MomentCurvature, calculate_interaction_diagram, calculate_load_curve
lazy from rccheck.pipeline.design_codes import get_member_code

_STEPS, _DRIFT_STEPS, _DIAGRAM_POINT_COUNT = 60, 160, 30
_MAX_LABELLED_LOADS = 6
"""Load count above which only the governing load is labelled."""
_FLEXURE_CHECKS = ("section.flexure", "section.curvature_ductility")
_UNFACTORED_NOTE = Message("This is the section analysis, without the code’s factors or design moments.")


def iter_member_figures(checked_member: CheckedMember, system: UnitSystem) -> Iterator[Figure]:
    yield from iter_contour_figures(checked_member, system)
    yield from map(render_svg_chart, iter_member_charts(checked_member, system))


def _add_unfactored_note(member: FrameMember, chart: Chart) -> Chart:
    return chart._replace(caption=join_sentences(chart.caption, _UNFACTORED_NOTE)) if member.code else chart


def iter_member_charts(checked_member: CheckedMember, system: UnitSystem) -> Iterator[Chart]:
    """Yield the moment-curvature, N-M envelope and force-drift charts of ``checked_member``, in ``system`` units.

    A chart that cannot be calculated is skipped silently, because the corresponding check result already reports the
    reason.
    """
    member = checked_member.member
    results_by_check = {
        result.check: result for result in checked_member.governing_results if result.values.get("plane") != "b"
    }
    if not isinstance(member, FrameMember):
        return
    flexure_results = {
        (result.load_case, result.values.get("tension_face")): result
        for check in _FLEXURE_CHECKS
        if (result := results_by_check.get(check))
    }
    # An allowable moment does not correspond to a point on the curve.
    for result in (result for result in flexure_results.values() if result.basis != "allowable"):
        with suppress(ValueError, SolverError):
            curve, load = _solve_result_curve(member, result, _STEPS)
            yield _add_unfactored_note(member, _build_moment_curvature_chart(curve, load, system))
    if any(load.N for load in member.loads) and results_by_check.keys() & {"section.axial", "section.flexure"}:
        with suppress(ValueError, SolverError):
            yield _build_member_interaction_chart(checked_member, member, system)
    for result in results_by_check.values():
        if result._quantity_type is RATIO and result.capacity is not None and not result.clause:
            with suppress(ValueError, SolverError):
                curve, load = _solve_result_curve(member, result, _DRIFT_STEPS)
                for chart in _iter_force_drift_charts(curve, load, result, system):
                    yield _add_unfactored_note(member, chart)


def _make_unit_converter(quantity_type: QuantityType, system: UnitSystem) -> Callable[[float], float]:
    """Return a function that converts ``quantity_type`` values from result units to ``system``."""
    return lambda value: quantity_type.convert_to(system, float(value) * (quantity_type.result_scale or 1.0))


def _solve_result_curve(member: FrameMember, result: Result, steps: int) -> tuple[MomentCurvature, Load]:
    load = next((load for load in member.loads if load.name == result.load_case), Load())
    # If the load has no moment, use the tension face of the result.
    moment_sign = {"bottom": 1.0, "top": -1.0}.get(str(result.values.get("tension_face")))
    signed_load = load if load.M else replace(load, M=moment_sign)
    return calculate_load_curve(member, signed_load, steps, is_nominal=result.check != "section.flexure"), load


def _describe_load(curve: MomentCurvature, load: Load, system: UnitSystem) -> str:
    load_text = join_with_commas([load.name or "", f"N = {FORCE.format_quantity(load.N, system)}"])
    return Message("under {load}, with the {face} face in tension", load=load_text, face=to_message(curve.tension_face))


def _build_moment_curvature_chart(curve: MomentCurvature, load: Load, system: UnitSystem) -> Chart:
    convert_moment, convert_curvature = _make_unit_converter(MOMENT, system), _make_unit_converter(CURVATURE, system)

    def convert_point(curvature: float, moment: float) -> tuple[float, float]:
        return 1e6 * convert_curvature(curvature), convert_moment(moment)

    ends_at_peak = curve.peak_curvature > 0.98 * curve.ultimate_curvature
    markers = [
        ChartMarker("first yield", *convert_point(curve.yield_curvature, curve.yield_moment), Message("first yield")),
        ChartMarker(
            "peak", *convert_point(curve.peak_curvature, curve.peak_moment), "" if ends_at_peak else Message("peak")
        ),
        ChartMarker(
            "ultimate",
            *convert_point(curve.ultimate_curvature, curve.ultimate_moment),
            Message("peak, ultimate") if ends_at_peak else Message("ultimate"),
        ),
    ]
    curve_points = map(convert_point, curve.curvature, curve.moment, strict=False)
    points = sorted([*curve_points, *((marker.x, marker.y) for marker in markers)])
    demand = MOMENT.convert_to(system, abs(load.M or 0.0))
    peak = MOMENT.format_quantity(curve.peak_moment * (MOMENT.result_scale or 1.0), system)
    return Chart(
        "Moment against curvature",
        Message("Curvature, 10⁻⁶{unit}", unit=CURVATURE.get_unit(system)[1:]),
        Message("Moment, {unit}", unit=MOMENT.get_unit(system)),
        [_build_trace("moment", points)],
        markers,
        caption=Message(
            "Moment against curvature {under}. The peak is {peak}, and the curve ends by {event}.",
            under=_describe_load(curve, load, system),
            peak=peak,
            event=to_message(curve.ultimate_by),
        ),
        reference_lines=[ReferenceLine(Term("of a force", "demand"), "y", demand, "demand")] if demand else [],
        headroom=1.08,
    )


def _build_trace(label: str, points: Sequence[tuple[float, float]]) -> ChartTrace:
    x, y = np.array(points).T
    return ChartTrace(label, x, y)


def _build_member_interaction_chart(checked_member: CheckedMember, member: FrameMember, system: UnitSystem) -> Chart:
    """Build the N-M envelope chart of ``member``, with its loads marked.

    Use the interaction diagram of the member's design code if there is one, and the section analysis otherwise.
    """
    has_code = member.code and not member.get_code_exclusion_reason()
    if has_code and (
        code_envelope := get_member_code(member).build_interaction_diagram(
            create_context(member, Settings()), member.loads
        )
    ):
        lines = [
            [(MOMENT.convert_to(system, M), FORCE.convert_to(system, N)) for M, N in line]
            for line in code_envelope.curves
        ]
        design_moments = _collect_design_moments(checked_member) if code_envelope.uses_design_moments else {}
        chart, notes = _build_interaction_chart(checked_member, lines, system, design_moments), [code_envelope.caption]
        if not code_envelope.uses_design_moments and any("omega" in result.values for result in checked_member.results):
            notes.append(Message("The loads are plotted without the slenderness factor."))
        return chart._replace(caption=join_sentences(chart.caption, *notes))
    envelope = calculate_interaction_diagram(member, _DIAGRAM_POINT_COUNT, is_nominal=False)
    convert_moment, convert_force = _make_unit_converter(MOMENT, system), _make_unit_converter(FORCE, system)
    line = list(zip(map(convert_moment, envelope.moment), map(convert_force, envelope.N), strict=True))
    limit = ReferenceLine(Message("axial limit"), "y", convert_force(envelope.axial_limit), is_behind_markers=True)
    chart = _build_interaction_chart(checked_member, [line], system, {})
    return _add_unfactored_note(member, chart._replace(reference_lines=[limit]))


def _collect_design_moments(checked_member: CheckedMember) -> dict[str | None, float]:
    """Return the signed design moment of each load case, in N·mm."""
    return {
        result.load_case: result.demand * (MOMENT.result_scale or 1.0) * (-1 if face == FACE_NAMES[-1] else 1)
        for result in checked_member.results
        if result.check == "section.flexure" and result.demand
        if (face := result.values.get("tension_face"))
    }


def _build_interaction_chart(
    checked_member: CheckedMember,
    lines: list[list[tuple[float, float]]],
    system: UnitSystem,
    design_moments: dict[str | None, float],
) -> Chart:
    member = checked_member.member
    governing_by_load = _select_governing_section_results(checked_member.results)
    loads = {
        load.name: (
            MOMENT.convert_to(system, design_moments.get(load.name, load.M or 0.0)),
            FORCE.convert_to(system, load.N),
        )
        for load in member.loads
        if load.name in governing_by_load
    }
    names_by_severity = sorted(loads, key=lambda name: get_severity(governing_by_load[name]))
    ranks = {name: rank for rank, name in enumerate(names_by_severity)}
    labelled_loads = loads if len(loads) <= _MAX_LABELLED_LOADS else list(ranks)[-1:]
    numbers = {name: str(number) for number, name in enumerate(labelled_loads, 1)}
    markers = [
        ChartMarker(
            LOAD_MARKERS[governing_by_load[name].status], *point, numbers.get(name, ""), name or "", ranks[name]
        )
        for name, point in loads.items()
    ]
    legend = join_with_semicolons(
        Message("{number} is {load}", number=number, load=name) for name, number in numbers.items()
    )
    caption = [Message("The N-M envelope in the plane of D, with the loads. Point {key}.", key=legend)]
    if member.get_check_options("section").safety_factor != 1:
        caption.append(Message("The safety factor is not applied in this figure."))
    if any(load.M_cross for load in member.loads):
        caption.append(Message("M_cross is not shown."))
    if any(result.status != "pass" for result in governing_by_load.values()):
        caption.append(Message("A hollow red point marks a load that does not pass."))
    return Chart(
        "N-M envelope",
        f"M, {MOMENT.get_unit(system)}",
        Message("N, {unit}, compression positive", unit=FORCE.get_unit(system)),
        [
            _build_trace("envelope", line)._replace(style="limit" if index else "outline")
            for index, line in enumerate(lines)
        ],
        markers,
        caption=join_sentences(*caption),
    )


def _select_governing_section_results(results: Sequence[Result]) -> dict[str | None, Result]:
    section_results = (result for result in results if result.check.startswith(("section.axial", "section.flexure")))
    return {result.load_case: result for result in sorted(section_results, key=get_severity)}


def _iter_force_drift_charts(curve: MomentCurvature, load: Load, result: Result, system: UnitSystem) -> Iterator[Chart]:
    if curve.V is None or curve.drift is None:
        return
    points = list(zip(100 * curve.drift, map(_make_unit_converter(FORCE, system), curve.V), strict=True))
    drift_values = {
        Term("of a deformation or a ratio", "demand"): result.demand,
        Term("of a deformation or a ratio", "capacity"): result.capacity,
    }
    max_drift = 1.5 * 100 * max(value or 0.0 for value in drift_values.values())
    points = points[: max(sum(x <= max_drift for x, _ in points) + 1, len(points) // 2)]
    reference_lines = [
        ReferenceLine(
            f"{translate(label)} {format_result_value(result, value, system)}%",
            "x",
            100 * value,
            "demand" if label == "demand" else "limit",
        )
        for label, value in drift_values.items()
        if value is not None
    ]
    yield Chart(
        "Force against drift",
        Message("Drift, %"),
        Message("Lateral force, {unit}", unit=FORCE.get_unit(system)),
        [_build_trace("force", points)],
        caption=Message(
            (
                "Force against drift {under}. The curve is from a lumped hinge model, net of P-Δ; the capacity is by "
                "{method}."
            ),
            under=_describe_load(curve, load, system),
            method=result.method,
        ),
        reference_lines=reference_lines,
    )
