"""The web reinforcement of a deep beam (5.3.1 and 9.7)."""

from rccheck.codes.common.deep_beams import calculate_horizontal_web_steel, is_short_beam
from rccheck.codes.common.detailing import DetailingRequirement, Requirements, create_detailing_log
from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.messages import Message, Tag
from rccheck.core.units import LENGTH, RATIO
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.loads import MemberLoads

_MAX_SPAN_RATIO = 3 - 1e-6


def is_deep_beam(context: BeamColumnSectionContext) -> bool:
    return is_short_beam(context, _MAX_SPAN_RATIO)


def _require_mesh(context: BeamColumnSectionContext, ratio: float, description: Message) -> DetailingRequirement:
    """Return the requirement of 0.1% and 150 mm²/m near each of the two faces."""
    log = create_detailing_log(context)
    min_ratio = 2 * maximum(0.001, 0.15 / log.record_input("b", context.layout.b, LENGTH))
    return DetailingRequirement(min_ratio, ratio, RATIO, "9.7(1)", description, log)


def _require_spacing(context: BeamColumnSectionContext, spacing: float, description: Message) -> DetailingRequirement:
    log = create_detailing_log(context)
    limit = minimum(2 * log.record_input("b", context.layout.b, LENGTH), 300)
    return DetailingRequirement(spacing, limit, LENGTH, "9.7(2)", description, log)


def check_vertical_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if context.get_cached(is_deep_beam):
        ratio = context.hoops.calculate_pw(context.layout.b) if context.hoops else 0.0
        yield _require_mesh(context, ratio, Message("a deep beam's stirrups", Tag.MINIMUM))


def check_vertical_spacing(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if context.get_cached(is_deep_beam) and (hoops := context.layout.hoops) and hoops.spacing:
        yield _require_spacing(context, hoops.spacing, Message("the spacing of a deep beam's stirrups", Tag.MAXIMUM))


def check_horizontal_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if context.get_cached(is_deep_beam):
        area, spacing = context.get_cached(calculate_horizontal_web_steel)
        yield _require_mesh(
            context, area / (context.layout.b * spacing), Message("a deep beam's side bars", Tag.MINIMUM)
        )
        yield _require_spacing(context, spacing, Message("the spacing of a deep beam's side bars", Tag.MAXIMUM))
