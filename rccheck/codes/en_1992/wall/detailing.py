"""The detailing of a wall by EN 1992-1-1, clause 9.6."""

from rccheck.checks import definitions
from rccheck.codes.common import walls
from rccheck.codes.common.detailing import (
    DetailingRequirement,
    DetailingRuleSet,
    Requirements,
    UncheckedRequirement,
    create_detailing_log,
)
from rccheck.codes.common.walls import WallRuleContext, build_requirement
from rccheck.codes.en_1992.wall.methods import WALL
from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.calculation_log import is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, LENGTH, NUMBER, RATIO
from rccheck.members.wall.geometry import get_geometry
from rccheck.model.loads import MemberLoads

TIE_RATIO = 0.02


def _check_vertical_steel(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    description = Message("the ratio of the {direction} bars", Tag.MINIMUM, direction=walls.VERTICAL)
    yield build_requirement(context, 0.002, get_geometry(context).vertical.ratio, RATIO, "9.6.2", description)


def _check_max_steel(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    wall = get_geometry(context)
    yield build_requirement(
        context, wall.steel_area, 0.04 * wall.net_area, AREA, "9.6.2", Message("the main bars' area")
    )


def _check_horizontal_steel(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    wall, log = get_geometry(context), create_detailing_log(context)
    ratio = log.record_step(
        "rho_min", maximum(0.25 * log.record_input("rho_v", wall.vertical.ratio, RATIO), 0.001), RATIO
    )
    description = Message("the ratio of the {direction} bars", Tag.MINIMUM, direction=walls.HORIZONTAL)
    yield DetailingRequirement(ratio, wall.horizontal.ratio, RATIO, "9.6.3", description, log)


def _check_bar_spacing(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    limits = minimum(3 * get_geometry(context).min_thickness, 400), 400.0
    yield from walls.iter_spacing_requirements(context, limits, True, "9.6.2, 9.6.3")
    min_gap = maximum(context.member.concrete.aggregate + 5, 20)
    yield from walls.iter_gap_requirements(context, lambda diameter: maximum(min_gap, diameter), "8.2")


def _check_length(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    if not (wall := get_geometry(context)).is_column:
        description = Message(
            "the length of 4 thicknesses, below which a wall must be entered as a column", Tag.MINIMUM
        )
        yield build_requirement(context, 4 * wall.thickness, wall.length, LENGTH, "9.6.1", description)


def _check_cover(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    wall = get_geometry(context)
    outer = wall.horizontal.diameter or 0.0
    diameter = maximum(outer, (wall.vertical.diameter or 0.0) - outer, 10)
    if (zone := wall.boundary) and zone.has_bar_sizes:
        diameter = maximum(diameter, zone.max_diameter - (zone.hoop_bars.diameter if zone.hoops else 0.0))
    yield from walls.iter_cover_requirements(context, diameter + 10, "4.4.1")


def _check_links(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    wall = get_geometry(context)
    if is_above(wall.vertical.ratio, TIE_RATIO):
        yield UncheckedRequirement(walls.WEB_TIES)
    if not (wall.boundary and is_above(wall.boundary_ratio, TIE_RATIO)):
        return
    if zone := walls.get_confined_zone(wall):
        limit = minimum(20 * zone.min_diameter, zone.layout.b, 400)
        yield build_requirement(
            context, zone.hoop_spacing, limit, LENGTH, "9.6.4", Message("the hoop spacing", Tag.MAXIMUM)
        )
    else:
        yield build_requirement(context, 1, 0, NUMBER, "9.6.4", walls.BOUNDARY_HOOPS)


CHECKS = DetailingRuleSet(
    WALL,
    "9.6",
    {
        definitions.MIN_STEEL: _check_vertical_steel,
        definitions.MAX_STEEL: _check_max_steel,
        definitions.MIN_HORIZONTAL_STEEL: _check_horizontal_steel,
        definitions.BAR_SPACING: _check_bar_spacing,
        definitions.MIN_SIZE: _check_length,
        definitions.COVER: _check_cover,
        definitions.HOOP_SPACING: _check_links,
    },
).build_checks()
