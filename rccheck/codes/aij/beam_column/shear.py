"""The allowable shear of a beam or column, and its safety check against the design shear QD."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.aij.beam_column import hinges
from rccheck.codes.aij.equations import stresses
from rccheck.codes.aij.methods import BIAXIAL_SHEAR_CLAUSE, SHEAR, SHEAR_CLAUSE
from rccheck.codes.aij.options import get_aij_options, is_long_term, may_be_seismic
from rccheck.codes.common.design_shear import DesignShear, get_shear_force
from rccheck.core.arithmetic import minimum, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH
from rccheck.formulas.analysis import ELLIPSE
from rccheck.formulas.shear.inputs import ShearInputs
from rccheck.members.beam_column import inclined_stirrups
from rccheck.members.beam_column.biaxial import combine_plane_results, try_plane_check
from rccheck.members.beam_column.context import BeamColumnSectionContext, rotate_load
from rccheck.members.beam_column.shear import has_implied_cross_shear
from rccheck.model.layout import Sign
from rccheck.model.loads import Load
from rccheck.section import SolverError


def amplify_seismic_shear(
    load: Load, V: float, coefficients: Mapping[str, float], factor: float, log: CalculationLog
) -> tuple[float, float | None]:
    """Return the design shear |QL + ν QE| and the non-seismic shear QL, where ν is ``factor``.

    ``V`` is the total shear. ``coefficients`` maps force keys of ``load`` to their weights in ``V``, from which the
    seismic part QE is calculated. If ``load`` is not a generated combination, the result is (ν |V|, None).
    """
    nu = log.record_result("nu", factor, note="on the seismic shear")
    if not load.is_combination or load.has_max_shear:
        log.add_warning(
            Message(
                "a short-term load with no kind cannot be split, so all of its shear is multiplied by "
                "{factor}: give the actions by kind",
                factor=f"{factor:g}",
            )
        )
        return nu * abs(log.record_input("Q", V, FORCE)), None
    seismic_shear = sum(
        coefficient * load.calculate_contribution(key, "seismic") for key, coefficient in coefficients.items()
    )
    QL = log.record_result("QL", V - seismic_shear, FORCE, "non-seismic")
    QE = log.record_result("QE", seismic_shear, FORCE, "of K")
    return abs(QL + nu * QE), QL


def calculate_design_shear(context: BeamColumnSectionContext, load: Load, log: CalculationLog) -> float:
    """Return the seismic design shear QD of ``load`` in the bending plane of ``context``.

    QD is the amplified elastic shear, limited to the shear at flexural yield of both ends if that can be calculated.
    """
    member, suffix = context.member, "_cross" if context.is_rotated else ""
    V, coefficients = load.V or 0.0, {f"V{suffix}": 1.0}
    if moment_gradient := context.find_moment_gradient(load):
        V, coefficients = moment_gradient.shear, {f"M{suffix}": 1 / moment_gradient.length}
        if moment_gradient.uses_far_end:
            coefficients[f"M{suffix}_far"] = -1 / moment_gradient.length
    # Rotating a load swaps its own force components, but not those of its constituent actions.
    unrotated_load = rotate_load(load) if context.is_rotated else load
    factor = get_aij_options(member).frame_factor
    elastic_shear, QL = amplify_seismic_shear(unrotated_load, V, coefficients, factor, log)
    if context.hoops and context.hoops.is_inclined and QL is not None and QL * (QL + factor * (V - QL)) < 0:
        inclined_stirrups.reject_reversed_loading(context)
    if QL is None or not member.clear_length:
        return log.record_result("QD", elastic_shear, FORCE, "design shear")
    elastic_shear = log.record_result("QD_elastic", elastic_shear, FORCE)
    try:
        yield_moment_sum = context.get_cached(hinges.build_design_hinges).sum_yield_moments(load.N, log)
    except MethodNotApplicableError, SolverError:
        return log.record_result("QD", elastic_shear, FORCE, "the end yield moments under N are not known")
    length = log.record_input("L", member.clear_length, LENGTH, "clear length")
    yield_shear = log.record_result("QD_yield", abs(QL) + yield_moment_sum / length, FORCE, "with both ends yielding")
    return log.record_result("QD", minimum(elastic_shear, yield_shear), FORCE, "design shear")


class AllowableShear(DesignShear):
    """The long-term allowable shear check, or the short-term check for damage control."""

    method, clause = SHEAR, SHEAR_CLAUSE

    def _calculate_alpha(
        self, context: BeamColumnSectionContext, load: Load, web: ShearInputs, log: CalculationLog
    ) -> float:
        if load.M is not None and abs(load.M_far or 0.0) > abs(load.M):
            load = load.get_far_end_load() or load
        try:
            a = context.select_shear_span(load, web.d, log)
        except MethodNotApplicableError:
            return log.record_result("alpha", 1.0, note="the minimum, as no span is given")
        return stresses.calculate_shear_span_factor(a, web.d, log, is_column=context.member.type == "column")

    def _calculate_concrete_stress(
        self, context: BeamColumnSectionContext, load: Load, web: ShearInputs, fs: float, log: CalculationLog
    ) -> float:
        alpha = self._calculate_alpha(context, load, web, log)
        return alpha * fs if is_long_term(load) else 2 * alpha * fs / 3

    def _calculate_demand(self, context: BeamColumnSectionContext, load: Load) -> float:
        return get_shear_force(context, load)

    def calculate_strength(
        self, context: BeamColumnSectionContext, sign: Sign, load: Load, log: CalculationLog
    ) -> float:
        member, long_term = context.member, is_long_term(load)
        web = self.build_web(context, sign, load, log)
        stresses.check_material_ranges(member.concrete, member.main_bars.steel, log)
        log.record_label("duration", "long" if long_term else "short")
        j = stresses.calculate_lever_arm(web.d, log)
        if web.N < 0:
            wft = stresses.calculate_allowable_web_bar_stress(web.fwy, long_term, CalculationLog())
            hoop_shear = to_number(web.pw * wft * web.b * j)
            stresses.flag_axial_tension(
                web.N, context.layout.area, web.fc, self._calculate_demand(context, load), hoop_shear, log
            )
        fs = stresses.calculate_allowable_shear_stress(web.fc, long_term, log)
        stress = self._calculate_concrete_stress(context, load, web, fs, log)
        if web.pw and not (long_term and member.type == "column"):
            stress = stress + stresses.calculate_hoop_contribution(web.pw, web.fwy, long_term, log)
        return log.record_result("Qa", web.b * j * stress, FORCE, "allowable shear")

    def build_checks(self) -> list[Check[Any]]:
        along, across, biaxial = super().build_checks()
        return [along, across, replace(biaxial, clause=BIAXIAL_SHEAR_CLAUSE)]


class SeismicSafetyShear(AllowableShear):
    """The safety check against the seismic design shear QD."""

    def _calculate_concrete_stress(
        self, context: BeamColumnSectionContext, load: Load, web: ShearInputs, fs: float, log: CalculationLog
    ) -> float:
        return fs if context.member.type == "column" else self._calculate_alpha(context, load, web, log) * fs

    def _calculate_demand(self, context: BeamColumnSectionContext, load: Load) -> float:
        return calculate_design_shear(context, load, CalculationLog())

    def check_shear(self, context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        (result,) = super().check_shear(context, load)
        if load.V is not None or result.demand:
            result.demand = calculate_design_shear(context, load, result.log)
        return [result]

    def _is_safety_check_applicable(self, context: BeamColumnSectionContext, load: Load) -> bool:
        """Return whether the safety check applies to ``load``.

        It applies to a possibly seismic load if ``load.V`` is given, or if the shear implied by the moments would fail
        the check.
        """
        if not may_be_seismic(load) or (load.V is None and context.calculate_implied_shear(load) is None):
            return False
        if load.V is not None:
            return True
        result = try_plane_check(self.check_shear, context, load, SHEAR)
        factor = context.member.checks.shear.safety_factor
        return result.capacity is not None and (result.demand or 0.0) * factor > result.capacity

    def has_cross_shear_demand(self, context: BeamColumnSectionContext, load: Load) -> bool:
        if load.V_cross is None:
            return has_implied_cross_shear(context, load) and self._is_safety_check_applicable(
                context.rotated, rotate_load(load)
            )
        return may_be_seismic(load) and _has_shear_component(load, "V_cross")

    def check_biaxial_shear(self, context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        plane_results = [
            try_plane_check(check, context, load, SHEAR) for check in (self.check_shear, self.check_cross_shear)
        ]
        for plane_result, force in zip(plane_results, (load.V, load.V_cross), strict=True):
            plane_result.demand = abs(force or 0.0) if plane_result.demand is None else plane_result.demand
        result = combine_plane_results(
            ELLIPSE, context.create_log(context.member.checks.shear), "QD", FORCE, plane_results
        )
        min_demand = minimum(*(plane_result.demand or 0.0 for plane_result in plane_results))
        result.basis, result.is_advisory = SHEAR.basis, not result.demand and min_demand < context.round_off.force
        return [result]

    def build_checks(self) -> list[Check[Any]]:
        along, across, _ = super().build_checks()
        return [
            replace(along, definition=definitions.SHEAR_SAFETY, is_applicable=self._is_safety_check_applicable),
            replace(across, definition=definitions.SHEAR_SAFETY_CROSS),
            Check(
                definitions.SHEAR_SAFETY_BIAXIAL,
                self.check_biaxial_shear,
                (ELLIPSE,),
                is_applicable=lambda context, load: (
                    may_be_seismic(load) and all(_has_shear_component(load, key) for key in ("V", "V_cross"))
                ),
                clause=BIAXIAL_SHEAR_CLAUSE,
            ),
        ]


def _has_shear_component(load: Load, key: str) -> bool:
    """Return whether the shear ``key`` of ``load``, or its seismic part, is nonzero.

    If the seismic and gravity shears cancel exactly, the total is 0 but the amplified design shear is not.
    """
    return bool(getattr(load, key) or (load.is_combination and load.calculate_contribution(key, "seismic")))


CHECKS = (*AllowableShear().build_checks(), *SeismicSafetyShear().build_checks())
