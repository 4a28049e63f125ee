"""Capacity design: the shear that a beam or column must resist when both of its ends yield."""

from collections.abc import Sequence
from contextlib import suppress
from copy import replace
from functools import partial
from math import sqrt
from typing import ClassVar

from rccheck.checks import definitions
from rccheck.checks.bounds import MissingFact, assume_nothing
from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.checks.registry import Check
from rccheck.codes.common.design_section import DesignSection
from rccheck.codes.common.end_moments import BendingPlane
from rccheck.codes.common.hinge_region import (
    build_hinge_context,
    create_seismic_log,
    get_clear_length,
    has_hinge_region,
    has_middle_hoops,
)
from rccheck.codes.common.seismic_system import find_axial_range, is_seismic_load
from rccheck.core.arithmetic import clamp, maximum, minimum
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH, MOMENT
from rccheck.formulas.method import MethodMetadata
from rccheck.members.beam_column import inclined_stirrups
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.missing_facts import calculate_max_shear
from rccheck.model.layout import Sign
from rccheck.model.linked_values import LinkedValue
from rccheck.model.loads import GRAVITY_ACTIONS, Load, MemberLoads
from rccheck.section import SolverError

SWAY_SIGNS: tuple[tuple[Sign, Sign], ...] = ((-1, 1), (1, -1))
"""The signs of the moments at the two hinges, for each direction of sway."""
END_MOMENT_LIMITS: dict[BendingPlane, tuple[LinkedValue, LinkedValue]] = {
    "D": (LinkedValue.TOP_MOMENT, LinkedValue.BOTTOM_MOMENT),
    "b": (LinkedValue.TOP_MOMENT_CROSS, LinkedValue.BOTTOM_MOMENT_CROSS),
}
FAR_MOMENTS: dict[Sign, LinkedValue] = {1: LinkedValue.FAR_SAGGING, -1: LinkedValue.FAR_HOGGING}
_GOLDEN_RATIO, _PEAK_SEARCH_STEPS = (sqrt(5) - 1) / 2, 14


def calculate_hinge_moment(section: DesignSection, N: float, side: BendingPlane, sign: Sign) -> float:
    """Return the moment strength of ``section``, or 0 if it cannot carry ``N``."""
    strength = section.calculate_moment_strength(N, side, sign)
    return maximum(strength[0], 0.0) if strength else 0.0


class _PeakSearch:
    """The axial forces at which the hinge moments of a context's sections are greatest."""

    def __init__(self, context: BeamColumnSectionContext) -> None:
        self._context, self._forces = context, dict[tuple[type[DesignSection], BendingPlane], float]()

    def solve_axial_force(self, section_class: type[DesignSection], side: BendingPlane) -> float:
        if (section_class, side) not in self._forces:
            context = self._context
            section = context.get_cached(section_class)

            def calculate_sum(N: float) -> float:
                return calculate_hinge_moment(section, N, side, 1) + calculate_hinge_moment(section, N, side, -1)

            # The interaction diagram is convex, so a golden-section search finds its only maximum.
            high = 0.6 * context.member.concrete.fc * context.layout.area
            low = -high / 3
            for _ in range(_PEAK_SEARCH_STEPS):
                step = _GOLDEN_RATIO * (high - low)
                is_rising = calculate_sum(high - step) <= calculate_sum(low + step)
                low, high = (high - step, high) if is_rising else (low, low + step)
            self._forces[section_class, side] = (low + high) / 2
        return self._forces[section_class, side]


def calculate_peak_moments(
    context: BeamColumnSectionContext, section_class: type[DesignSection], loads: MemberLoads, side: BendingPlane
) -> tuple[float, dict[Sign, float]]:
    """Return the N within the range of ``loads`` at which the hinge moments are greatest, and those moments."""
    min_N, max_N = find_axial_range(loads)
    N = min_N
    if min_N != max_N:
        N = clamp(context.get_cached(_PeakSearch).solve_axial_force(section_class, side), min_N, max_N)
    section = context.get_cached(section_class)
    return N, {sign: calculate_hinge_moment(section, N, side, sign) for sign, _ in SWAY_SIGNS}


def _get_combined_gravity_shear(context: object, load: Load, is_seismic_only: bool) -> float | None:
    if not load.is_combination or load.service or load.V is None:
        return None
    if is_seismic_only and not load.has_action("seismic"):
        return None
    return abs(load.calculate_contribution("V", *GRAVITY_ACTIONS))


def _get_dead_shear(context: object, load: Load, is_seismic_only: bool) -> float | None:
    """Return the magnitude of the unfactored dead shear at the station of the combination ``load``."""
    if _get_combined_gravity_shear(context, load, is_seismic_only) is None or not load.has_action("dead"):
        return None
    return abs(load.calculate_contribution("V", "dead")) / load.get_action_factor("dead")


def _calculate_gravity_shear_bound(context: BeamColumnSectionContext, load: Load) -> float | None:
    """Return the upper bound of the gravity part of V, for a factored ``load`` whose actions do not give it."""
    if load.service or (load.is_combination and load.V is not None):
        return None
    if load.is_combination and load.M is not None:
        load = replace(load, M=load.calculate_contribution("M", *GRAVITY_ACTIONS))
    return calculate_max_shear(context, load) if load.V is None else abs(load.V)


def _find_gravity_shear_range(context: BeamColumnSectionContext, loads: MemberLoads) -> tuple[float, float] | None:
    """Return the bounds of the gravity shear, which are equal if the input determines it; None if no load gives V."""
    if (shear := context.member.gravity_shear) is not None:
        return shear, shear
    upper_bound = loads.find_maximum(_calculate_gravity_shear_bound)
    if (shear := loads.find_maximum(_get_combined_gravity_shear, True)) is None:
        shear = loads.find_maximum(_get_combined_gravity_shear, False)
    elif is_above(loads.find_maximum(_get_dead_shear, False) or 0.0, loads.find_maximum(_get_dead_shear, True) or 0.0):
        # The station with the maximum dead shear has no seismic action.
        upper_bound = maximum(upper_bound or 0.0, loads.find_maximum(_get_combined_gravity_shear, False) or 0.0)
    frame_shear = loads.get_linked_value(LinkedValue.GRAVITY_SHEAR)
    if frame_shear is not None and (shear is None or upper_bound is not None):
        shear = frame_shear if shear is None else maximum(shear, frame_shear)
        return shear, shear
    if shear is None:
        return None if loads.find_maximum(get_seismic_shear, "V") is None else (0.0, upper_bound or 0.0)
    return shear, shear if upper_bound is None else maximum(shear, upper_bound)


def get_seismic_shear(context: object, load: Load, key: str) -> float | None:
    """The ``MemberLoads`` query for the magnitude of the shear ``key`` of a seismic load."""
    shear = getattr(load, key)
    return abs(shear) if shear is not None and is_seismic_load(context, load) else None


def _assume_gravity_shear(
    shear: float, context: BeamColumnSectionContext, load: Load
) -> tuple[BeamColumnSectionContext, Load]:
    """Return the member's empty load with ``shear`` as its V, which the check takes as the gravity shear."""
    return context, replace(load, V=shear)


class CapacityShear:
    """Base class of the codes' ``seismic.shear`` checks."""

    method: ClassVar[MethodMetadata]

    # Hooks that each code implements.

    def select_clause(self, context: BeamColumnSectionContext, side: BendingPlane) -> str | None:
        """Return the clause that requires a capacity-design shear in the plane ``side``, or None."""
        raise NotImplementedError

    def select_section_class(self, context: BeamColumnSectionContext) -> type[DesignSection]:
        """Return the analysis that gives the hinge moments."""
        raise NotImplementedError

    def calculate_demand(
        self,
        context: BeamColumnSectionContext,
        loads: MemberLoads,
        side: BendingPlane,
        sway_shear: float,
        gravity_shear: float,
        log: CalculationLog,
    ) -> float:
        """Return the design shear from the ``sway_shear`` of the hinges and the ``gravity_shear``."""
        raise NotImplementedError

    def calculate_strength(
        self, context: BeamColumnSectionContext, sign: Sign, load: Load, sway_fraction: float, log: CalculationLog
    ) -> float:
        """Return the shear strength. ``sway_fraction`` is the hinges' part of the demand; 0 outside their regions."""
        raise NotImplementedError

    # Shared implementation.

    def _is_applicable(self, side: BendingPlane, context: BeamColumnSectionContext, load: Load) -> bool:
        if side == "b" and context.layout.is_circular:
            return False
        return bool(self.select_clause(context, side)) and has_hinge_region(load.member_loads)

    def _calculate_sway_shear(
        self, context: BeamColumnSectionContext, loads: MemberLoads, side: BendingPlane, log: CalculationLog
    ) -> float:
        length = get_clear_length(context, log)
        if context.member.far_end and context.member.far_end.main_bars != context.member.main_bars:
            raise MethodNotApplicableError(Message("only aij-2018 uses far_end: define each end as a separate member"))
        N, moments = calculate_peak_moments(context, self.select_section_class(context), loads, side)
        log.record_result("N_peak", N, FORCE, "within the range of N, for the maximum hinge moments")
        moments = {
            1: log.record_result("M_sagging", moments[1], MOMENT, "hinge moment"),
            -1: log.record_result("M_hogging", moments[-1], MOMENT, "hinge moment"),
        }
        ends = [moments, moments]
        if loads.get_linked_value(LinkedValue.FAR_SAGGING) is not None:
            ends[1] = {
                sign: log.record_result(name, loads.get_linked_value(FAR_MOMENTS[sign]) or 0.0, MOMENT, "hinge moment")
                for (sign, _), name in zip(SWAY_SIGNS, ("M_far_hogging", "M_far_sagging"), strict=True)
            }
        for index, (key, name) in enumerate(zip(END_MOMENT_LIMITS[side], ("M_top", "M_bottom"), strict=True)):
            if (limit := loads.get_linked_value(key)) is not None:
                limit = log.record_result(name, limit, MOMENT, "the maximum that the joint's beams deliver")
                ends[index] = {sign: minimum(moment, limit) for sign, moment in moments.items()}
        sums = [ends[0][near] + ends[1][far] for near, far in SWAY_SIGNS]
        moment_sum = sums[0] if ends[0] is ends[1] else maximum(*sums)
        return log.record_result("V_sway", moment_sum / length, FORCE, "shear with a hinge at each end")

    def _check_section(
        self,
        context: BeamColumnSectionContext,
        loads: MemberLoads,
        side: BendingPlane,
        shears: tuple[float, float],
        base_log: CalculationLog,
        *,
        is_hinge: bool,
    ) -> CapacityResult:
        """Check the weaker face of ``context``, which is a section of the member, for the sway and gravity shears."""
        demand = self.calculate_demand(context, loads, side, *shears, base_log)
        demand = base_log.record_step("demand", demand, FORCE)
        sway_fraction = (shears[0] / (shears[0] + shears[1]) if shears[1] else 1.0) if is_hinge else 0.0
        plane_context, results = context if side == "D" else context.rotated, []
        load = Load(N=find_axial_range(loads)[0], member_loads=loads)
        for sign in plane_context.sway_signs:
            log = base_log.create_branch()
            strength = self.calculate_strength(plane_context, sign, load, sway_fraction, log)
            results.append(CapacityResult(self.method, strength, log, demand=demand))
        return select_governing_result(results)

    def _check_shear(self, side: BendingPlane, context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        loads, log, hinge = load.member_loads, create_seismic_log(context), context.get_cached(build_hinge_context)
        inclined_stirrups.reject_reversed_loading(context)
        sway_shear, gravity_shear = self._calculate_sway_shear(hinge, loads, side, log), 0.0
        if context.member.type == "beam":
            if (shear := load.V) is None:
                if (bounds := _find_gravity_shear_range(context, loads)) is None:
                    raise MethodNotApplicableError(Message("no load gives V, so the design shear needs gravity_shear"))
                shear = bounds[1]
            gravity_shear = log.record_result("V_gravity", shear, FORCE, "gravity shear at the face")
        result = self._check_section(
            hinge, loads, side, (sway_shear, gravity_shear), log.create_branch(), is_hinge=True
        )
        if context.get_cached(has_middle_hoops) and not _is_overloaded(result):
            assert context.member.end_hoops
            if gravity_shear:
                offset = log.record_input("l_end", context.member.end_hoops.length, LENGTH, "length of end_hoops")
                gravity_shear = gravity_shear * (1 - 2 * offset / get_clear_length(context, log))
            middle = self._check_section(context, loads, side, (sway_shear, gravity_shear), log, is_hinge=False)
            if _is_overloaded(middle):
                middle.log.values["rule"] = rule = Message("the hoops between the hinge regions govern")
                middle.log.add_warning(rule)
                result = middle
        if not result.demand:
            return []
        result.clause = self.select_clause(context, side)
        # With no loads the axial force is unknown, so the member can fail but cannot pass.
        result.is_advisory = not loads and context.member.type == "column" and not _is_overloaded(result)
        return [result]

    def _find_missing_facts(self, context: BeamColumnSectionContext, load: Load) -> Sequence[MissingFact]:
        loads = load.member_loads
        if not self._is_applicable("D", context, load):
            return ()
        if (bounds := _find_gravity_shear_range(context, loads)) is None:
            return [MissingFact("gravity_shear", [assume_nothing], [partial(_assume_gravity_shear, 0.0)], None)]
        low, high = bounds
        if not is_above(high, low):
            return ()
        unfavourable, favourable = [high], [low]
        # ACI omits Vc while the gravity shear is at most the sway shear, so the ratio drops just above that value.
        with suppress(MethodNotApplicableError, SolverError):  # The check itself reports the error.
            hinge = context.get_cached(build_hinge_context)
            sway_shear = self._calculate_sway_shear(hinge, loads, "D", CalculationLog())
            if (low <= sway_shear) & (sway_shear < high):
                unfavourable.append(sway_shear)
                favourable.append(sway_shear * (1 + 1e-6))
        return [
            MissingFact(
                "gravity_shear",
                [partial(_assume_gravity_shear, shear) for shear in unfavourable],
                [partial(_assume_gravity_shear, shear) for shear in favourable],
                Message("the gravity shear is taken at its worst value up to the maximum V: give gravity_shear"),
            )
        ]

    def build_checks(self, member_type: str) -> list[Check[BeamColumnSectionContext]]:
        planes: dict[definitions.CheckDefinition, BendingPlane] = {definitions.SEISMIC_SHEAR: "D"}
        if member_type == "column":
            planes[definitions.SEISMIC_SHEAR_CROSS] = "b"
        return [
            Check(
                definition,
                partial(self._check_shear, side),
                (self.method,),
                partial(self._is_applicable, side),
                find_missing_facts=self._find_missing_facts if member_type == "beam" else None,
            )
            for definition, side in planes.items()
        ]


def _is_overloaded(result: CapacityResult) -> bool:
    assert result.demand is not None
    assert result.capacity is not None
    return bool(is_above(result.demand, result.capacity))
