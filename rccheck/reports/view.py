"""Display options of a report, and selection of the results to display."""

import codecs
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from rccheck.checks.result import Result
from rccheck.core.units import UnitSystem
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.pipeline.report import Report
from rccheck.readers.raw_member import ProgressTracker, skip_progress_tracking

WidthFunction = Callable[[str], int]
_DOUBLE_BYTE_ENCODINGS = ("cp932", "shift_jis", "gbk", "cp949", "cp950", "big5")

MAX_UNABRIDGED_ROWS = 40
"""Number of results above which a report shows only the governing result of each check.

It is a constant so that the output does not depend on the terminal size.
"""
MAX_TERMINAL_BLOCKS, MAX_SUMMARY_LINES = 20, 100
"""Number of members above which the terminal shows a summary, and its length including standard error."""
MAX_FULL_REPORT_MEMBERS = 100
"""Number of members above which the HTML report is brief by default."""


def _select_width_function(encoding: str, errors: str) -> WidthFunction | None:
    """Return a function that measures text width in a double-byte ``encoding``, or None for any other encoding.

    A console with such an encoding uses one cell per encoded byte, so σ occupies two cells. An unencodable character
    such as ² has the width of its replacement from the codec error handler ``errors``.
    """
    if encoding not in _DOUBLE_BYTE_ENCODINGS:
        return None
    return lambda text: len(text.encode(encoding, "replace" if errors == "strict" else errors))


@dataclass(frozen=True)
class DisplayOptions:
    units: UnitSystem | None = None
    """Unit system for display; None uses each member's own unit system."""
    quiet: bool = False
    verbose: bool = False
    explain: bool = False
    brief: bool = False
    max_line_count: int | None = None
    """The number of lines in which the table summarizes the run by section; None gives a block for each member."""
    width: int = 80
    is_terminal: bool = False
    utf8: bool = True
    """Whether the output is encoded as UTF-8."""
    width_function: WidthFunction | None = None
    """Text-width function for a double-byte console; None uses the default cell widths."""
    track: ProgressTracker = skip_progress_tracking

    @classmethod
    def from_output(cls, output: Path | None, **options: Any) -> Self:
        """Create options for the file ``output``, or detect them from standard output if it is None."""
        if output is not None:
            return cls(**options)
        is_terminal = sys.stdout.isatty()
        width = max(os.get_terminal_size(sys.stdout.fileno()).columns or 80, 40) if is_terminal else 80
        encoding = codecs.lookup(sys.stdout.encoding).name
        width_function = _select_width_function(encoding, sys.stdout.errors or "strict")
        return cls(
            **options, width=width, is_terminal=is_terminal, utf8=encoding == "utf-8", width_function=width_function
        )

    def get_unit_system(self, checked_member: CheckedMember) -> UnitSystem:
        return self.units or checked_member.member.units

    def is_member_omitted(self, checked_member: CheckedMember, report: Report) -> bool:
        """Return whether --quiet omits the pages of ``checked_member``."""
        return self.quiet and checked_member.status in (("pass",) if report._is_strict else ("pass", "info"))

    def is_abridged(self, report: Report) -> bool:
        """Return whether ``report`` is displayed with only the governing load of each check.

        This is the case if results of a member have already been omitted. Unless ``verbose`` is set, it is also the
        case if there are more than ``MAX_UNABRIDGED_ROWS`` results or a design code generated load combinations.
        """
        if any(checked_member.omitted_counts.total for checked_member in report._members):
            return True
        return not self.verbose and (
            any(checked_member.member._provenance.actions for checked_member in report._members)
            or sum(not result._is_comparison for result in report.results) > MAX_UNABRIDGED_ROWS
        )

    def select_results(self, checked_member: CheckedMember, abridged: bool) -> list[Result]:
        """Return the results of ``checked_member`` to display, in their original order, without comparison results.

        If ``abridged`` is true, include only the governing result of each check. If ``quiet`` is set, include only
        failed and unchecked results.
        """
        governing_ids = set(map(id, checked_member.governing_results)) if abridged else set()
        return [
            result
            for result in checked_member.results
            if (id(result) in governing_ids if abridged else not result._is_comparison)
            and (not self.quiet or result.status in ("fail", "unchecked"))
        ]
