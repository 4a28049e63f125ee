"""The ``Reader`` interface of the ST-Bridge format."""

from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import Any

from rccheck.readers.model_reader import ModelReader
from rccheck.readers.raw_member import RawMember
from rccheck.readers.reader import MemberFile
from rccheck.readers.source import Source
from rccheck.readers.stbridge.members import read_model
from rccheck.readers.stbridge.parts import ModelPart
lazy from rccheck.readers.schedule.load_table import LoadTable
lazy from rccheck.readers.stbridge.load_assignment import assign_loads_to_parts


def _is_stbridge(source: Source) -> bool:
    head = source.content[:2000]
    return head.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and b"<ST_BRIDGE" in head


def _assign_loads(table: LoadTable, members: Sequence[RawMember]) -> None:
    assign_loads_to_parts(table, members)


def _group_parts_into_files(members: Sequence[RawMember]) -> list[MemberFile]:
    """Return one member file per model member, containing all of its parts."""
    parts_by_parent: dict[str, list[ModelPart]] = {}
    for member in members:
        if isinstance(member, ModelPart):
            parts_by_parent.setdefault(member.parent_name, []).append(member)
    return [
        MemberFile(parent_name, _format_heading(parts), [*map(_export_part, parts)])
        for parent_name, parts in parts_by_parent.items()
    ]


def _format_heading(parts: list[ModelPart]) -> str:
    first = parts[0]
    heading = f"{first.parent_name}, from the ST-Bridge model {PurePosixPath(first.file).name}."
    if first.data["type"] == "column":
        heading += " The part named X is bent along the column's X, and the part named Y along its Y."
    if len(parts) > 1:
        heading += " Each part is a separate member: repeat a change in every part that it applies to."
    return heading


def _export_part(part: ModelPart) -> dict[str, Any]:
    """Return the data of ``part`` with its assumptions in ``notes``, which the calculation report prints.

    An unreadable opening is exported with blank dimensions, and other unreadable or doubtful input under a key that
    is not valid, so that the member cannot pass without it.
    """
    data, notes = (
        dict(part.data),
        (*part.assumptions, *(gap.reason for gap in part.coverage_gaps), *part.unreadable_parts),
    )
    if data["type"] == "column":
        data.setdefault("bracing", None)
    unread = [gap.reason for gap in part.coverage_gaps if gap.cause in ("input", "force")]
    if unread or (part.unreadable_parts and "panel" not in data):
        data["unread_input"] = "\n".join((*unread, *part.unreadable_parts))
    elif part.unreadable_parts:
        blank_openings = [{"width": "", "height": ""} for _ in part.unreadable_parts]
        data["panel"] = data["panel"] | {"openings": [*data["panel"].get("openings", ()), *blank_openings]}
    return data | ({"notes": "\n".join(notes)} if notes else {})


READER = ModelReader(
    can_read=_is_stbridge,
    read=read_model,
    regroup_loads=_assign_loads,
    split_members=_group_parts_into_files,
    supports_assume=True,
)
