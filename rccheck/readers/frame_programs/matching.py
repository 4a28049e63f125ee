"""Matching of frames to members by name or section."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from rccheck.readers.frame_programs.forces import ExportFrame
from rccheck.readers.keys import get_member_name, normalize_member_name
from rccheck.readers.selection import SECTION_PREFIX
from rccheck.readers.source import MemberEntry

_PART_INTERVALS = {"start": (0.0, 0.25), "centre": (0.25, 0.75), "end": (0.75, 1.0)}


class MemberMatch(NamedTuple):
    """A member and the part of a frame that it represents."""

    entries: list[MemberEntry]
    """The entries with the matched name; more than one only if the name is duplicated."""
    part: str = ""
    intervals: tuple[tuple[float, float], ...] = ((0.0, 1.0),)
    substituted_parts: tuple[str, ...] = ()


class MemberIndex:
    def __init__(self, entries: Sequence[MemberEntry]) -> None:
        self._by_name: dict[str, list[MemberEntry]] = defaultdict(list)
        for entry in entries:
            self._by_name[normalize_member_name(get_member_name(entry.member))].append(entry)
        self._matches: dict[str, list[MemberMatch]] = {}

    def match_frame(self, frame: ExportFrame, section: str) -> tuple[str, list[MemberMatch]]:
        """Return the first name of ``frame`` that matches a member, and the matches; or ``("", [])`` if none does.

        The names are tried in this order: story/label, unique name, label, ``section`` with ``SECTION_PREFIX``,
        ``section``.
        """
        for name in (frame.name, frame.unique_name, frame.label, section and SECTION_PREFIX + section, section):
            if name and name not in self._matches:
                self._matches[name] = self._match_name(normalize_member_name(name))
            if name and self._matches[name]:
                return name, self._matches[name]
        return "", []

    def has_name(self, name: str) -> bool:
        """Return whether a member is named ``name``, or is a part of it."""
        return bool(self._match_name(normalize_member_name(name)))

    def _match_name(self, name: str) -> list[MemberMatch]:
        """Return the matches for the members named ``name``, ``name/start``, ``name/centre`` and ``name/end``.

        The station interval of a missing part is assigned to the member ``name`` if it exists, else to the start and
        end parts, else to the centre part.
        """
        parts = {part: self._by_name.get(f"{name}/{part}", []) for part in _PART_INTERVALS}
        parts["centre"] = parts["centre"] + self._by_name.get(f"{name}/center", [])
        missing = tuple(part for part, entries in parts.items() if not entries)
        missing_intervals = tuple(_PART_INTERVALS[part] for part in missing)
        matches = [MemberMatch(entries, part, (_PART_INTERVALS[part],)) for part, entries in parts.items() if entries]
        if whole_entries := self._by_name.get(name):
            return [MemberMatch(whole_entries, "", missing_intervals), *matches] if missing_intervals else matches
        end_matches = [match for match in matches if match.part != "centre"] or matches
        return [
            match._replace(intervals=match.intervals + missing_intervals, substituted_parts=missing)
            if match in end_matches
            else match
            for match in matches
        ]
