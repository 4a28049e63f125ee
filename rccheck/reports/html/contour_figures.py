"""Figures for biaxial bending: the neutral axis, and the M-M contours with the loads."""

from collections.abc import Iterator
from math import degrees

import numpy as np

from rccheck.checks.result import Result, get_severity
from rccheck.core.messages import Message, join_sentences, join_with_semicolons
from rccheck.core.units import FORCE, LENGTH, MOMENT, UnitSystem
from rccheck.members.beam_column.model import FrameMember
from rccheck.members.drawing.neutral_axis import draw_neutral_axis
from rccheck.members.drawing.svg import Figure
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.reports.charts.chart import LOAD_MARKERS, Chart, ChartMarker, ChartTrace
from rccheck.reports.charts.svg import render_svg_chart
from rccheck.studies.contours import Contour, ContourAnalysis

_CONTOUR_POINTS, _MAX_LOADS = 72, 4


def iter_contour_figures(checked_member: CheckedMember, system: UnitSystem) -> Iterator[Figure]:
    """Yield the neutral-axis figure and the M-M contour figure for the most critical loads of ``checked_member``.

    A load whose contour cannot be calculated is skipped silently, because its check result already reports the reason.
    """
    member = checked_member.member
    if not isinstance(member, FrameMember):
        return
    if not (result_contours := list(_iter_governing_contours(checked_member, member))):
        return
    result, contour = result_contours[0]
    caption = _build_section_caption(result, contour, system)
    yield draw_neutral_axis(member.layout, contour.capacity.plane, contour.applied_moments[::-1], system, caption)
    yield render_svg_chart(_build_contour_chart(member, result_contours, system))


def _iter_governing_contours(checked_member: CheckedMember, member: FrameMember) -> Iterator[tuple[Result, Contour]]:
    primary_results = [result for result in checked_member.results if not result._is_comparison]
    results = [result for result in primary_results if "neutral_axis_angle" in result.values]
    if not results and member.section.outline and member.concrete.model == "parabola":
        results = [result for result in primary_results if result.check.startswith("section.flexure") and result.demand]
    if not results:
        return
    governing_by_load = {result.load_case: result for result in sorted(results, key=get_severity)}
    contours, loads = ContourAnalysis(member, is_nominal=False), {load.name: load for load in member.loads}
    for result in sorted(governing_by_load.values(), key=get_severity, reverse=True)[:_MAX_LOADS]:
        load = loads[result.load_case]
        if result.values.get("end") == "far" and not contours.uses_design_code:
            load = load.get_far_end_load() or load
        try:
            if "neutral_axis_angle" in result.values:
                yield result, contours.calculate_check_contour(result.check, load, _CONTOUR_POINTS)
            else:
                yield result, contours.calculate_load_contour(load, _CONTOUR_POINTS)
        except ValueError, ArithmeticError:
            continue


def _build_section_caption(result: Result, contour: Contour, system: UnitSystem) -> str:
    plane = contour.capacity.plane
    load_text = Message(
        "The section at its limit state under {load}, N = {N}.",
        load=result.load_case,
        N=FORCE.format_quantity(contour.N, system),
    )
    axis_text = ""
    if plane.curvature > 0:
        axis_text = Message(
            "The dashed neutral axis is {depth} from the extreme fibre, which lies {angle}° clockwise from the top.",
            depth=LENGTH.format_quantity(plane.neutral_axis, system),
            angle=round(degrees(plane.angle)) % 360,
        )
    legend = Message(
        "The shaded concrete is in compression, and the arrow points to the side that the load compresses."
    )
    return join_sentences(load_text, axis_text, legend)


def _build_contour_chart(
    member: FrameMember, result_contours: list[tuple[Result, Contour]], system: UnitSystem
) -> Chart:
    scale = MOMENT.convert_to(system, 1.0)
    traces, markers, legend = [], [], []
    for number, (result, contour) in enumerate(result_contours, 1):
        line = contour.M_cross * scale, contour.M * scale
        traces.append(ChartTrace("contour", *line, style="outline" if number == 1 else "limit"))
        M, M_cross = (moment * scale for moment in contour.applied_moments)
        markers.append(
            ChartMarker(LOAD_MARKERS[result.status], M_cross, M, str(number), result.load_case or "", -number)
        )
        load, N = result.load_case, FORCE.format_quantity(contour.N, system)
        legend.append(
            Message("{number} is {load}, magnified for second-order effects (N = {N})", number=number, load=load, N=N)
            if "second_order" in result.check
            else Message("{number} is {load} (N = {N})", number=number, load=load, N=N)
        )
    capacity = result_contours[0][1].capacity
    ray = np.array((capacity.centre, (capacity.M, capacity.M_cross))).T * scale
    traces.append(ChartTrace("ray", ray[1], ray[0], style="limit"))
    markers.append(ChartMarker("ultimate", ray[1, 1], ray[0, 1], z_order=-_MAX_LOADS - 1))
    uses_code = member.code and ContourAnalysis(member, is_nominal=False).uses_design_code
    caption = [
        Message("The M-M contour from the code’s material laws and factors, with the design moments.")
        if uses_code
        else Message("The M-M contour, with the loads."),
        Message("Point {key}.", key=join_with_semicolons(legend)),
    ]
    if result_contours[1:]:
        caption.append(
            Message("The solid contour is at the N of point 1, and the dotted contours at the N of the other points.")
        )
    if len(result_contours) == _MAX_LOADS < len(member.loads):
        caption.append(Message("Only the most critical loads are shown."))
    if not uses_code and member.checks.section.safety_factor != 1:
        caption.append(Message("The safety factor is not applied in this figure."))
    unit = MOMENT.get_unit(system)
    return Chart("M-M contour", f"M_cross, {unit}", f"M, {unit}", traces, markers, caption=join_sentences(*caption))
