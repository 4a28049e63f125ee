"""Selection of output cases by ``--case`` patterns."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase

from rccheck.core.diagnostics import Waiver
from rccheck.core.messages import LOAD_TERM_CONTEXT, Message, Term, join_with_commas
from rccheck.core.normalization import normalize_name


def format_names(names: Sequence[str], max_count: int = 12) -> str:
    """Join the first ``max_count`` of ``names`` and append a count of the remainder."""
    listed_names = join_with_commas(names[:max_count])
    if len(names) <= max_count:
        return listed_names
    return Message("{names} and {count} more", names=listed_names, count=f"{len(names) - max_count:,}")


def format_case_kinds(cases: Iterable[tuple[str, str]]) -> str:
    """Format ``(name, kind)`` pairs as in "G (dead), KX (seismic)"."""
    return format_names(
        [Message("{name} ({kind})", name=name, kind=Term(LOAD_TERM_CONTEXT, kind)) for name, kind in cases], 60
    )


class CaseFilter:
    """Filter on output case names. With no patterns, every case is selected."""

    def __init__(self, patterns: Sequence[str]) -> None:
        self.patterns = patterns
        self._is_selected_by_case: dict[str, bool] = {}
        self._matched_patterns: set[str] = set()

    def is_selected(self, case: str) -> bool:
        """Return whether ``case`` matches a pattern, ignoring letter case.

        A name that contains brackets or an asterisk also matches literally. An unnamed case is always selected.
        """
        if case not in self._is_selected_by_case:
            name = normalize_name(case)
            matching = {
                pattern
                for pattern in self.patterns
                if normalize_name(pattern) == name or fnmatchcase(name, normalize_name(pattern))
            }
            self._matched_patterns |= matching
            self._is_selected_by_case[case] = bool(matching or not self.patterns or not case)
        return self._is_selected_by_case[case]

    def get_excluded_cases(self) -> list[str]:
        return [case for case, is_selected in self._is_selected_by_case.items() if not is_selected]

    def build_waiver(self, excluded_cases: Sequence[str]) -> Waiver:
        option = " ".join(f"--case {pattern}" for pattern in self.patterns)
        return Waiver(
            "option", option, Message("these cases are not checked: {cases}", cases=format_names(excluded_cases, 60))
        )

    def find_errors(self) -> list[str]:
        """Return a list with one error message that names the ``patterns`` that matched no case, or an empty list.

        An unmatched pattern is an error because a misspelled pattern would silently exclude loads.
        """
        unmatched = [f"'{pattern}'" for pattern in self.patterns if pattern not in self._matched_patterns]
        cases = format_names([case for case in self._is_selected_by_case if case], 60) or "none with a name"
        return [f"--case {' and '.join(unmatched)} matches no case. The cases are {cases}"] if unmatched else []
