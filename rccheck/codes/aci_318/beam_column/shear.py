"""One-way shear strength of a beam or column by ACI 318-19."""

from typing import NamedTuple

from rccheck.codes.aci_318.beam_column.deep_beam import adjust_shear_strength
from rccheck.codes.common.design_shear import DesignShear, get_shear_signs
from rccheck.core.arithmetic import maximum
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import FORCE
from rccheck.formulas.shear.aci import (
    calculate_aci_318_19_strength,
    calculate_design_strength_2019,
    calculate_stresses_2019,
    convert_circular_web,
)
from rccheck.formulas.shear.inputs import ShearInputs
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.web import build_web_inputs, discard_widely_spaced_hoops
from rccheck.model.layout import Sign
from rccheck.model.loads import Load


class NominalShearStresses(NamedTuple):
    """Nominal shear stresses of the concrete and the hoops, on the area bw d."""

    web: ShearInputs
    vc: float
    vs: float


class AciShear(DesignShear):
    method = calculate_aci_318_19_strength
    clause, biaxial_clause = "22.5", "22.5.1.11"

    def build_web(self, context: BeamColumnSectionContext, sign: Sign, load: Load, log: CalculationLog) -> ShearInputs:
        web = build_web_inputs(
            context, sign, load, log, allow_deepest_bars=True, handles_inclination=True, handles_circle=True
        )
        return convert_circular_web(discard_widely_spaced_hoops(context, web, log), log)

    def calculate_nominal_stresses(
        self, context: BeamColumnSectionContext, sign: Sign, load: Load, log: CalculationLog
    ) -> NominalShearStresses:
        web = self.build_web(context, sign, load, log)
        return NominalShearStresses(web, *calculate_stresses_2019(web, log))

    def find_weakest_face(self, context: BeamColumnSectionContext, load: Load) -> Sign:
        def calculate_strength_per_width(sign: Sign) -> float:
            web, vc, vs = self.calculate_nominal_stresses(context, sign, load, CalculationLog())
            return (vc + vs) * web.d

        signs = get_shear_signs(context, load)
        return min(signs, key=calculate_strength_per_width) if signs[1:] else signs[0]

    def calculate_strength(
        self, context: BeamColumnSectionContext, sign: Sign, load: Load, log: CalculationLog
    ) -> float:
        web = self.build_web(context, sign, load, log)
        strength = log.record_result("V", calculate_design_strength_2019(web, log), FORCE)
        return adjust_shear_strength(context, strength, web.b * web.d, log)

    def combine_utilizations(self, context: BeamColumnSectionContext, along: float, across: float) -> float:
        if context.layout.is_circular:
            return super().combine_utilizations(context, along, across)
        return maximum(along, across, (along + across) / 1.5)


SHEAR = AciShear()
