"""The results of one member."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from rccheck.checks.result import STATUSES, Result, ResultCounts, Status, get_severity
from rccheck.core.diagnostics import Notice
from rccheck.model.member import Member
from rccheck.pipeline.suggestions import SuggestionResult
lazy from rccheck.codes.base import DesignBasis
lazy from rccheck.pipeline import design_codes


@dataclass(frozen=True)
class CheckedMember:
    """A member with its check results."""

    member: Member
    results: tuple[Result, ...]
    notices: tuple[Notice, ...]
    status_counts: Counter[Status]
    total_axial_force: float
    """The sum of N over the member's loads."""
    suggestion_result: SuggestionResult | None = None
    """The result of the search for suggestions, or None if no search was run."""
    used_options: frozenset[str] = frozenset()
    """The run's ``--method`` and ``--compare`` options that affected this member or those checked with it."""
    out_of_range_count: int = 0
    """The number of non-informational results that are out of range."""
    omitted_counts: ResultCounts = field(default_factory=ResultCounts)
    """The counts of the results that were not kept, because they do not govern."""

    @property
    def status(self) -> Status:
        """The most severe status of the results. ``info`` means that the member has nothing to verify."""
        return next((status for status in reversed(STATUSES) if self.status_counts[status]), "info")

    @cached_property
    def governing_results(self) -> list[Result]:
        """The most severe result of each check, excluding comparisons.

        A named method that runs beside the code's check has the same ID but no clause, and has its own.
        """
        by_check: dict[tuple[str, bool], Result] = {}
        for result in self.results:
            key = result.check, bool(result.clause)
            if not result._is_comparison and (
                key not in by_check or get_severity(result) > get_severity(by_check[key])
            ):
                by_check[key] = result
        return list(by_check.values())

    @cached_property
    def design_basis(self) -> DesignBasis | None:
        """The member's design basis, or None if it has no design code."""
        if not self.member.code:
            return None
        return design_codes.build_design_basis(self.member)

    def get_comparison_results(self, result: Result) -> list[Result]:
        """Return the other methods' results for the check and load case of ``result``."""
        key = result.check, result.load_case
        if not (comparisons := [other for other in self.results if other._is_comparison]):
            return []
        # Where a named method runs beside the code's check, the comparisons are its own.
        if result.clause and any(
            (other.check, other.load_case) == key and not (other.clause or other._is_comparison)
            for other in self.results
        ):
            return []
        return [other for other in comparisons if (other.check, other.load_case) == key]
