"""Sharing of the end reinforcement among the parts of one beam, such as G1/start, G1/centre and G1/end."""

from collections import defaultdict
from collections.abc import Sequence

from rccheck.core.messages import Message
from rccheck.readers.keys import get_member_name, get_member_units, get_value
from rccheck.readers.member_summary import has_type, is_aij_member
from rccheck.readers.raw_member import RawMember
lazy from rccheck.model.member import CoverageGap

PART_SUFFIXES = ("/start", "/centre", "/center", "/end")


def share_end_bars(members: Sequence[RawMember]) -> None:
    """Set ``near_end`` and ``far_end`` in each part of a beam that gives neither, from the bars of its end parts.

    An end with no part takes the member that has the name of the whole beam, or else the other end. A building model
    sets these keys from its spans instead.
    """
    beams: dict[str, dict[str, RawMember]] = defaultdict(dict)
    for member in members:
        if is_aij_member(member) and has_type(member, "beam") and not member.section_name:
            name = get_member_name(member)
            beam_name, _, position = name.rpartition("/") if name.endswith(PART_SUFFIXES) else (name, "", "")
            beams[beam_name][position] = member
    for parts in beams.values():
        start, end = (parts.get(position) or parts.get("") for position in ("start", "end"))
        if ends := [part for part in (start or end, end or start) if part]:
            for member in parts.values():
                _assign_end_bars(member, *(reversed(ends) if member is ends[1] else ends))


def _assign_end_bars(member: RawMember, near: RawMember, far: RawMember) -> None:
    if get_value(member.data, "near_end") or get_value(member.data, "far_end"):
        return
    if len({(repr(get_value(part.data, "section")), get_member_units(part)) for part in (member, near, far)}) > 1:
        message = Message(
            "the parts of this beam differ in section or units, so their bars are not shared: give far_end"
        )
        member.coverage_gaps += (CoverageGap("input", message),)
        return
    own_bars, near_bars, far_bars = (get_value(part.data, "main_bars") for part in (member, near, far))
    if near_bars and far_bars and not own_bars == near_bars == far_bars:
        member.data = member.data | {"far_end": {"main_bars": far_bars}}
        if near_bars != own_bars:
            member.data["near_end"] = {"main_bars": near_bars}
