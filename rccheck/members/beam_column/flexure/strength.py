"""Checks of the flexural and axial strength of a section."""

from collections.abc import Callable

from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.checks.section_log import ANALYSIS_SCOPE, record_equilibrium, record_key_points
from rccheck.checks.uniaxial_analysis import make_axial_overload_message
from rccheck.core.arithmetic import to_number
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, MOMENT
from rccheck.formulas.analysis import MOMENT_CURVATURE
from rccheck.members.beam_column.context import FACE_LABELS, BeamColumnSectionContext, make_no_bars_message
from rccheck.members.beam_column.flexure.assumptions import flag_beam_limits, flag_lateral_buckling
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load

_ACCIDENTAL_ECCENTRICITY_FACTOR = 0.8
_MOMENT_TOLERANCE = 1.0
"""Tolerance in N·mm for solver round-off when a moment is compared with the N-M envelope."""

FaceCheckFunction = Callable[[Sign, float | None], CapacityResult]
"""A function that takes the tension face's sign and the moment magnitude (or None), and returns that face's result."""


def check_flexure(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    return [check_tension_faces(context, load, lambda sign, moment: _check_face_flexure(context, sign, load, moment))]


def check_tension_faces(context: BeamColumnSectionContext, load: Load, check_face: FaceCheckFunction) -> CapacityResult:
    """Run ``check_face`` on each face that ``load`` may put in tension; return the governing result."""
    if context.calculate_implied_moment(load) is not None:
        return _check_implied_moment(context, load, check_face)
    moment = None if load.M is None else abs(load.M)
    signs = context.select_bending_signs(load)
    if len(signs) == 1:
        return check_face(signs[0], moment)
    results = [check_face(sign, moment) for sign in signs]
    return _record_face_capacities(select_governing_result(results), results)


def _record_face_capacities(governing: CapacityResult, results: list[CapacityResult]) -> CapacityResult:
    for name, result in zip(("sagging", "hogging"), results, strict=True):
        governing.log.record_result(name, to_number(result.capacity or 0.0), MOMENT)
    return governing


def _check_implied_moment(
    context: BeamColumnSectionContext, load: Load, check_face: FaceCheckFunction
) -> CapacityResult:
    results = [check_face(sign, context.get_moment(load)) for sign in context.sway_signs]
    # In the plane of b the faces differ only by a row's odd bars, whose side is not specified.
    result = (min if context.is_rotated else max)(results, key=lambda candidate: candidate.capacity or 0.0)
    if results[1:]:
        _record_face_capacities(result, results)
    result.demand = result.log.record_step("demand", calculate_first_order_moment(context, load, result.log), MOMENT)
    return result


def calculate_first_order_moment(
    context: BeamColumnSectionContext, load: Load, log: CalculationLog, *, both_faces: bool = False
) -> float:
    """Return the magnitude of the given or implied moment of ``load``, and record it in ``log``.

    Unless ``both_faces`` is true, warn that an implied moment is applied to the stronger face.
    """
    if context.calculate_implied_moment(load) is None:
        return log.record_input("M_load", abs(load.M or 0.0), MOMENT)
    shear = log.record_input("V_load", abs(load.V or 0.0), FORCE)
    log.record_label("M_from", "implied: V × ah")
    if not (both_faces or context.is_symmetric or context.is_rotated):
        log.add_warning(
            Message(
                "the faces are unequal, and the implied moment is applied to the stronger face: give M with its sign"
            )
        )
    return log.record_result("M_implied", shear * context.select_hinge_span(load, log), MOMENT, "the load has no M")


def _check_face_flexure(
    context: BeamColumnSectionContext, sign: Sign, load: Load, moment: float | None
) -> CapacityResult:
    analysis = context.get_analysis(sign)
    log = analysis.log.create_branch()
    log.record_label("tension_face", FACE_NAMES[sign])
    flag_lateral_buckling(context, load, log)
    points = analysis.solve_key_points(load.N)
    if points:
        record_key_points(log, points)
        record_equilibrium(log, analysis.section, points.peak, load.N, Message("at peak"))
    if not context.has_tension_bars(sign):
        log.add_warning(make_no_bars_message(sign))
    elif points is None:
        log.add_warning(make_axial_overload_message(load.N))
    elif points.peak.moment <= 0:
        log.add_warning(
            Message("under N = {N} the section has no strength in this direction", N=FORCE.format_quantity(load.N))
        )
    elif moment is not None and (reason := _find_envelope_violation(context, sign, load.N, moment)):
        log.add_warning(reason)
    else:
        if context.member.type == "beam" and (moment is None or moment >= context.round_off.moment):
            flag_beam_limits(context, load, sign, points.peak, log)
        return CapacityResult(MOMENT_CURVATURE, log.record_step("Mu", points.peak.moment, MOMENT, "peak moment"), log)
    return CapacityResult(MOMENT_CURVATURE, 0.0, log)


def _find_envelope_violation(context: BeamColumnSectionContext, sign: Sign, N: float, moment: float) -> Message | None:
    """Return a warning if ``moment`` on face ``sign`` is below the minimum for equilibrium under ``N``, else None.

    The minimum is positive only for an unsymmetric section near its axial strength.
    """
    if context.is_symmetric or not N:
        return None
    opposite = context.get_analysis(-1 if sign > 0 else 1).solve_key_points(N)
    if opposite is None or moment + _MOMENT_TOLERANCE >= -opposite.peak.moment:
        return None
    return Message(
        "the load lies outside the N-M envelope: with unequal faces, N = {N} needs a moment of at "
        "least {moment} with the {face} face in tension",
        N=FORCE.format_quantity(N),
        moment=MOMENT.format_quantity(-opposite.peak.moment),
        face=FACE_LABELS[sign],
    )


def build_axial_result(
    context: BeamColumnSectionContext, load: Load, max_force: float, log: CalculationLog
) -> CapacityResult:
    """Build the axial result from ``max_force``, the section's strength in the direction of N."""
    flag_lateral_buckling(context, load, log)
    log.record_label("direction", "tension" if load.N < 0 else "compression")
    log.record_label("analysis", ANALYSIS_SCOPE)
    capacity = log.record_result("N0", max_force, FORCE, "maximum force under uniform strain")
    if load.N >= 0 and log.limits:
        eccentricity_factor = log.record_result("eccentricity_factor", _ACCIDENTAL_ECCENTRICITY_FACTOR)
        capacity = log.record_step("Nu", eccentricity_factor * capacity, FORCE)
    return CapacityResult(MOMENT_CURVATURE, capacity, log)


def check_axial(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    analysis = context.get_analysis(1)
    log = analysis.log.create_branch()
    tension, compression = analysis.axial_limits
    result = build_axial_result(context, load, tension if load.N < 0 else compression, log)
    # Without M the flexure check does not run, but M = 0 may lie outside the envelope.
    if load.M is None and not context.calculate_implied_moment(load):
        reason = _find_envelope_violation(context, 1, load.N, 0) or _find_envelope_violation(context, -1, load.N, 0)
        if reason:
            log.add_warning(reason)
            result.is_forced_failure = True
    return [result]
