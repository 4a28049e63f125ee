"""The capacity results that checks return."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.units import QuantityType
from rccheck.formulas.method import Method, MethodBasis, MethodMetadata


@dataclass(slots=True)
class CapacityResult:
    """A method's capacity in base units, before the safety factor.

    If ``capacity`` is None, the warnings in ``log`` give the reason.
    """

    method: MethodMetadata
    capacity: float | None
    log: CalculationLog
    demand: float | None = None
    """The demand calculated by the check, in base units; None to read the demand from the load."""
    basis: MethodBasis | None = None
    """The basis to report instead of ``method.basis``, or None."""
    min_capacity: float = 0.0
    """The lower bound of the capacity after division by the safety factor."""
    is_forced_failure: bool = False
    """Whether the check fails regardless of utilization. A warning gives the reason."""
    is_advisory: bool = False
    """Whether the result is informational even though it has a demand."""
    is_comparison: bool = False
    """Whether the result is reported only for comparison with the governing method."""
    clause: str | None = None
    """The design code clause to report instead of ``Check.clause``, or None."""
    quantity_type: QuantityType | None = None
    """The quantity type to use instead of ``CheckDefinition.quantity_type``, or None."""


def evaluate_method[Inputs](method: Method[Inputs], inputs: Inputs, log: CalculationLog) -> CapacityResult:
    """Evaluate ``method`` on ``inputs``. If it is not applicable, warn and return a None capacity."""
    try:
        return CapacityResult(method, method(inputs, log), log)
    except MethodNotApplicableError as error:
        log.add_warning(error.message)
        return CapacityResult(method, None, log)


def select_governing_result(results: Sequence[CapacityResult]) -> CapacityResult:
    """Return the item of ``results`` with the minimum capacity; a None capacity ranks lowest."""
    if len(results) == 1:
        return results[0]
    return min(results, key=lambda result: -1.0 if result.capacity is None else result.capacity)


def append_comparisons(governing: CapacityResult, others: Iterable[CapacityResult]) -> list[CapacityResult]:
    """Return a list of ``governing`` and each result in ``others`` that uses a different method.

    The appended results are modified in place, by setting ``is_comparison``.
    """
    results = [governing]
    for other in others:
        if other.method is not governing.method:
            other.is_comparison = True
            results.append(other)
    return results
