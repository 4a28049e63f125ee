"""The part of a T section's flange that a design code counts."""

from dataclasses import replace
from typing import NamedTuple

from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.bars import Bars
from rccheck.model.layout import SectionLayout
from rccheck.model.reinforcement import MainBars


class EffectiveSection(NamedTuple):
    layout: SectionLayout
    main_bars: MainBars


def limit_flange(context: BeamColumnSectionContext, max_overhang: float, log: CalculationLog) -> EffectiveSection:
    """Return the section without the concrete and the bars that are more than ``max_overhang`` from the web.

    Slab bars are taken as evenly spread over the flange.
    """
    layout, main_bars = context.layout, context.member.main_bars
    width = layout.b + 2 * max_overhang
    if not (log.limits and layout.flange_thickness and is_above(layout.flange_width, width)):
        return EffectiveSection(layout, main_bars)
    log.apply_bound("flange.width", layout.flange_width, LENGTH, high=width)
    if slab := main_bars.slab:
        slab = slab.model_copy(update={"bars": Bars(slab.bars.area * width / layout.flange_width)})
        main_bars = main_bars.model_copy(update={"slab": slab})
    if not (rows := layout.select_rows(max_overhang)):
        raise MethodNotApplicableError(Message("no main bar is within the effective flange: move main_bars.lines"))
    return EffectiveSection(replace(layout, flange_width=width, rows=rows), main_bars)
