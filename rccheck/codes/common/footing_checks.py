"""The checks of a pad footing, for which each code supplies its strengths."""

from collections.abc import Iterator
from functools import partial
from typing import ClassVar

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.common.anchorage import AnchorageRules, measure_anchored_bars
from rccheck.codes.common.design_section import DesignSection
from rccheck.codes.common.section_checks import check_flexure
from rccheck.core.arithmetic import clamp, maximum, minimum, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, PRESSURE
from rccheck.formulas.method import MethodMetadata
from rccheck.members.footing.context import BaseForces, FootingContext
from rccheck.members.slab.strips import PlateStrip
from rccheck.model.loads import Load, MemberLoads

_NET_NOTE = Message("from the net soil pressure")


def _is_service_load(context: object, load: Load) -> bool:
    return load.service


def _has_loads(context: object, load: Load) -> bool:
    return bool(load.member_loads)


def _get_utilization(result: CapacityResult) -> float:
    return to_number(result.demand or 0.0) / maximum(to_number(result.capacity or 0.0), 1e-9)


def _calculate_face_moment(context: FootingContext, load: Load, is_cross: bool) -> float | None:
    if load.service:
        return None
    try:
        return context.calculate_overhang_forces(load, is_cross, context.overhangs[is_cross])[0][1]
    except MethodNotApplicableError:
        return None


def iter_unchecked_requirements(context: FootingContext, loads: MemberLoads) -> Iterator[Message]:
    yield Message("sliding, settlement, and the soil's bearing capacity")
    yield Message("the dowels and the column above the footing")


class FootingRules:
    """Base class of a code's rules for a pad footing."""

    method: ClassVar[MethodMetadata]
    section_class: ClassVar[type[DesignSection]]
    anchorage: ClassVar[AnchorageRules]
    clauses: ClassVar[dict[str, str]]
    """Clause numbers, keyed by ``flexure``, ``shear``, ``bearing`` and ``anchorage``."""

    def calculate_shear_strength(self, strip: PlateStrip, log: CalculationLog) -> float:
        raise NotImplementedError

    def calculate_plain_tensile_strength(self, strip: PlateStrip, log: CalculationLog) -> float:
        """Return the design flexural tensile strength of concrete without bars."""
        raise NotImplementedError

    def calculate_bearing_stress(self, context: FootingContext, spread_limit: float, log: CalculationLog) -> float:
        """Return the design bearing stress. The plan limits √(A2/A1) to ``spread_limit``."""
        raise NotImplementedError

    def iter_anchorage_zones(
        self, context: FootingContext, loads: MemberLoads, is_cross: bool
    ) -> Iterator[tuple[float, float]]:
        """Yield the distance from the edge and the stress ratio of each other section where straight bars anchor."""
        return iter(())

    def is_pressure_load(self, load: Load) -> bool:
        """Return whether the soil pressure under ``load`` is compared with ``allowable_pressure``."""
        return load.service

    def calculate_overturning_forces(self, context: FootingContext, load: Load, log: CalculationLog) -> BaseForces:
        return context.calculate_base_forces(load)

    def calculate_stress_ratio(self, context: FootingContext, loads: MemberLoads, is_cross: bool) -> float:
        """Return the maximum moment at the column's face over the design strength, which bounds As,req / As."""
        strength = context.strips[is_cross].get_cached(self.section_class).calculate_moment_strength(0.0, "D", 1)
        moment = loads.find_maximum(_calculate_face_moment, is_cross)
        return maximum(moment, 0.0) / strength[0] if moment is not None and strength else 1.0

    def _check_pressure(self, context: FootingContext, load: Load) -> list[CapacityResult]:
        if not self.is_pressure_load(load):
            raise MethodNotApplicableError(
                Message("the soil pressure needs service loads: give actions by kind, or a load with service: true")
            )
        (plane, forces), log = context.solve_pressure(load), context.create_log(context.member.checks.footing)
        if not load.service:
            log.add_warning(Message("allowable_pressure is not increased for the seismic combination"))
        L, B = (log.record_input(name, side, LENGTH) for name, side in zip("LB", context.sides, strict=True))
        N = log.record_result("N_base", forces.N, FORCE, "with the footing's weight and the surcharge")
        M = log.record_result("M_base", forces.M, MOMENT)
        M_cross = log.record_result("M_cross_base", forces.M_cross, MOMENT)
        if plane.has_uplift:
            note = Message("on a rigid base that takes no tension; solved", Tag.SOLVED)
            peak = log.record_step("q_max", plane.calculate_peak(*context.sides), PRESSURE, note)
            log.add_warning(Message("part of the base lifts off the soil"))
        else:
            peak = N / (B * L) + 6 * abs(M) / (B * L**2) + 6 * abs(M_cross) / (L * B**2)
        demand = log.record_step("demand", peak, PRESSURE)
        return [CapacityResult(self.method, context.member.allowable_pressure, log, demand=demand)]

    def _check_overturning(self, context: FootingContext, load: Load) -> list[CapacityResult]:
        results = []
        for is_cross, side in enumerate(context.sides):
            log = context.create_log(context.member.checks.footing)
            forces = self.calculate_overturning_forces(context, load, log)
            moment = forces.M_cross if is_cross else forces.M
            N = log.record_result("N_base", forces.N, FORCE, "with the footing's weight and the surcharge")
            max_eccentricity = log.record_input("L", side, LENGTH) / (3 if load.service else 2)
            capacity = maximum(N, 0.0) * log.record_result("e_max", max_eccentricity, LENGTH)
            if forces.N <= 0:
                log.add_warning(Message("the uplift exceeds the weight of the footing and the surcharge"))
            results.append(
                CapacityResult(self.method, capacity, log, demand=log.record_step("demand", abs(moment), MOMENT))
            )
        return [max(results, key=_get_utilization)]

    def _check_flexure(self, is_cross: bool, context: FootingContext, load: Load) -> list[CapacityResult]:
        strip, results = context.strips[is_cross], []
        (_, sagging), (_, hogging) = context.calculate_overhang_forces(load, is_cross, context.overhangs[is_cross])
        for M in (maximum(sagging, 0.0), *([hogging] if hogging < -strip.round_off.moment else [])):
            if M < 0 and -1 not in strip.layers:
                log = strip.create_log(strip.member.checks.section)
                b, h = log.record_input("b", strip.layout.b, LENGTH), log.record_input("h", strip.layout.D, LENGTH)
                capacity = self.calculate_plain_tensile_strength(strip, log) * b * h**2 / 6
                log.add_warning(Message("the top face is in tension and has no bars, so it counts as plain concrete"))
                results.append(CapacityResult(self.method, capacity, log, demand=log.record_step("demand", -M, MOMENT)))
            else:
                strip_load = Load(M=M, member_loads=load.member_loads)
                results.append(check_flexure(strip.get_cached(self.section_class), strip_load, "D"))
        return [max(results, key=_get_utilization)]

    def _check_shear(self, is_cross: bool, context: FootingContext, load: Load) -> list[CapacityResult]:
        strip, log = context.strips[is_cross], context.create_log(context.member.checks.shear)
        length = maximum(context.overhangs[is_cross] - strip.layout.D + strip.layers[1].inset, 0.0)
        capacity = self.calculate_shear_strength(strip, log)
        log.record_result("x", length, LENGTH, "from the edge to the section at d from the column")
        shear = maximum(*(abs(V) for V, _ in context.calculate_overhang_forces(load, is_cross, length)))
        return [CapacityResult(self.method, capacity, log, demand=log.record_step("demand", shear, FORCE, _NET_NOTE))]

    def _check_bearing(self, context: FootingContext, load: Load) -> list[CapacityResult]:
        log, sides = context.create_log(context.member.checks.footing), context.member.column.equivalent_sides
        area = log.record_input("A1", sides[0] * sides[1], AREA, "of the column")
        spread_limit = minimum(context.sides[0] / sides[0], context.sides[1] / sides[1])
        return [CapacityResult(self.method, self.calculate_bearing_stress(context, spread_limit, log) * area, log)]

    def _check_anchorage(self, context: FootingContext, load: Load) -> list[CapacityResult]:
        anchorage = context.member.anchorage
        if anchorage and anchorage.hook:
            return [self._check_bar_ends(context, load.member_loads, has_hooks=True)]
        straight = self._check_bar_ends(context, load.member_loads, has_hooks=False)
        if anchorage or _get_utilization(straight) <= 1:
            return [straight]
        hooked = self._check_bar_ends(context, load.member_loads, has_hooks=True)
        if hooked.is_advisory or _get_utilization(hooked) <= 1:
            hooked.is_advisory = True
            hooked.log.add_warning(Message("straight bars are too short: give them hooks, and set anchorage.hook"))
        return [hooked]

    def _check_bar_ends(self, context: FootingContext, loads: MemberLoads, *, has_hooks: bool) -> CapacityResult:
        rules, results, end_cover = self.anchorage, [], context.strips[0].layers[1].cover
        calculate_length = rules.calculate_hooked_length if has_hooks else rules.calculate_straight_length
        for is_cross in (False, True):
            strip, ratio = context.strips[is_cross], self.calculate_stress_ratio(context, loads, is_cross)
            if context.overhangs[is_cross] <= end_cover:
                continue  # The column, or a wall, covers this direction, so its bars carry no moment.
            zones = () if has_hooks else self.iter_anchorage_zones(context, loads, is_cross)
            for distance, stress_ratio in ((context.overhangs[is_cross], ratio), *zones):
                log = context.create_log(context.member.checks.anchorage)
                log.record_label("direction", "cross" if is_cross else "main")
                fraction = log.record_result("stress_ratio", clamp(stress_ratio, 0.0, 1.0))
                length = calculate_length(strip, strip.get_cached(measure_anchored_bars)[1], log, fraction)
                demand = log.record_step("demand", length, LENGTH)
                results.append(CapacityResult(self.method, distance - end_cover, log, demand=demand))
        log = context.create_log(context.member.checks.anchorage)
        return max(results, key=_get_utilization, default=CapacityResult(self.method, None, log, is_advisory=True))

    def build_checks(self, punching_checks: list[Check[FootingContext]]) -> list[Check[FootingContext]]:
        methods, clauses = (self.method,), self.clauses
        strip_checks = [
            Check(
                definition,
                partial(calculate, is_cross),
                methods,
                _has_loads,
                clause=clauses[key],
                get_implied_demand=lambda context, load: 0.0,
                is_supported=False,
            )
            for key, calculate, pair in (
                ("flexure", self._check_flexure, (definitions.FLEXURE, definitions.FLEXURE_CROSS)),
                ("shear", self._check_shear, (definitions.SHEAR, definitions.SHEAR_CROSS)),
            )
            for is_cross, definition in zip((False, True), pair, strict=True)
        ]
        return [
            Check(
                definitions.FOOTING_PRESSURE,
                self._check_pressure,
                methods,
                lambda context, load: (
                    self.is_pressure_load(load)
                    or (_has_loads(context, load) and not load.member_loads.has_any(_is_service_load))
                ),
            ),
            Check(definitions.FOOTING_OVERTURNING, self._check_overturning, methods, _has_loads),
            *strip_checks,
            *punching_checks,
            Check(
                definitions.FOOTING_BEARING,
                self._check_bearing,
                methods,
                lambda _, load: load.N > 0,
                clause=clauses["bearing"],
            ),
            Check(definitions.ANCHORAGE, self._check_anchorage, methods, _has_loads, clause=clauses["anchorage"]),
        ]
