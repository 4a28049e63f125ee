"""The limits on a member's moment magnifier and on a beam's lateral supports."""

from copy import replace
from functools import partial
from typing import cast

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.checks.registry import Check
from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.beam_column.section import AciSection
from rccheck.codes.common.bar_spacing import find_tension_faces
from rccheck.codes.common.detailing import create_detailing_log
from rccheck.codes.common.end_moments import BendingPlane, BucklingError, get_effective_length
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message, Tag
from rccheck.core.units import FORCE, LENGTH
from rccheck.members.beam_column.context import BeamColumnSectionContext, is_compressed
from rccheck.members.beam_column.flexure.buckling_length import has_compression_flange
from rccheck.model.loads import Load

_MAX_MAGNIFIER, _MAX_UNBRACED_LENGTH_RATIO = 1.4, 50


def _check_stability(side: BendingPlane, context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    """Check the moment magnifier δ of a slender member against its maximum of 1.4 (6.2.5.3)."""
    section = context.get_cached(AciSection)
    if not (context.member.checks.section.second_order and (side == "D" or context.layout.is_rotatable)):
        return []
    if not section.requires_design_moment(load, side) and not (
        section.has_moment(load, side) and is_compressed(context, load)
    ):
        return []
    log = context.create_log(context.member.checks.section)
    try:
        section.calculate_design_moment(load, side, log)
    except BucklingError as error:
        log.add_warning(error.message)
        reduced_load = (
            cast(float, log.values["Pc"]) * FORCE.unit_factors["kN"] * log.record_partial_factor("phi_K", 0.75)
        )
        demand = log.record_step("demand", load.N, FORCE)
        return [CapacityResult(section.method, reduced_load, log, demand, is_forced_failure=True, quantity_type=FORCE)]
    except MethodNotApplicableError:
        return []  # The flexure check reports the missing length.
    if "delta" not in log.values:
        return []
    return [
        CapacityResult(
            section.method, _MAX_MAGNIFIER, log, log.record_input("demand", cast(float, log.values["delta"]))
        )
    ]


def check_lateral_support(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    """Check the spacing of a beam's lateral supports against the width of its compression face (9.2.3.1)."""
    layout, results = context.layout, []
    for sign in find_tension_faces(context, load.member_loads):
        face_load = replace(load, M=sign * 2 * context.round_off.moment)
        if (spacing := get_effective_length(context, face_load, "b")) and spacing.length:
            log = create_detailing_log(context)
            log.record_label("rule", Message("the spacing of lateral supports", Tag.MAXIMUM))
            width = layout.width if layout.outline or has_compression_flange(context, face_load) else layout.b
            limit = _MAX_UNBRACED_LENGTH_RATIO * log.record_input("b", width, LENGTH, "of the compression face")
            demand = log.record_step("demand", spacing.length, LENGTH, Message("from {source}", source=spacing.source))
            results.append(CapacityResult(methods.DETAILING, limit, log, demand, quantity_type=LENGTH))
    return [select_governing_result(results)] if results else []


STABILITY_CHECKS: tuple[Check[BeamColumnSectionContext], ...] = (
    Check(definitions.STABILITY, partial(_check_stability, "D"), (methods.SECTION,), clause="6.2.5.3"),
    Check(definitions.STABILITY_CROSS, partial(_check_stability, "b"), (methods.SECTION,), clause="6.2.5.3"),
)
LATERAL_SUPPORT_CHECK = Check(
    definitions.LATERAL_SUPPORT, check_lateral_support, (methods.DETAILING,), clause="9.2.3.1"
)
