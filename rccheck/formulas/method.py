"""Method metadata and registries, shared by the schema, the checks, the reports and the manual."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from rccheck.core.calculation_log import CalculationLog, format_range
from rccheck.core.units import NUMBER, QuantityType

type Formula[Inputs] = Callable[[Inputs, CalculationLog], float]

Remarks = Sequence[tuple[str, Sequence[str]]]
MethodBasis = Literal["mean", "lower-bound", "design", "allowable", "analysis"]
EvidenceLevel = Literal[1, 2]
EVIDENCE_DESCRIPTIONS: dict[EvidenceLevel, str] = {
    1: "is based on its source and on general knowledge of the formula, with no independent check",
    2: "agrees with an independent program, textbook or the paper's printed results",
}

AUTO = "auto"
"""The method name that selects a check's default rule instead of a single formula."""
NO_METHOD = "none"
"""The method name of a result that no method calculated."""
ALL = "all"
"""The keyword that selects every method of a check for comparison."""


class ValidityRange(NamedTuple):
    """The interval of one quantity over which a method was calibrated."""

    name: str
    low: float | None = None
    high: float | None = None
    quantity_type: QuantityType = NUMBER
    getter: Callable[[Any], float | None] | None = None
    """A function that takes a method's inputs and returns the quantity, or None where the range does not apply.

    If omitted, the quantity is the input field called ``name``, with "/" replaced by "_over_".
    """
    rationale: str = ""
    """Text printed after the range, such as the condition under which the range applies."""

    @property
    def value_getter(self) -> Callable[[Any], float | None]:
        return self.getter or attrgetter(self.name.replace("/", "_over_"))

    def check_inputs(self, inputs: object, log: CalculationLog) -> None:
        """Mark ``log`` as out of range if the quantity read from ``inputs`` is outside this range."""
        if (value := self.value_getter(inputs)) is not None:
            log.check_validity_range(
                self.name, value, self.quantity_type, low=self.low, high=self.high, rationale=self.rationale
            )

    def __str__(self) -> str:
        return f"{self.name} {format_range(self.low, self.high, self.quantity_type)} {self.rationale}".strip()


@dataclass(frozen=True, kw_only=True)
class MethodMetadata:
    """The user-facing description of a method: source, basis, evidence level and validity ranges."""

    check: str
    name: str
    basis: MethodBasis
    source: str
    evidence: EvidenceLevel
    summary: str
    ranges: Sequence[ValidityRange] = ()
    remarks: Remarks = ()
    """(heading, lines) pairs for details absent from the calculation steps, such as source equations."""


@dataclass(frozen=True, kw_only=True)
class Method[Inputs](MethodMetadata):
    """A method implemented by a single formula."""

    formula: Formula[Inputs]

    def __call__(self, inputs: Inputs, log: CalculationLog) -> float:
        """Return the capacity for ``inputs``, recording any exceeded validity range in ``log``.

        Raises ``MethodNotApplicableError`` if the method gives no capacity.
        """
        capacity = self.formula(inputs, log)
        for validity_range, get_value, low, high in self._bounds:
            if (value := get_value(inputs)) is not None and ((value < low) | (value > high)) is not False:
                validity_range.check_inputs(inputs, log)
        return capacity

    @cached_property
    def _bounds(self) -> list[tuple[ValidityRange, Callable[[Any], float | None], float, float]]:
        """A (range, getter, low, high) tuple for each of ``ranges``, cached to speed up the validity check."""
        return [
            (
                validity_range,
                validity_range.value_getter,
                -inf if validity_range.low is None else validity_range.low,
                inf if validity_range.high is None else validity_range.high,
            )
            for validity_range in self.ranges
        ]


class MethodRegistry[Inputs](dict[str, Method[Inputs]]):
    """The methods of one check, keyed by name."""

    def __init__(self, check: str) -> None:
        super().__init__()
        self.check = check

    def register_method(
        self,
        name: str,
        *,
        basis: MethodBasis,
        source: str,
        evidence: EvidenceLevel,
        ranges: Sequence[ValidityRange] = (),
        remarks: Remarks = (),
    ) -> Callable[[Formula[Inputs]], Method[Inputs]]:
        """Return a decorator that registers a formula as ``name``, with its docstring as the summary."""

        def register_formula(formula: Formula[Inputs]) -> Method[Inputs]:
            self[name] = Method(
                check=self.check,
                name=name,
                basis=basis,
                source=source,
                evidence=evidence,
                summary=" ".join((formula.__doc__ or "").split()),
                ranges=tuple(ranges),
                remarks=remarks,
                formula=formula,
            )
            return self[name]

        return register_formula
