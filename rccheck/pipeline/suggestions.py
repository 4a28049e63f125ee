"""Data types for the design changes that ``--suggest`` proposes."""

from typing import NamedTuple

from rccheck.core.messages import Message, join_with_semicolons


class Change(NamedTuple):
    """A change to one key of a member file, with values in file notation. None means that the key is absent."""

    key: str
    old: str | None
    new: str | None

    @property
    def text(self) -> str:
        if self.new is None:
            return Message("remove {key}", key=self.key)
        if self.old:
            return Message("{key}: {new} (now {old})", key=self.key, new=self.new, old=self.old)
        return f"{self.key}: {self.new}"

    def __str__(self) -> str:
        return str(self.text)


class Suggestion(NamedTuple):
    """A set of changes that makes a member pass, with the governing check after the changes."""

    changes: tuple[Change, ...]
    check: str
    ratio: float
    in_range: bool

    @property
    def text(self) -> Message:
        changes = join_with_semicolons(change.text for change in self.changes)
        check, ratio = self.check, f"{self.ratio:.2f}"
        if self.in_range:
            return Message("{changes}. Then {check} governs at {ratio}.", changes=changes, check=check, ratio=ratio)
        return Message(
            "{changes}. Then {check} governs at {ratio}; some results are out of range.",
            changes=changes,
            check=check,
            ratio=ratio,
        )

    def __str__(self) -> str:
        return str(self.text)


class SuggestionResult(NamedTuple):
    suggestions: tuple[Suggestion, ...]

    def format_lines(self) -> list[str]:
        """Return a heading followed by one line per suggestion."""
        if not self.suggestions:
            return [Message("No change in the search range makes every check pass.")]
        if len(self.suggestions) > 1:
            heading = Message("Every check passes with any one of these:")
        else:
            heading = Message("Every check passes with this:")
        return [heading, *(suggestion.text for suggestion in self.suggestions)]
