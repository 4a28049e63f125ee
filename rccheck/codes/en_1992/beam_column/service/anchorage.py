"""Anchorage and lap lengths by clauses 8.4 and 8.7, with α3 = α4 = α5 = 1."""

from rccheck.codes.common.anchorage import AnchorageRules, AnchoredBars
from rccheck.codes.en_1992 import materials, methods
from rccheck.codes.en_1992.options import get_ec2_options
from rccheck.core.arithmetic import clamp, maximum, minimum
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.columns import where
from rccheck.core.units import LENGTH, STRESS
from rccheck.members.beam_column.context import BeamColumnSectionContext


def _calculate_basic_length(
    context: BeamColumnSectionContext, bars: AnchoredBars, log: CalculationLog, fraction: float
) -> tuple[float, float, float]:
    """Return lb,rqd, the bar diameter and half the clear gap between bars."""
    member, options = context.member, get_ec2_options(context)
    fck = log.record_input("fck", minimum(member.concrete.fc, 60.0), STRESS)
    fctm = materials.calculate_mean_tensile_strength(fck, log)
    fctd = log.record_step("fctd", 0.7 * fctm / log.record_partial_factor("gamma_c", options.gamma_c), STRESS)
    phi = log.record_input("phi", bars.diameter, LENGTH, "of the bars")
    is_poor = (bars.height > 250) & ((bars.member_depth <= 600) | (bars.member_depth - bars.height < 300))
    eta_1 = log.record_input("eta_1", where(is_poor, 0.7, 1.0), note="casting position")
    fbd = log.record_result("fbd", 2.25 * eta_1 * minimum((132 - phi) / 100, 1) * fctd, STRESS)
    fyd = log.record_input("fyk", member.main_bars.steel.fy, STRESS) / log.record_partial_factor(
        "gamma_s", options.gamma_s
    )
    return (
        log.record_result("lb_rqd", phi * fraction * fyd / (4 * fbd), LENGTH),
        phi,
        (bars.spacing - bars.diameter) / 2,
    )


def _calculate_straight_factor(bars: AnchoredBars, phi: float, half_gap: float, log: CalculationLog) -> float:
    cd = log.record_input("cd", minimum(half_gap, bars.cover, bars.side_cover), LENGTH)
    return log.record_step("alpha_2", clamp(1 - 0.15 * (cd - phi) / phi, 0.7, 1))


class Ec2Anchorage(AnchorageRules):
    method, clause, lap_clause = methods.ANCHORAGE, "8.4.4", "8.7.3"

    def calculate_straight_length(
        self, context: BeamColumnSectionContext, bars: AnchoredBars, log: CalculationLog, fraction: float = 1.0
    ) -> float:
        length, phi, half_gap = _calculate_basic_length(context, bars, log, fraction)
        return maximum(_calculate_straight_factor(bars, phi, half_gap, log) * length, 10 * phi, 100)

    def calculate_hooked_length(
        self, context: BeamColumnSectionContext, bars: AnchoredBars, log: CalculationLog, fraction: float = 1.0
    ) -> float:
        length, phi, half_gap = _calculate_basic_length(context, bars, log, fraction)
        cd = log.record_input("cd", minimum(half_gap, bars.side_cover), LENGTH)
        alpha_1 = log.record_input("alpha_1", where(cd > 3 * phi, 0.7, 1.0))
        alpha_2 = log.record_step("alpha_2", clamp(1 - 0.15 * (cd - 3 * phi) / phi, 0.7, 1))
        return maximum(alpha_1 * alpha_2 * length, 10 * phi, 100)

    def calculate_lap_length(self, context: BeamColumnSectionContext, bars: AnchoredBars, log: CalculationLog) -> float:
        length, phi, half_gap = _calculate_basic_length(context, bars, log, 1.0)
        return maximum(1.5 * _calculate_straight_factor(bars, phi, half_gap, log) * length, 15 * phi, 200)


ANCHORAGE = Ec2Anchorage()
