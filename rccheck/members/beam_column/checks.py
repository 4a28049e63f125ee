"""The research checks of a beam or column, in report order."""

from collections.abc import Callable

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.definitions import CheckDefinition
from rccheck.checks.registry import Check, register_checks
from rccheck.formulas.analysis import ELLIPSE, MODEL_COLUMN, MOMENT_CURVATURE
from rccheck.formulas.ductility import METHODS as DUCTILITY_METHODS
from rccheck.formulas.method import AUTO
from rccheck.members.beam_column import biaxial, detailing, shear, torsion
from rccheck.members.beam_column.context import rotate_load
from rccheck.members.beam_column.deformation import curvature, drift, ductility, sway
from rccheck.members.beam_column.flexure import biaxial as biaxial_flexure
from rccheck.members.beam_column.flexure import strength
from rccheck.members.beam_column.member_context import BeamColumnContext
from rccheck.members.beam_column.options import BIAXIAL_METHODS, DRIFT_METHODS
from rccheck.model.loads import Load

_SOLVER_METHODS = (MOMENT_CURVATURE,)


def _build_second_order_check(definition: CheckDefinition, side: str) -> Check[BeamColumnContext]:
    return Check(
        definition,
        lambda context, load: [context.buckling_planes[side].check_load(load)],
        (MODEL_COLUMN,),
        lambda context, load: context.is_slender(side, load),
        checks_both_ends=True,
    )


def _build_biaxial_check(
    definition: CheckDefinition,
    calculate: Callable[[BeamColumnContext, Load], list[CapacityResult]],
    is_applicable: Callable[[BeamColumnContext, Load], bool],
) -> Check[BeamColumnContext]:
    return Check(
        definition,
        calculate,
        tuple(biaxial_flexure.METHODS.values()),
        is_applicable,
        checks_both_ends=True,
        method_choices=BIAXIAL_METHODS,
        method_key="biaxial_method",
        get_selected_method=biaxial_flexure.select_method,
    )


SECOND_ORDER_CHECKS = (
    _build_second_order_check(definitions.SECOND_ORDER, "D"),
    _build_second_order_check(definitions.SECOND_ORDER_CROSS, "b"),
    _build_biaxial_check(
        definitions.SECOND_ORDER_BIAXIAL,
        biaxial_flexure.check_second_order_flexure,
        biaxial_flexure.requires_second_order_check,
    ),
)
CONTEXT = BeamColumnContext
CHECKS: tuple[Check[BeamColumnContext], ...] = (
    shear.build_shear_check(definitions.SHEAR, shear.check_shear, shear.requires_shear_check),
    shear.build_shear_check(definitions.SHEAR_CROSS, biaxial.check_cross_shear, biaxial.requires_cross_shear_check),
    Check(definitions.SHEAR_BIAXIAL, biaxial.check_biaxial_shear, (ELLIPSE,), biaxial.has_biaxial_shear),
    shear.build_shear_check(definitions.SHEAR_MARGIN, shear.check_shear_margin, sway.requires_shear_margin),
    shear.build_shear_check(
        definitions.SHEAR_MARGIN_CROSS, biaxial.check_cross_shear_margin, sway.requires_cross_shear_margin
    ),
    Check(
        definitions.DUCTILITY,
        biaxial.extend_to_both_planes(sway.extend_to_long_span(ductility.check_ductility)),
        ductility.REPORTED_METHODS,
        method_choices=(AUTO, *DUCTILITY_METHODS),
        get_selected_method=ductility.select_method,
        measured_key="ductility",
    ),
    Check(definitions.AXIAL, strength.check_axial, _SOLVER_METHODS),
    Check(
        definitions.FLEXURE,
        biaxial_flexure.defer_to_biaxial_check(strength.check_flexure),
        _SOLVER_METHODS,
        lambda context, load: load.M is not None or context.calculate_implied_moment(load) is not None,
        get_implied_demand=BeamColumnContext.calculate_implied_moment,
        checks_both_ends=True,
        measured_key="M",
    ),
    Check(
        definitions.FLEXURE_CROSS,
        biaxial_flexure.defer_to_biaxial_check(biaxial_flexure.check_cross_flexure),
        _SOLVER_METHODS,
        biaxial_flexure.has_cross_moment,
        get_implied_demand=lambda context, load: context.calculate_implied_moment(rotate_load(load)),
        checks_both_ends=True,
    ),
    _build_biaxial_check(
        definitions.FLEXURE_BIAXIAL, biaxial_flexure.check_first_order_flexure, biaxial_flexure.requires_biaxial_check
    ),
    *SECOND_ORDER_CHECKS,
    Check(
        definitions.CURVATURE_DUCTILITY,
        biaxial.extend_to_both_planes(curvature.check_curvature_ductility),
        _SOLVER_METHODS,
    ),
    Check(
        definitions.DRIFT,
        biaxial.extend_to_both_planes(sway.extend_to_long_span(drift.check_drift)),
        drift.REPORTED_METHODS,
        method_key="drift_method",
        method_choices=DRIFT_METHODS,
        get_selected_method=drift.select_method,
        measured_key="drift",
    ),
    *torsion.CHECKS,
    *detailing.CHECKS,
)
register_checks(CHECKS, "beam", "column")
