"""What the codes' rules for cover, skin bars, anchorage and deflection share."""

from collections.abc import Iterator
from typing import Any

from rccheck.codes.common.deflection import is_deflection_checked
from rccheck.codes.common.detailing import DetailingRequirement, create_detailing_log
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.loads import MemberLoads

COVER_LABEL = Message("the clear cover")


def require_length(context: Any, smaller: float, larger: float, clause: str, label: Message) -> DetailingRequirement:
    return DetailingRequirement(smaller, larger, LENGTH, clause, label, create_detailing_log(context))


def get_min_cover(context: Any) -> float | None:
    """Return the ``min_cover`` option of the member's code, which must be ACI 318 or EN 1992."""
    min_cover: float | None = context.member.code.min_cover
    return min_cover


def has_plain_web(context: BeamColumnSectionContext) -> bool:
    return not (context.layout.outline or context.layout.is_circular)


def iter_unchecked_requirements(
    context: BeamColumnSectionContext, loads: MemberLoads, *, needs_skin_bars: bool = False
) -> Iterator[Message]:
    member, hoops = context.member, context.hoops
    if not member.anchorage:
        yield Message("the length available for anchorage, as anchorage is not given")
    if context.layout.cover is None or (hoops and not (hoops.bars and hoops.bars.size)):
        yield Message("the cover to bars or hoops that have no size")
    yield Message("durability, and more cover for exposure than min_cover gives")
    if member.type == "beam" and not is_deflection_checked(context, loads):
        yield Message("deflection, which needs clear_length and a moment")
    if member.type == "beam" and needs_skin_bars and not has_plain_web(context):
        yield Message("skin bars, in an outline or a circular section")
