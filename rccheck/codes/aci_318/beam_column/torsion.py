"""Torsional strength by ACI 318-19, section 22.7. Flanges are ignored."""

from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.beam_column.section import AciSection
from rccheck.codes.aci_318.beam_column.shear import SHEAR
from rccheck.codes.aci_318.equations import beam_column
from rccheck.codes.common.design_shear import get_shear_force
from rccheck.codes.common.design_torsion import (
    DesignTorsion,
    TorsionTrussDemand,
    calculate_core_geometry,
    get_closed_hoop,
    get_shear_planes,
    requires_torsion_design,
)
from rccheck.core.arithmetic import maximum, minimum, sqrt, sum_terms, to_number
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.formulas.shear.aci import get_max_hoop_strength
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.torsion import calculate_threshold_torsion
from rccheck.model.loads import Load


def requires_torsion_reinforcement(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``load`` is factored and its torsion reaches φTth.

    Returns False if the torsion check is disabled, and for an outline, whose torsion is not checked.
    """
    return not context.layout.outline and requires_torsion_design(context, load)


def _calculate_shear_demands(
    context: BeamColumnSectionContext, load: Load, phi: float, fyt: float, log: CalculationLog
) -> tuple[float, float, float]:
    """Return the shear terms of the torsion check, combined over the planes in which ``load`` acts.

    The terms are the sum of the squared shear stresses, the minimum concrete shear strength vc, and the area of one
    hoop leg that shear requires per mm of member length.
    """
    squared_stresses, concrete_stresses, leg_demands = [], [], []
    for (plane_context, plane_load), suffix in zip(get_shear_planes(context, load), ("", "_cross"), strict=False):
        sign = SHEAR.find_weakest_face(plane_context, plane_load)
        plane_log = CalculationLog(limits=log.limits)
        web, vc, _ = SHEAR.calculate_nominal_stresses(plane_context, sign, plane_load, plane_log)
        b, d = log.record_input(f"bw{suffix}", web.b, LENGTH), log.record_input(f"d{suffix}", web.d, LENGTH)
        Vu = log.record_input(f"Vu{suffix}", get_shear_force(plane_context, plane_load), FORCE)
        v = log.record_step(f"v{suffix}", Vu / (b * d), STRESS)
        vc = log.record_input(f"vc{suffix}", vc, STRESS, "concrete contribution to the shear strength")
        hoops = plane_context.layout.hoops
        leg_count = log.record_input(f"n{suffix}", (hoops and hoops.count) or 1, note="legs")
        squared_stresses.append(v**2)
        concrete_stresses.append(vc)
        leg_demands.append(maximum(v / phi - vc, 0) * b / (fyt * leg_count))
    if len(leg_demands) == 1:
        return squared_stresses[0], concrete_stresses[0], leg_demands[0]
    # In a circular hoop, the same leg resists the shear of both planes.
    leg_demand = sum_terms(leg_demands) if context.layout.is_circular else maximum(*leg_demands)
    return sum_terms(squared_stresses), minimum(*concrete_stresses), leg_demand


class AciTorsion(DesignTorsion):
    method, clause, section_class = methods.TORSION, "22.7", AciSection

    def calculate_compatibility_torsion(
        self, context: BeamColumnSectionContext, load: Load, log: CalculationLog
    ) -> float:
        """Return φTcr, which is 4 φTth (22.7.3.2)."""
        return 4 * calculate_threshold_torsion(context, load, log)

    def calculate_truss_demand(
        self, context: BeamColumnSectionContext, load: Load, log: CalculationLog
    ) -> TorsionTrussDemand:
        member, units = context.member, get_aci_units(context.member.units)
        Acp = log.record_step("Acp", calculate_core_geometry(context, 0.0, log)[0], AREA)
        calculate_threshold_torsion(context, load, log)
        phi = log.record_partial_factor("phi", beam_column.PHI_SHEAR)
        Tu = log.record_input("Tu", abs(load.T or 0.0), MOMENT)
        hoop = get_closed_hoop(context, log)
        inset = log.record_input("c", context.layout.hoop_inset, LENGTH, "to the hoop's centre line")
        area, perimeter = calculate_core_geometry(context, inset, log)
        Aoh, ph = log.record_result("Aoh", area, AREA), log.record_result("ph", perimeter, LENGTH)
        fyt = log.apply_optional_bound("fwy", hoop.fy, STRESS, high=get_max_hoop_strength(units))
        At_s = log.record_result("At/s", Tu / (phi * 2 * 0.85 * Aoh * fyt), LENGTH, "one leg, for torsion")
        squared_stress_sum, vc, shear_leg_demand = _calculate_shear_demands(context, load, phi, fyt, log)
        fc = log.record_input("fc", member.concrete.fc, STRESS)
        stress = log.record_step("v_total", sqrt(squared_stress_sum + (Tu * ph / (1.7 * Aoh**2)) ** 2), STRESS)
        fy = log.record_input("fy", to_number(context.get_cached(AciSection).fy), STRESS)
        Al = beam_column.calculate_longitudinal_torsion_area(
            log,
            At_s=At_s,
            ph=ph,
            fy=log.apply_optional_bound("fy", fy, STRESS, high=get_max_hoop_strength(units)),
            fyt=fyt,
            fc=fc,
            Acp=Acp,
            bw=log.record_input("bw", context.layout.b, LENGTH),
            units=units,
        )
        # Al is unavailable for flexure, where it contributes at the flexural fy and the tension φ.
        tension = log.record_partial_factor("phi_t", beam_column.PHI_TENSION) * Al * fy
        return TorsionTrussDemand(
            stress / (phi * (vc + units.select_root_factor(0.66, 8) * sqrt(fc))),
            (At_s + shear_leg_demand) * hoop.spacing / hoop.leg_area,
            tension,
        )
