"""Rules for walls that ACI 318 and the Eurocodes share."""

from collections.abc import Callable, Iterator, Sequence
from copy import replace
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.bounds import MissingFact
from rccheck.checks.context import MemberContext
from rccheck.checks.definitions import CheckDefinition, Scope
from rccheck.checks.registry import Check
from rccheck.codes.common.detailing import (
    DetailingRequirement,
    Requirements,
    UncheckedRequirement,
    create_detailing_log,
)
from rccheck.codes.common.seismic_system import get_system, is_seismic_load
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message, Tag
from rccheck.core.units import FORCE, LENGTH, NUMBER, QuantityType
from rccheck.formulas.wall.openings import calculate_opening_factor
from rccheck.members.wall.forces import record_implied_shear
from rccheck.members.wall.geometry import BoundaryZone, PanelSteel, WallGeometry, get_geometry
from rccheck.members.wall.missing_facts import iter_missing_moment, iter_missing_shear
from rccheck.model.loads import Load, MemberLoads

type WallRuleContext = MemberContext[Any]
"""The context of a wall, or of a column that the code treats as one."""

VERTICAL, HORIZONTAL = Message("vertical"), Message("horizontal")
WEB_TIES = Message("the ties that this much vertical steel in the web needs, which a panel cannot describe")
BOUNDARY_HOOPS = Message("the hoops of the boundary elements", Tag.MINIMUM)
BOUNDARY_LENGTH = Message("the length of the boundary elements", Tag.MINIMUM)
BOUNDARY_WIDTH = Message("the width of the boundary elements", Tag.MINIMUM)
HELD_BARS = Message("the distance between the bars that hoop legs hold", Tag.MAXIMUM)
BOUNDARY_SIZES = UncheckedRequirement(Message("the boundary elements, whose bars and hoops need counts and sizes"))


def _define_per_load(definition: CheckDefinition) -> CheckDefinition:
    return replace(definition, scope=Scope.FACTORED_LOAD)


# A wall's seismic rules depend on its neutral axis, so they are evaluated for each load.
SEISMIC_SHEAR = _define_per_load(definitions.SEISMIC_SHEAR)
SEISMIC_AXIAL = _define_per_load(definitions.SEISMIC_AXIAL)
SEISMIC_BOUNDARY = _define_per_load(definitions.SEISMIC_BOUNDARY)
SEISMIC_CONFINEMENT = _define_per_load(definitions.SEISMIC_CONFINEMENT)
SEISMIC_HOOP_SPACING = _define_per_load(definitions.SEISMIC_HOOP_SPACING)
SEISMIC_GEOMETRY = _define_per_load(definitions.SEISMIC_GEOMETRY)


def build_requirement(
    context: WallRuleContext,
    demand: float,
    capacity: float,
    quantity_type: QuantityType,
    clause: str,
    description: Message,
) -> DetailingRequirement:
    """Return a requirement that has no calculation steps."""
    return DetailingRequirement(demand, capacity, quantity_type, clause, description, create_detailing_log(context))


def create_seismic_log(context: WallRuleContext) -> CalculationLog:
    return context.create_log(context.member.get_check_options("seismic"))


def list_panel_steel(wall: WallGeometry) -> tuple[tuple[Message, PanelSteel], ...]:
    return (VERTICAL, wall.vertical), (HORIZONTAL, wall.horizontal)


def get_web_thickness(wall: WallGeometry) -> float:
    """Return the thickness that carries shear. Raise ``MethodNotApplicableError`` for a core without a web."""
    if wall.boundary and wall.boundary.layout.outline and not wall.boundary.layout.webs[0]:
        raise MethodNotApplicableError(
            Message("shear in an outline needs its web: give section.web for V, and web_cross for V_cross")
        )
    return wall.thickness


def record_shear_demand(context: WallRuleContext, load: Load, log: CalculationLog) -> float | None:
    """Return the magnitude of the shear in the wall's plane, or None if ``load`` neither gives nor implies one."""
    return record_implied_shear(get_geometry(context), load, log) if load.V is None else abs(load.V)


def apply_opening_factor(wall: WallGeometry, strength: float, log: CalculationLog) -> float:
    """Return the shear ``strength`` of a solid wall, reduced for openings by at least their share of its length."""
    wall.require_undivided_panel()
    if not wall.openings:
        return strength
    factor = calculate_opening_factor(wall.openings, wall.length - wall.end_length, wall.storey_height, log)
    return log.record_step("Qo", factor * strength, FORCE)


def iter_spacing_requirements(
    context: WallRuleContext, limits: tuple[float, float], needs_two_layers: bool, clause: str
) -> Requirements:
    """Yield the rules on the spacing of the vertical and horizontal bars, whose maxima are ``limits``."""
    for (direction, bars), limit in zip(list_panel_steel(get_geometry(context)), limits, strict=True):
        description = Message("the spacing of the {direction} bars", Tag.MAXIMUM, direction=direction)
        if bars.spacing:
            yield build_requirement(context, bars.spacing, limit, LENGTH, clause, description)
        elif bars.ratio:
            yield UncheckedRequirement(description)
        if needs_two_layers and bars.layer_count == 1:
            description = Message("the number of layers of {direction} bars", Tag.MINIMUM, direction=direction)
            yield build_requirement(context, 2, 1, NUMBER, clause, description)


def iter_gap_requirements(
    context: WallRuleContext, calculate_min_gap: Callable[[float], float], clause: str
) -> Requirements:
    """Yield the rule on the clear gap between the bars of a boundary zone, as a function of their diameter."""
    if (zone := get_geometry(context).boundary) and not zone.has_bar_sizes:
        yield BOUNDARY_SIZES
    elif zone:
        min_gap, description = calculate_min_gap(zone.max_diameter), Message("the gap between main bars", Tag.MINIMUM)
        yield build_requirement(context, min_gap, zone.min_clear_gap, LENGTH, clause, description)


def iter_cover_requirements(context: WallRuleContext, min_cover: float, clause: str) -> Requirements:
    wall = get_geometry(context)
    min_cover = getattr(context.member.code, "min_cover", None) or min_cover
    if wall.cover is not None:
        yield build_requirement(context, min_cover, wall.cover, LENGTH, clause, Message("the cover"))
    elif wall.vertical.layer_count == wall.horizontal.layer_count == 1:
        cover = (wall.thickness - (wall.vertical.diameter or 0.0)) / 2 - (wall.horizontal.diameter or 0.0)
        yield build_requirement(context, min_cover, cover, LENGTH, clause, Message("the cover"))
    else:
        yield UncheckedRequirement(Message("the cover, which needs panel.cover"))
    if wall.boundary and (column_cover := wall.boundary.layout.cover) is not None:
        description = Message("{rule}, in the columns", rule=Message("the cover"))
        yield build_requirement(context, min_cover, column_cover, LENGTH, clause, description)


def iter_opening_requirements(wall: WallGeometry) -> Requirements:
    if wall.openings:
        yield UncheckedRequirement(Message("the seismic rules of the wall segments beside the openings"))


def get_confined_zone(wall: WallGeometry) -> BoundaryZone | None:
    """Return the wall's boundary zone if it has hoops. Raise ``MethodNotApplicableError`` if it lacks bar sizes."""
    if (zone := wall.boundary) and not zone.has_bar_sizes:
        raise MethodNotApplicableError(BOUNDARY_SIZES.description)
    return zone if zone and zone.hoops else None


def restrict_to_system(
    check: Check[Any], systems: Sequence[str], find_facts: Callable[[WallGeometry], Iterator[MissingFact]] | None = None
) -> Check[Any]:
    """Return ``check`` for the seismic loads of walls with one of ``systems``, or for all loads if none is seismic."""
    is_per_load = check.definition.scope is Scope.FACTORED_LOAD

    def is_applicable(context: WallRuleContext, load: Load) -> bool:
        if get_system(context) not in systems:
            return False
        return not is_per_load or is_seismic_load(context, load) or not load.member_loads.has_any(is_seismic_load)

    def find_missing_facts(context: WallRuleContext, load: Load) -> list[MissingFact]:
        if get_system(context) not in systems:
            return []
        wall = get_geometry(context)
        facts = [*(find_facts(wall) if find_facts else ()), *iter_missing_moment(wall, load)]
        return [*facts, *iter_missing_shear(wall, load)] if check.definition is SEISMIC_SHEAR else facts

    return replace(check, is_applicable=is_applicable, checks_both_ends=True, find_missing_facts=find_missing_facts)


def iter_wall_scope(context: WallRuleContext, loads: MemberLoads) -> Iterator[Message]:
    """Yield the requirements for a wall that no member file describes."""
    yield Message("anchorage, splices and bar cutoffs")
    yield Message("sliding at construction joints")
    if context.member.panel.openings:
        yield Message("the bars around the openings")
    if context.member.beam:
        yield Message("the detailing of the wall's beam")
    if get_system(context) in ("special", "dcm"):
        yield Message("the height over which the boundary elements extend")
    yield Message("fire")
