"""The default ductility method: Machida's formula in its validity range, and calibrated EN 1998-3 outside it.

Outside that range the result is limited to Machida's value at the range boundary. A size factor reduces the result for
large members.
"""

from dataclasses import replace
from typing import Any

from rccheck.core.calculation_log import CalculationLog
from rccheck.formulas.chord_rotation import EXTENDED_SIZE_RANGE
from rccheck.formulas.ductility.eurocode import calculate_calibrated_ductility
from rccheck.formulas.ductility.inputs import DuctilityInputs
from rccheck.formulas.ductility.machida import calculate_machida_ductility, calculate_mean_ductility
from rccheck.formulas.method import AUTO, MethodMetadata

CALIBRATED_WITH_SIZE_RANGE = replace(
    calculate_calibrated_ductility,
    ranges=[
        EXTENDED_SIZE_RANGE if validity_range.name == EXTENDED_SIZE_RANGE.name else validity_range
        for validity_range in calculate_calibrated_ductility.ranges
    ],
)
"""The calibrated method with the extended size range, for results that are multiplied by the size factor."""

DEFAULT = MethodMetadata(
    check=calculate_calibrated_ductility.check,
    name=AUTO,
    basis="mean",
    source="This project's own rule, built on machida and en1998-3-calibrated",
    evidence=1,
    summary=(
        "The default: machida within its range and en1998-3-calibrated outside it, with an allowance for size. "
        "Outside Machida's range, the result is limited to Machida's value at the nearest point of that range. "
        "Either is multiplied by kD = min(1, (610 / D)^0.25), which is an allowance and not a tested result. "
        "Where kD is 1, the result is named after the formula used. The listed range applies outside Machida's "
        "range."
    ),
    ranges=CALIBRATED_WITH_SIZE_RANGE.ranges,
)


def find_exceeded_ranges(inputs: DuctilityInputs) -> list[str]:
    """Return the names of the quantities in ``inputs`` that are outside Machida's range."""
    exceeded_names = []
    for validity_range in calculate_machida_ductility.ranges:
        validity_range.check_inputs(inputs, scratch_log := CalculationLog())
        if not scratch_log.in_range:
            exceeded_names.append(validity_range.name)
    return exceeded_names


def calculate_machida_upper_bound(inputs: DuctilityInputs, log: CalculationLog) -> float:
    """Calculate Machida's ductility with ``inputs`` clamped to the formula's validity ranges.

    ``pw`` and ``cycles`` are not clamped. ``d`` is clamped only from below, because the paper warns that larger members
    are less ductile. On the range boundary the result equals the unclamped formula; beyond the boundary, only a larger
    ``pw`` increases the result.
    """
    clamped: dict[str, Any] = {}
    for name, low, high, quantity_type, *_ in calculate_machida_ductility.ranges:
        if name not in ("pw", "cycles"):
            field, bounds = name.replace("/", "_over_"), {"low": low, "high": None if name == "d" else high}
            clamped[field] = log.apply_bound(
                name, getattr(inputs, field), quantity_type, **bounds, rationale="the boundary of Machida's range"
            )
    return log.record_step(
        "mu_M", calculate_mean_ductility(inputs._replace(**clamped), log), note="Machida's value at the range boundary"
    )
