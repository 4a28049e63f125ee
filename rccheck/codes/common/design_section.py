"""Section analysis under a design code, which supplies the material laws and design moments."""

from functools import reduce
from math import inf, pi
from operator import or_
from typing import ClassVar, NamedTuple

from rccheck import section as solver
from rccheck.checks.biaxial_analysis import BiaxialSectionAnalysis, build_cross_section
from rccheck.codes.common.effective_flange import limit_flange
from rccheck.codes.common.end_moments import BendingPlane, DesignMoment, EndMoments, calculate_end_moments
from rccheck.core.calculation_log import CalculationLog
from rccheck.formulas.method import MethodMetadata
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.flexure import biaxial
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load

_ANGLES: dict[tuple[BendingPlane, Sign], float] = {("D", 1): 0.0, ("D", -1): pi, ("b", 1): pi / 2, ("b", -1): -pi / 2}


class DesignMaterialLaws(NamedTuple):
    concrete: solver.Concrete
    steel: solver.Steel
    ultimate_rule: solver.UltimateRule
    bars_displace_concrete: bool = True
    """True if the bar areas are deducted from the concrete."""


class DesignSection:
    """A beam or column section under one design code, shared by all of the member's loads."""

    method: ClassVar[MethodMetadata]
    clauses: ClassVar[dict[str, str]]
    """Clause numbers, keyed by ``axial``, ``flexure`` and ``biaxial``."""

    def __init__(self, context: BeamColumnSectionContext) -> None:
        self.context = context
        self.base_log = context.create_log(context.member.checks.section)
        """The log of the material calculations, from which each result's log branches."""
        self.effective = limit_flange(context, self.get_max_flange_overhang(), self.base_log)
        self.laws = self.build_material_laws(self.base_log)
        self._analyses: dict[bool, BiaxialSectionAnalysis] = {}

    # Hooks that each code implements.

    def build_material_laws(self, log: CalculationLog) -> DesignMaterialLaws:
        raise NotImplementedError

    def get_max_flange_overhang(self) -> float:
        return inf

    def calculate_axial_strength(self, load: Load, log: CalculationLog) -> float:
        """Return the design axial strength in the direction of ``load.N``."""
        raise NotImplementedError

    def requires_design_moment(self, load: Load, side: BendingPlane) -> bool:
        """Return whether flexure is checked in the plane ``side`` even if ``load`` has no moment in it."""
        return False

    def calculate_design_moment(self, load: Load, side: BendingPlane, log: CalculationLog) -> DesignMoment:
        """Return the design moment, by default the larger end moment, given or implied.

        Raises ``MethodNotApplicableError`` or ``BucklingError``.
        """
        ends = self.get_end_moments(load, side, log)
        return DesignMoment(ends.larger_moment, ends.larger_moment, ends.signs, opposite_moment=ends.opposite_moment)

    def adjust_moment_strength(self, moment: float, sign: Sign, log: CalculationLog) -> float:
        """Return the strength in the plane of D, which differs from the section's ``moment`` in a deep beam."""
        return moment

    def record_strain_plane(self, log: CalculationLog, plane: solver.StrainPlane) -> None:
        """Record code-specific values of the solved strain ``plane`` in ``log``."""

    def record_biaxial_values(self, log: CalculationLog, N: float) -> None:
        """Record code-specific values in the ``log`` of the biaxial flexure result."""

    # Shared implementation.

    def get_end_moments(self, load: Load, side: BendingPlane, log: CalculationLog) -> EndMoments:
        """Return the first-order end moments, given or implied, and record them in ``log``."""
        return calculate_end_moments(self.context, load, side, log, self._find_stronger_face)

    def _find_stronger_face(self, N: float) -> Sign:
        return max(FACE_NAMES, key=lambda sign: (self.calculate_moment_strength(N, "D", sign) or (0.0,))[0])

    def get_analysis(self, hogging: bool = False) -> BiaxialSectionAnalysis:
        bars, (concrete, steel, ultimate_rule, bars_displace_concrete) = self.effective.main_bars, self.laws
        if (hogging := hogging and bars.slab is not None) not in self._analyses:
            section = build_cross_section(
                self.effective.layout, bars, concrete, steel, hogging=hogging, deduct_bar_area=bars_displace_concrete
            )
            self._analyses[hogging] = BiaxialSectionAnalysis(section, ultimate_rule)
        return self._analyses[hogging]

    def calculate_moment_strength(
        self, N: float, side: BendingPlane, sign: Sign
    ) -> tuple[float, solver.StrainPlane] | None:
        """Return the design moment strength under ``N`` in the plane ``side`` with ``sign``, and its strain plane.

        Returns None if ``N`` exceeds the axial strength of the section.
        """
        is_symmetric = self.context.is_symmetric if side == "D" else self.context.plane_symmetry[0]
        sign = 1 if is_symmetric else sign
        capacity = self.get_analysis(side == "D" and sign < 0).solve_at_angle(N, _ANGLES[side, sign])
        return capacity and (sign * (capacity[0] if side == "D" else capacity[1]), capacity[2])

    def has_moment(self, load: Load, side: BendingPlane) -> bool:
        context = self.context
        if side == "b":
            return (
                bool(load.M_cross_far)
                or biaxial.has_cross_moment(context, load)
                or self.requires_design_moment(load, side)
            )
        has_demand = load.M is not None or bool(load.M_far) or context.calculate_implied_moment(load) is not None
        return has_demand or self.requires_design_moment(load, side)

    def is_biaxial(self, load: Load) -> bool:
        ends = filter(None, (load, load.get_far_end_load()))
        significant_moments = [biaxial.detect_significant_moments(self.context, end) for end in ends]
        along, across = (reduce(or_, plane_moments) for plane_moments in zip(*significant_moments, strict=True))
        mirrored = self.context.plane_symmetry
        # The minimum eccentricity causes biaxial bending in an asymmetric section.
        along = along or (not mirrored[0] and self.requires_design_moment(load, "D"))
        across = across or (not mirrored[1] and self.requires_design_moment(load, "b"))
        return (along and across) or (along and not mirrored[0]) or (across and not mirrored[1])
