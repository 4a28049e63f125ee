"""Axial and flexural strength of a wall by ACI 318-19."""

from functools import cached_property
from math import inf
from typing import Any, cast

from rccheck import section as solver
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.codes.aci_318.equations import beam_column
from rccheck.codes.aci_318.options import AciOptions
from rccheck.codes.aci_318.wall import equations
from rccheck.codes.aci_318.wall.methods import WALL
from rccheck.core.arithmetic import maximum, minimum, sqrt, to_number
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, RATIO, STRESS, make_formula_unit
from rccheck.formulas.aci_units import AciUnits, get_aci_units
from rccheck.members.wall import forces
from rccheck.members.wall.section import WallAnalysis, WallLaws, WallMoment, WallSection, build_analyses
from rccheck.model.loads import Load
from rccheck.model.materials import Steel

_MAX_MAGNIFIER, _MAX_SHORT_SLENDERNESS = 1.4, 22
_INERTIA = make_formula_unit("mm⁴")


def _select_units(context: MemberContext[Any]) -> AciUnits:
    return get_aci_units(context.member.units)


def get_units(context: MemberContext[Any]) -> AciUnits:
    return context.get_cached(_select_units)


class AciWallSection(WallSection):
    method = WALL
    clause = "11.5.2, 22.4"

    @cached_property
    def units(self) -> AciUnits:
        return get_units(self.context)

    @cached_property
    def max_fy(self) -> float:
        return beam_column.get_max_yield_strength(self.units)

    def _get_modulus(self, steel: Steel) -> float:
        return steel.Es if "Es" in steel.model_fields_set else self.units.select_stress(200_000, 29e6)

    def _build_nominal_laws(self, overstrength: float) -> WallLaws:
        fc = self.wall.fc
        return WallLaws(
            solver.StressBlock(0.85 * fc, beam_column.calculate_beta_1(fc, self.units), beam_column.CRUSHING_STRAIN),
            lambda steel: solver.ElasticPlastic(overstrength * min(steel.fy, self.max_fy), self._get_modulus(steel)),
            solver.UltimateRule(bar_strain=inf),
            True,
        )

    def build_laws(self, log: CalculationLog) -> WallLaws:
        wall = self.wall
        fc, end_steel = log.record_input("fc", wall.fc, STRESS), (wall.boundary or wall.vertical).steel
        log.record_step("beta_1", beam_column.calculate_beta_1(fc, self.units), note="ratio of stress block depth to c")
        fy = log.apply_bound("fy", log.record_input("fy", end_steel.fy, STRESS), STRESS, high=self.max_fy)
        yield_strain = to_number(
            log.record_step("epsilon_ty", fy / self._get_modulus(end_steel), RATIO, "yield strain")
        )
        factors = (
            (yield_strain, beam_column.PHI_TIED),
            (yield_strain + beam_column.TRANSITION_STRAIN, beam_column.PHI_TENSION),
        )
        rule = solver.UltimateRule(bar_strain=inf, factors=factors if log.partial_factors else ())
        return self._build_nominal_laws(1.0)._replace(ultimate_rule=rule)

    @cached_property
    def nominal_analyses(self) -> tuple[WallAnalysis, ...]:
        return build_analyses(self.wall, self._build_nominal_laws(1.0), is_planar=True)

    @cached_property
    def probable_analyses(self) -> tuple[WallAnalysis, ...]:
        return build_analyses(self.wall, self._build_nominal_laws(1.25), is_planar=True)

    def calculate_axial_strength(self, N: float, log: CalculationLog) -> float:
        wall, max_fy = self.wall, self.max_fy if N < 0 else self.units.select_stress(550, 80_000)
        force = wall.sum_steel_forces(lambda fy: minimum(fy, max_fy), log)
        if N < 0:
            return log.record_partial_factor("phi", beam_column.PHI_TENSION) * log.record_result("Pnt", force, FORCE)
        Ag, Ast = log.record_input("Ag", wall.net_area, AREA), log.record_input("Ast", wall.steel_area, AREA)
        strength = log.record_result("Po", 0.85 * log.record_input("fc", wall.fc, STRESS) * (Ag - Ast) + force, FORCE)
        if log.limits:
            strength = log.record_result("Pn_max", 0.8 * strength, FORCE)
        return log.record_partial_factor("phi", beam_column.PHI_TIED) * strength

    def _calculate_slenderness(self, is_cross: bool) -> float:
        wall = self.wall
        if wall.is_rectangular:
            return wall.clear_height / (0.3 * (wall.thickness if is_cross else wall.length))
        return wall.clear_height / sqrt((wall.cross_inertia if is_cross else wall.inertia) / wall.net_area)

    def is_slender(self, load: Load, is_cross: bool) -> bool:
        is_long = is_above(self._calculate_slenderness(is_cross), _MAX_SHORT_SLENDERNESS)
        return is_long & (self.wall.round_off.force <= load.N)

    def _calculate_reduced_critical_load(self, load: Load, is_cross: bool, log: CalculationLog) -> float:
        wall, sustained = self.wall, cast(AciOptions, self.context.member.code).calculate_sustained_ratio(load)
        Pc = beam_column.calculate_critical_load(
            log,
            fc=log.record_input("fc", wall.fc, STRESS),
            Ig=log.record_input("Ig", wall.cross_inertia if is_cross else wall.inertia, _INERTIA),
            beta_dns=log.record_input("beta_dns", sustained, note="sustained load ratio"),
            length=log.record_input("l0", wall.clear_height, LENGTH),
            units=self.units,
        )
        return 0.75 * Pc

    def _check_axial_limit(self, load: Load, is_cross: bool, share: float, reason: Message) -> CapacityResult | None:
        """Return a failure with ``reason`` if N reaches ``share`` of 0.75 Pc."""
        if not self.is_slender(load, is_cross):
            return None
        log = self.base_log.create_branch()
        if (limit := share * self._calculate_reduced_critical_load(load, is_cross, log)) > load.N:
            return None
        log.add_warning(reason)
        return CapacityResult(WALL, limit, log, load.N, is_forced_failure=True, clause="6.2.5.3", quantity_type=FORCE)

    def find_instability(self, load: Load, is_cross: bool) -> CapacityResult | None:
        reason = Message("N exceeds the force at which second-order effects magnify the moment by 1.4")
        return self._check_axial_limit(load, is_cross, 1 - 1 / _MAX_MAGNIFIER, reason)

    def find_buckling(self, load: Load) -> CapacityResult | None:
        reason = Message("the wall buckles: N is not below 0.75 Pc")
        return self._check_axial_limit(load, True, 1.0, reason) or self._check_axial_limit(load, False, 1.0, reason)

    def calculate_design_moment(self, load: Load, moment: float, is_cross: bool, log: CalculationLog) -> WallMoment:
        if not self.is_slender(load, is_cross):
            return WallMoment(moment, moment)
        log.record_result("slenderness", self._calculate_slenderness(is_cross))
        Pu = log.record_input("Pu", load.N, FORCE)
        h = log.record_input(
            "h", self.wall.thickness if is_cross else self.wall.length, LENGTH, "in the plane of bending"
        )
        M2_min = log.record_result("M2_min", Pu * (self.units.select_length(15, 0.6) + 0.03 * h), MOMENT)
        magnifier = 1 / (1 - Pu / self._calculate_reduced_critical_load(load, is_cross, log))
        delta = log.record_result("delta", magnifier, note="moment magnifier")
        return WallMoment(
            log.record_result("Mc", delta * maximum(moment, M2_min), MOMENT, "design moment"), delta * moment
        )

    def record_strain_plane(self, log: CalculationLog, plane: solver.StrainPlane) -> None:
        log.record_result("epsilon_t", plane.bar_tension, RATIO, "of the extreme tension bar")
        log.record_result("phi_n", plane.factor, note="φ at that strain, on both Pn and Mn")

    def check_cross_flexure(self, load: Load) -> CapacityResult:
        """Check the magnified moment. If that fails and N lies in the middle third, 11.5.3 may still pass the wall."""
        result, wall = super().check_cross_flexure(load), self.wall
        safety_factor = self.context.member.get_check_options("wall").safety_factor
        if not result.is_forced_failure and safety_factor * (result.demand or 0.0) <= (result.capacity or 0.0):
            return result
        log = self.base_log.create_branch()
        if not wall.is_rectangular or forces.record_cross_moment(load, log) > load.N * wall.thickness / 6:
            return result
        Pn = equations.calculate_simplified_axial_strength(
            fc=log.record_input("fc", wall.fc, STRESS),
            Ag=log.record_input("Ag", wall.area, AREA),
            effective_length=log.record_input("l0", wall.clear_height, LENGTH),
            h=log.record_input("h", wall.thickness, LENGTH),
        )
        strength = log.record_partial_factor("phi", beam_column.PHI_TIED) * log.record_result("Pn", Pn, FORCE)
        if safety_factor * load.N > strength:
            return result
        log.add_warning(Message("N acts within the middle third of the thickness, so the simplified method applies"))
        return CapacityResult(WALL, strength, log, load.N, clause="11.5.3", quantity_type=FORCE)
