"""Run-level settings, which apply to every member."""

from collections.abc import Collection
from dataclasses import dataclass

from rccheck.formulas.method import ALL, AUTO


@dataclass(frozen=True)
class Settings:
    only: tuple[str, ...] = ()
    """Name prefixes of the checks to run; empty selects all checks."""
    strict: bool = False
    explain: bool = False
    """Whether to record each result's calculation steps."""
    methods: tuple[str, ...] = ()
    """Method names that override the file's method in each check that supports them."""
    compare: tuple[str, ...] = ()
    """Method names that override the file's ``compare`` list in each check that supports any of them."""
    is_nominal: bool = False
    """Whether every member is treated as under ``code: nominal``, as curves and comparisons with tests are."""

    def is_selected(self, check_name: str) -> bool:
        return not self.only or check_name.startswith(self.only)

    def select_method(self, choices: Collection[str], file_method: str) -> str:
        """Return the name in ``self.methods`` that is one of ``choices``, or ``file_method`` if there is none.

        If several names match, a specific method takes precedence over ``auto``.
        """
        matches = [name for name in self.methods if name in choices]
        return min(matches, key=AUTO.__eq__) if matches else file_method

    def select_comparison_methods(self, choices: Collection[str], file_methods: tuple[str, ...]) -> list[str]:
        """Return the methods among ``choices`` to compare with the governing method."""
        if not (self.compare or file_methods):
            return []
        names = [name for name in self.compare if name == ALL or name in choices] or file_methods
        return [name for name in choices if ALL in names or name in names]
