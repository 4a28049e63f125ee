"""The AIJ standard as it applies to slabs: a beam's allowable stresses, without the rules for stirrups."""

from collections.abc import Iterator

from rccheck.checks import definitions
from rccheck.checks.registry import register_checks
from rccheck.codes.aij import code, methods
from rccheck.codes.aij.beam_column.detailing import BEAM_RULES
from rccheck.codes.common import plate_checks
from rccheck.codes.common.detailing import DetailingRuleSet, Requirements
from rccheck.codes.common.service_rules import COVER_LABEL, require_length
from rccheck.core.arithmetic import minimum
from rccheck.core.messages import Message, Tag
from rccheck.members.slab.context import SlabContext
from rccheck.model.loads import MemberLoads

_CLAUSE = Message("Order 77-2, AIJ 18")


def _check_min_steel(context: SlabContext, loads: MemberLoads) -> Requirements:
    area = context.layout.steel_area
    yield plate_checks.require_steel_ratio(context, 0.002, area, _CLAUSE, Message("the main bars' area"))


def _check_cross_steel(context: SlabContext, loads: MemberLoads) -> Requirements:
    area = plate_checks.get_cross_area(context)
    yield plate_checks.require_steel_ratio(context, 0.002, area, _CLAUSE, plate_checks.CROSS_STEEL_LABEL)


def _check_bar_spacing(context: SlabContext, loads: MemberLoads) -> Requirements:
    for strip in plate_checks.list_slab_strips(context):
        max_spacing = minimum(3 * strip.layout.D, 300.0) if strip.is_cross else 200.0
        yield from plate_checks.check_layer_spacings(strip, max_spacing, _CLAUSE)


def _check_thickness(context: SlabContext, loads: MemberLoads) -> Requirements:
    yield require_length(
        context, 80.0, context.layout.D, _CLAUSE, Message("the minimum thickness of a slab", Tag.MINIMUM)
    )


def _check_cover(context: SlabContext, loads: MemberLoads) -> Requirements:
    cover = minimum(*(layer.cover for layer in context.layers.values())) - context.slab.stirrup_diameter
    yield require_length(context, 20.0, cover, methods.ORDER_COVER, COVER_LABEL)


def _iter_unchecked_requirements(context: SlabContext, loads: MemberLoads) -> Iterator[Message]:
    yield Message("deflection, bond, anchorage and punching")
    yield Message("cover in contact with soil, and fire")


_RULES = DetailingRuleSet(
    BEAM_RULES.method,
    _CLAUSE,
    {
        definitions.MIN_STEEL: _check_min_steel,
        definitions.CROSS_STEEL: _check_cross_steel,
        definitions.BAR_SPACING: _check_bar_spacing,
        definitions.MIN_SIZE: _check_thickness,
        definitions.COVER: _check_cover,
    },
)
CODE = code.CODE.copy_without_frame_rules(_iter_unchecked_requirements)
register_checks([*plate_checks.build_slab_checks(CODE.name), *_RULES.build_checks()], "slab", code=CODE.name)
