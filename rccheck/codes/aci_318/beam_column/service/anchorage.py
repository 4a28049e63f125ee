"""Development and lap lengths by ACI 318-19."""

from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.equations import development
from rccheck.codes.common.anchorage import AnchorageRules, AnchoredBars
from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.beam_column.context import BeamColumnSectionContext


def _record_inputs(context: BeamColumnSectionContext, bars: AnchoredBars, log: CalculationLog) -> tuple[float, ...]:
    return (
        log.record_input("fc", context.member.concrete.fc, STRESS),
        log.record_input("fy", context.member.main_bars.steel.fy, STRESS),
        log.record_input("db", bars.diameter, LENGTH),
    )


def _calculate_basic_length(context: BeamColumnSectionContext, bars: AnchoredBars, log: CalculationLog) -> float:
    (fc, fy, db), units = _record_inputs(context, bars, log), get_aci_units(context.member.units)
    cb = minimum(minimum(bars.cover, bars.side_cover) + bars.diameter / 2, bars.spacing / 2)
    cb, Ktr = log.record_input("cb", cb, LENGTH), log.record_input("Ktr", 40 * bars.transverse_area, LENGTH)
    is_top = bars.height > units.select_length(300, 12)
    return development.calculate_straight_length(log, fc=fc, fy=fy, db=db, cb=cb, Ktr=Ktr, is_top=is_top, units=units)


class AciAnchorage(AnchorageRules):
    method, clause, lap_clause = methods.ANCHORAGE, "25.4", "25.5.2"

    def calculate_straight_length(
        self, context: BeamColumnSectionContext, bars: AnchoredBars, log: CalculationLog, fraction: float = 1.0
    ) -> float:
        min_length = get_aci_units(context.member.units).select_length(300, 12)
        return maximum(fraction * _calculate_basic_length(context, bars, log), min_length)

    def calculate_hooked_length(
        self, context: BeamColumnSectionContext, bars: AnchoredBars, log: CalculationLog, fraction: float = 1.0
    ) -> float:
        (fc, fy, db), units = _record_inputs(context, bars, log), get_aci_units(context.member.units)
        length = development.calculate_hooked_length(
            log, fc=fc, fy=fy, db=db, spacing=bars.spacing, side_cover=bars.side_cover, units=units
        )
        return maximum(fraction * length, 8 * db, units.select_length(150, 6))

    def calculate_lap_length(self, context: BeamColumnSectionContext, bars: AnchoredBars, log: CalculationLog) -> float:
        if context.member.lap_length and bars.diameter > 36:
            log.mark_out_of_range(Message("bars larger than No. 36 may not be lapped"))
        min_length = get_aci_units(context.member.units).select_length(300, 12)
        return maximum(1.3 * _calculate_basic_length(context, bars, log), min_length)


ANCHORAGE = AciAnchorage()
