"""The torsion check shared by the design codes.

The concrete struts, an outer hoop leg, or the main bars under flexure and torsional tension can govern.
"""

from math import pi
from typing import ClassVar, NamedTuple

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.common.design_section import DesignSection
from rccheck.codes.common.section_checks import check_biaxial_flexure
from rccheck.core.arithmetic import maximum, minimum, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, STRESS
from rccheck.formulas.method import MethodMetadata
from rccheck.members.beam_column.context import BeamColumnSectionContext, rotate_load
from rccheck.members.beam_column.torsion import check_negligible_torsion, exceeds_torsion_threshold
from rccheck.model.loads import Load

_COMPONENT_LABELS = {"struts": Message("the struts"), "leg": Message("an outer leg"), "bars": Message("the main bars")}


class TorsionTrussDemand(NamedTuple):
    """The demands on a cracked member from a load's torsion combined with its shears."""

    strut_utilization: float
    """The demand-to-strength ratio of the concrete struts."""
    leg_utilization: float
    """The demand-to-strength ratio of an outer hoop leg, including its equal share of the shear."""
    longitudinal_tension: float
    """The additional tension in the main bars, applied at the centroid."""


class ClosedHoop(NamedTuple):
    """The leg area, spacing and yield strength of the outer closed hoop, which resists torsion."""

    leg_area: float
    spacing: float
    fy: float


class NoTorsionCapacityError(MethodNotApplicableError):
    """A cracked member has no torsional strength, for example because it has no closed hoop."""


def get_closed_hoop(context: BeamColumnSectionContext, log: CalculationLog) -> ClosedHoop:
    """Return the outer hoop and record its properties in ``log``.

    Raises ``NoTorsionCapacityError`` if there is no closed hoop, and ``MethodNotApplicableError`` if the input does not
    define one.
    """
    hoops = context.hoops
    if hoops is None or (hoops.bars and hoops.bars.count == 1 and not context.layout.is_circular):
        raise NoTorsionCapacityError(Message("the torsion requires closed hoops, but the member has none"))
    if not (hoops.bars and hoops.bars.count and hoops.bars.spacing):
        raise MethodNotApplicableError(
            Message("torsion requires the hoops as bars, such as 2-D13@100, to determine the leg area")
        )
    if hoops.is_inclined:
        raise MethodNotApplicableError(Message("torsion requires hoops perpendicular to the member axis"))
    log.add_warning(Message("the outer hoop is assumed to be closed and anchored for torsion"))
    return ClosedHoop(
        log.record_input("At", hoops.bars.area / hoops.bars.count, AREA, "one leg"),
        log.record_input("s", hoops.bars.spacing, LENGTH),
        log.record_input("fwy", hoops.steel.fy, STRESS),
    )


def calculate_core_geometry(
    context: BeamColumnSectionContext, inset: float, log: CalculationLog
) -> tuple[float, float]:
    """Return the area and perimeter of the web rectangle or circular section, offset inward by ``inset`` mm."""
    layout = context.layout
    if layout.outline:
        raise MethodNotApplicableError(
            Message("torsion is checked only for a rectangular, T or circular section, not for an outline")
        )
    if minimum(layout.b, layout.D) <= 2 * inset:
        raise MethodNotApplicableError(Message("the section is too thin to have a core that carries torsion"))
    depth = log.record_input("D", layout.D, LENGTH)
    depth = depth - 2 * inset if inset else depth
    if layout.is_circular:
        perimeter = log.record_input("pi", pi) * depth
        return perimeter * depth / 4, perimeter
    width = log.record_input("b", layout.b, LENGTH)
    width = width - 2 * inset if inset else width
    return width * depth, 2 * (width + depth)


def get_shear_planes(context: BeamColumnSectionContext, load: Load) -> list[tuple[BeamColumnSectionContext, Load]]:
    """Return a (context, load) pair for each plane in which shear is checked.

    The first pair is for the plane of D. A rotated pair for the plane of b follows if ``load`` has forces in that
    plane.
    """
    return [(context, load), *([(context.rotated, rotate_load(load))] if context.has_cross_forces(load) else [])]


def requires_torsion_design(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``load`` is factored, and has a torsion that is checked and exceeds the threshold."""
    return not load.service and context.member.checks.torsion.enabled and exceeds_torsion_threshold(context, load)


class DesignTorsion:
    """Base class of the design codes' torsion checks.

    Above the threshold torsion, the capacity is T divided by the maximum utilization of the struts, an outer hoop leg
    and the main bars.
    """

    method: ClassVar[MethodMetadata]
    clause: ClassVar[str]
    section_class: ClassVar[type[DesignSection]]

    def calculate_truss_demand(
        self, context: BeamColumnSectionContext, load: Load, log: CalculationLog
    ) -> TorsionTrussDemand | float:
        """Return the truss demands, or the capacity without a truss if that is sufficient.

        Each code implements this method.
        """
        raise NotImplementedError

    def calculate_compatibility_torsion(
        self, context: BeamColumnSectionContext, load: Load, log: CalculationLog
    ) -> float | None:
        """Return the limit on a compatibility torsion, or None if minimum reinforcement is sufficient for it."""
        return None

    def check_torsion(self, context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        if not exceeds_torsion_threshold(context, load):
            return check_negligible_torsion(context, load, self.method)
        log = context.create_log(context.member.checks.torsion)
        if not context.member.compatibility_torsion:
            return self._check_truss(context, load, log)
        if (limit := self.calculate_compatibility_torsion(context, load, log)) is None:
            log.add_warning(Message("a compatibility torsion needs only the minimum reinforcement"))
            return [CapacityResult(self.method, None, log, is_advisory=True)]
        T = log.record_input("T_load", abs(load.T or 0.0), MOMENT)
        T = log.apply_bound("T", T, MOMENT, high=limit, rationale="the cracking torque, for a compatibility torsion")
        results = self._check_truss(context, load.__replace__(T=to_number(T)), log)
        results[0].demand = log.record_step("demand", T, MOMENT)
        return results

    def _check_truss(self, context: BeamColumnSectionContext, load: Load, log: CalculationLog) -> list[CapacityResult]:
        try:
            truss = self.calculate_truss_demand(context, load, log)
        except NoTorsionCapacityError as error:
            log.add_warning(error.message)
            return [CapacityResult(self.method, 0.0, log)]
        if not isinstance(truss, TorsionTrussDemand):
            return [CapacityResult(self.method, truss, log)]
        ratios = {
            "struts": log.record_result("ratio_struts", truss.strut_utilization),
            "leg": log.record_result(
                "ratio_leg", truss.leg_utilization, note="an outer leg, with its share of the shear"
            ),
        }
        tension = log.record_result(
            "N_torsion", truss.longitudinal_tension, FORCE, "longitudinal tension due to torsion"
        )
        if (bar_utilization := self._calculate_bar_utilization(context, load, to_number(tension), log)) is None:
            log.add_warning(Message("the main bars cannot carry the tension due to torsion in addition to the load"))
            return [CapacityResult(self.method, 0.0, log)]
        ratios["bars"] = log.record_result("ratio_bars", bar_utilization, note="flexure including that tension")
        governing = max(ratios, key=lambda name: ratios[name])
        log.record_label("governs", governing)
        note = Message("{part} governing", part=_COMPONENT_LABELS[governing])
        ratio = log.record_step("ratio", maximum(*ratios.values()), note=note)
        return [CapacityResult(self.method, log.record_input("T", abs(load.T or 0.0), MOMENT) / ratio, log)]

    def _calculate_bar_utilization(
        self, context: BeamColumnSectionContext, load: Load, tension: float, log: CalculationLog
    ) -> float | None:
        """Return the utilization of the main bars under ``load`` plus the longitudinal ``tension`` due to torsion.

        This is the larger of the flexural and axial tension utilizations, or None if the section has no flexural
        capacity.
        """
        section = context.get_cached(self.section_class)
        flexure_result = check_biaxial_flexure(section, load, tension, CalculationLog())
        if not flexure_result.capacity:
            return None
        if not (section.base_log.in_range and flexure_result.log.in_range):
            log.mark_out_of_range(Message("the flexural strength is outside the validity range of its rule"))
        net_tension = tension - load.N
        return maximum(
            to_number(flexure_result.demand or 0.0), net_tension / section.get_analysis().surface.axial_limits[0]
        )

    def build_check(self) -> Check[BeamColumnSectionContext]:
        has_torsion = BeamColumnSectionContext.has_torsion
        return Check(definitions.TORSION, self.check_torsion, (self.method,), has_torsion, clause=self.clause)
