"""The effective length l0 of a beam or column, in each plane."""

from typing import NamedTuple

from rccheck.core.messages import Message
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.loads import Load


class BucklingLength(NamedTuple):
    length: float
    source: str


MISSING_LENGTH_MESSAGE = Message(
    "slenderness requires a length: add clear_length or effective_length, or set "
    "checks.section.second_order to false if the moments include second-order effects"
)
_CONTINUOUS_SUPPORT = BucklingLength(0.0, Message("continuous lateral support"))


def is_bracing_stated(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether the member's keys, or a far-end moment typed in ``load``, settle a column's effective length."""
    if context.member.bracing or context.member.effective_length:
        return True
    if (load.M_far is None and load.M_cross_far is None) or context.provenance.has_exported_loads:
        return False
    return not load.has_lateral_action()


def has_compression_flange(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether a flange holds the face that ``load`` compresses."""
    return bool(context.layout.flange_thickness) and (load.M is None or -context.round_off.moment < load.M)


def calculate_buckling_length(
    context: BeamColumnSectionContext, load: Load, *, cross: bool = False
) -> BucklingLength | None:
    """Return the effective length l0 and its source, or None if the member defines no length.

    ``cross`` selects the plane of b. Where the input does not settle l0, this is its unfavourable bound, unless
    ``load.is_restrained``.
    """
    member = context.member
    if effective_length := member.effective_length_cross if cross else member.effective_length:
        return BucklingLength(effective_length, "effective_length_cross" if cross else "effective_length")
    if not member.clear_length:
        default = BucklingLength(2 * (member.shear_span or 0.0), "2 × shear_span")
    elif (member.bracing or member.support) == "cantilever" or (
        member.type == "column" and not (load.is_restrained or is_bracing_stated(context, load))
    ):
        default = BucklingLength(2 * member.clear_length, "2 × clear_length")
    else:
        default = BucklingLength(member.clear_length, "clear_length")
    if member.effective_length and member.effective_length > default.length:
        default = BucklingLength(member.effective_length, "effective_length")
    if not default.length:
        return None
    if cross and member.type == "beam" and (load.is_restrained or has_compression_flange(context, load)):
        return _CONTINUOUS_SUPPORT
    return default


def has_cross_buckling_plane(context: BeamColumnSectionContext) -> bool:
    """Return whether buckling in the plane of b is analysed, which requires a layout that can be rotated."""
    return context.layout.is_rotatable and (context.member.type == "column" or not context.layout.flange_thickness)
