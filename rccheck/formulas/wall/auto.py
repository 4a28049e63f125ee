"""The default shear strength of a wall: the minimum of two published formulas."""

from rccheck.core.arithmetic import minimum, to_number
from rccheck.core.calculation_log import NEVER_NEGATIVE, CalculationLog
from rccheck.core.units import FORCE
from rccheck.formulas.method import AUTO, MethodMetadata
from rccheck.formulas.wall.inputs import SHEAR_METHODS, WallInputs, apply_opening_reduction
from rccheck.formulas.wall.shear import calculate_hirosawa_min_strength, evaluate_gulec_whittaker_formula

LOWER_BOUND_FACTOR = 0.7
"""The fitted factor that reduces Gulec and Whittaker's mean shear strength to a lower bound.

``benchmarks/accuracy.py`` cross-validates the fit by excluding each research group in turn.
"""

DEFAULT_SHEAR_METHOD = MethodMetadata(
    check=SHEAR_METHODS.check,
    name=AUTO,
    basis="lower-bound",
    source="This project's own rule, built on hirosawa-min and gulec-whittaker",
    evidence=1,
    summary=(
        f"The default: the lesser of hirosawa-min and {LOWER_BOUND_FACTOR} times gulec-whittaker. Hirosawa's "
        f"formula alone overestimates many flanged walls. The {LOWER_BOUND_FACTOR} was fitted to the walls in its "
        "accuracy record. A result governed by hirosawa-min is named after that method."
    ),
    ranges=calculate_hirosawa_min_strength.ranges,
)


def calculate_default_strength(
    inputs: WallInputs, parent_log: CalculationLog
) -> tuple[MethodMetadata, float, CalculationLog]:
    """Calculate the minimum of Hirosawa's lower bound and the reduced Gulec-Whittaker shear strength.

    Returns the governing method, the strength in N, and the branch of ``parent_log`` that contains its calculation
    steps.
    """
    hirosawa_log, log = parent_log.create_branch(), parent_log.create_branch()
    strength = calculate_hirosawa_min_strength(inputs, hirosawa_log)
    mean = log.record_result("Qg", evaluate_gulec_whittaker_formula(inputs, log), FORCE)
    mean = log.apply_bound("Qg", mean, FORCE, low=0.0, rationale=NEVER_NEGATIVE)
    lower_bound = apply_opening_reduction(
        inputs, log, log.record_result("Q", LOWER_BOUND_FACTOR * mean, FORCE, "this project's lower bound")
    )
    if strength <= lower_bound:
        hirosawa_log.record_result(
            "Q_other", to_number(lower_bound), FORCE, "by gulec-whittaker's lower bound, which auto also evaluated"
        )
        return calculate_hirosawa_min_strength, strength, hirosawa_log
    for validity_range in DEFAULT_SHEAR_METHOD.ranges:
        validity_range.check_inputs(inputs, log)
    hirosawa_strength = log.record_result("Q_other", to_number(strength), FORCE, "by hirosawa-min")
    strength = log.record_step("Qu", minimum(lower_bound, hirosawa_strength), FORCE, "auto takes the minimum")
    return DEFAULT_SHEAR_METHOD, strength, log
