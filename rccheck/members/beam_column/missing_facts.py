"""The facts that a beam's or column's input may lack, and their bounds."""

import math
from collections.abc import Iterator
from copy import replace
from functools import partial

from rccheck.checks import definitions
from rccheck.checks.bounds import Assumption, MissingFact, assume_nothing, make_unbounded_fact
from rccheck.checks.definitions import Category, CheckDefinition
from rccheck.core.arithmetic import maximum
from rccheck.core.calculation_log import is_above
from rccheck.core.columns import where
from rccheck.core.messages import Message
from rccheck.members.beam_column.context import (
    BeamColumnSectionContext,
    is_compressed,
    is_moment_unbounded,
    rotate_load,
)
from rccheck.members.beam_column.flexure.assumptions import MAX_LENGTH_TO_WIDTH
from rccheck.members.beam_column.flexure.buckling_length import is_bracing_stated
from rccheck.model.bars import Bars
from rccheck.model.layout import LayoutRow
from rccheck.model.loads import Load, get_magnitude

PLANES_BY_MOMENT_CHECK = {
    definitions.FLEXURE: "D",
    definitions.FLEXURE_CROSS: "b",
    definitions.FLEXURE_BIAXIAL: "Db",
    definitions.SECOND_ORDER: "D",
    definitions.SECOND_ORDER_CROSS: "b",
    definitions.SECOND_ORDER_BIAXIAL: "Db",
    definitions.STABILITY: "D",
    definitions.STABILITY_CROSS: "b",
    definitions.TORSION: "Db",
    definitions.CRACK_WIDTH: "Db",
}
"""The planes whose moments each check uses."""
_PLANES_BY_SHEAR_CHECK = {
    definitions.SHEAR: "D",
    definitions.SIZE_EFFECT: "D",
    definitions.SHEAR_CROSS: "b",
    definitions.SHEAR_BIAXIAL: "Db",
    definitions.SHEAR_SAFETY: "D",
    definitions.SHEAR_SAFETY_CROSS: "b",
    definitions.SHEAR_SAFETY_BIAXIAL: "Db",
    definitions.BOND: "D",
    definitions.BOND_CROSS: "b",
    definitions.TORSION: "Db",
}
_LENGTH_CHECKS = {*PLANES_BY_MOMENT_CHECK, definitions.AXIAL, definitions.LATERAL_SUPPORT} - {definitions.CRACK_WIDTH}
_SHEAR_DETAILING_CHECKS = (definitions.MIN_HOOPS, definitions.HOOP_SPACING, definitions.LEG_SPACING)
_BAR_SIZE_CHECKS = (definitions.BOND, definitions.BOND_CROSS, definitions.CRACK_WIDTH)


def iter_missing_facts(
    context: BeamColumnSectionContext, definition: CheckDefinition, load: Load
) -> Iterator[MissingFact]:
    if definition in _LENGTH_CHECKS:
        yield from _bound_effective_length(context, load)
    for plane in PLANES_BY_MOMENT_CHECK.get(definition, ""):
        yield from _bound_moment(context, load, plane == "b")
    if definition in (definitions.FLEXURE, definitions.FLEXURE_CROSS) and context.member.type == "column":
        is_cross = definition is definitions.FLEXURE_CROSS
        if is_moment_unbounded(context, rotate_load(load) if is_cross else load):
            yield make_unbounded_fact("M_cross" if is_cross else "M")
    for plane in _PLANES_BY_SHEAR_CHECK.get(definition, ""):
        yield from _bound_shear(context, load, plane == "b")
    if definition in _SHEAR_DETAILING_CHECKS and context.member.code and load.member_loads.has_any(_lacks_shear):
        note = Message("where a load has no V, V is taken at its upper bound")
        yield MissingFact("V", [_assume_max_shears], [assume_nothing], note)
    if definition in _BAR_SIZE_CHECKS or (definition.category is Category.DETAILING and context.member.code):
        yield from bound_bar_sizes(context, load)


def _assume_fields(
    fields: dict[str, object], context: BeamColumnSectionContext, load: Load
) -> tuple[BeamColumnSectionContext, Load]:
    return context, replace(load, **fields)  # type: ignore[arg-type]


def _assume_max_shears(context: BeamColumnSectionContext, load: Load) -> tuple[BeamColumnSectionContext, Load]:
    return context, replace(load, member_loads=replace(load.member_loads, has_max_shear=True))  # type: ignore[arg-type]


def _bound_effective_length(context: BeamColumnSectionContext, load: Load) -> Iterator[MissingFact]:
    """Bound a column's bracing, or a beam's lateral support. Without an assumption a check takes the worse bound."""
    member, restrained = context.member, [partial(_assume_fields, {"is_restrained": True})]
    is_buckling_checked = member.checks.section.second_order and is_compressed(context, load)
    if member.type == "column":
        if is_buckling_checked and member.clear_length and not is_bracing_stated(context, load):
            yield MissingFact("bracing", [assume_nothing], restrained, None)
    elif not member.effective_length_cross and (
        is_buckling_checked or is_above(context.beam_length, MAX_LENGTH_TO_WIDTH * context.layout.b)
    ):
        yield MissingFact("effective_length_cross", [assume_nothing], restrained, None)


def _bound_moment(member_context: BeamColumnSectionContext, member_load: Load, is_cross: bool) -> Iterator[MissingFact]:
    """Bound the moment of a load that has a shear and no moment. Without an assumption a check implies one."""
    member, key = member_context.member, "M_cross" if is_cross else "M"
    load = rotate_load(member_load) if is_cross else member_load
    span = member.shear_span or member.clear_length
    if load.M is not None or not span or get_magnitude(load.V) < member_context.round_off.force:
        return
    context = member_context.rotated if is_cross else member_context
    if member.shear_span and len(context.sway_signs) == 1:
        return

    def assume_each_sign(moment: float) -> list[Assumption]:
        return [partial(_assume_fields, {key: sign * moment, "has_max_moment": True}) for sign in context.sway_signs]

    moment = get_magnitude(load.V) * span
    yield MissingFact(
        key,
        assume_each_sign(moment),
        [assume_nothing] if member.shear_span or member.type == "column" else assume_each_sign(moment / 8),
        Message(
            "the load has no {key}: it is taken at its upper bound, the shear × {span}",
            key=key,
            span="shear_span" if member.shear_span else "clear_length",
        ),
    )


def calculate_max_shear(context: BeamColumnSectionContext, load: Load) -> float | None:
    """Return the upper bound of V for a load that has M and no V; None for other loads, or with no clear length."""
    length, moment = context.member.clear_length, maximum(get_magnitude(load.M), get_magnitude(load.M_far))
    if load.V is not None or not length or moment < context.round_off.moment:
        return None
    shear = 2 * moment / length
    if context.member.type == "beam":
        shears = (where(M < 0, 6, 4) * abs(M) / length for M in (load.M, load.M_far) if M is not None)
        shear = maximum(shear, *shears)
    return maximum(shear, context.calculate_implied_shear(load) or 0.0)


def _lacks_shear(context: BeamColumnSectionContext, load: Load) -> bool:
    return any(calculate_max_shear(context, plane_load) is not None for plane_load in (load, rotate_load(load)))


def _bound_shear(context: BeamColumnSectionContext, load: Load, is_cross: bool) -> Iterator[MissingFact]:
    """Bound the shear of a load that has a moment and no shear. The lower bound is any shear that a check implies."""
    if shear := calculate_max_shear(context, rotate_load(load) if is_cross else load):
        key = "V_cross" if is_cross else "V"
        note = Message(
            "the load has no {key}: it is taken at its upper bound, from the moment and clear_length", key=key
        )
        yield MissingFact(key, [partial(_assume_fields, {key: shear, "has_max_shear": True})], [assume_nothing], note)


def bound_bar_sizes(context: BeamColumnSectionContext, load: Load) -> list[MissingFact]:
    """Bound the size of main bars that are given as an area."""
    if context.get_cached(_has_bar_sizes):
        return []
    assumptions = [
        lambda context, load: (context.get_cached(_build_large_bar_context), load),
        lambda context, load: (context.get_cached(_build_small_bar_context), load),
    ]
    note = Message("the bars are given as an area, so the worse of 40 mm and 10 mm bars is taken")
    return [MissingFact(Message("bar marks, such as 4-D25"), assumptions, assumptions, note)]


def _has_bar_sizes(context: BeamColumnSectionContext) -> bool:
    return all(row.bars.size for row in context.layout.rows)


def _build_sized_context(diameter: float, context: BeamColumnSectionContext) -> BeamColumnSectionContext:
    def assign_size(row: LayoutRow) -> LayoutRow:
        count = 2 if row.is_side else math.ceil(row.bars.area / (math.pi * diameter**2 / 4))
        return row if row.bars.size else row._replace(bars=Bars(row.bars.area, count, f"D{diameter:g}", diameter))

    return context.copy_with_rows(tuple(map(assign_size, context.layout.rows)))


_build_large_bar_context = partial(_build_sized_context, 40.0)
_build_small_bar_context = partial(_build_sized_context, 10.0)
