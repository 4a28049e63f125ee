"""The tables of ETABS and SAP2000 that give forces at one point: joint reactions and section cuts.

They are recognized by their titles only, and each row becomes a frame with one station.
"""

from collections.abc import Iterable
from dataclasses import replace

from rccheck.core.messages import Message
from rccheck.core.normalization import VALUE_ALIASES, normalize_name
from rccheck.readers.frame_programs.layouts import CSI, FORCE_COLUMNS
from rccheck.readers.keys import get_value
from rccheck.readers.source import MemberEntry

MEMBER_TYPES_BY_KIND = {"joint": "footing", "cut": "slab"}
_CASE_HEADERS = {column: CSI.headers[column] for column in ("case", "type", "step", "number")}

JOINT_REACTIONS = replace(
    CSI,
    headers=_CASE_HEADERS
    | {"label": "label jointlabel joint point", "story": CSI.headers["story"], "unique": "uniquename"}
    | dict(zip(FORCE_COLUMNS, ("fz f3", "fx f1", "fy f2", "mz m3", "mx m1", "my m2"), strict=True)),
    force_names=("FZ", "FX", "FY", "MZ", "MX", "MY"),
    convention=Message("joint reactions are read in global axes, with each footing's length along X"),
    # The footing carries the opposite of the reaction. A moment is positive if it moves the resultant along +X or +Y.
    signs=(-1, -1, -1, 1, 1, -1),
    is_csi=False,
    point_kind="joint",
)
SECTION_CUT_FORCES = replace(
    CSI,
    headers=_CASE_HEADERS | {"label": "sectioncut name"} | {column: column for column in FORCE_COLUMNS},
    convention=Message("section cuts are read as totals over the slab's width: V is V2, and a positive M3 is sagging"),
    is_csi=False,
    point_kind="cut",
)


def has_member_type(entry: MemberEntry, member_type: str) -> bool:
    name = normalize_name(str(get_value(entry.member.data, "type")))
    return name == member_type or name in VALUE_ALIASES[member_type]


def find_point_kinds(entries: Iterable[MemberEntry]) -> frozenset[str]:
    """Return the kinds of point for which the run has a member. The tables of other kinds are not read."""
    return frozenset(
        kind for entry in entries for kind, name in MEMBER_TYPES_BY_KIND.items() if has_member_type(entry, name)
    )
