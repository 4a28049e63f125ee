"""Unequal distribution of a wall's axial force N between its two columns."""

from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import FORCE
from rccheck.formulas.wall import WallInputs
from rccheck.members.wall.context import WallContext
from rccheck.model.loads import Load

LEFT, RIGHT = "left", "right"


def select_tension_sides(context: WallContext, load: Load) -> tuple[str, ...]:
    """Return the sides whose column the moment of ``load`` may put in tension.

    Without ``N_left`` both sides are equivalent, so only ``LEFT`` is returned.
    """
    if load.N_left is None:
        return (LEFT,)
    if not load.M or abs(load.M) < context.round_off.moment:
        return LEFT, RIGHT
    return (LEFT,) if load.M > 0 else (RIGHT,)


def apply_tension_column_force(side: str, inputs: WallInputs, load: Load, log: CalculationLog) -> WallInputs:
    """Return ``inputs`` with ``N_tension_column`` set to the axial force on the column at ``side``.

    Return ``inputs`` unchanged if ``load`` has no ``N_left``.
    """
    if load.N_left is None:
        return inputs
    N_left = log.record_input("N_left", load.N_left, FORCE, "on the left column")
    if load.N > 0 and not 0 <= load.N_left <= load.N:
        log.add_warning(Message("N_left lies outside 0 to N, so one column is in tension before M acts"))
    log.record_label("lifted", side)
    force = N_left if side == LEFT else inputs.N - N_left
    return inputs._replace(N_tension_column=log.record_result("N_lifted", force, FORCE, "on the tension-side column"))


def apply_left_column_force(inputs: WallInputs, load: Load, log: CalculationLog) -> WallInputs:
    """Return ``inputs`` with ``N_tension_column`` set to ``load.N_left``, or unchanged if that is None.

    Use this for a formula whose result does not depend on which column is in tension.
    """
    if load.N_left is None:
        return inputs
    return inputs._replace(N_tension_column=log.record_input("N_left", load.N_left, FORCE, "on the left column"))
