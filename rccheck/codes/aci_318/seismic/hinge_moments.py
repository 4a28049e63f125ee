"""The nominal and probable moment strengths, Mn and Mpr."""

from typing import Any, ClassVar

from rccheck import section as solver
from rccheck.checks.context import MemberContext
from rccheck.codes.aci_318.beam_column.section import AciSection
from rccheck.codes.common.design_section import DesignMaterialLaws
from rccheck.codes.common.seismic_system import get_system
from rccheck.core.arithmetic import to_number
from rccheck.core.calculation_log import CalculationLog


class NominalSection(AciSection):
    """The section with φ = 1."""

    overstrength: ClassVar[float] = 1.0

    def build_material_laws(self, log: CalculationLog) -> DesignMaterialLaws:
        laws, fy = super().build_material_laws(log), to_number(self.fy)
        steel = solver.ElasticPlastic(self.overstrength * fy, fy / self.yield_strain)
        return laws._replace(steel=steel, ultimate_rule=solver.UltimateRule(bar_strain=laws.ultimate_rule.bar_strain))


class ProbableSection(NominalSection):
    """The section with φ = 1 and bars at 1.25 fy."""

    overstrength = 1.25


def select_section_class(context: MemberContext[Any]) -> type[NominalSection]:
    return ProbableSection if get_system(context) == "special" else NominalSection
