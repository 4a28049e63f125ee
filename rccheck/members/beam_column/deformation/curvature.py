"""Curvature ductility of the section."""

from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.checks.section_log import ULTIMATE_EVENTS, record_equilibrium, record_key_points
from rccheck.core.arithmetic import minimum
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import CURVATURE, FORCE
from rccheck.formulas.analysis import MOMENT_CURVATURE
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load
from rccheck.section import KeyPoints, Section, find_ductility_upper_bound


def solve_key_points(context: BeamColumnSectionContext, sign: Sign, load: Load) -> tuple[KeyPoints, CalculationLog]:
    """Return the key points with face ``sign`` in tension, and a new log in which they are recorded."""
    context.get_face(sign)
    analysis = context.get_analysis(sign)
    points, log = analysis.require_key_points(load.N), analysis.log.create_branch()
    log.record_label("tension_face", FACE_NAMES[sign])
    record_key_points(log, points)
    return points, log


def check_curvature_ductility(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    return [select_governing_result([_check_face(context, sign, load) for sign in context.select_bending_signs(load)])]


def _check_face(context: BeamColumnSectionContext, sign: Sign, load: Load) -> CapacityResult:
    points, log = solve_key_points(context, sign, load)
    if points.first_yield.curvature <= 0:
        raise MethodNotApplicableError(
            Message("N = {N} alone yields the section, so it has no yield curvature", N=FORCE.format_quantity(load.N))
        )
    if points.yield_by == "concrete":
        log.add_warning(
            Message("the concrete reaches its peak strain before the bars yield, which is taken as first yield")
        )
    section = context.get_analysis(sign).section
    record_equilibrium(log, section, points.ultimate, load.N, Message("at ultimate"))
    ultimate_note = Message("ultimate, by {event}", event=ULTIMATE_EVENTS[points.ultimate_by])
    ultimate_curvature = log.record_step("phi_u", points.ultimate.curvature, CURVATURE, ultimate_note)
    yield_note = "first yield of the concrete" if points.yield_by == "concrete" else "first yield of the steel"
    yield_curvature = log.record_step("phi_y", points.first_yield.curvature, CURVATURE, yield_note)
    ductility = log.record_step("mu_phi", ultimate_curvature / yield_curvature)
    if points.yield_by == "concrete":
        ductility = _limit_ductility(log, ductility, section, load.N)
    return CapacityResult(MOMENT_CURVATURE, ductility, log)


def _limit_ductility(log: CalculationLog, ductility: float, section: Section, N: float) -> float:
    """Return the curvature ``ductility``, limited to the upper bound of ``section`` under the axial force ``N``.

    Without the bound, the ductility would increase under high compression, because the yield curvature tends to zero.
    """
    upper_bound = find_ductility_upper_bound(section, N)
    if upper_bound is None or not is_above(ductility, upper_bound.ductility):
        return ductility
    formatted_force = FORCE.format_quantity(upper_bound.N)
    source = (
        Message("under the balanced load, N = {N}", N=formatted_force)
        if upper_bound.is_balanced
        else Message("under N = {N}", N=formatted_force)
    )
    log.add_warning(
        Message(
            "limit: {quantity} = {value} is limited to {bound}, its value {source}",
            Tag.LIMIT,
            Tag.CAP,
            quantity="mu_phi",
            value=f"{ductility:.3g}",
            bound=f"{upper_bound.ductility:.3g}",
            source=source,
        )
    )
    max_ductility = log.record_result(
        "mu_phi_max", upper_bound.ductility, note=Message("solved {source}", Tag.SOLVED, source=source)
    )
    return log.record_step("mu_phi′", minimum(ductility, max_ductility), note="must not increase with compression")
