"""The facts that a wall's input may lack, and their bounds."""

from collections.abc import Callable, Iterator
from copy import replace
from functools import partial
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.bounds import Assumption, MissingFact, assume_nothing
from rccheck.checks.context import MemberContext
from rccheck.checks.definitions import CheckDefinition
from rccheck.core.arithmetic import maximum
from rccheck.core.messages import Message
from rccheck.members.wall import forces
from rccheck.members.wall.geometry import WallGeometry, copy_with_geometry, get_geometry
from rccheck.model.loads import Load, get_magnitude

_MIN_COVER = 10.0
_MOMENT_NOTE = Message("the load has no M: M is taken as |V| × 3 times the wall's overall length")
_SHEAR_NOTE = Message("the load has no V: V is taken as 2 |M| / clear_height")
_CROSS_MOMENT_NOTE = Message("the load has no M_cross: it is taken as |V_cross| × clear_height")
_CROSS_SHEAR_NOTE = Message("the load has no V_cross: it is taken as 2 |M_cross| / clear_height")
_POSITION_NOTE = Message("the vertical bars have no known position, so they are taken at mid-thickness")


def build_geometry_assumption(change: Callable[[WallGeometry], WallGeometry]) -> Assumption:
    """Return the assumption that a wall's geometry is ``change`` of it. Call this once, since it is a cache key."""

    def build_context(context: MemberContext[Any]) -> MemberContext[Any]:
        return copy_with_geometry(context, change(get_geometry(context)))

    return lambda context, load: (context.get_cached(build_context), load)


def _assume_force(key: str, value: float, context: Any, load: Load) -> tuple[Any, Load]:
    return context, replace(load, **{key: value})  # type: ignore[arg-type]


def iter_missing_moment(wall: WallGeometry, load: Load) -> Iterator[MissingFact]:
    if not wall.shear_span and forces.is_moment_missing(wall, load):
        V, signs = get_magnitude(load.V), (1,) if load.N_left is None else (1, -1)
        unfavourable, favourable = (
            [partial(_assume_force, "M", sign * V * span) for sign in signs]
            for span in (maximum(3 * wall.length, wall.storey_height), wall.storey_height)
        )
        yield MissingFact("M", unfavourable, favourable, _MOMENT_NOTE)


def calculate_max_shear(wall: WallGeometry, load: Load) -> float | None:
    """Return the upper bound of V if ``load`` has M and no V, and no ``shear_span`` implies one; otherwise None."""
    if wall.shear_span or not forces.is_shear_missing(wall, load):
        return None
    return 2 * get_magnitude(load.M) / wall.clear_height


def iter_missing_shear(wall: WallGeometry, load: Load) -> Iterator[MissingFact]:
    if (V := calculate_max_shear(wall, load)) is not None:
        yield MissingFact("V", [partial(_assume_force, "V", V)], [partial(_assume_force, "V", 0.0)], _SHEAR_NOTE)


def _iter_missing_cross_moment(wall: WallGeometry, load: Load) -> Iterator[MissingFact]:
    if load.M_cross is None and get_magnitude(load.V_cross) >= wall.round_off.force:
        moment = get_magnitude(load.V_cross) * wall.clear_height
        unfavourable, favourable = ([partial(_assume_force, "M_cross", bound)] for bound in (moment, moment / 8))
        yield MissingFact("M_cross", unfavourable, favourable, _CROSS_MOMENT_NOTE)


def _iter_missing_cross_shear(wall: WallGeometry, load: Load) -> Iterator[MissingFact]:
    if load.V_cross is None and get_magnitude(load.M_cross) >= wall.cross_round_off.moment:
        V = 2 * get_magnitude(load.M_cross) / wall.clear_height
        yield MissingFact("V_cross", [partial(_assume_force, "V_cross", V)], [assume_nothing], _CROSS_SHEAR_NOTE)


def _move_bars_to_faces(wall: WallGeometry) -> WallGeometry:
    vertical = wall.vertical._replace(layer_count=wall.vertical.layer_count or 2)
    return replace(wall, cover=wall.cover or _MIN_COVER, vertical=vertical)


_assume_bars_at_faces = build_geometry_assumption(_move_bars_to_faces)


def _iter_missing_bar_positions(wall: WallGeometry, load: Load) -> Iterator[MissingFact]:
    layer_count = wall.vertical.layer_count
    if layer_count is None or (layer_count > 1 and wall.cover is None):
        key = "panel.cover" if layer_count else "panel.vertical.bars"
        yield MissingFact(key, [assume_nothing], [_assume_bars_at_faces], _POSITION_NOTE)


_FACTS_BY_CHECK = {
    definitions.WALL_SHEAR: (iter_missing_shear,),
    definitions.WALL_FLEXURE: (iter_missing_moment,),
    definitions.WALL_SHEAR_CROSS: (_iter_missing_cross_shear, _iter_missing_bar_positions),
    definitions.WALL_FLEXURE_CROSS: (_iter_missing_cross_moment, _iter_missing_bar_positions),
    definitions.WALL_FLEXURE_BIAXIAL: (iter_missing_moment, _iter_missing_cross_moment, _iter_missing_bar_positions),
}


def list_missing_facts(wall: WallGeometry, definition: CheckDefinition, load: Load) -> list[MissingFact]:
    """Return the facts that the strength check ``definition`` needs under every code and none."""
    return [fact for iter_facts in _FACTS_BY_CHECK.get(definition, ()) for fact in iter_facts(wall, load)]
