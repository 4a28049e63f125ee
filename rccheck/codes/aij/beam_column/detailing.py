"""Detailing rules for beams and columns, from the Enforcement Order and the AIJ standard."""

from math import radians, sin

from rccheck.checks import definitions
from rccheck.codes.aij import methods
from rccheck.codes.aij.beam_column import slenderness
from rccheck.codes.aij.equations import stresses
from rccheck.codes.aij.options import get_aij_options, is_long_term
from rccheck.codes.common.bar_spacing import BarPositions, find_tension_faces
from rccheck.codes.common.detailing import (
    DetailingRequirement,
    DetailingRuleSet,
    Requirements,
    UncheckedRequirement,
    create_detailing_log,
)
from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.calculation_log import MethodNotApplicableError, is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, LENGTH, MOMENT, NUMBER, RATIO
from rccheck.members.beam_column.context import FACE_LABELS, BeamColumnSectionContext
from rccheck.model.layout import Sign
from rccheck.model.loads import Load, MemberLoads

_MIN_COVER = 30.0
_HOOP_SPACING_LABEL = Message("the hoop spacing", Tag.MAXIMUM)


def _check_column_min_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    layout, log = context.layout, create_detailing_log(context)
    min_area = log.record_step("ag_min", 0.008 * log.record_input("A", layout.area, AREA), AREA)
    yield DetailingRequirement(
        min_area, layout.steel_area, AREA, methods.ORDER_COLUMNS, Message("the main bars' area"), log
    )
    if not all(row.bars.count for row in layout.rows):
        yield UncheckedRequirement(Message("the number of main bars, which are given as an area"))
    elif (bar_count := len(layout.bars)) < 4:
        log, description = create_detailing_log(context), Message("the number of main bars")
        yield DetailingRequirement(4, bar_count, NUMBER, methods.ORDER_COLUMNS, description, log)


def _calculate_long_term_moment(context: BeamColumnSectionContext, load: Load, sign: Sign) -> float | None:
    """Return the moment of a long-term ``load`` that puts face ``sign`` in tension; None if it gives no moment."""
    moments = [sign * M for M in (load.M, load.M_far) if M is not None]
    moments += filter(None, [context.calculate_implied_moment(load)])
    return maximum(0.0, *moments) if moments and is_long_term(load) else None


def _check_beam_min_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    layout, faces = context.layout, context.faces
    if len(faces) < 2:
        yield DetailingRequirement(
            2, len(faces), NUMBER, methods.ORDER_BEAMS, Message("bars on both faces"), create_detailing_log(context)
        )
    try:
        width = layout.web_size[0]
    except MethodNotApplicableError:
        yield UncheckedRequirement(Message("the minimum tension reinforcement of an outline with no web"))
        return
    for sign in filter(faces.__contains__, find_tension_faces(context, loads)):
        log, M = create_detailing_log(context), loads.find_maximum(_calculate_long_term_moment, sign)
        d = log.record_input("d", faces[sign].d, LENGTH)
        min_area = 0.004 * log.record_input("b", width, LENGTH) * d
        is_advisory = M is None and is_above(min_area, faces[sign].at)
        if M is not None:
            ft = stresses.calculate_allowable_bar_stress(
                context.member.main_bars.steel, [row.bars for row in layout.rows], True, log
            )
            M = log.record_input("M_long", M, MOMENT, "the maximum long-term moment")
            min_area = minimum(min_area, 4 * M / (3 * ft * stresses.calculate_lever_arm(d, log)))
        elif is_advisory:
            log.add_warning(
                Message("4/3 of the area required by the long-term moment is also sufficient: give the long-term load")
            )
        description = Message("the area of the {face} bars", face=FACE_LABELS[sign])
        yield DetailingRequirement(
            log.record_step("at_min", min_area, AREA),
            faces[sign].at,
            AREA,
            methods.BEAM_FLEXURE,
            description,
            log,
            is_advisory,
        )


def _check_hoop_ratio(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    member, hoops = context.member, context.hoops
    min_ratio, clause = 0.002, methods.SHEAR_CLAUSE
    planes = [(context, Message("the hoop ratio"))]
    if member.type == "column":
        min_ratio, clause = (
            (0.003, methods.ROUTE_2) if get_aij_options(member).is_route_2 else (min_ratio, methods.ORDER_COLUMNS)
        )
        if hoops and not context.layout.is_circular:
            if hoops.bars and hoops.bars.count and context.layout.is_rotatable:
                planes.append((context.rotated, Message("the hoop ratio along b")))
            else:
                yield UncheckedRequirement(Message("the hoop ratio along b, which needs all bars as counts and sizes"))
    for plane_context, description in planes:
        try:
            pw = 0.0
            if plane_hoops := plane_context.hoops:
                pw = plane_hoops.calculate_pw(plane_context.layout.web_size[0]) * sin(radians(plane_hoops.angle))
        except MethodNotApplicableError:
            yield UncheckedRequirement(Message("the hoop ratio of an outline with no web"))
        else:
            yield DetailingRequirement(min_ratio, pw, RATIO, clause, description, create_detailing_log(context))


def _check_hoop_spacing(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    bars, log = context.layout.hoops, create_detailing_log(context)
    if not (bars and bars.spacing):
        if context.hoops:
            yield UncheckedRequirement(Message("the spacing of hoops that are given as a ratio"))
    elif context.member.type == "beam":
        if is_above(bars.spacing, recommended_spacing := min(context.layout.D / 2, 250)):
            log.add_warning(
                Message(
                    "the Order allows this spacing up to 0.75 D, but the standard specifies at most {spacing}",
                    spacing=LENGTH.format_quantity(recommended_spacing),
                )
            )
        max_spacing = log.record_step("s_max", 0.75 * log.record_input("D", context.layout.D, LENGTH), LENGTH)
        yield DetailingRequirement(bars.spacing, max_spacing, LENGTH, methods.ORDER_BEAMS, _HOOP_SPACING_LABEL, log)
    else:
        max_spacing, bar_positions = 100.0, context.get_cached(BarPositions)
        if bar_positions.has_sizes:
            db = log.record_input("db", bar_positions.min_diameter, LENGTH, "the smallest main bar")
            max_spacing = minimum(100, 15 * db)
        yield DetailingRequirement(bars.spacing, max_spacing, LENGTH, methods.ORDER_COLUMNS, _HOOP_SPACING_LABEL, log)


def _check_hoop_size(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if (bars := context.layout.hoops) and bars.size:
        log, description = create_detailing_log(context), Message("the hoops' diameter", Tag.MINIMUM)
        yield DetailingRequirement(6.0, bars.diameter, LENGTH, methods.ORDER_COLUMNS, description, log)
    elif context.hoops:
        yield UncheckedRequirement(Message("the diameter of hoops that are given with no size"))


def _check_column_size(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if length := loads.find_maximum(slenderness.get_max_buckling_length) or slenderness.get_max_buckling_length(
        context, Load()
    ):
        log, description = (
            create_detailing_log(context),
            Message("the column's length over its minimum dimension", Tag.MAXIMUM),
        )
        ratio = slenderness.calculate_slenderness(context, length, log)
        yield DetailingRequirement(ratio, slenderness.MAX_SLENDERNESS, NUMBER, methods.ORDER_COLUMNS, description, log)
    else:
        yield UncheckedRequirement(Message("the minimum column dimension, as no length is given"))


def _check_cover(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    """Yield the minimum cover requirement, or an unchecked requirement if the cover cannot be determined.

    If a bar or hoop size is unknown, the calculated cover is an upper bound, so it is reported only if it is below
    ``_MIN_COVER``.
    """
    cover, hoops = context.layout.cover, context.hoops
    has_sizes = context.get_cached(BarPositions).has_sizes and (not hoops or bool(hoops.bars and hoops.bars.size))
    if cover is not None and (has_sizes or cover < _MIN_COVER):
        log, description = create_detailing_log(context), Message("the cover")
        yield DetailingRequirement(_MIN_COVER, max(cover, 0.0), LENGTH, methods.ORDER_COVER, description, log)
    else:
        yield UncheckedRequirement(Message("the cover, which needs the sizes of the main bars and hoops"))


def _check_bar_spacing(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    bar_positions, bars = context.get_cached(BarPositions), context.member.main_bars
    if not bar_positions.has_sizes:
        yield UncheckedRequirement(Message("the gaps between main bars that are given as an area"))
        return
    clause = methods.BEAM_FLEXURE if context.member.type == "beam" else methods.COLUMN_FLEXURE
    is_row_spacing_assumed = not bars.row_spacing and bool(bars.top[1:] or bars.bottom[1:])
    for gap in bar_positions.gaps:
        log = create_detailing_log(context)
        min_gap = log.record_step("gap_min", maximum(25, 1.5 * log.record_input("db", gap.diameter, LENGTH)), LENGTH)
        if is_row_spacing_assumed and not gap.is_in_row and is_above(min_gap, gap.clear_distance):
            yield UncheckedRequirement(Message("the gap between rows of main bars, which needs row_spacing"))
        else:
            yield DetailingRequirement(
                min_gap, gap.clear_distance, LENGTH, clause, Message("the gap between main bars", Tag.MINIMUM), log
            )


_COMMON_RULES = {
    definitions.MIN_HOOPS: _check_hoop_ratio,
    definitions.HOOP_SPACING: _check_hoop_spacing,
    definitions.BAR_SPACING: _check_bar_spacing,
    definitions.COVER: _check_cover,
}
BEAM_RULES = DetailingRuleSet(
    methods.DETAILING, methods.ORDER_BEAMS, {definitions.MIN_STEEL: _check_beam_min_steel, **_COMMON_RULES}
)
COLUMN_RULES = DetailingRuleSet(
    methods.DETAILING,
    methods.ORDER_COLUMNS,
    {
        definitions.MIN_STEEL: _check_column_min_steel,
        **_COMMON_RULES,
        definitions.HOOP_SIZE: _check_hoop_size,
        definitions.MIN_SIZE: _check_column_size,
    },
)
