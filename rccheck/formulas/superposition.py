"""Superposed strength of a beam or column with an encased steel shape."""

from rccheck.core.arithmetic import minimum
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH, MOMENT, STRESS
from rccheck.formulas.method import MethodMetadata, ValidityRange
from rccheck.formulas.shear import ShearInputs
from rccheck.formulas.wall.encased import EncasedShape
from rccheck.formulas.wall.inputs import TOKUHIRO_PAPER

_SOURCE = Message("The AIJ standard for steel reinforced concrete (1975), as given in {paper}", paper=TOKUHIRO_PAPER)
MAX_AXIAL_RATIO = 0.4
"""The maximum N / (b D fc) for which the column formula follows the N-M interaction diagram."""
MAX_PLASTIC_STRENGTH_RATIO = 1.05
"""The upper limit on the superposed flexural strength, as a multiple of the strength from plane-section analysis.

Sections with typical steel shapes do not reach this limit.
"""

SUPERPOSED = MethodMetadata(
    check="section.flexure",
    name="superposed",
    basis="analysis",
    source=Message("{source}, eqs. 1 to 4", source=_SOURCE),
    evidence=2,
    summary=(
        "For a beam or column with a steel shape: its plastic moment, added to the usual approximation for "
        "reinforced concrete, which carries all of N. The sum is limited to the plastic moment plus the "
        "moment-curvature strength without the shape, and to 1.05 times the strength by plane sections with the "
        "shape as bars. It is zero if N cannot be carried without the shape."
    ),
    ranges=(ValidityRange("N/(b D fc)", high=MAX_AXIAL_RATIO),),
)

AIJ_SRC = MethodMetadata(
    check="shear",
    name="aij-src",
    basis="design",
    source=Message("{source}, eqs. 7 to 10", source=_SOURCE),
    evidence=2,
    summary=(
        "For a beam or column with a steel shape: the strength of its web, added to that of the concrete and "
        "hoops. The form of the concrete term is inferred from the paper's short columns, so the term is limited "
        "to auto without the shape. The web's contribution is limited to the shear at which the shape forms a "
        "hinge."
    ),
)


def calculate_beam_moment(at: float, fy: float, d: float, log: CalculationLog) -> float:
    return log.record_result("rM", 0.9 * at * fy * d, MOMENT, "reinforced concrete, eq. 1")


def calculate_column_moment(
    at: float, fy: float, b: float, D: float, fc: float, N: float, log: CalculationLog
) -> float:
    moment = 0.8 * at * fy * D + 0.5 * N * D * (1 - N / (b * D * fc))
    return log.record_result("rM", moment, MOMENT, "reinforced concrete, eq. 2")


def calculate_concrete_shear(inputs: ShearInputs, shape: EncasedShape, log: CalculationLog) -> float:
    """Calculate the shear strength of the concrete and hoops around the encased ``shape``.

    The strength is the minimum of the strengths for diagonal cracking and for splitting along the flanges.
    """
    j = log.record_step("j", 7 * inputs.d / 8, LENGTH, "lever arm")
    fs = log.record_step("fs", inputs.fc / 20, STRESS)
    cracking = inputs.b * j * (1.5 * fs + 0.5 * inputs.pw * inputs.fwy)
    splitting = inputs.b * j * (2 * (1 - shape.B / inputs.b) * fs + inputs.pw * inputs.fwy)
    return log.record_step("Qc", minimum(cracking, splitting), FORCE, "concrete and hoops; the form is inferred")
