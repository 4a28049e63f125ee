"""The members that have ``auto`` reinforcement, and the values that stand in for it while the input is read."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from rccheck.core.diagnostics import KeyPath, SourceLocation
from rccheck.design.edits import Edits, apply_edits, resolve_path
from rccheck.design.spaces import SPACE_MODULES, get_space_module
from rccheck.model.base import is_auto
from rccheck.pipeline.validation import expand_shorthands
from rccheck.readers.keys import get_member_name, get_value
from rccheck.readers.member_summary import find_type_name
from rccheck.readers.raw_member import RawMember

ZONES = ("start", "centre", "end")
_STEEL_PATHS: tuple[KeyPath, ...] = (("hoops", "steel"), ("main_bars", "steel"), ("panel", "vertical", "steel"))
"""The keys from which a group of bars that is ``auto`` as a whole takes its steel."""

type RequestKey = tuple[SourceLocation, str]
"""The location of a member in its file, and its zone or else an empty text."""


@dataclass(frozen=True)
class DesignRequest:
    """A member of the input that has ``auto`` values, or one zone of it."""

    raw: RawMember
    """The member as written."""
    zone: str
    placeholders: Edits
    """A valid value for each key that is ``auto``."""

    @property
    def name(self) -> str:
        return get_member_name(self.raw) + (self.zone and f"/{self.zone}")

    def complete_edits(self, edits: Edits) -> Edits:
        """Return the value of each ``auto`` key after the search's ``edits``, and the edits of other keys."""
        data = apply_edits(apply_edits(self.raw.data, self.placeholders), edits)
        values = {path: resolve_path(data, path)[1] for path in self.placeholders}
        others = {path: value for path, value in edits.items() if not any(path[: len(p)] == p for p in values)}
        removed = [path for path, value in others.items() if value is None]
        return {path: value for path, value in values.items() if path[:-1] not in removed} | others


def _add_steel(value: Any, steel: Any) -> Any:
    """Return the placeholder ``value``, with ``steel`` in each of its mappings."""
    if not isinstance(value, dict):
        return value
    return {key: _add_steel(item, steel) for key, item in value.items()} | {"steel": steel}


def find_placeholders(raw: RawMember) -> Edits:
    member_type = find_type_name(get_value(raw.data, "type"))
    placeholders = get_space_module(member_type).PLACEHOLDERS if member_type in SPACE_MODULES else {}
    steel = next(filter(None, (resolve_path(raw.data, path)[1] for path in _STEEL_PATHS)), None)
    return {
        path: _add_steel(value, steel)
        for path, value in placeholders.items()
        if is_auto(resolve_path(raw.data, path)[1])
    }


@dataclass
class RequestCollector:
    """The reader's hook that records each member with ``auto`` values, and returns it with valid ones."""

    zoned_locations: Collection[SourceLocation] = ()
    """The members to split into zones."""
    designed_values: Mapping[RequestKey, Edits] = field(default_factory=dict)
    """The values to use instead of the placeholders."""
    requests: dict[RequestKey, DesignRequest] = field(default_factory=dict)

    def __call__(self, members: list[RawMember]) -> list[RawMember]:
        prepared = []
        for raw in members:
            if not (placeholders := find_placeholders(raw)):
                prepared.append(raw)
                continue
            location = raw.locate(())
            for zone in ZONES if location in self.zoned_locations else ("",):
                request = self.requests[location, zone] = DesignRequest(replace(raw), zone, placeholders)
                data = apply_edits(expand_shorthands(raw.data), placeholders)
                data = apply_edits(data, self.designed_values.get((location, zone), {}))
                prepared.append(replace(raw, data=apply_edits(data, {("name",): request.name}) if zone else data))
        return prepared

    def find_key(self, member: RawMember) -> RequestKey | None:
        """Return the key of the request that ``member``, which may be a frame of an export, comes from."""
        location = member.locate(())
        zone = get_member_name(member).rpartition("/")[2] if location in self.zoned_locations else ""
        return (location, zone) if (location, zone) in self.requests else None
