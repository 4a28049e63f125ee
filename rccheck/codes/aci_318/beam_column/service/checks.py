"""Cover and skin bars by ACI 318-19, and the list of service checks by member type."""

from collections.abc import Iterator
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.registry import Check
from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.beam_column.service.anchorage import ANCHORAGE
from rccheck.codes.aci_318.beam_column.service.deflection import DEFLECTION
from rccheck.codes.aci_318.equations import beam_column
from rccheck.codes.common import service_rules
from rccheck.codes.common.bar_spacing import find_tension_faces
from rccheck.codes.common.detailing import DetailingRequirement, DetailingRuleSet, Requirements, create_detailing_log
from rccheck.codes.common.service_rules import COVER_LABEL, get_min_cover, require_length
from rccheck.codes.common.skin_bars import measure_skin_spacings
from rccheck.core.arithmetic import maximum
from rccheck.core.calculation_log import is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import LENGTH, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.loads import MemberLoads


def _check_cover(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if (cover := context.layout.cover) is not None:
        min_cover = get_min_cover(context) or get_aci_units(context.member.units).select_length(40, 1.5)
        yield require_length(context, min_cover, maximum(cover, 0.0), "20.5.1.3", COVER_LABEL)


def _needs_skin_bars(context: BeamColumnSectionContext) -> bool:
    return is_above(context.layout.D, get_aci_units(context.member.units).select_length(900, 36))


def _check_skin_bars(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    layout, units = context.layout, get_aci_units(context.member.units)
    if not _needs_skin_bars(context) or not service_rules.has_plain_web(context):
        return
    for sign in find_tension_faces(context, loads):
        log = create_detailing_log(context)
        fy = log.record_input("fy", context.member.main_bars.steel.fy, STRESS)
        cc = log.record_input("cc", layout.hoop_inset + (layout.hoops.diameter / 2 if layout.hoops else 0.0), LENGTH)
        max_spacing = maximum(beam_column.calculate_max_bar_spacing(log, fy=fy, cc=cc, units=units), 0.0)
        spacing = context.get_cached(measure_skin_spacings)[sign]
        yield DetailingRequirement(
            spacing, max_spacing, LENGTH, "9.7.2.3", Message("the spacing of skin bars", Tag.MAXIMUM), log
        )


def build_service_checks(member_type: str) -> list[Check[Any]]:
    rules = {definitions.COVER: _check_cover} | (
        {definitions.SKIN_BARS: _check_skin_bars} if member_type == "beam" else {}
    )
    checks = [*DetailingRuleSet(methods.DETAILING, "20.5", rules).build_checks(), *ANCHORAGE.build_checks()]
    return [*checks, DEFLECTION.build_check()] if member_type == "beam" else checks


def iter_unchecked_requirements(context: BeamColumnSectionContext, loads: MemberLoads) -> Iterator[Message]:
    return service_rules.iter_unchecked_requirements(context, loads, needs_skin_bars=_needs_skin_bars(context))
