"""Flexural bond: the shear at which the tension bars reach their allowable bond stress."""

from collections.abc import Iterator
from copy import replace
from math import pi

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.checks.registry import Check
from rccheck.codes.aij.beam_column.hinges import build_far_end_context
from rccheck.codes.aij.equations import stresses
from rccheck.codes.aij.methods import BOND, BOND_CLAUSE
from rccheck.codes.aij.options import is_long_term
from rccheck.codes.common.design_shear import get_shear_signs
from rccheck.core.arithmetic import maximum
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH, STRESS
from rccheck.members.beam_column.context import BeamColumnSectionContext, rotate_load
from rccheck.members.beam_column.shear import has_implied_cross_shear, record_implied_shear
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load, get_magnitude


def get_not_checked_reason(context: BeamColumnSectionContext) -> Message | None:
    """Return the not-checked message if the bond rule does not apply to the member, otherwise None."""
    layout = context.layout
    if layout.is_circular or layout.outline:
        return Message("bond, in a section that is not a rectangle or T")
    if not all(row.bars.size for row in layout.rows if not row.is_side):
        return Message("bond, which needs the main bars as counts and sizes")
    if stresses.has_plain_bars(context.member.main_bars.steel, [row.bars for row in layout.rows]):
        return Message("the bond of round bars")
    return None


def _sum_tension_bar_diameters(context: BeamColumnSectionContext) -> dict[Sign, float]:
    def sum_diameters(sign: Sign) -> float:
        rows = [row for row in layout.rows if not row.is_side and sign * (row.depth - layout.D / 2) > 0]
        return sum(row.bars.width for row in rows or [max(layout.rows, key=lambda row: sign * row.depth)])

    layout = context.layout
    return {sign: sum_diameters(sign) for sign in FACE_NAMES}


def _check_face(context: BeamColumnSectionContext, sign: Sign, load: Load) -> CapacityResult:
    member = context.member
    log, face = context.create_log(member.checks.bond), context.faces.get(sign) or context.deepest_bars[sign]
    stresses.check_material_ranges(member.concrete, member.main_bars.steel, log)
    log.record_label("tension_face", FACE_NAMES[sign])
    log.record_label("duration", "long" if is_long_term(load) else "short")
    diameter_sum = log.record_input(
        "sum_db", context.get_cached(_sum_tension_bar_diameters)[sign], LENGTH, "sum of the tension bar diameters"
    )
    psi = log.record_result(
        "psi", log.record_input("pi", pi) * diameter_sum, LENGTH, "total perimeter of the tension bars"
    )
    is_top_bar = member.type == "beam" and (sign < 0 or context.is_rotated)
    fa = stresses.calculate_allowable_bond_stress(
        log.record_input("fc", member.concrete.fc, STRESS), is_long_term(load), log, is_top_bar=is_top_bar
    )
    j = stresses.calculate_lever_arm(log.record_result("d", face.d, LENGTH, "effective depth"), log)
    return CapacityResult(BOND, log.record_result("Qa", fa * psi * j, FORCE, "allowable shear"), log)


def _get_tension_signs(context: BeamColumnSectionContext, load: Load) -> tuple[Sign, ...]:
    """Return the signs of the faces whose bond is checked for ``load``.

    If ``load.M`` is None, every face with bars is checked even in a symmetric section, because a beam's top bars have a
    lower allowable bond stress.
    """
    if load.M is None and context.faces:
        return tuple(context.faces)
    signs, moment_tolerance = get_shear_signs(context, load), context.round_off.moment
    if abs(load.M or 0.0) >= moment_tolerance:
        return signs
    # Near a point of contraflexure, the member's other loads determine the tension faces.
    loads = load.member_loads
    return *signs, *(sign for sign in context.faces if loads.has_any(_has_moment_of_sign, sign, context.is_rotated))


def _has_moment_of_sign(context: BeamColumnSectionContext, load: Load, sign: Sign, is_cross: bool) -> bool:
    moments = (load.M_cross, load.M_cross_far) if is_cross else (load.M, load.M_far)
    max_moment = maximum(0.0, *(sign * M for M in moments if M is not None))
    return max_moment >= context.round_off.force * (context.layout.width if is_cross else context.layout.D)


def _check_far_end(context: BeamColumnSectionContext, load: Load) -> Iterator[CapacityResult]:
    """Yield the bond results for the far end's bars under the shear of ``load``.

    Yields nothing unless ``load`` gives ``M_far`` and the member is an end section with separate ``far_end`` bars.
    """
    member = context.member
    if load.M_far is None or member.near_end or not member.far_end:
        return
    far_context = context.get_cached(build_far_end_context)
    if get_not_checked_reason(far_context):
        return
    for sign in _get_tension_signs(far_context, replace(load, M=load.M_far, M_far=None)):
        result = _check_face(far_context, sign, load)
        result.log.record_label("end", "far")
        result.log.add_warning(Message("this is the far end, which governs"))
        yield result


def check_bond(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    if description := context.get_cached(get_not_checked_reason):
        raise MethodNotApplicableError(
            Message("no rule here covers {description}: check it elsewhere, and use waive", description=description)
        )
    near_results = [_check_face(context, sign, load) for sign in _get_tension_signs(context, load)]
    result = select_governing_result([*near_results, *_check_far_end(context, load)])
    record_implied_shear(context, load, result)
    return [result]


def _is_bond_check_applicable(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether the bond check applies to ``load``.

    It applies if ``load.V`` is given, or if the shear implied by the moments would fail the check.
    """
    if context.get_cached(get_not_checked_reason):
        return not context.layout.is_circular and get_magnitude(load.V) >= context.round_off.force
    if load.V is not None or (implied := context.calculate_implied_shear(load)) is None:
        return load.V is not None
    return implied * context.member.checks.bond.safety_factor > (check_bond(context, load)[0].capacity or 0.0)


def _is_cross_bond_check_applicable(context: BeamColumnSectionContext, load: Load) -> bool:
    has_cross_shear = load.V_cross or has_implied_cross_shear(context, load)
    return bool(has_cross_shear) and _is_bond_check_applicable(context.rotated, rotate_load(load))


CHECKS: tuple[Check[BeamColumnSectionContext], ...] = (
    Check(definitions.BOND, check_bond, (BOND,), _is_bond_check_applicable, clause=BOND_CLAUSE),
    Check(
        definitions.BOND_CROSS,
        lambda context, load: check_bond(context.rotated, rotate_load(load)),
        (BOND,),
        _is_cross_bond_check_applicable,
        clause=BOND_CLAUSE,
    ),
)
