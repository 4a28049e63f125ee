"""The check result record that every report reads."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, NamedTuple

from rccheck.checks.definitions import Category
from rccheck.core.calculation_steps import Step
from rccheck.core.units import NUMBER, QuantityType
from rccheck.formulas.method import MethodBasis

Status = Literal["pass", "fail", "unchecked", "waived", "info"]
STATUSES: tuple[Status, ...] = ("info", "pass", "waived", "unchecked", "fail")
"""The statuses in order of severity. Columns store a status as its index here."""
INFO, PASS, WAIVED, UNCHECKED, FAIL = range(len(STATUSES))


@dataclass(frozen=True, slots=True)
class Result:
    """The result for one member, load case, check and method, in mm, MPa, kN, kN·m and fractions."""

    file: str
    member: str
    load_case: str | None
    check: str
    method: str
    basis: MethodBasis
    demand: float | None
    capacity: float | None
    unit: str
    ratio: float | None
    status: Status
    in_range: bool
    warnings: tuple[str, ...]
    """The warnings about this result. Those from checks are ``Message`` instances, whose tags the report
    writers use.
    """
    values: Mapping[str, float | str | None]
    clause: str | None = None
    _category: Category = field(default=Category.STRENGTH, repr=False, compare=False)
    _quantity_type: QuantityType = field(default=NUMBER, repr=False, compare=False)
    _is_comparison: bool = field(default=False, repr=False, compare=False)
    """Whether the method is reported only for comparison."""
    _steps: tuple[Step, ...] = field(default=(), repr=False, compare=False)
    """The calculation steps; empty unless they were requested."""

    def as_dict(self) -> dict[str, Any]:
        """Return the result as a dictionary with the keys of the JSON report."""
        return {
            "file": self.file,
            "member": self.member,
            "load_case": self.load_case,
            "check": self.check,
            "method": self.method,
            "basis": self.basis,
            "demand": self.demand,
            "capacity": self.capacity,
            "unit": self.unit,
            "ratio": self.ratio,
            "status": self.status,
            "in_range": self.in_range,
            "warnings": list(map(str, self.warnings)),
            "values": self.values,
            "clause": self.clause,
        }


RESULT_KEYS = tuple(result_field.name for result_field in fields(Result) if not result_field.name.startswith("_"))
"""The keys of a result in every machine-readable report, in order."""


def calculate_severity(status: Status, ratio: float | None) -> tuple[int, float]:
    """Return a sort key that increases with the severity of ``status``, and then with the utilization ``ratio``."""
    if ratio is None:
        return STATUSES.index(status), float("inf") if status == "fail" else 0.0
    return STATUSES.index(status), ratio


def get_severity(result: Result) -> tuple[int, float]:
    return calculate_severity(result.status, result.ratio)


class ResultCounts(NamedTuple):
    """Counts of results by status, excluding comparison-only results."""

    total: int = 0
    failed: int = 0
    unchecked: int = 0
    out_of_range: int = 0

    def add_results(self, results: Iterable[Result]) -> ResultCounts:
        counted_results = [result for result in results if not result._is_comparison]
        statuses = [result.status for result in counted_results]
        return ResultCounts(
            self.total + len(counted_results),
            self.failed + statuses.count("fail"),
            self.unchecked + statuses.count("unchecked"),
            self.out_of_range + sum(not result.in_range for result in counted_results),
        )
