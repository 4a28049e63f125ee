"""Knee-joint checks outside Watanabe and Kawano's model: closing shear, and the leg beyond the haunch."""

from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import FORCE, LENGTH, MOMENT, STRESS
from rccheck.formulas.joint import CONCRETE_STRENGTH_RANGE
from rccheck.formulas.method import MethodMetadata

JOINT_SHEAR = MethodMetadata(
    check="knee_joint.shear",
    name="aij-joint",
    basis="design",
    source=(
        "The AIJ design guidelines based on the inelastic displacement concept (1999); "
        "from general knowledge, and not compared with their text"
    ),
    evidence=1,
    summary=(
        "The shear strength of an L joint with no transverse beams, compared with the force in the outer bars "
        "under a closing moment. A haunch and joint stirrups do not contribute."
    ),
    ranges=(CONCRETE_STRENGTH_RANGE,),
)

PAST_HAUNCH = MethodMetadata(
    check="knee_joint.leg",
    name="past-haunch",
    basis="analysis",
    source="Statics, and plane sections as in moment-curvature",
    evidence=1,
    summary=(
        "The plain leg of an opening corner, one effective depth past the haunch, where the haunch bars are no "
        "longer effective. Its flexural strength includes the bars of both faces, and the tension M / a."
    ),
)


def calculate_joint_shear_strength(fc: float, b: float, D: float, log: CalculationLog) -> float:
    """Calculate the AIJ shear strength of an L joint.

    The factor 0.4 is for the L shape, 0.85 is for the absence of transverse beams, and 0.75 ``D`` is the projected
    length of the hooks.
    """
    Fj = log.record_step("Fj", 0.8 * fc**0.7, STRESS, "the joint's standard shear stress")
    return log.record_result("Vju", 0.4 * (0.85 * Fj) * b * (0.75 * D), FORCE, "the AIJ strength of an L joint")


def calculate_joint_shear(M: float, d: float, log: CalculationLog) -> float:
    return log.record_step("demand", abs(M) / (7 * d / 8), FORCE, "the force in the outer bars")


def calculate_leg_section_distance(D: float, haunch_size: float, d: float, log: CalculationLog) -> float:
    """Calculate the distance from the joint centre beyond which the leg acts as an ordinary beam."""
    return log.record_result("x", D / 2 + haunch_size + d, LENGTH, "from the joint's centre to the plain leg")


def calculate_leg_moment(M: float, a: float, x: float, log: CalculationLog) -> float:
    return log.record_step("demand", M * (a - x) / a, MOMENT, "the moment at x")
