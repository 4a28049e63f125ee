"""Selection of members by ``--member``, and their exclusion by ``exclude`` and ``--exclude``."""

from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from typing import NamedTuple

from rccheck.core.diagnostics import InputDiagnostic, Notice, SourceLocation, Waiver
from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_unicode

SECTION_PREFIX = "Section/"
"""Prefix that distinguishes a section name from an identical frame label."""


class Exclusion(NamedTuple):
    pattern: str
    reason: str
    file: str | None = None
    """The file that states it, or None for ``--exclude``. It does not apply to the members of another file."""


def _is_match(name: str, pattern: str) -> bool:
    name, pattern = normalize_unicode(name), normalize_unicode(pattern)
    return name == pattern or fnmatchcase(name, pattern)


class MemberSelection:
    """The ``--member`` patterns and the exclusions of a run, with a record of what each has matched."""

    def __init__(self, patterns: Iterable[str] = ()) -> None:
        self._patterns = tuple(patterns)
        self._matched_patterns: set[str] = set()
        self._unselected_names: dict[str, None] = {}
        self._names_by_exclusion: dict[Exclusion, dict[str, None]] = {}

    def add_exclusions(self, exclusions: Iterable[Exclusion]) -> None:
        for exclusion in exclusions:
            self._names_by_exclusion.setdefault(exclusion, {})

    def is_included(
        self, name: str, section: str = "", file: str | None = None, *, is_member: bool = True, parent_name: str = ""
    ) -> bool:
        """Return whether ``name`` must be checked. ``file`` is the file that defines the member, if any does.

        A pattern that matches ``parent_name``, or a path between it and ``name``, also matches ``name``.
        """
        paths = [name]
        while parent_name and paths[-1].startswith(f"{parent_name}/"):
            paths.append(paths[-1].rpartition("/")[0])

        def matches_path(pattern: str) -> bool:
            return any(_is_match(path, pattern) for path in paths)

        matching = {pattern for pattern in self._patterns if is_member and matches_path(pattern)}
        self._matched_patterns |= matching
        is_included = True
        for exclusion, names in self._names_by_exclusion.items():
            if (file is None or exclusion.file in (None, file)) and (
                matches_path(exclusion.pattern) or (section and _is_section_match(section, exclusion.pattern))
            ):
                names[name], is_included = None, False
        if is_included and is_member and self._patterns and not matching:
            self._unselected_names[name], is_included = None, False
        return is_included

    def iter_errors(self) -> Iterator[InputDiagnostic]:
        for pattern in self._patterns:
            if pattern not in self._matched_patterns:
                yield InputDiagnostic(SourceLocation(f"--member {pattern}"), None, "no member of the run has this name")

    def iter_notices(self) -> Iterator[Notice]:
        for exclusion, names in self._names_by_exclusion.items():
            if not names:
                message = Message("the exclusion '{pattern}' matches nothing", pattern=exclusion.pattern)
                yield Notice(message, exclusion.file)

    def iter_waivers(self) -> Iterator[Waiver]:
        for exclusion, names in self._names_by_exclusion.items():
            if names:
                yield Waiver("exclusion", exclusion.pattern, exclusion.reason, tuple(names))
        if self._unselected_names:
            option = " ".join(f"--member {pattern}" for pattern in self._patterns)
            yield Waiver("option", option, Message("the other members are not checked"), tuple(self._unselected_names))


def _is_section_match(section: str, pattern: str) -> bool:
    """Return whether ``pattern`` names ``section``. It must have the prefix, so that ``*/B1`` matches no section."""
    return pattern.startswith(SECTION_PREFIX) and _is_match(SECTION_PREFIX + section, pattern)
