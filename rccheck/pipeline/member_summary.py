"""The member properties that an export reader needs before it can assign loads."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from rccheck.core.calculation_log import CalculationLog
from rccheck.core.normalization import VALUE_ALIASES, normalize_name
from rccheck.formulas.torsion_threshold import calculate_torsion_threshold
from rccheck.model.layout import SectionLayout
from rccheck.model.member import Member
from rccheck.model.reinforcement import ReinforcedSection
from rccheck.model.round_off import RoundOffThresholds
from rccheck.pipeline.validation import build_member
from rccheck.readers.keys import find_key, get_value
from rccheck.readers.raw_member import MemberSummary, RawMember
lazy from rccheck.pipeline.design_codes import get_member_code

_TYPES_WITH_LENGTH = frozenset(
    map(normalize_name, ("beam", "column", *VALUE_ALIASES["beam"], *VALUE_ALIASES["column"]))
)


def build_member_summary(raw: RawMember) -> MemberSummary:
    """Validate ``raw`` and summarize it for an export reader. Raise ``InputError`` if it is invalid."""
    data = raw.data
    has_length = get_value(data, "clear_length") is not None
    if not has_length and normalize_name(str(get_value(data, "type"))) in _TYPES_WITH_LENGTH:
        # Use a placeholder length, since the export may supply the real one.
        data = data | {find_key(data, "clear_length") or "clear_length": "10 m"}
    member = build_member(replace(raw, data=data, global_load_count=0))
    code = member.code.name if member.code else None
    summary = MemberSummary(member.type, member.units, member.concrete.fc, code, _requires_durations(member))
    summary = summary._replace(negligible_forces=tuple(_iter_negligible_forces(member)))
    if panel := getattr(member, "panel", None):
        return summary._replace(D=panel.width, web_width=panel.thickness)
    if not isinstance(member, ReinforcedSection):
        return summary
    layout = member.layout
    is_braced = getattr(member, "bracing", None) == "braced"
    length_keys = {"M": "effective_length", "M_cross": "effective_length_cross"}
    return summary._replace(
        b=layout.width if layout.outline else layout.b,
        D=layout.D,
        web_width=None if layout.outline else layout.b,
        is_circular=layout.is_circular,
        is_square=_is_square(member),
        is_asymmetric=_is_horizontally_asymmetric(layout),
        has_clear_length=has_length,
        slender_moments=tuple(moment for moment, key in length_keys.items() if getattr(member, key, None) or is_braced),
    )


def _iter_negligible_forces(member: Member) -> Iterator[tuple[str, float]]:
    """Yield each frame force that ``member`` has no check for, with the magnitude up to which it needs none.

    That is round-off, except for torsion: φTth of ACI 318-19 22.7.4.1, for a rectangle of the member's depth and area.
    """
    # A section cut's V3 and M2 act in the slab's plane, unlike the slab's V_cross and M_cross.
    demand_keys = ("N", "V", "M") if member.type == "slab" else member.demand_keys
    if not (keys := [key for key in ("N", "V", "M", "V_cross", "M_cross", "T") if key not in demand_keys]):
        return
    (depth, area), fc = member.get_depth_and_area(), member.concrete.fc
    thickness = area / depth
    round_off = RoundOffThresholds(area, min(depth, thickness), fc)
    torsion = calculate_torsion_threshold(area, 2 * (depth + thickness), fc, 0.0, area, member.units, CalculationLog())
    yield from ((key, {"T": torsion, "M": round_off.moment}.get(key[0], round_off.force)) for key in keys)


def _is_square(member: ReinforcedSection) -> bool:
    layout, hoops = member.layout, member.hoops
    bars = {(round(bar.x, 1), round(bar.y, 1), round(bar.area)) for bar in layout.bars}
    has_equal_legs = not (hoops and hoops.bars) or hoops.bars.count == (hoops.cross_legs or 2)
    return layout.width == layout.D and has_equal_legs and bars == {(y, x, area) for x, y, area in bars}


def _requires_durations(member: Member) -> bool:
    if not member.code:
        return False
    return any(rule.duration and not rule.is_service for rule in get_member_code(member).combination_rules(member.code))


def _is_horizontally_asymmetric(layout: SectionLayout) -> bool:
    if layout.is_circular:
        return False
    if layout.outline and not layout.outline.is_symmetric_under(lambda x, y: (layout.width - x, y)):
        return True
    left, right = (
        Counter((round(abs(edge - bar.x), 1), round(bar.y, 1), round(bar.area)) for bar in layout.bars)
        for edge in (0, layout.width)
    )
    return left != right
