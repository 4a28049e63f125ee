"""Torsional strength by clause 6.3.2, using a thin-walled tube with one strut angle for torsion and shear."""

from math import inf
from typing import NamedTuple

from rccheck.codes.common.design_shear import get_shear_force, get_shear_signs
from rccheck.codes.common.design_torsion import (
    DesignTorsion,
    NoTorsionCapacityError,
    TorsionTrussDemand,
    calculate_core_geometry,
    get_closed_hoop,
    get_shear_planes,
    requires_torsion_design,
)
from rccheck.codes.en_1992 import materials, methods
from rccheck.codes.en_1992.beam_column.section import Ec2Section
from rccheck.codes.en_1992.beam_column.shear import (
    SHEAR,
    calculate_concrete_shear_strength,
    calculate_strut_strength,
    calculate_truss_strengths,
)
from rccheck.core.arithmetic import hypot, maximum, minimum, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.columns import where
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, LENGTH, MOMENT, STRESS
from rccheck.formulas.shear.eurocode import calculate_optimal_cot_theta
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.loads import Load
from rccheck.section import find_root


class _ShearUtilizations(NamedTuple):
    """Ratios of the load's shears to the web strengths, without the strut angle terms."""

    concrete: float
    hoops: float
    struts: float


class _ThinWalledTube(NamedTuple):
    Ak: float
    uk: float
    strut_capacity: float
    """The torsion at strut crushing, multiplied by the strut angle term: TRd,max (cot θ + tan θ)."""
    shear_utilizations: _ShearUtilizations
    threshold_torsion: float
    """The maximum torsion for which minimum reinforcement is sufficient."""


def _calculate_utilization(force: float, strength: float) -> float:
    return to_number(force / strength) if strength > 0 else inf if force else 0.0


def _calculate_shear_utilizations(
    context: BeamColumnSectionContext, load: Load, log: CalculationLog
) -> _ShearUtilizations:
    """Return the shear utilizations of ``load``, combined over the planes of D and b.

    The concrete and strut utilizations are summed, because both shears stress the same corner. The hoop utilization is
    the maximum, because the shears load different legs. For a circular section, each utilization is the vector
    resultant.
    """
    planes = []
    for plane_context, plane_load in get_shear_planes(context, load):
        force, faces = get_shear_force(plane_context, plane_load), []
        for sign in get_shear_signs(plane_context, plane_load):
            face_log = CalculationLog(limits=log.limits, partial_factors=log.partial_factors)
            web = SHEAR.build_web(plane_context, sign, plane_load, face_log)
            concrete = materials.calculate_design_concrete(plane_context, face_log)
            strengths = (
                calculate_concrete_shear_strength(web, concrete, face_log),
                *calculate_truss_strengths(plane_context, web, concrete, face_log),
            )
            effective_force = where(force >= context.round_off.force, force, 0.0)
            utilizations = [_calculate_utilization(effective_force, strength) for strength in strengths]
            faces.append((utilizations[0], utilizations[1] if web.pw else inf, utilizations[2]))
        planes.append([maximum(*face_values) for face_values in zip(*faces, strict=True)])
    concrete_only, hoops, struts = zip(*planes, strict=True)
    if context.layout.is_circular:
        return _ShearUtilizations(hypot(*concrete_only), hypot(*hoops), hypot(*struts))
    return _ShearUtilizations(sum(concrete_only), maximum(*hoops), sum(struts))


def _build_tube(context: BeamColumnSectionContext, load: Load, log: CalculationLog) -> _ThinWalledTube:
    layout = context.layout
    if layout.outline:
        raise MethodNotApplicableError(
            Message("the torsion check requires a rectangular, T or circular section, not an outline")
        )
    if layout.flange_thickness:
        log.add_warning(Message("the web carries all the torsion, as the flange has no closed hoops"))
    concrete = materials.calculate_design_concrete(context, log)
    area, perimeter = calculate_core_geometry(context, 0.0, log)
    dt = log.record_input("dt", layout.dt, LENGTH, "to the main bars' centre")
    tef = log.record_result("tef", maximum(area / perimeter, 2 * dt), LENGTH, "wall thickness of the tube")
    Ak, uk = calculate_core_geometry(context, tef / 2, log)
    Ak = log.record_result("Ak", Ak, AREA, "enclosed by the wall's centre line")
    uk = log.record_result("uk", uk, LENGTH)
    sigma = log.record_input("sigma_0", load.N / layout.area, STRESS, "axial stress")
    strut_capacity = log.record_step("T_w", 2 * calculate_strut_strength(concrete, sigma, log) * Ak * tef, MOMENT)
    fctm = materials.calculate_mean_tensile_strength(concrete.fck, log)
    fctd = log.record_step("fctd", 0.7 * fctm / concrete.gamma_c, STRESS)
    cracking_torsion = log.record_result("TRd_c", 2 * Ak * tef * fctd, MOMENT, "cracking")
    shear_utilizations, threshold_torsion = _calculate_shear_utilizations(context, load, log), 0.0
    if shear_utilizations.concrete < 1 and shear_utilizations.struts < 0.5 and -sigma < fctd:
        concrete_utilization = log.record_input("v_c", shear_utilizations.concrete, note="VEd / VRd,c")
        strut_utilization = log.record_input("v_max", 2 * shear_utilizations.struts, note="VEd / VRd,max at 45°")
        threshold_torsion = minimum(
            cracking_torsion * (1 - concrete_utilization), strut_capacity / 2 * (1 - strut_utilization)
        )
    return _ThinWalledTube(Ak, uk, strut_capacity, shear_utilizations, threshold_torsion)


def requires_torsion_reinforcement(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``load`` is factored and its torsion requires torsion reinforcement."""
    if context.member.compatibility_torsion:
        return False
    options = context.member.checks.torsion
    if not requires_torsion_design(context, load):
        return False
    try:
        return abs(load.T or 0.0) > _build_tube(context, load, context.create_log(options)).threshold_torsion
    except MethodNotApplicableError:
        return True


class Ec2Torsion(DesignTorsion):
    method = methods.TORSION
    clause = "6.3.2"
    section_class = Ec2Section

    def calculate_truss_demand(
        self, context: BeamColumnSectionContext, load: Load, log: CalculationLog
    ) -> TorsionTrussDemand | float:
        Ak, uk, strut_capacity, shear_utilizations, threshold_torsion = _build_tube(context, load, log)
        if abs(load.T or 0.0) <= threshold_torsion:
            log.record_label("governs", "concrete")
            return log.record_step(
                "T_min", threshold_torsion, MOMENT, "the torsion up to which minimum reinforcement is sufficient"
            )
        hoop = get_closed_hoop(context, log)
        if not strut_capacity:
            raise NoTorsionCapacityError(Message("the axial force reduces the strut strength to zero"))
        if shear_utilizations.hoops == inf:
            raise NoTorsionCapacityError(Message("hoops that are more than d apart carry no torsion"))
        T = log.record_input("T", abs(load.T or 0.0), MOMENT)
        fywd = materials.calculate_design_hoop_yield(context, hoop.fy, log)
        v_w = log.record_input("v_w", shear_utilizations.struts, note="VEd / (w b z)")
        strut_utilization = T / strut_capacity + v_w
        leg_utilization = T * hoop.spacing / (2 * Ak * hoop.leg_area * fywd)
        leg_utilization += log.record_input("v_s", shear_utilizations.hoops, note="VEd / VRd,s at 45°")
        tension = T * uk / (2 * Ak)
        cot = self._solve_strut_angle(
            context, load, to_number(strut_utilization), to_number(leg_utilization), to_number(tension)
        )
        cot = log.record_result("cot_theta", cot, note=Message("the optimal strut angle; solved", Tag.SOLVED))
        log.record_result("TRd_max", strut_capacity / (cot + 1 / cot), MOMENT, "struts")
        return TorsionTrussDemand(strut_utilization * (cot + 1 / cot), leg_utilization / cot, tension * cot)

    def _solve_strut_angle(
        self,
        context: BeamColumnSectionContext,
        load: Load,
        strut_utilization: float,
        leg_utilization: float,
        tension: float,
    ) -> float:
        """Return the optimal cot θ.

        Flatter struts reduce the demand on the hoops but increase it on the struts and the main bars.
        """

        def calculate_margin_difference(cot: float) -> float:
            """Return the capacity-to-demand ratio of the hoops minus that of the main bars, at cot θ = ``cot``."""
            bar_utilization = self._calculate_bar_utilization(context, load, tension * cot, CalculationLog())
            return cot / leg_utilization - (0.0 if bar_utilization is None else 1 / maximum(bar_utilization, 1e-9))

        max_cot = calculate_optimal_cot_theta(leg_utilization, strut_utilization)
        if max_cot == 1 or calculate_margin_difference(max_cot) <= 0:
            return max_cot
        if calculate_margin_difference(1.0) >= 0:
            return 1.0
        return find_root(calculate_margin_difference, 1.0, max_cot, 1e-4)


TORSION = Ec2Torsion()
