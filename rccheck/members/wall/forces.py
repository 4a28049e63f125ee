"""The forces of a wall's load: given, or implied by ``shear_span``."""

from copy import replace
from typing import Any

from rccheck.checks.context import MemberContext
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH, MOMENT
from rccheck.members.wall.geometry import WallGeometry, get_geometry
from rccheck.model.loads import Load, get_magnitude


def is_moment_missing(wall: WallGeometry, load: Load) -> bool:
    """Return whether ``load`` has a V above round-off and no M."""
    return load.M is None and get_magnitude(load.V) >= wall.round_off.force


def is_shear_missing(wall: WallGeometry, load: Load) -> bool:
    return load.V is None and get_magnitude(load.M) >= wall.round_off.moment


def record_implied_moment(wall: WallGeometry, load: Load, log: CalculationLog) -> float | None:
    """Return |V| × ``shear_span`` if ``load`` has V and no M, and otherwise None."""
    if not (wall.shear_span and is_moment_missing(wall, load)):
        return None
    log.add_warning(Message("the load has no M: M is taken as |V| × shear_span"))
    log.record_label("M_from", "implied: V × ah")
    span = log.record_input("ah", wall.shear_span, LENGTH, "shear_span")
    return abs(log.record_input("V_load", load.V or 0.0, FORCE)) * span


def record_implied_shear(wall: WallGeometry, load: Load, log: CalculationLog) -> float | None:
    """Return |M| / ``shear_span`` if ``load`` has M and no V, and otherwise None."""
    if not (wall.shear_span and is_shear_missing(wall, load)):
        return None
    log.record_label("V_from", "implied: M / ah")
    log.add_warning(Message("the load has no V: V is taken as |M| / shear_span"))
    moment = abs(log.record_input("M_load", load.M or 0.0, MOMENT))
    span = log.record_input("ah", wall.shear_span, LENGTH, "shear_span")
    return log.record_step("demand", moment / span, FORCE, "implied")


def record_shear(wall: WallGeometry, load: Load, log: CalculationLog) -> float:
    """Return the magnitude of the shear in the wall's plane, given or implied."""
    implied = record_implied_shear(wall, load, log)
    return log.record_input("Vu", get_magnitude(load.V), FORCE) if implied is None else implied


def record_moment(wall: WallGeometry, load: Load, log: CalculationLog) -> float:
    """Return the magnitude of the moment about the wall's centre, including that of unequal forces in the columns."""
    implied = record_implied_moment(wall, load, log)
    moment = log.record_input("M_load", 0.0 if load.M is None else load.M, MOMENT) if implied is None else implied
    if load.N_left is None:
        return abs(moment)
    imbalance = log.record_step("N_half", load.N / 2, FORCE) - log.record_input("N_left", load.N_left, FORCE)
    lever_arm = log.record_step("l", wall.length - wall.end_length, LENGTH, "between the columns' centres")
    eccentric = log.record_result("M_N", imbalance * lever_arm, MOMENT, "due to the eccentricity of N")
    return abs(moment + eccentric) if implied is None else implied + abs(eccentric)


def find_other_end_load(wall: WallGeometry, load: Load) -> Load | None:
    """Return the load at the other end of ``clear_height``, if V proves that its moment exceeds that of ``load``."""
    if load.V is None or load.M is None:
        return None
    moment = record_moment(wall, load, CalculationLog())
    other_moment = abs(load.V) * wall.clear_height - moment
    return replace(load, M=other_moment, N_left=None) if is_above(other_moment, moment) else None


def record_cross_moment(load: Load, log: CalculationLog) -> float:
    """Return the magnitude of the moment out of plane, to which a twisting moment adds half of itself."""
    moment = log.record_input("M_cross", get_magnitude(load.M_cross), MOMENT)
    if load.T is None:
        return moment
    twist = log.record_input("T", abs(load.T), MOMENT)
    return log.record_result("M_twisted", moment + twist / 2, MOMENT, "with the twisting moment, by Wood and Armer")


def has_moment(wall: WallGeometry, load: Load) -> bool:
    """Return whether ``load`` has a moment above round-off in the wall's plane."""
    return record_moment(wall, load, CalculationLog()) >= wall.round_off.moment


def has_cross_moment(wall: WallGeometry, load: Load) -> bool:
    return record_cross_moment(load, CalculationLog()) >= wall.cross_round_off.moment


def has_cross_shear(context: MemberContext[Any], load: Load) -> bool:
    return get_magnitude(load.V_cross) >= get_geometry(context).round_off.force


def requires_shear_check(context: MemberContext[Any], load: Load) -> bool:
    return load.V is not None or is_shear_missing(get_geometry(context), load)


def requires_flexure_check(context: MemberContext[Any], load: Load) -> bool:
    return load.M is not None or load.N_left is not None or is_moment_missing(get_geometry(context), load)
