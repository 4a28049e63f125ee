"""The frame, section and storey of a member, by which the reports group it."""

import re
from typing import NamedTuple

from rccheck.core.messages import Message, Term
from rccheck.model.member import Member

_PART_NAME = re.compile(r"(.+?)(?:/([XY]))?(?:/(start|cent(?:re|er)\d*|end|outer|inner|bottom|top|joint))?", re.DOTALL)
_STOREY_AND_LABEL = re.compile(r"([^/]+)/[^\W\d].*")
"""Pattern of a name such as ``3F/C1``, which captures the storey. It does not match a size such as ``B30/60``."""
_POSITION_LABELS = {
    "start": Term("a position along a member", "left end"),
    "outer": Term("a position along a member", "outer end"),
    "top": Term("a position along a member", "column top"),
    "centre": Term("a position along a member", "centre"),
    "bottom": Term("a position along a member", "column base"),
    "inner": Term("a position along a member", "inner end"),
    "end": Term("a position along a member", "right end"),
}
POSITIONS = tuple(_POSITION_LABELS)
"""The named positions along a member, in the order in which they are listed."""


class MemberIdentity(NamedTuple):
    frame: tuple[str, str]
    """The file and the name of the beam, column or other element, which all its parts share."""
    section: str
    """The name that the frames with the same reinforcement share. A typed member is its own section."""
    direction: str
    """``X`` or ``Y`` for a column that is checked as one part per direction."""
    position: str
    storey: str
    grid_label: str

    @property
    def section_part(self) -> str:
        return "/".join(filter(None, (self.section, self.direction, self.position)))


def _split_name(name: str, member_type: str) -> tuple[str, str, str]:
    match = _PART_NAME.fullmatch(name)
    if not match:
        return name, "", ""
    frame, direction, position = match.groups("")
    if direction and member_type not in ("column", "joint"):
        return f"{frame}/{direction}", "", position
    return frame, direction, position


def identify_member(member: Member) -> MemberIdentity:
    provenance, placement = member._provenance, member._provenance.placement
    frame, direction, position = _split_name(member.name, member.type)
    storey_match = _STOREY_AND_LABEL.fullmatch(frame)
    return MemberIdentity(
        (provenance.location.file, member.name if position == "joint" else frame),
        _split_name(placement.section, member.type)[0] if placement else frame,
        direction,
        position.replace("center", "centre"),
        provenance.storey or (storey_match[1] if storey_match else ""),
        placement.grid_label if placement else "",
    )


def format_position(position: str) -> str:
    """Return the label of one of ``POSITIONS``, or any other ``position`` unchanged."""
    if position.startswith("centre") and (number := position.removeprefix("centre")).isdigit():
        return Message("{position} {number}", position=_POSITION_LABELS["centre"], number=number)
    return _POSITION_LABELS.get(position, position)
