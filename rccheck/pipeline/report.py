"""The results, errors and notices of one run."""

from dataclasses import dataclass, field
from functools import cached_property

from rccheck.checks.result import Result, Status
from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import InputDiagnostic, Notice, UncheckedInput, Waiver
from rccheck.core.messages import Message
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.pipeline.coverage import build_coverage_results, collect_waivers
from rccheck.readers.raw_member import InputFile

SCOPE = Message(
    "Not covered: fire, exposure class, fatigue, curtailment, integrity bars, the frame analysis, and absent load "
    "cases and members."
)
"""What no member file can describe."""


@dataclass(frozen=True)
class Report:
    """The result of a run. Attributes with a leading underscore are internal to the report writers."""

    _members: tuple[CheckedMember, ...]
    errors: tuple[InputDiagnostic, ...] = ()
    _run_notices: tuple[Notice, ...] = ()
    _files: tuple[InputFile, ...] = ()
    _skipped_files: tuple[str, ...] = ()
    _settings: Settings = field(default_factory=Settings)
    _unchecked_inputs: tuple[UncheckedInput, ...] = field(default=(), kw_only=True)
    _input_waivers: tuple[Waiver, ...] = field(default=(), kw_only=True)
    """The exclusions, and the options that left input out when it was read."""
    _project: tuple[tuple[str, str], ...] = field(default=(), kw_only=True)
    """The keys and values of ``project`` in the input files."""

    @property
    def _is_strict(self) -> bool:
        return self._settings.strict

    @cached_property
    def results(self) -> list[Result]:
        return [*(result for checked in self._members for result in checked.results), *self._coverage_results]

    @cached_property
    def _coverage_results(self) -> list[Result]:
        """The results for input that belongs to no member."""
        return build_coverage_results(self._unchecked_inputs)

    @cached_property
    def waivers(self) -> list[Waiver]:
        """The waivers, the exclusions, and the options that leave checks or input out, each with its reason."""
        return [*collect_waivers((checked.member for checked in self._members), self._settings), *self._input_waivers]

    @property
    def scope(self) -> str:
        return SCOPE

    @cached_property
    def notices(self) -> list[Notice]:
        return [*self._run_notices, *(notice for checked in self._members for notice in checked.notices)]

    @cached_property
    def summary(self) -> dict[str, int]:
        statuses: tuple[Status, ...] = ("pass", "fail", "unchecked", "info")
        counts = {status: sum(checked.status_counts[status] for checked in self._members) for status in statuses}
        counts["unchecked"] += len(self._coverage_results)
        frame_count = sum(item.cause == "member" for item in self._unchecked_inputs)
        return {
            "members": len(self._members),
            **counts,
            "errors": len(self.errors),
            "nothing_to_verify": sum(checked.status == "info" for checked in self._members),
            "skipped_files": len(self._skipped_files),
            "out_of_range": sum(checked.out_of_range_count for checked in self._members),
            "waived": sum(checked.status_counts["waived"] for checked in self._members),
            **({"frames_left_out": frame_count} if frame_count else {}),
        }

    @property
    def exit_code(self) -> int:
        """The exit code: 2 for an input error or an unchecked demand, else 1 for a failure, else 0."""
        summary = self.summary
        if summary["errors"] or summary["unchecked"]:
            return 2
        return 1 if summary["fail"] or (self._is_strict and summary["nothing_to_verify"]) else 0

    def __repr__(self) -> str:
        return f"Report({self.summary})"
