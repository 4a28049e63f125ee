"""Axial, flexural and shear strength of a wall by EN 1992-1-1."""

from math import inf

from rccheck import section as solver
from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.common.walls import WallRuleContext, apply_opening_factor, get_web_thickness, record_shear_demand
from rccheck.codes.en_1992.beam_column.shear import calculate_concrete_shear_strength, calculate_strut_strength
from rccheck.codes.en_1992.equations import columns as formulas
from rccheck.codes.en_1992.materials import MAX_FYK, DesignConcrete, calculate_design_hoop_yield
from rccheck.codes.en_1992.options import get_ec2_options
from rccheck.codes.en_1992.wall.methods import WALL
from rccheck.core.arithmetic import maximum, minimum, sqrt, to_number
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, RATIO, STRESS
from rccheck.formulas.shear.eurocode import calculate_optimal_cot_theta
from rccheck.formulas.shear.inputs import ShearInputs
from rccheck.members.wall import forces
from rccheck.members.wall.geometry import get_geometry
from rccheck.members.wall.out_of_plane import build_cross_web
from rccheck.members.wall.section import WallLaws, WallMoment, WallSection, build_section_checks
from rccheck.model.loads import Load
from rccheck.model.materials import Steel

ES = 200_000.0


def calculate_design_concrete(context: WallRuleContext, log: CalculationLog) -> DesignConcrete:
    options, fck = get_ec2_options(context), log.record_input("fck", context.member.concrete.fc, STRESS)
    log.check_validity_range("fck", fck, STRESS, high=90)
    gamma_c = log.record_partial_factor("gamma_c", options.gamma_c)
    alpha_cc = log.record_partial_factor("alpha_cc", options.alpha_cc)
    return DesignConcrete(fck, gamma_c, log.record_result("fcd", alpha_cc * fck / gamma_c, STRESS, "design strength"))


def calculate_design_yield(context: WallRuleContext, name: str, fyk: float, log: CalculationLog) -> float:
    """Return the design strength of bars whose characteristic strength is ``fyk``, recorded as ``name``."""
    log.check_validity_range("fyk", fyk := log.record_input("fyk", fyk, STRESS), STRESS, low=400, high=MAX_FYK)
    gamma_s = log.record_partial_factor("gamma_s", get_ec2_options(context).gamma_s)
    return log.record_result(name, fyk / gamma_s, STRESS, "design strength")


class Ec2WallSection(WallSection):
    method = WALL
    clause = "6.1, 5.8"

    def build_laws(self, log: CalculationLog) -> WallLaws:
        wall = self.wall
        self.fck, _, self.fcd = calculate_design_concrete(self.context, log)
        self.fyd = calculate_design_yield(self.context, "fyd", wall.vertical.steel.fy, log)
        self.steel_factor = factor = to_number(self.fyd) / wall.vertical.steel.fy
        if wall.boundary:
            self.fyd = calculate_design_yield(self.context, "fyd", wall.boundary.steel.fy, log)
        concrete = solver.Parabola(wall.fc, to_number(self.fcd) / wall.fc)
        self.pivot_strain = concrete.peak_strain

        def build_steel_law(steel: Steel) -> solver.Steel:
            return solver.ElasticPlastic(steel.fy, steel.Es if "Es" in steel.model_fields_set else ES, factor=factor)

        return WallLaws(concrete, build_steel_law, solver.UltimateRule(inf, self.pivot_strain), False)

    def calculate_axial_strength(self, N: float, log: CalculationLog) -> float:
        if N < 0:
            force = self.wall.sum_steel_forces(lambda fy: self.steel_factor * fy, log)
            return log.record_step("NRd", force, FORCE, "the bars alone")
        strain = log.record_input("eps_c2", self.pivot_strain, RATIO, "strain limit in uniform compression")
        force = self.wall.sum_steel_forces(lambda fy: minimum(self.steel_factor * fy, ES * strain), log)
        return log.record_step("NRd", log.record_input("Ac", self.wall.net_area, AREA) * self.fcd + force, FORCE)

    def _build_column_inputs(self, N: float, is_cross: bool, log: CalculationLog) -> formulas.SlenderColumnInputs:
        wall = self.wall
        radius = sqrt((wall.cross_inertia if is_cross else wall.inertia) / wall.net_area)
        l0, capacity = (
            log.record_input("l0", wall.clear_height, LENGTH),
            log.record_input("Ac", wall.net_area, AREA) * self.fcd,
        )
        return formulas.SlenderColumnInputs(
            l0,
            log.record_result(
                "lambda", l0 / log.record_input("i", radius, LENGTH, "radius of gyration"), note="slenderness"
            ),
            log.record_result("n", N / capacity),
            log.record_result("omega", log.record_input("As", wall.steel_area, AREA) * self.fyd / capacity),
            log.record_input("phi_ef", get_ec2_options(self.context).creep, note="creep"),
        )

    def is_slender(self, load: Load, is_cross: bool) -> bool:
        """Return whether ``load`` is compressive, since it then has a minimum eccentricity."""
        return self.wall.round_off.force <= load.N

    def has_cross_deflection(self, load: Load) -> bool:
        if not self.is_slender(load, True):
            return False
        column = self._build_column_inputs(load.N, True, log := CalculationLog())
        return column.slenderness > formulas.calculate_slenderness_limit(column, 0.7, log)

    def calculate_design_moment(self, load: Load, moment: float, is_cross: bool, log: CalculationLog) -> WallMoment:
        if not self.is_slender(load, is_cross):
            return WallMoment(moment, moment)
        wall, N = self.wall, log.record_input("N", load.N, FORCE)
        h = log.record_input("h", wall.thickness if is_cross else wall.length, LENGTH, "in the plane of bending")
        M_min = log.record_result("M_min", N * maximum(h / 30, 20), MOMENT, "the minimum eccentricity")
        column = self._build_column_inputs(N, is_cross, log)
        moment = moment + log.record_result("M_i", N * column.l0 / 400, MOMENT, "the imperfection")
        if column.slenderness > formulas.calculate_slenderness_limit(column, 0.7, log):
            radius = log.record_input("i_s", wall.steel_radii[is_cross], LENGTH, "the bars' radius of gyration")
            d = log.record_step("d", h / 2 + radius, LENGTH)
            e2 = formulas.calculate_second_order_deflection(column, self.fck, self.fyd / ES, d, log)
            moment = moment + log.record_result("M2", N * e2, MOMENT, "second order")
        return WallMoment(maximum(moment, M_min), moment)


def calculate_shear_strength(context: WallRuleContext, load: Load, log: CalculationLog) -> float:
    """Return the larger of VRd,c and the truss strength at the optimal strut angle, in the wall's plane."""
    wall, concrete = get_geometry(context), calculate_design_concrete(context, log)
    t, lw = log.record_input("t", get_web_thickness(wall), LENGTH), log.record_input("lw", wall.length, LENGTH)
    d, N = log.record_result("d", 0.8 * lw, LENGTH, "effective depth"), log.record_input("N", load.N, FORCE)
    at = log.record_input("at", wall.end_steel_area, AREA, "the bars at the tension end")
    sigma = log.record_result("sigma_0", N / log.record_input("Ac", wall.net_area, AREA), STRESS, "axial stress")
    pt, pw = log.record_result("pt", at / (t * d), RATIO), log.record_result("pw", wall.horizontal.ratio, RATIO)
    fy, fwy = wall.vertical.steel.fy, wall.horizontal.steel.fy
    web = ShearInputs(
        b=t, D=lw, d=d, jt=d, at=at, pt=pt, fc=concrete.fck, fy=fy, pw=pw, fwy=fwy, N=N, sigma_0=sigma, is_column=False
    )
    strength = calculate_concrete_shear_strength(web, concrete, log)
    if pw:
        area = t * log.record_result("z", 0.9 * d, LENGTH, "lever arm")
        hoops = pw * calculate_design_hoop_yield(context, log.record_input("fywk", fwy, STRESS), log)
        struts = calculate_strut_strength(concrete, sigma, log)
        cot = log.record_result("cot_theta", calculate_optimal_cot_theta(struts, hoops), note="the optimal strut angle")
        VRd_s = log.record_result("VRd_s", hoops * cot * area, FORCE, "hoops")
        VRd_max = log.record_result("VRd_max", struts * area / (cot + 1 / cot), FORCE, "struts")
        strength = log.record_step("VRd", maximum(strength, minimum(VRd_s, VRd_max)), FORCE)
    return apply_opening_factor(wall, strength, log)


def check_shear(context: WallRuleContext, load: Load) -> list[CapacityResult]:
    log = context.create_log(context.member.get_check_options("wall"))
    strength = calculate_shear_strength(context, load, log)
    return [CapacityResult(WALL, strength, log, record_shear_demand(context, load, log))]


def check_cross_shear(context: WallRuleContext, load: Load) -> list[CapacityResult]:
    log = context.create_log(context.member.get_check_options("wall"))
    web, concrete = build_cross_web(context, load, log), calculate_design_concrete(context, log)
    return [CapacityResult(WALL, calculate_concrete_shear_strength(web, concrete, log), log)]


CHECKS = (
    Check(definitions.WALL_SHEAR, check_shear, (WALL,), forces.requires_shear_check, clause="6.2"),
    Check(definitions.WALL_SHEAR_CROSS, check_cross_shear, (WALL,), forces.has_cross_shear, clause="6.2.2"),
    *build_section_checks(Ec2WallSection),
)
