"""Columns that ACI 318 and the Eurocodes treat as walls: rectangles longer than four thicknesses, and cores.

Such a member keeps the column's strength checks. It gains the wall's shear check, and the wall's detailing and seismic
rules replace the column's.
"""

from collections.abc import Callable, Iterable, Sequence
from copy import replace
from itertools import pairwise
from math import dist
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.bounds import Assumption, MissingFact
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.definitions import Scope
from rccheck.checks.registry import Check, get_registered_checks, register_checks
from rccheck.codes.common.seismic_system import get_system
from rccheck.core.calculation_log import MethodNotApplicableError, is_above
from rccheck.core.messages import Message
from rccheck.members.beam_column.context import BeamColumnSectionContext, rotate_load
from rccheck.members.wall.geometry import (
    BoundaryZone,
    PanelSteel,
    WallGeometry,
    copy_with_geometry,
    get_geometry,
    has_geometry,
)
from rccheck.members.wall.missing_facts import iter_missing_shear
from rccheck.model.layout import SectionLayout
from rccheck.model.loads import Load

MAX_COLUMN_ASPECT = 4
_TIE_CHECKS = (definitions.HOOP_SIZE, definitions.HOOP_SPACING, definitions.LEG_SPACING)
WALL_COLUMN_SHEAR, CORE_CROSS_SHEAR = (
    replace(definition, options_key="shear", demand_key=None)
    for definition in (definitions.WALL_SHEAR, definitions.WALL_SHEAR_CROSS)
)
_COMMON_CHECKS = (definitions.SEISMIC_SYSTEM, definitions.CONCRETE_STRENGTH)
_DUCTILE_SYSTEMS = ("special", "dcm")


def _is_wall(context: BeamColumnSectionContext) -> bool:
    layout = context.layout
    if layout.is_circular or layout.flange_thickness or not layout.is_rotatable:
        return False
    thickness = min(layout.b, layout.D)
    if outline := layout.outline:  # That of the rectangle with the same area and perimeter.
        half_perimeter = outline.perimeter / 2
        thickness = (half_perimeter - max(half_perimeter**2 - 4 * outline.area, 0.0) ** 0.5) / 2
    return is_above(max(layout.width, layout.D), MAX_COLUMN_ASPECT * thickness)


def is_wall_column(context: BeamColumnSectionContext) -> bool:
    return context.get_cached(_is_wall)


def _is_long_side_across(context: BeamColumnSectionContext) -> bool:
    return not context.layout.outline and context.layout.b > context.layout.D


def _calculate_unreinforced_length(layout: SectionLayout) -> float:
    """Return the longest stretch of an outline's edges that has no bar within one wall thickness of it."""
    length = 0.0
    for start, end in layout.polygon.edges:
        edge = complex(*end) - complex(*start)
        points = ((complex(bar.x, bar.y) - complex(*start)) * abs(edge) / edge for bar in layout.bars)
        positions = [point.real for point in points if abs(point.imag) <= layout.min_dimension]
        stations = sorted([0.0, abs(edge), *(position for position in positions if 0 < position < abs(edge))])
        length = max(length, *(high - low for low, high in pairwise(stations)))
    return length


def _build_vertical_steel(context: BeamColumnSectionContext) -> PanelSteel:
    layout, main_bars = context.layout, context.member.main_bars
    diameter = max(row.bars.diameter for row in layout.rows)
    if layout.outline:
        line_spacings = [dist(*line.points[:2]) for line in main_bars.lines if (line.bars.count or 0) > 1]
        spacing = max([_calculate_unreinforced_length(layout), *line_spacings])
        return PanelSteel(layout.steel_area / layout.area, main_bars.steel, spacing, 2, diameter)
    levels = sorted({round(bar.y, 3) for bar in layout.bars})
    groups = [[bar.area for bar in layout.bars if round(bar.y, 3) == level] for level in levels]
    spacing = max((high - low for low, high in pairwise(levels)), default=layout.D)
    ratio = min(min(map(sum, groups)) / (layout.b * spacing), layout.steel_area / layout.area)
    return PanelSteel(ratio, main_bars.steel, spacing, min(map(len, groups)), diameter)


def _build_wall_context(context: BeamColumnSectionContext, plane: BeamColumnSectionContext) -> BeamColumnSectionContext:
    """Return a copy of ``context`` with the geometry of the wall that lies in the plane of ``plane``."""
    member, layout, hoops = context.member, plane.layout, plane.hoops
    thickness = web.b if (web := layout.webs[0]) else layout.b
    horizontal = PanelSteel(0.0, member.main_bars.steel)
    if hoops:
        bars = hoops.bars
        details = (bars.spacing, bars.count, bars.diameter) if bars else ()
        horizontal = PanelSteel(hoops.calculate_pw(thickness), hoops.steel, *details)
    geometry = WallGeometry(
        thickness=thickness,
        length=layout.D,
        area=layout.area,
        clear_height=(height := member.clear_length or member.effective_length or layout.D),
        storey_height=height,
        fc=member.concrete.fc,
        vertical=_build_vertical_steel(plane),
        horizontal=horizontal,
        cover=layout.cover,
        boundary=BoundaryZone(layout, member.main_bars.steel, hoops),
        end_length=layout.D / 10,
        shear_span=member.shear_span,
        is_column=True,
        is_rotated=plane.is_rotated,
    )
    return copy_with_geometry(context, geometry)


def _build_main_wall(context: BeamColumnSectionContext) -> BeamColumnSectionContext:
    return _build_wall_context(context, context.rotated if _is_long_side_across(context) else context)


def _build_cross_wall(context: BeamColumnSectionContext) -> BeamColumnSectionContext:
    return _build_wall_context(context, context.rotated)


def get_wall_context(context: Any) -> Any:
    """Return the context that a wall's rules need, for the ``MemberLoads`` query of a wall or a column."""
    return context if context.member.type == "wall" or has_geometry(context) else context.get_cached(_build_main_wall)


def orient_load(wall: WallGeometry, load: Load) -> Load:
    """Return ``load`` with V and M in the plane of ``wall``."""
    return rotate_load(load) if wall.is_rotated else load


def _adapt_check(check: Check[Any], build_wall: Callable[[Any], Any], applies: Callable[[Any], bool]) -> Check[Any]:
    """Return the wall's ``check`` for the columns for which ``applies`` is true."""

    def to_wall(context: Any, load: Load) -> tuple[Any, Load]:
        wall = context if has_geometry(context) else context.get_cached(build_wall)
        return wall, orient_load(get_geometry(wall), load)

    def adapt_assumptions(assumptions: Sequence[Assumption]) -> list[Assumption]:
        def adapt(assume: Assumption) -> Assumption:
            def assume_for_column(context: Any, load: Load) -> tuple[Any, Load]:
                wall, wall_load = assume(*to_wall(context, load))
                return wall, orient_load(get_geometry(wall), wall_load)

            return assume_for_column

        return list(map(adapt, assumptions))

    def find_missing_facts(context: Any, load: Load) -> list[MissingFact]:
        if not applies(context):
            return []
        wall, load = to_wall(context, load)
        is_shear_check = check.definition in (WALL_COLUMN_SHEAR, CORE_CROSS_SHEAR)
        facts = list(iter_missing_shear(get_geometry(wall), load)) if is_shear_check else []
        facts += check.find_missing_facts(wall, load) if check.find_missing_facts else ()
        return [
            fact._replace(
                unfavourable=adapt_assumptions(fact.unfavourable), favourable=adapt_assumptions(fact.favourable)
            )
            for fact in facts
        ]

    return replace(
        check,
        calculate=lambda context, load: check.calculate(*to_wall(context, load)),
        is_applicable=lambda context, load: applies(context) and check.applies_to(*to_wall(context, load)),
        find_missing_facts=find_missing_facts,
    )


def _restrict_check(check: Check[Any], applies: Callable[[Any], bool]) -> Check[Any]:
    return replace(check, is_applicable=lambda context, load: applies(context) and check.applies_to(context, load))


def _merge_checks(column_check: Check[Any], wall_check: Check[Any]) -> Check[Any]:
    def select_check(context: Any) -> Check[Any]:
        return wall_check if is_wall_column(context) else column_check

    def find_missing_facts(context: Any, load: Load) -> Sequence[MissingFact]:
        find_facts = select_check(context).find_missing_facts
        return find_facts(context, load) if find_facts else ()

    return replace(
        column_check,
        calculate=lambda context, load: select_check(context).calculate(context, load),
        methods=(*column_check.methods, *wall_check.methods),
        is_applicable=lambda context, load: select_check(context).applies_to(context, load),
        find_missing_facts=find_missing_facts,
    )


def _is_core(context: BeamColumnSectionContext) -> bool:
    return is_wall_column(context) and bool(context.layout.outline)


def _is_rectangular_wall(context: BeamColumnSectionContext) -> bool:
    return is_wall_column(context) and not context.layout.outline


def _reject_ductile_core(context: Any, load: Load) -> Iterable[CapacityResult]:
    raise MethodNotApplicableError(
        Message("a core has no seismic rules as one section: check each of its legs as a wall, and use waive")
    )


def register_wall_checks(checks: Sequence[Check[Any]], code: str, tie_ratio: float) -> None:
    """Register the ``checks`` of ``code`` for walls, and adapt the column's, which must be registered already.

    A column that is a wall keeps the rules on ties if its web's vertical bars exceed ``tie_ratio``.
    """
    register_checks(checks, "wall", code=code)

    def needs_ties(context: Any) -> bool:
        return not is_wall_column(context) or get_geometry(get_wall_context(context)).vertical.ratio > tie_ratio

    def is_column(context: Any) -> bool:
        return not is_wall_column(context)

    column_checks = dict(get_registered_checks("column", code=code))
    adapted = {}
    for definition, check in column_checks.items():
        if definition in _TIE_CHECKS:
            adapted[definition] = _restrict_check(check, needs_ties)
        elif definition not in _COMMON_CHECKS and definition.options_key in ("detailing", "seismic"):
            adapted[definition] = _restrict_check(check, is_column)
    for check in checks:
        definition = check.definition
        if definition is definitions.WALL_SHEAR:
            shear = replace(check, definition=WALL_COLUMN_SHEAR)
            adapted[WALL_COLUMN_SHEAR] = _adapt_check(shear, _build_main_wall, is_wall_column)
            cross_shear = replace(check, definition=CORE_CROSS_SHEAR)
            adapted[CORE_CROSS_SHEAR] = _adapt_check(cross_shear, _build_cross_wall, _is_core)
        elif definition.options_key in ("detailing", "seismic") and definition not in (
            definitions.SEISMIC_SYSTEM,
            *_TIE_CHECKS,
        ):
            is_per_load = definition.scope is Scope.FACTORED_LOAD
            wall_check = _adapt_check(check, _build_main_wall, _is_rectangular_wall if is_per_load else is_wall_column)
            column_check = column_checks.get(definition)
            adapted[definition] = _merge_checks(column_check, wall_check) if column_check else wall_check
    adapted[definitions.SEISMIC_BOUNDARY] = Check(
        definitions.SEISMIC_BOUNDARY,
        _reject_ductile_core,
        checks[0].methods,
        lambda context, _: get_system(context) in _DUCTILE_SYSTEMS and _is_core(context),
    )
    register_checks(list(adapted.values()), "column", code=code)
