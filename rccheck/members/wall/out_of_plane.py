"""A wall's strength out of its plane, with no design code."""

from math import inf
from typing import Any, cast

from rccheck import section as solver
from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.checks.registry import Check
from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import FORCE, LENGTH, MOMENT, RATIO, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.formulas.shear.eurocode import calculate_concrete_shear_stress
from rccheck.formulas.shear.inputs import ShearInputs
from rccheck.formulas.wall.out_of_plane import CROSS_SHEAR, STRIP_SECTION
from rccheck.members.wall import forces
from rccheck.members.wall.context import WallContext
from rccheck.members.wall.geometry import get_geometry
from rccheck.members.wall.section import WallLaws, WallMoment, WallSection, build_section_checks
from rccheck.model.loads import Load

_MAX_SHORT_SLENDERNESS = 35
"""The ratio of clear height to radius of gyration above which a wall with no moment out of plane is checked for one."""


def build_cross_web(context: MemberContext[Any], load: Load, log: CalculationLog) -> ShearInputs:
    """Return the panel as a slab without stirrups, over the wall's net length. Columns count only as panel."""
    wall = get_geometry(context)
    t, N = log.record_input("t", wall.thickness, LENGTH), log.record_input("N", load.N, FORCE)
    b = log.record_input("b", wall.length - wall.opening_width, LENGTH, "the wall's net length")
    d = log.record_result("d", wall.thickness / 2 + wall.layer_offset, LENGTH, "effective depth")
    pt = log.record_result("pt", log.record_input("p_face", wall.face_ratio, RATIO) * t / d, RATIO)
    sigma_0 = log.record_result("sigma_0", N / wall.net_area, STRESS, "axial stress")
    fc = log.record_input("fc", wall.fc, STRESS)
    fy, units = wall.vertical.steel.fy, get_aci_units(context.member.units)
    return ShearInputs(
        b=b,
        D=t,
        d=d,
        jt=d,
        at=pt * b * d,
        pt=pt,
        fc=fc,
        fy=fy,
        pw=0.0,
        fwy=0.0,
        N=N,
        sigma_0=sigma_0,
        is_column=False,
        aci_units=units,
    )


def check_cross_shear(context: WallContext, load: Load) -> list[CapacityResult]:
    log = context.create_log(context.options)
    web = build_cross_web(context, load, log)
    gamma_c = log.record_partial_factor("gamma_c", 1.5)
    k = log.record_result("k", minimum(1 + sqrt(200 / web.d), 2), note="size effect")
    sigma = minimum(web.sigma_0, 0.2 * web.fc / gamma_c)
    stress = log.record_step(
        "vc", calculate_concrete_shear_stress(k, minimum(web.pt, 0.02), web.fc, gamma_c, sigma), STRESS
    )
    stress = log.apply_bound("vc", stress, STRESS, low=0, rationale="axial tension")
    return [CapacityResult(CROSS_SHEAR, stress * web.b * web.d, log)]


class ResearchWallSection(WallSection):
    method = STRIP_SECTION

    def build_laws(self, log: CalculationLog) -> WallLaws:
        concrete_factor, steel_factor = cast(WallContext, self.context).material_factors
        log.record_input("fc", self.wall.fc, STRESS)
        log.record_input("concrete_factor", concrete_factor)
        log.record_input("steel_factor", steel_factor)
        concrete = solver.Parabola(self.wall.fc, concrete_factor)
        rule = solver.UltimateRule(inf, concrete.peak_strain)
        return WallLaws(
            concrete, lambda steel: solver.ElasticPlastic(steel.fy, steel.Es, factor=steel_factor), rule, True
        )

    def is_slender(self, load: Load, is_cross: bool) -> bool:
        wall = self.wall
        if not (is_cross and self.context.uses_default_factors):
            return False
        slenderness = wall.clear_height / sqrt(wall.cross_inertia / wall.net_area)
        return (slenderness > _MAX_SHORT_SLENDERNESS) & (wall.round_off.force <= load.N)

    def has_cross_deflection(self, load: Load) -> bool:
        return self.is_slender(load, True)

    def calculate_design_moment(self, load: Load, moment: float, is_cross: bool, log: CalculationLog) -> WallMoment:
        wall = self.wall
        if not is_cross or wall.round_off.force > load.N:
            return WallMoment(moment, moment)
        N, l0 = log.record_input("N", load.N, FORCE), log.record_input("l0", wall.clear_height, LENGTH)
        d = log.record_input("d", wall.thickness / 2 + wall.steel_radii[1], LENGTH)
        yield_strain = log.record_input("epsilon_y", wall.vertical.steel.fy / wall.vertical.steel.Es, RATIO)
        e2 = log.record_result("e2", yield_strain / (0.45 * d) * l0**2 / 10, LENGTH, "second-order deflection")
        total = log.record_result("M2", moment + N * e2, MOMENT, "second order")
        if not self.context.uses_default_factors:
            return WallMoment(total, total)
        M_min = log.record_result("M_min", N * maximum(wall.thickness / 30, 20), MOMENT, "the minimum eccentricity")
        return WallMoment(maximum(total, M_min), total)


OUT_OF_PLANE_CHECKS: tuple[Check[WallContext], ...] = (
    Check(definitions.WALL_SHEAR_CROSS, check_cross_shear, (CROSS_SHEAR,), forces.has_cross_shear),
    *build_section_checks(ResearchWallSection)[2:],
)
