"""The ultimate strength of a wall's section in its plane, out of it, and in both."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from math import pi
from typing import Any, ClassVar, NamedTuple

from rccheck import section as solver
from rccheck.checks import definitions
from rccheck.checks.biaxial_analysis import BiaxialSectionAnalysis
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.checks.registry import Check
from rccheck.checks.uniaxial_analysis import make_axial_overload_message
from rccheck.core.arithmetic import to_number
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import LENGTH, MOMENT
from rccheck.formulas.method import MethodMetadata
from rccheck.formulas.wall.openings import find_opening_ratio_error
from rccheck.members.wall import forces
from rccheck.members.wall.geometry import WallGeometry, get_geometry
from rccheck.model.loads import Load
from rccheck.model.materials import Steel


class WallLaws(NamedTuple):
    concrete: solver.Concrete
    build_steel_law: Callable[[Steel], solver.Steel]
    ultimate_rule: solver.UltimateRule
    bars_displace_concrete: bool


class WallAnalysis(NamedTuple):
    analysis: BiaxialSectionAnalysis
    centroid: float
    """The distance from the wall's centre to the centroid, about which the solver takes moments."""


class WallStrength(NamedTuple):
    moment: float
    plane: solver.StrainPlane
    analysis: BiaxialSectionAnalysis


class WallMoment(NamedTuple):
    """A design moment in one plane."""

    uniaxial: float
    biaxial: float
    """The moment without a minimum eccentricity, which acts together with that of the other plane."""


def build_analyses(wall: WallGeometry, laws: WallLaws, *, is_planar: bool) -> tuple[WallAnalysis, ...]:
    """Return an analysis of each of the wall's outlines. If ``is_planar``, the bars at one level are merged."""
    analyses = []
    for corners, bars in wall.outlines:
        areas: dict[tuple[float, float, solver.Steel], float] = defaultdict(float)
        steel_laws = {id(bar.steel): laws.build_steel_law(bar.steel) for bar in (*bars[:1], *bars[-1:])}
        for x, y, area, steel in bars:
            areas[0.0 if is_planar else x, y, steel_laws[id(steel)]] += area
        outline = solver.Polygon(corners)
        section = solver.CrossSection(
            outline,
            laws.concrete,
            tuple(solver.Bar(x, y, area, steel) for (x, y, steel), area in areas.items()),
            laws.build_steel_law(wall.vertical.steel),
            laws.bars_displace_concrete,
        )
        analyses.append(WallAnalysis(BiaxialSectionAnalysis(section, laws.ultimate_rule), outline.centroid[1]))
    return tuple(analyses)


def solve_strengths(analyses: tuple[WallAnalysis, ...], N: float, *, is_cross: bool = False) -> list[WallStrength]:
    """Return the strength of each of ``analyses`` under ``N``, weakest first; none if one of them cannot carry it."""
    strengths = []
    for analysis, centroid in analyses:
        if (solution := analysis.solve_at_angle(N, pi / 2 if is_cross else 0.0)) is None:
            return []
        M, M_cross, plane = solution
        strengths.append(WallStrength(M_cross if is_cross else M + N * centroid, plane, analysis))
    strengths.sort(key=lambda strength: strength.moment)
    return strengths if strengths[0].moment > 0 else []


class WallSection:
    """A wall's section under one set of rules, shared by all of its loads."""

    method: ClassVar[MethodMetadata]
    clause: ClassVar[str | None] = None

    def __init__(self, context: MemberContext[Any]) -> None:
        self.context, self.wall = context, get_geometry(context)
        self.base_log = context.create_log(context.member.get_check_options("wall"))
        self.laws = self.build_laws(self.base_log)
        if (wall := self.wall).openings:
            self.base_log.record_result(
                "cut", wall.opening_width, LENGTH, "the maximum width of openings in one section"
            )
            if reason := find_opening_ratio_error(wall.openings, wall.length - wall.end_length, wall.storey_height):
                self.base_log.mark_out_of_range(reason)

    # Hooks that each set of rules implements.

    def build_laws(self, log: CalculationLog) -> WallLaws:
        raise NotImplementedError

    def calculate_axial_strength(self, N: float, log: CalculationLog) -> float:
        raise NotImplementedError

    def is_slender(self, load: Load, is_cross: bool) -> bool:
        """Return whether ``load`` has a design moment in that plane even if it gives none."""
        raise NotImplementedError

    def calculate_design_moment(self, load: Load, moment: float, is_cross: bool, log: CalculationLog) -> WallMoment:
        """Return the first-order ``moment`` with its second-order effects."""
        raise NotImplementedError

    def find_instability(self, load: Load, is_cross: bool) -> CapacityResult | None:
        """Return the failed result if N exceeds what the slenderness in that plane allows."""
        return None

    def find_buckling(self, load: Load) -> CapacityResult | None:
        """Return the failed result if the wall buckles in either plane, and so has no design moment."""
        return None

    def has_cross_deflection(self, load: Load) -> bool:
        """Return whether ``load`` has a second-order moment out of plane even if it has no first-order one."""
        return False

    def record_strain_plane(self, log: CalculationLog, plane: solver.StrainPlane) -> None:
        """Record the values of the solved strain ``plane`` that these rules use."""

    # Shared implementation.

    @cached_property
    def planar_analyses(self) -> tuple[WallAnalysis, ...]:
        return build_analyses(self.wall, self.laws, is_planar=True)

    @cached_property
    def analyses(self) -> tuple[WallAnalysis, ...]:
        return build_analyses(self.wall, self.laws, is_planar=False)

    def check_axial_force(self, load: Load) -> CapacityResult:
        log = self.base_log.create_branch()
        log.record_label("direction", "tension" if load.N < 0 else "compression")
        return CapacityResult(self.method, self.calculate_axial_strength(load.N, log), log)

    def _check_plane(self, load: Load, is_cross: bool) -> CapacityResult:
        if failure := self.find_instability(load, is_cross):
            return failure
        log = self.base_log.create_branch()
        moment = forces.record_cross_moment(load, log) if is_cross else forces.record_moment(self.wall, load, log)
        demand = self.calculate_design_moment(load, moment, is_cross, log).uniaxial
        capacity = 0.0
        if strengths := solve_strengths(self.analyses if is_cross else self.planar_analyses, load.N, is_cross=is_cross):
            strength, plane, analysis = strengths[0]
            analysis.record_section_forces(log, plane, load.N)
            self.record_strain_plane(log, plane)
            capacity = log.record_step("Mr", strength, MOMENT, "the design moment of resistance")
        else:
            log.add_warning(make_axial_overload_message(load.N))
        return CapacityResult(self.method, capacity, log, demand=log.record_step("demand", demand, MOMENT))

    def check_flexure(self, load: Load) -> CapacityResult:
        self.wall.require_undivided_panel()
        result = self._check_plane(load, False)
        if not self.requires_flexure_check(load):
            result.demand = None
        return result

    def check_cross_flexure(self, load: Load) -> CapacityResult:
        return self._check_plane(load, True)

    def check_biaxial_flexure(self, load: Load) -> CapacityResult:
        """Check both moments together. The demand is the utilization on the interaction surface."""
        self.wall.require_undivided_panel()
        if failure := self.find_buckling(load):
            return failure
        base_log = self.base_log.create_branch()
        M, M_cross = forces.record_moment(self.wall, load, base_log), forces.record_cross_moment(load, base_log)
        M = self._calculate_biaxial_moment(load, to_number(M), False)
        M_cross = self._calculate_biaxial_moment(load, to_number(M_cross), True)
        base_log.record_result("M_design", M, MOMENT)
        base_log.record_result("M_cross_design", M_cross, MOMENT)
        results = []
        for analysis, centroid in self.analyses:
            section_forces, log = (load.N, M - load.N * centroid, M_cross), base_log.create_branch()
            if (solution := analysis.solve_capacity(section_forces)) is None:
                log.add_warning(make_axial_overload_message(load.N))
                return CapacityResult(self.method, 0.0, log, is_forced_failure=True)
            self.record_strain_plane(log, solution.plane)
            utilization = analysis.calculate_utilization(log, section_forces, solution)
            results.append(CapacityResult(self.method, 1.0, log, demand=utilization))
        return max(results, key=lambda result: result.demand or 0.0) if results[1:] else results[0]

    def _calculate_biaxial_moment(self, load: Load, moment: float, is_cross: bool) -> float:
        return to_number(self.calculate_design_moment(load, moment, is_cross, CalculationLog()).biaxial)

    def requires_flexure_check(self, load: Load) -> bool:
        return forces.requires_flexure_check(self.context, load) or self.is_slender(load, False)

    def requires_cross_flexure_check(self, load: Load) -> bool:
        return forces.has_cross_moment(self.wall, load) or self.is_slender(load, True)

    def requires_biaxial_check(self, load: Load) -> bool:
        wall = self.wall
        return (forces.has_cross_moment(wall, load) or self.has_cross_deflection(load)) and forces.has_moment(
            wall, load
        )


def build_section_checks(section_class: type[WallSection]) -> list[Check[Any]]:
    """Return the checks of flexure, of axial force, of flexure out of plane and of biaxial flexure, in that order."""

    def bind_section[Value](function: Callable[[Any, Load], Value]) -> Callable[[MemberContext[Any], Load], Value]:
        return lambda context, load: function(context.get_cached(section_class), load)

    def build_check(
        definition: definitions.CheckDefinition,
        calculate: Callable[[Any, Load], CapacityResult],
        is_applicable: Callable[[Any, Load], bool] | None = None,
    ) -> Check[Any]:
        return Check(
            definition,
            bind_section(lambda section, load: [calculate(section, load)]),
            (cls.method,),
            bind_section(is_applicable) if is_applicable else None,
            clause=cls.clause,
        )

    cls = section_class
    return [
        build_check(definitions.WALL_FLEXURE, cls.check_flexure, cls.requires_flexure_check),
        build_check(definitions.WALL_AXIAL, cls.check_axial_force),
        build_check(definitions.WALL_FLEXURE_CROSS, cls.check_cross_flexure, cls.requires_cross_flexure_check),
        build_check(definitions.WALL_FLEXURE_BIAXIAL, cls.check_biaxial_flexure, cls.requires_biaxial_check),
    ]
