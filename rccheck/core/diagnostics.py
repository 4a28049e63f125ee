"""Input errors, notices and their source locations."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from rccheck.core.messages import Message, join_with_colons

KeyPath = tuple[str | int, ...]
"""The keys and indices that address a value in a member, such as ``("loads", 0, "V")``."""
_MAX_LISTED_ROWS = 5


@dataclass(frozen=True, slots=True)
class SourceLocation:
    """A location in an input file. ``line`` and ``column`` are 1-based; in a table, ``line`` is the row."""

    file: str
    line: int | None = None
    column: int | None = None
    excerpt: str | None = None
    """The source line, verbatim."""
    cell: str | None = None
    """The cell reference in a table, such as ``sheet 'Columns', row 4, column F``."""

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part is not None)


@dataclass(frozen=True, slots=True)
class InputDiagnostic:
    """One input error, with its source location and field path."""

    location: SourceLocation
    field: str | None
    message: str

    @property
    def file(self) -> str:
        return self.location.file

    @property
    def line(self) -> int | None:
        return self.location.line

    @property
    def column(self) -> int | None:
        return self.location.column

    @property
    def located_message(self) -> str:
        """The message, followed by the cell reference if the input is a table."""
        return f"{self.message} ({self.location.cell})" if self.location.cell else self.message

    def __str__(self) -> str:
        return ": ".join(part for part in (str(self.location), self.field, self.located_message) if part)


@dataclass(frozen=True, slots=True)
class Notice:
    """A message for the user that is neither an input error nor part of a check result."""

    message: str
    file: str | None = None
    member: str | None = None

    @property
    def text(self) -> Message:
        return join_with_colons(self.file, self.member, self.message)

    def __str__(self) -> str:
        return str(self.text)


@dataclass(frozen=True, slots=True, kw_only=True)
class UncheckedInput(Notice):
    """Input that no check accounts for. A run reports it as an unchecked result, unless it is excluded.

    ``member`` is the name by which it can be excluded.
    """

    cause: str
    """The end of the check ID, which is ``coverage.CAUSE``."""
    section: str = ""
    is_member: bool = False
    """Whether it is a member of the structure, to which ``--member`` applies."""


@dataclass(frozen=True, slots=True)
class Waiver:
    """A written statement that some results are accepted, or that some input is not checked."""

    kind: Literal["waiver", "exclusion", "option"]
    subject: str
    """The pattern of check IDs or member names, or the option."""
    reason: str
    members: tuple[str, ...] = ()


class InputError(ValueError):
    """Raised for invalid input. ``problems`` contains one ``InputDiagnostic`` per error."""

    def __init__(self, problems: Iterable[InputDiagnostic]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(diagnostic) for diagnostic in self.problems)


def format_key_path(path: Sequence[str | int]) -> str:
    """Format ``path`` for an error message, as in ``loads[0].V``."""
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


def format_row_numbers(numbers: Sequence[int]) -> str:
    """Format the table row ``numbers`` for a message, as in ``row 3`` or ``rows 3 and 5``.

    Only the first ``_MAX_LISTED_ROWS`` distinct numbers are listed; the rest are given as a count.
    """
    numbers = list(dict.fromkeys(numbers))
    items = [*map(str, numbers[:_MAX_LISTED_ROWS])]
    if numbers[_MAX_LISTED_ROWS:]:
        items.append(Message("{count} more", count=f"{len(numbers) - _MAX_LISTED_ROWS:,}"))
    if items[1:]:
        return Message("rows {first} and {last}", first=", ".join(items[:-1]), last=items[-1])
    return Message("row {number}", number=items[0])
