"""The checks of an encased member, derived from those of the member without a steel shape.

A check that has no encased implementation reports ``unchecked`` for every load to which it applies, so a newly added
check cannot pass by ignoring the shape.
"""

from dataclasses import replace
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check, register_checks
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.formulas.superposition import AIJ_SRC, SUPERPOSED
from rccheck.members.beam_column import checks as rc_checks
from rccheck.members.beam_column.context import NO_CURVE_MESSAGE
from rccheck.members.beam_column.encased import axial, flexure, shear
from rccheck.members.beam_column.encased.context import EncasedMemberContext
from rccheck.members.beam_column.flexure.biaxial import has_unsymmetric_bending
from rccheck.model.layout import FACE_NAMES
from rccheck.model.loads import Load

_SECOND_ORDER_PLANES = {definitions.SECOND_ORDER: "D", definitions.SECOND_ORDER_CROSS: "b"}
_SHARED_CHECKS = (definitions.TORSION, definitions.UNCOVERED_TORSION, definitions.MIN_HOOPS)
"""The checks that do not depend on the steel shape."""
_CROSS_PLANE_CHECKS = (
    definitions.SHEAR_CROSS,
    definitions.SHEAR_BIAXIAL,
    definitions.SHEAR_MARGIN_CROSS,
    definitions.FLEXURE_CROSS,
    definitions.FLEXURE_BIAXIAL,
    definitions.SECOND_ORDER_BIAXIAL,
)
_SLENDER_MESSAGE = Message(
    "the member is slender without its steel shape, and second order does not support a steel shape: include "
    "second-order effects in the loads, and set checks.section.second_order: false"
)
_UNSUPPORTED_MESSAGE = Message("no method of this check supports a steel shape")
_UNIAXIAL_ONLY_MESSAGE = Message("a member with a steel shape is checked in the plane of D only")


def _build_unsupported_check(rc_check: Check[Any], reason: Message) -> Check[EncasedMemberContext]:
    """Return a copy of ``rc_check`` that applies to the same loads, but reports ``reason`` instead of a capacity."""

    def report_unsupported(context: EncasedMemberContext, load: Load) -> list[CapacityResult]:
        if (
            reason is not _UNIAXIAL_ONLY_MESSAGE
            or context.has_cross_forces(load)
            or has_unsymmetric_bending(context.rc_context, load)
        ):
            raise MethodNotApplicableError(reason)
        log = context.create_log(context.member.get_check_options(rc_check.definition.options_key))
        log.add_warning(Message("the load along b is only round-off"))
        return [CapacityResult(rc_check.methods[0], None, log, is_advisory=True)]

    is_applicable = rc_check.is_applicable
    has_shear_method = rc_check.definition.options_key == "shear" and rc_check.method_choices
    return replace(
        rc_check,
        calculate=report_unsupported,
        is_applicable=is_applicable and (lambda context, load: is_applicable(context.rc_context, load)),
        get_selected_method=(lambda context: AIJ_SRC) if has_shear_method else rc_check.get_selected_method,
        is_supported=False,
    )


def _build_second_order_check(rc_check: Check[Any], side: str) -> Check[EncasedMemberContext]:
    def is_applicable(context: EncasedMemberContext, load: Load) -> bool:
        rc_context = context.rc_context
        if rc_context.is_slender(side, load):
            return True
        plane = rc_context.buckling_planes.get(side) if load.N > 0 else None
        if not (plane and plane.get_buckling_length(load)):
            return False
        # The RC member skips this check if it has no flexural strength under N, because it already fails. The
        # encased member may still pass, so the check is reported.
        try:
            points_per_face = [rc_context.get_analysis(sign).solve_key_points(load.N) for sign in FACE_NAMES]
        except MethodNotApplicableError, ArithmeticError:
            return True
        if not any(points_per_face):
            return load.M is None or not context.member.checks.section.limits
        return not all(points and points.peak.moment > 0 for points in points_per_face)

    return replace(_build_unsupported_check(rc_check, _SLENDER_MESSAGE), is_applicable=is_applicable)


def _adapt_check(rc_check: Check[Any]) -> Check[EncasedMemberContext]:
    if rc_check.definition in _SHARED_CHECKS:
        return rc_check
    if rc_check.definition is definitions.SHEAR:
        return replace(
            rc_check,
            calculate=shear.check_shear,
            is_applicable=shear.requires_shear_check,
            methods=(AIJ_SRC,),
            method_choices=shear.METHOD_CHOICES,
            get_selected_method=None,
            supports_comparison=False,
        )
    if rc_check.definition is definitions.FLEXURE:
        return replace(rc_check, calculate=flexure.check_flexure, methods=(SUPERPOSED,), get_selected_method=None)
    if rc_check.definition is definitions.AXIAL:
        return replace(rc_check, calculate=axial.check_axial)
    if rc_check.definition in _SECOND_ORDER_PLANES:
        return _build_second_order_check(rc_check, _SECOND_ORDER_PLANES[rc_check.definition])
    if rc_check.definition in _CROSS_PLANE_CHECKS:
        return _build_unsupported_check(rc_check, _UNIAXIAL_ONLY_MESSAGE)
    requires_curve = rc_check.definition.options_key in ("shear", "ductility", "section")
    return _build_unsupported_check(rc_check, NO_CURVE_MESSAGE if requires_curve else _UNSUPPORTED_MESSAGE)


CONTEXT = EncasedMemberContext
# The steel shape provides the minimum longitudinal steel.
_CHECKS = [_adapt_check(check) for check in rc_checks.CHECKS if check.definition is not definitions.MIN_STEEL]
register_checks(_CHECKS, "beam", "column", variant="encased")
