"""Biaxial flexure checks, using the interaction surface or an interaction rule for the two uniaxial strengths."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from operator import add

from rccheck.checks.capacity import CapacityResult, append_comparisons
from rccheck.checks.definitions import FLEXURE_BIAXIAL
from rccheck.checks.uniaxial_analysis import make_axial_overload_message
from rccheck.core.arithmetic import to_number
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.columns import where
from rccheck.core.messages import Message
from rccheck.core.units import MOMENT
from rccheck.formulas.analysis import LINEAR_INTERACTION, MOMENT_CURVATURE, RESULTANT, SURFACE
from rccheck.formulas.method import AUTO, MethodMetadata
from rccheck.members.beam_column.biaxial import (
    BeamColumnCheckFunction,
    calculate_plane_ratios,
    combine_plane_results,
    combine_ratios_elliptically,
    try_plane_check,
)
from rccheck.members.beam_column.context import BeamColumnSectionContext, rotate_load
from rccheck.members.beam_column.flexure.buckling_context import BucklingContext
from rccheck.members.beam_column.flexure.principal_axes import PrincipalAxisAnalysis
from rccheck.members.beam_column.flexure.strength import check_flexure
from rccheck.model.loads import Load
from rccheck.section import Parabola, SolverError
lazy from rccheck.checks.biaxial_analysis import BiaxialSectionAnalysis, SectionForces, build_cross_section

METHODS = {method.name: method for method in (SURFACE, LINEAR_INTERACTION, RESULTANT)}


def check_cross_flexure(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    return check_flexure(context.rotated, rotate_load(load))


def has_cross_moment(context: BeamColumnSectionContext, load: Load) -> bool:
    return bool(load.M_cross or (load.V_cross and context.calculate_implied_moment(rotate_load(load))))


def detect_significant_moments(context: BeamColumnSectionContext, load: Load) -> tuple[bool, bool]:
    """Return whether each of M and M_cross, given or implied, exceeds round-off."""
    cross_moment = abs(load.M_cross) if load.M_cross is not None else 0.0
    if load.M_cross is None and load.V_cross:
        cross_moment = context.get_moment(rotate_load(load))
    round_off = context.round_off
    return context.get_moment(load) >= round_off.moment, cross_moment >= round_off.force * context.layout.width


def has_unsymmetric_bending(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``load`` has a moment in a plane that is not a plane of symmetry."""
    is_symmetric_in_plane, is_symmetric_across = context.plane_symmetry
    if is_symmetric_in_plane and (is_symmetric_across or not (load.M_cross or load.V_cross)):
        return False
    is_significant = detect_significant_moments(context, load)
    return (is_significant[0] and not is_symmetric_in_plane) or (is_significant[1] and not is_symmetric_across)


def _has_biaxial_moments(context: BeamColumnSectionContext, load: Load) -> bool:
    return (has_cross_moment(context, load) and context.get_moment(load) > 0) or has_unsymmetric_bending(context, load)


def _is_axial_force_outside_surface(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``load`` has only an axial force, and that force lies outside the interaction surface.

    Only sections that are unsymmetric about the plane of D are tested. A solver failure also returns True.
    """
    has_axial_force = abs(load.N) >= context.round_off.force
    if context.plane_symmetry[0] or not has_axial_force or any(detect_significant_moments(context, load)):
        return False
    try:
        intersection = _get_surface_analysis(context, 0.0).solve_capacity((load.N, 0.0, 0.0))
    except SolverError:
        return True  # The check then reports the error.
    return intersection is not None and intersection.ratio > 1


def requires_biaxial_check(context: BeamColumnSectionContext, load: Load) -> bool:
    return _has_biaxial_moments(context, load) or _is_axial_force_outside_surface(context, load)


def _iter_first_order_moments(context: BeamColumnSectionContext, load: Load) -> Iterator[tuple[float, float]]:
    return iter_signed_moments(context, load, (context.get_moment(load), context.get_moment(rotate_load(load))), None)


def _has_skew_buckling(context: BucklingContext, load: Load) -> bool:
    if not context.layout.outline:
        return False
    analysis = context.get_cached(PrincipalAxisAnalysis)
    return any(analysis.is_slender(load, *pair) for pair in _iter_first_order_moments(context, load))


def requires_second_order_check(context: BucklingContext, load: Load) -> bool:
    """Return whether ``load`` causes biaxial bending with second-order effects in either plane."""
    if _has_skew_buckling(context, load):
        return True
    is_biaxial = load.N > 0 and (
        all(detect_significant_moments(context, load)) or has_unsymmetric_bending(context, load)
    )
    return is_biaxial and (context.is_slender("D", load) or context.is_slender("b", load))


def defer_to_biaxial_check(calculate: BeamColumnCheckFunction) -> BeamColumnCheckFunction:
    """Wrap the uniaxial check ``calculate`` so that its result is advisory where the biaxial check governs.

    The biaxial check governs if it is selected, the section is not doubly symmetric, and both M and M_cross exceed the
    round-off threshold.
    """

    def check_uniaxial(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        results = calculate(context, load)
        if not all(context.plane_symmetry) and all(detect_significant_moments(context, load)):
            # If the biaxial check is not selected, the uniaxial result governs.
            results[0].is_advisory = context.settings.is_selected(FLEXURE_BIAXIAL.id)
        return results

    return check_uniaxial


def select_method(context: BeamColumnSectionContext) -> MethodMetadata:
    """Return the configured biaxial method, resolving ``auto``.

    ``auto`` selects the interaction surface, except for a doubly symmetric section with a softening concrete law. Such
    a law has no ultimate strain plane, so ``RESULTANT`` (circular sections) or ``LINEAR_INTERACTION`` is selected.
    """
    name = context.settings.select_method((AUTO, *METHODS), context.member.checks.section.biaxial_method)
    if name != AUTO:
        return METHODS[name]
    if context.member.concrete.model == "parabola" or not all(context.plane_symmetry):
        return SURFACE
    return RESULTANT if context.layout.is_circular else LINEAR_INTERACTION


def _build_surface_analysis(context: BeamColumnSectionContext, *, hogging: bool = False) -> BiaxialSectionAnalysis:
    member, (concrete_factor, steel_factor) = context.member, context.material_factors
    laws = Parabola(member.concrete.fc, concrete_factor), member.main_bars.steel.build_law(steel_factor)
    return BiaxialSectionAnalysis(build_cross_section(context.layout, member.main_bars, *laws, hogging=hogging))


_build_hogging_analysis = partial(_build_surface_analysis, hogging=True)


def _get_surface_analysis(context: BeamColumnSectionContext, M: float) -> BiaxialSectionAnalysis:
    """Return the analysis for the moment ``M``. It includes the slab bars only in hogging."""
    return context.get_cached(
        _build_hogging_analysis if context.member.main_bars.slab and M < 0 else _build_surface_analysis
    )


def iter_signed_moments(
    context: BeamColumnSectionContext, load: Load, magnitudes: Sequence[float], tension_face: object
) -> Iterator[tuple[float, float]]:
    """Return an iterator over the signed (M, M_cross) pairs to check, given their ``magnitudes``.

    Each moment takes its sign from ``load``. An implied M takes it from ``tension_face``, the tension face of the
    uniaxial result. If the section is unsymmetric about the plane of M, both signs are produced for a moment whose sign
    is unknown.
    """
    moment = where(load.M < 0 if load.M else tension_face == "top", -magnitudes[0], magnitudes[0])
    is_cross_sign_known = context.plane_symmetry[0] or (load.M_cross and context.layout.has_known_positions)
    cross_moments = (
        [where((load.M_cross or 0.0) < 0, -magnitudes[1], magnitudes[1])]
        if is_cross_sign_known or not magnitudes[1]
        else [magnitudes[1], -magnitudes[1]]
    )
    is_sign_known = load.M or not magnitudes[0] or context.plane_symmetry[0]
    return product([moment] if is_sign_known else [moment, -moment], cross_moments)


def _check_on_surface(
    context: BeamColumnSectionContext, load: Load, plane_results: list[CapacityResult]
) -> CapacityResult:
    base_log = context.create_log(context.member.checks.section)
    ratios_or_result = calculate_plane_ratios(SURFACE, base_log, "M", MOMENT, plane_results)
    if isinstance(ratios_or_result, CapacityResult):
        return ratios_or_result
    magnitudes = [to_number(result.demand or 0.0) for result in plane_results]
    pairs = iter_signed_moments(context, load, magnitudes, plane_results[0].log.values.get("tension_face"))
    results = (_calculate_surface_utilization(context, (load.N, *pair), base_log.create_branch()) for pair in pairs)
    return max(results, key=_calculate_severity)


def _calculate_surface_utilization(
    context: BeamColumnSectionContext, forces: SectionForces, log: CalculationLog
) -> CapacityResult:
    if context.member.concrete.model != "parabola":
        log.add_warning(Message("the interaction surface uses the parabola, without confinement"))
    forces = forces[0], *context.orient_moments(*forces[1:])
    analysis = _get_surface_analysis(context, forces[1])
    if (intersection := analysis.solve_capacity(forces)) is None:
        log.add_warning(make_axial_overload_message(forces[0]))
        return CapacityResult(SURFACE, 0.0, log, is_forced_failure=True)
    return CapacityResult(SURFACE, 1.0, log, demand=analysis.calculate_utilization(log, forces, intersection))


def check_given_moments(context: BeamColumnSectionContext, load: Load) -> CapacityResult:
    """Check the moments given in ``load`` on the interaction surface, whichever method is configured."""
    pairs = iter_signed_moments(context, load, (abs(load.M or 0.0), abs(load.M_cross or 0.0)), None)
    base_log = context.create_log(context.member.checks.section)
    results = (_calculate_surface_utilization(context, (load.N, *pair), base_log.create_branch()) for pair in pairs)
    return max(results, key=_calculate_severity)


def _calculate_severity(result: CapacityResult) -> tuple[bool, float]:
    return result.is_forced_failure, result.demand or 0.0


def _check_skew_buckling(context: BucklingContext, load: Load, M: float, M_cross: float) -> CapacityResult:
    log = context.create_log(context.member.checks.section)
    if (magnified := context.get_cached(PrincipalAxisAnalysis).magnify_moments(load, M, M_cross, log)) is None:
        return CapacityResult(SURFACE, 0.0, log, is_forced_failure=True)
    log.values |= {f"{name}_raised": MOMENT.convert_to("SI", moment) for name, moment in magnified._asdict().items()}
    return _calculate_surface_utilization(context, (load.N, *magnified), log)


def _check_flexure_by_method(
    method: MethodMetadata, context: BeamColumnSectionContext, load: Load, plane_results: list[CapacityResult]
) -> CapacityResult:
    if method is SURFACE:
        return _check_on_surface(context, load, plane_results)
    log = context.create_log(context.member.checks.section)
    if not all(context.plane_symmetry):
        log.add_warning(Message("{method} is valid only for a section with two axes of symmetry", method=method.name))
        return CapacityResult(method, None, log)
    if method is RESULTANT and not context.layout.is_circular:
        log.mark_out_of_range(
            Message("resultant is for a circular section, and can overestimate the strength of other shapes")
        )
    combine = add if method is LINEAR_INTERACTION else combine_ratios_elliptically
    return combine_plane_results(method, log, "M", MOMENT, plane_results, combine)


def _check_with_comparisons(
    context: BeamColumnSectionContext, load: Load, plane_results: list[CapacityResult]
) -> list[CapacityResult]:
    governing = _check_flexure_by_method(select_method(context), context, load, plane_results)
    compared_names = context.settings.select_comparison_methods(METHODS, ())
    return append_comparisons(
        governing, (_check_flexure_by_method(METHODS[name], context, load, plane_results) for name in compared_names)
    )


def _check_each_plane(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    plane_results = [
        try_plane_check(plane_check, context, load, MOMENT_CURVATURE)
        for plane_check in (check_flexure, check_cross_flexure)
    ]
    for result, moment in zip(plane_results, (load.M, load.M_cross), strict=True):
        result.demand = result.demand or abs(moment or 0.0)
    return plane_results


def check_first_order_flexure(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    results = _check_with_comparisons(context, load, _check_each_plane(context, load))
    is_required = all(detect_significant_moments(context, load)) or has_unsymmetric_bending(context, load)
    results[0].is_advisory = results[0].capacity is None and not is_required
    return results


def check_second_order_flexure(context: BucklingContext, load: Load) -> list[CapacityResult]:
    """Check biaxial flexure with second-order effects.

    In each slender plane, the moment is magnified until the section's utilization equals the model column's.
    """
    if _has_skew_buckling(context, load):
        skew_results = (_check_skew_buckling(context, load, *pair) for pair in _iter_first_order_moments(context, load))
        return [max(skew_results, key=_calculate_severity)]
    plane_results, magnified_values = _check_each_plane(context, load), {}
    for plane_result, side, name, is_significant in zip(
        plane_results, "Db", ("M", "M_cross"), detect_significant_moments(context, load), strict=True
    ):
        if is_significant and context.is_slender(side, load) and plane_result.capacity:
            second_order_result = context.buckling_planes[side].check_load(load)
            if second_order_result.capacity:
                utilization = (second_order_result.demand or 0.0) / second_order_result.capacity
                plane_result.demand = to_number(utilization * plane_result.capacity)
                magnified_values[f"{name}_raised"] = MOMENT.convert_to("SI", plane_result.demand)
            else:
                plane_result.capacity = 0.0
    results = _check_with_comparisons(context, load, plane_results)
    for result in results:
        result.log.values |= magnified_values
    return results
