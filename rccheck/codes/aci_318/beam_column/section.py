"""Axial and flexural strength of a beam or column by ACI 318-19."""

from dataclasses import replace
from functools import cached_property
from math import inf, pi
from typing import ClassVar

from rccheck import section as solver
from rccheck.checks.biaxial_analysis import BiaxialSectionAnalysis
from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.beam_column import slenderness
from rccheck.codes.aci_318.beam_column.deep_beam import adjust_moment_strength
from rccheck.codes.aci_318.equations import beam_column
from rccheck.codes.common.design_section import DesignMaterialLaws, DesignSection
from rccheck.codes.common.end_moments import BendingPlane, DesignMoment, is_compression_member
from rccheck.core.arithmetic import to_number
from rccheck.core.calculation_log import CalculationLog, format_range, is_above, is_below
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, RATIO, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.layout import Sign
from rccheck.model.loads import Load


def _find_spiral_violation(context: BeamColumnSectionContext) -> Message | None:
    """Return the reason that the spiral does not satisfy 25.7.3, or None if it does."""
    layout, hoops = context.layout, context.hoops
    bars, units = layout.hoops, get_aci_units(context.member.units)
    if not (hoops and bars and bars.count and bars.spacing and layout.cover is not None):
        return Message("it is not given as a bar and a pitch")
    if is_below(bars.diameter, 9.5):
        return Message("its bar diameter is less than 9.5 mm")
    clear_pitch, max_pitch = bars.spacing - bars.diameter, units.select_length(75, 3)
    min_pitch = max(units.select_length(25, 1), 4 * context.member.concrete.aggregate / 3)
    if is_below(clear_pitch, min_pitch) or is_above(clear_pitch, max_pitch):
        return Message(
            "its clear pitch of {pitch} is outside {span}",
            pitch=LENGTH.format_quantity(clear_pitch),
            span=format_range(min_pitch, max_pitch, LENGTH),
        )
    core_diameter = layout.D - 2 * layout.cover
    ratio = 4 * bars.area / bars.count * (core_diameter - bars.diameter) / (core_diameter**2 * bars.spacing)
    min_ratio = beam_column.calculate_min_spiral_ratio(
        fc=context.member.concrete.fc, fyt=hoops.steel.fy, Ag=layout.area, Ach=pi * core_diameter**2 / 4, units=units
    )
    if is_below(ratio, min_ratio):
        return Message(
            "its ratio of {ratio} is below the minimum of {needed}",
            ratio=RATIO.format_quantity(ratio),
            needed=RATIO.format_quantity(min_ratio),
        )
    return None


class AciSection(DesignSection):
    method = methods.SECTION
    clauses: ClassVar = {"axial": "22.4", "flexure": "22.2", "biaxial": "22.4"}

    def __init__(self, context: BeamColumnSectionContext) -> None:
        super().__init__(context)
        self._singly_reinforced_analyses: dict[Sign, BiaxialSectionAnalysis] = {}

    @cached_property
    def has_conforming_spiral(self) -> bool:
        """Whether the member has a spiral that qualifies for the code's spiral factors."""
        return bool(self.context.hoops and self.context.hoops.spiral and not _find_spiral_violation(self.context))

    def get_singly_reinforced_analysis(self, sign: Sign) -> BiaxialSectionAnalysis:
        """Return the analysis of the section without the bars in the half that ``sign`` compresses."""
        if sign not in self._singly_reinforced_analyses:
            section, depth = self.get_analysis(sign < 0).section, self.context.layout.D
            section = replace(section, bars=tuple(bar for bar in section.bars if sign * (depth / 2 - bar.y) > -1e-6))
            self._singly_reinforced_analyses[sign] = BiaxialSectionAnalysis(section, self.laws.ultimate_rule)
        return self._singly_reinforced_analyses[sign]

    def build_material_laws(self, log: CalculationLog) -> DesignMaterialLaws:
        context, member = self.context, self.context.member
        steel, fc = member.main_bars.steel, log.record_input("fc", member.concrete.fc, STRESS)
        units = get_aci_units(member.units)
        fy = log.record_input("fy", steel.fy, STRESS)
        self.fy = log.apply_optional_bound("fy", fy, STRESS, high=beam_column.get_max_yield_strength(units))
        Es = steel.Es if "Es" in steel.model_fields_set else units.select_stress(200_000, 29e6)
        Es = log.record_input("Es", Es, STRESS)
        self.yield_strain = to_number(log.record_step("epsilon_ty", self.fy / Es, RATIO, "yield strain"))
        beta_1 = log.record_step(
            "beta_1", beam_column.calculate_beta_1(fc, units), note="ratio of stress block depth to c"
        )
        if context.hoops and context.hoops.spiral and (violation := _find_spiral_violation(context)):
            log.add_warning(Message("the spiral counts as ties, since {violation}", violation=violation))
        factors = (
            (self.yield_strain, beam_column.PHI_SPIRAL if self.has_conforming_spiral else beam_column.PHI_TIED),
            (self.yield_strain + beam_column.TRANSITION_STRAIN, beam_column.PHI_TENSION),
        )
        return DesignMaterialLaws(
            solver.StressBlock(0.85 * to_number(fc), to_number(beta_1), beam_column.CRUSHING_STRAIN),
            solver.ElasticPlastic(to_number(self.fy), to_number(Es)),
            solver.UltimateRule(bar_strain=inf, factors=factors if log.partial_factors else ()),
        )

    def calculate_axial_strength(self, load: Load, log: CalculationLog) -> float:
        layout = self.effective.layout
        Ast = log.record_input("Ast", layout.steel_area, AREA)
        if load.N < 0:
            phi = log.record_partial_factor("phi", beam_column.PHI_TENSION)
            return phi * log.record_result("Pnt", self.fy * Ast, FORCE)
        fc = log.record_input("fc", self.context.member.concrete.fc, STRESS)
        Ag = log.record_input("Ag", layout.area, AREA)
        units = get_aci_units(self.context.member.units)
        strength = beam_column.calculate_squash_load(log, fc=fc, fy=self.fy, Ag=Ag, Ast=Ast, units=units)
        if log.limits:
            strength = log.record_result("Pn_max", (0.85 if self.has_conforming_spiral else 0.8) * strength, FORCE)
        phi = beam_column.PHI_SPIRAL if self.has_conforming_spiral else beam_column.PHI_TIED
        return log.record_partial_factor("phi", phi) * strength

    def requires_design_moment(self, load: Load, side: BendingPlane) -> bool:
        if not is_compression_member(self.context, load):
            return slenderness.is_unstable(self.context, load, side)
        return slenderness.is_slender(self.context, load, side, self.get_end_moments(load, side, CalculationLog()))

    def calculate_design_moment(self, load: Load, side: BendingPlane, log: CalculationLog) -> DesignMoment:
        ends = self.get_end_moments(load, side, log)
        return slenderness.calculate_magnified_moment(self.context, load, side, ends, log)

    def adjust_moment_strength(self, moment: float, sign: Sign, log: CalculationLog) -> float:
        return adjust_moment_strength(self.context, moment, sign, self.fy, log)

    def record_strain_plane(self, log: CalculationLog, plane: solver.StrainPlane) -> None:
        log.record_result("epsilon_t", plane.bar_tension, RATIO, "of the extreme tension bar")
        log.record_result("phi_n", plane.factor, note="φ at that strain, on both Pn and Mn")
        if plane.curvature > 0:
            log.values["neutral_axis_depth"] = plane.neutral_axis

    def get_max_flange_overhang(self) -> float:
        return min(8 * self.context.layout.flange_thickness, (self.context.member.clear_length or inf) / 8)
