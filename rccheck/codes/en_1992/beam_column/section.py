"""Axial force and flexure, with a column's imperfection and second-order moment."""

from math import inf
from typing import ClassVar, NamedTuple, cast

from rccheck import section as solver
from rccheck.codes.common.deep_beams import limit_lever_arm
from rccheck.codes.common.design_section import DesignMaterialLaws, DesignSection
from rccheck.codes.common.end_moments import (
    BENDING_PLANES,
    BendingPlane,
    DesignMoment,
    EndMoments,
    get_effective_length,
    is_compression_member,
    record_effective_length,
    rotate_inputs_to_plane,
)
from rccheck.codes.en_1992 import materials, methods
from rccheck.codes.en_1992.beam_column.deep_beam import is_deep_beam
from rccheck.codes.en_1992.equations import columns as formulas
from rccheck.codes.en_1992.options import get_ec2_options
from rccheck.core.arithmetic import maximum, minimum, sqrt, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, RATIO, STRESS
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.flexure import biaxial
from rccheck.members.beam_column.flexure.assumptions import flag_lateral_buckling
from rccheck.members.beam_column.flexure.buckling_length import has_cross_buckling_plane
from rccheck.model.layout import Sign
from rccheck.model.loads import Load


class _SlendernessResult(NamedTuple):
    moment: DesignMoment
    slenderness: float = 0.0
    is_slender: bool = False


class _AsymmetricSlenderSectionError(MethodNotApplicableError):
    """The member is slender, and the nominal curvature method does not apply to its section."""


def _calculate_steel_inertia(context: BeamColumnSectionContext) -> float:
    return sum(row.bars.area * (row.depth - context.layout.D / 2) ** 2 for row in context.layout.rows)


class Ec2Section(DesignSection):
    method = methods.SECTION
    clauses: ClassVar = {"axial": "6.1", "flexure": "6.1, 5.8", "biaxial": "5.8.9"}

    def get_max_flange_overhang(self) -> float:
        return materials.get_max_flange_overhang(self.context)

    def build_material_laws(self, log: CalculationLog) -> DesignMaterialLaws:
        context = self.context
        self.fck, _, self.fcd = materials.calculate_design_concrete(context, log)
        self.fyd = materials.calculate_design_yield(context, log)
        self.Es = log.record_input("Es", materials.get_steel_modulus(context), STRESS)
        self.Ac = log.record_input("Ac", self.effective.layout.area, AREA, "gross")
        self.As = log.record_input("As", self.effective.layout.steel_area, AREA, "all main bars")
        concrete = solver.Parabola(to_number(self.fck), to_number(self.fcd / self.fck))
        self._pivot_strain = concrete.peak_strain
        fyk = context.member.main_bars.steel.fy
        steel = solver.ElasticPlastic(fyk, to_number(self.Es), factor=to_number(self.fyd) / fyk)
        return DesignMaterialLaws(
            concrete, steel, solver.UltimateRule(inf, self._pivot_strain), bars_displace_concrete=False
        )

    def calculate_axial_strength(self, load: Load, log: CalculationLog) -> float:
        if load.N < 0:
            return log.record_step("NRd", self.As * self.fyd, FORCE, "the bars alone")
        strain = log.record_input("eps_c2", self._pivot_strain, RATIO, "strain limit in uniform compression")
        stress = log.record_result("sigma_s", minimum(self.fyd, self.Es * strain), STRESS, "the bars' stress")
        return log.record_step("NRd", self.Ac * self.fcd + self.As * stress, FORCE)

    def adjust_moment_strength(self, moment: float, sign: Sign, log: CalculationLog) -> float:
        is_deep = self.context.get_cached(is_deep_beam)
        return limit_lever_arm(self.context, moment, sign, self.fyd, log) if is_deep else moment

    def requires_design_moment(self, load: Load, side: BendingPlane) -> bool:
        """Return whether the plane ``side`` has a design moment even if ``load`` has no moment in that plane.

        This is true for a compression member, and for a lightly compressed beam that is slender in that plane.
        """
        context = self.context
        if context.round_off.force > load.N:
            return False
        if is_compression_member(context, load):
            return True
        adds_second_order = context.member.checks.section.second_order
        if not adds_second_order or not (get_effective_length(context, load, side) or (0.0,))[0]:
            return False
        if side == "b" and not has_cross_buckling_plane(context):
            return False
        try:
            return self._analyze_compression_member(load, side, CalculationLog()).is_slender
        except _AsymmetricSlenderSectionError:
            return True

    def calculate_design_moment(self, load: Load, side: BendingPlane, log: CalculationLog) -> DesignMoment:
        if side == "D" and not is_compression_member(self.context, load):
            flag_lateral_buckling(self.context, load, log)
        if self.requires_design_moment(load, side):
            return self._analyze_compression_member(load, side, log).moment
        return super().calculate_design_moment(load, side, log)

    def _analyze_compression_member(self, load: Load, side: BendingPlane, log: CalculationLog) -> _SlendernessResult:
        plane_context, ends = rotate_inputs_to_plane(self.context, load, side)[0], self.get_end_moments(load, side, log)
        N, h = log.record_input("N", load.N, FORCE), log.record_input("h", plane_context.layout.D, LENGTH)
        M_min = log.record_result("M_min", N * maximum(h / 30, 20), MOMENT, "the minimum eccentricity")
        if not self.context.member.checks.section.second_order:
            opposite_moment = self._calculate_opposite_moment(plane_context, ends, 0.0, M_min)
            uniaxial = maximum(ends.larger_moment, M_min)
            moment = DesignMoment(uniaxial, ends.larger_moment, ends.signs, opposite_moment=opposite_moment)
            return _SlendernessResult(moment)
        l0 = record_effective_length(self.context, load, side, log)
        column = self._build_column_inputs(plane_context, l0, N, log)
        Mi = log.record_result("M_i", N * column.l0 / 400, MOMENT, "the imperfection")
        M01 = M02 = log.record_result("M02", ends.larger_moment + Mi, MOMENT, "the larger end moment")
        if ends.is_braced:
            M01 = log.record_result("M01", ends.smaller_moment + Mi, MOMENT, "the smaller end moment")
        if ends.is_braced and Mi > ends.larger_moment:
            C = log.record_result("C", 0.7, note="the imperfection moment predominates")
        else:
            C = log.record_result("C", 1.7 - M01 / M02 if ends.is_braced else 0.7, note="the end moments")
        uniaxial, accompanying = M02, ends.larger_moment
        if is_slender := column.slenderness > formulas.calculate_slenderness_limit(column, C, log):
            e2 = self._calculate_deflection(plane_context, column, h, log)
            M2 = log.record_result("M2", N * e2, MOMENT, "second order")
            uniaxial = formulas.calculate_slender_design_moment(M02, M01, M2) if ends.is_braced else M02 + M2
            accompanying = formulas.calculate_slender_design_moment(ends.larger_moment, ends.smaller_moment, M2)
        opposite_moment = self._calculate_opposite_moment(plane_context, ends, Mi, M_min)
        moment = DesignMoment(maximum(uniaxial, M_min), accompanying, ends.signs, opposite_moment=opposite_moment)
        return _SlendernessResult(moment, to_number(column.slenderness), is_slender)

    @staticmethod
    def _calculate_opposite_moment(
        plane_context: BeamColumnSectionContext, ends: EndMoments, Mi: float, M_min: float
    ) -> float:
        """Return the design moment of opposite sign to the larger end moment, or 0 for a symmetric section.

        The opposite face may be weaker. It is put in tension by double curvature, or if the imperfection moment ``Mi``
        or the minimum moment ``M_min`` exceeds an end moment.
        """
        if plane_context.is_symmetric:
            return 0.0
        reversed_end = ends.opposite_moment + Mi if ends.opposite_moment else Mi - abs(ends.smaller_moment)
        return maximum(reversed_end, M_min if ends.larger_moment < M_min else 0.0)

    def _build_column_inputs(
        self, plane_context: BeamColumnSectionContext, l0: float, N: float, log: CalculationLog
    ) -> formulas.SlenderColumnInputs:
        layout, concrete_capacity = plane_context.layout, self.Ac * self.fcd
        radius = log.record_input("i", sqrt(layout.buckling_inertia / layout.area), LENGTH, "radius of gyration")
        return formulas.SlenderColumnInputs(
            l0,
            log.record_result("lambda", l0 / radius, note="slenderness"),
            log.record_result("n", N / concrete_capacity),
            log.record_result("omega", self.As * self.fyd / concrete_capacity),
            log.record_input("phi_ef", get_ec2_options(self.context).creep, note="creep"),
        )

    def _calculate_deflection(
        self,
        plane_context: BeamColumnSectionContext,
        column: formulas.SlenderColumnInputs,
        h: float,
        log: CalculationLog,
    ) -> float:
        layout = plane_context.layout
        if not (plane_context.is_symmetric or layout.is_circular):
            raise _AsymmetricSlenderSectionError(
                Message(
                    "the member is slender, and the nominal curvature method is for symmetrical sections: give "
                    "moments that include second-order effects, and set checks.section.second_order to false"
                )
            )
        steel_inertia = plane_context.get_cached(_calculate_steel_inertia)
        radius = log.record_input(
            "i_s", sqrt(steel_inertia / layout.steel_area), LENGTH, "the bars' radius of gyration"
        )
        d = log.record_step("d", h / 2 + radius, LENGTH)
        return formulas.calculate_second_order_deflection(column, self.fck, self.fyd / self.Es, d, log)

    def is_biaxial(self, load: Load) -> bool:
        return super().is_biaxial(load) or self._is_biaxial_from_slenderness(load)

    def _is_biaxial_from_slenderness(self, load: Load) -> bool:
        """Return whether second-order effects require a biaxial check for ``load``.

        They do if the member is slender in a plane that has no applied moment, unless 5.8.9(3) permits separate checks.
        """
        context = self.context
        if not (context.member.checks.section.second_order and self.requires_design_moment(load, "b")):
            return False
        if not context.layout.is_rotatable:
            return False
        try:
            along, across = (self._analyze_compression_member(load, side, CalculationLog()) for side in BENDING_PLANES)
        except MethodNotApplicableError:
            return False
        if not (along.is_slender or across.is_slender):
            return False
        ends = (biaxial.detect_significant_moments(context, end) for end in (load, load.get_far_end_load() or load))
        has_moments = [any(plane_moments) for plane_moments in zip(*ends, strict=True)]
        if not any(
            plane.is_slender and not has_moment for plane, has_moment in zip((along, across), has_moments, strict=True)
        ):
            return False
        # The equivalent depth of a section is proportional to its radius of gyration.
        radii = [sqrt(plane_context.layout.inertia) for plane_context in (context, context.rotated)]
        pairs = (
            (along.moment.uniaxial, across.moment.accompanying),
            (along.moment.accompanying, across.moment.uniaxial),
        )
        return not all(
            formulas.can_check_planes_separately(
                (along.slenderness, across.slenderness), (M / radii[0], M_cross / radii[1])
            )
            for M, M_cross in pairs
        )

    def record_biaxial_values(self, log: CalculationLog, N: float) -> None:
        """Record the value of expression 5.39, which is informative and does not affect the result."""
        if self.context.layout.outline:
            return
        ratios = []
        for side, key in zip(BENDING_PLANES, ("M_design", "M_cross_design"), strict=True):
            moment = cast(float, log.values[key]) * (MOMENT.result_scale or 1.0)
            if not (strength := self.calculate_moment_strength(N, side, 1 if moment >= 0 else -1)) or strength[0] <= 0:
                return
            ratios.append(abs(moment) / strength[0])
        NRd = to_number(self.Ac * self.fcd + self.As * self.fyd)
        a = 2.0 if self.context.layout.is_circular else formulas.calculate_contour_exponent(N / NRd)
        log.values |= {"NRd": FORCE.convert_to("SI", NRd), "a": a, "expression_5_39": sum(r**a for r in ratios)}
