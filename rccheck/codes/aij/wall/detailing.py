"""The detailing of a wall: its panel's minimum thickness and reinforcement, and the rules of its columns."""

from functools import partial

from rccheck.checks import definitions
from rccheck.checks.definitions import CheckDefinition
from rccheck.codes.aij import methods
from rccheck.codes.aij.beam_column.detailing import COLUMN_RULES
from rccheck.codes.aij.options import get_aij_options
from rccheck.codes.common.detailing import (
    DetailingRequirement,
    DetailingRuleSet,
    Requirements,
    UncheckedRequirement,
    create_detailing_log,
)
from rccheck.core.arithmetic import maximum
from rccheck.core.calculation_log import is_below
from rccheck.core.messages import Message, Tag
from rccheck.core.units import LENGTH, NUMBER, RATIO
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.model import FrameMember
from rccheck.members.wall.context import WallContext
from rccheck.members.wall.geometry import get_geometry
from rccheck.members.wall.model import PanelBars
from rccheck.model.loads import MemberLoads


def _get_panel_bars_by_direction(wall: WallContext) -> tuple[tuple[Message, PanelBars], ...]:
    panel = wall.member.panel
    return (Message("vertical"), panel.vertical), (Message("horizontal"), panel.horizontal)


def _check_thickness(wall: WallContext, loads: MemberLoads) -> Requirements:
    panel, log, description = (
        wall.member.panel,
        create_detailing_log(wall),
        Message("the panel's thickness", Tag.MINIMUM),
    )
    t_min = log.record_step("t_min", maximum(120, log.record_input("h′", panel.clear_height, LENGTH) / 30), LENGTH)
    clause = methods.WALL_CLAUSE if t_min > 120 else methods.ORDER_WALLS
    yield DetailingRequirement(t_min, panel.thickness, LENGTH, clause, description, log)


def _check_reinforcement_ratio(wall: WallContext, loads: MemberLoads) -> Requirements:
    is_route_2, t = get_aij_options(wall.member).is_route_2, wall.member.panel.thickness
    min_ratio, clause = (0.004, methods.ROUTE_2) if is_route_2 else (0.0025, methods.WALL_CLAUSE)
    for direction, panel_bars in _get_panel_bars_by_direction(wall):
        bars, ratio = panel_bars.bars, panel_bars.calculate_ratio(t)
        description = Message("the ratio of the {direction} bars", Tag.MINIMUM, direction=direction)
        yield DetailingRequirement(min_ratio, ratio, RATIO, clause, description, create_detailing_log(wall))
        if bars and bars.count == 1 and not is_below(t, 200):
            description = Message("the number of layers of {direction} bars", Tag.MINIMUM, direction=direction)
            yield DetailingRequirement(2, 1, NUMBER, methods.WALL_CLAUSE, description, create_detailing_log(wall))


def _check_bar_size(wall: WallContext, loads: MemberLoads) -> Requirements:
    for direction, panel_bars in _get_panel_bars_by_direction(wall):
        description = Message("the diameter of the {direction} bars", direction=direction)
        if panel_bars.bars and panel_bars.bars.size:
            yield DetailingRequirement(
                9.0, panel_bars.bars.diameter, LENGTH, methods.ORDER_WALLS, description, create_detailing_log(wall)
            )
        else:
            yield UncheckedRequirement(description)


def _check_bar_spacing(wall: WallContext, loads: MemberLoads) -> Requirements:
    for direction, panel_bars in _get_panel_bars_by_direction(wall):
        description = Message("the spacing of the {direction} bars", Tag.MAXIMUM, direction=direction)
        if (bars := panel_bars.bars) and bars.spacing:
            log, max_spacing = create_detailing_log(wall), 450.0 if (bars.count or 1) > 1 else 300.0
            yield DetailingRequirement(bars.spacing, max_spacing, LENGTH, methods.ORDER_WALLS, description, log)
        else:
            yield UncheckedRequirement(description)


def _build_column_context(wall: WallContext) -> BeamColumnSectionContext:
    """Return the context of one of the wall's columns, as a member of its own."""
    member, columns = wall.member, wall.column
    column = FrameMember.model_construct(
        type="column",
        units=member.units,
        code=member.code,
        concrete=member.concrete,
        section=columns.section,
        main_bars=columns.main_bars,
        hoops=columns.hoops,
        clear_length=member.panel.clear_height,
        effective_length=member.panel.clear_height,
    )
    return BeamColumnSectionContext(column, wall.settings)


def _check_panel_and_columns(definition: CheckDefinition, wall: WallContext, loads: MemberLoads) -> Requirements:
    if check_panel := _PANEL_RULES.get(definition):
        yield from check_panel(wall, loads)
    if (check_column := COLUMN_RULES.providers.get(definition)) and get_geometry(wall).boundary:
        column = wall.get_cached(_build_column_context)
        for requirement in check_column(column, loads.copy_with_context(column)):
            yield requirement._replace(description=Message("{rule}, in the columns", rule=requirement.description))


_PANEL_RULES = {
    definitions.MIN_STEEL: _check_reinforcement_ratio,
    definitions.HOOP_SIZE: _check_bar_size,
    definitions.BAR_SPACING: _check_bar_spacing,
    definitions.MIN_SIZE: _check_thickness,
}
WALL_RULES = DetailingRuleSet(
    methods.DETAILING,
    methods.ORDER_WALLS,
    {
        definition: partial(_check_panel_and_columns, definition)
        for definition in (*_PANEL_RULES, *COLUMN_RULES.providers)
    },
)
