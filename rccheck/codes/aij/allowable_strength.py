"""The allowable moment and axial force of an elastic section, for beams, columns and walls."""

from math import pi

from rccheck.checks.uniaxial_analysis import make_axial_overload_message
from rccheck.codes.aij.elastic_section import AllowableStressState, ElasticSection
from rccheck.core.arithmetic import minimum
from rccheck.core.calculation_log import CalculationLog, is_below
from rccheck.core.columns import where
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, STRESS

SOLVED_NOTE = Message("elastic and cracked; solved", Tag.SOLVED)
_MOMENT_TOLERANCE = 1.0
"""The moment difference in N·mm below which a difference is treated as solver round-off."""


def record_stress_state(state: AllowableStressState, section: ElasticSection, log: CalculationLog) -> None:
    if state.neutral_axis_depth is not None:
        log.record_result(
            "x", state.neutral_axis_depth, LENGTH, Message("depth of the neutral axis; solved for N", Tag.SOLVED)
        )
    log.record_result("concrete_stress", state.concrete_stress, STRESS, "at the extreme fibre")
    log.record_result("bar_tension", state.max_bar_tension, STRESS, "the maximum")
    log.record_result("bar_compression", state.max_bar_compression, STRESS, "the maximum")
    log.record_label(
        "governed_by", where(is_below(state.concrete_stress, section.sigma_c * (1 - 1e-6)), "bars", "concrete")
    )


def _get_in_plane_moment(state: AllowableStressState, angle: float) -> float:
    """Return the moment of ``state`` that compresses the side at ``angle``, which is a multiple of π/2."""
    return (state.M, state.M_cross, -state.M, -state.M_cross)[round(2 * angle / pi) % 4]


def calculate_allowable_moment(
    section: ElasticSection, N: float, angle: float, demand: float, log: CalculationLog, *, is_symmetric: bool
) -> float:
    """Return the allowable moment of ``section`` under ``N``, with the compression side in the direction ``angle``.

    Returns 0 and adds a warning to ``log`` if ``N`` alone exceeds an allowable stress, or if ``demand`` is below the
    minimum moment that an asymmetric section requires under ``N``.
    """
    state = section.solve_state_at_angle(N, angle) if section.is_within_axial_limits(N) else None
    if state is None or (allowable := _get_in_plane_moment(state, angle)) <= 0:
        log.add_warning(make_axial_overload_message(N))
        return 0.0
    if (
        N
        and not is_symmetric
        and demand + _MOMENT_TOLERANCE
        < (min_moment := -_get_in_plane_moment(section.solve_state_at_angle(N, angle + pi), angle + pi))
    ):
        log.add_warning(
            Message(
                "the load lies outside the N-M envelope: with unequal faces it needs a moment of at least {moment}",
                moment=MOMENT.format_quantity(min_moment),
            )
        )
        return 0.0
    record_stress_state(state, section, log)
    return log.record_result("Ma", allowable, MOMENT, SOLVED_NOTE)


def calculate_allowable_axial_force(
    N: float, A: float, steel_area: float, stresses: tuple[float, float, float], log: CalculationLog
) -> float:
    """Return the allowable axial force in the direction of ``N``. ``stresses`` is (σc, ft, n)."""
    sigma_c, ft, n = stresses
    log.record_label("direction", "tension" if N < 0 else "compression")
    ag = log.record_input("ag", steel_area, AREA, "all the bars")
    if N < 0:
        return log.record_result("Na", ag * ft, FORCE)
    return log.record_result("Na", minimum(sigma_c, ft / n) * (A + (n - 1) * ag), FORCE)
