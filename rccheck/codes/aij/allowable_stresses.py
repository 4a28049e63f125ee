"""The allowable stresses of a member's materials, for the report's table."""

from collections.abc import Callable, Iterator
from functools import partial

from pydantic import BaseModel

from rccheck.codes.aij.equations import stresses
from rccheck.codes.base import AllowableStress
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.model.bars import Bars
from rccheck.model.materials import Concrete, Steel
from rccheck.model.reinforcement import MainBars


def _evaluate_durations(description: Message, calculate: Callable[[bool, CalculationLog], float]) -> AllowableStress:
    return AllowableStress(description, *(calculate(long_term, CalculationLog()) for long_term in (True, False)))


def _list_main_bars(main_bars: MainBars) -> list[Bars]:
    rows = (*main_bars.top, *main_bars.bottom, main_bars.side, main_bars.ring)
    rows += (*(layer.bars for layer in main_bars.layers), *(line.bars for line in main_bars.lines))
    return [group for row in rows if row for group in row.groups]


def iter_allowable_stresses(material: Concrete | Steel, part: BaseModel) -> Iterator[AllowableStress]:
    """Yield the allowable stresses of ``material`` in ``part``, the mapping of the member that has it."""
    if isinstance(material, Concrete):
        calculate_bond = partial(stresses.calculate_allowable_bond_stress, material.fc)
        formulas = (
            (Message("compression"), partial(stresses.calculate_allowable_compression, material.fc)),
            (Message("shear"), partial(stresses.calculate_allowable_shear_stress, material.fc)),
            (Message("bond of top bars"), partial(calculate_bond, is_top_bar=True)),
            (Message("bond of other bars"), partial(calculate_bond, is_top_bar=False)),
        )
        yield from (_evaluate_durations(*formula) for formula in formulas)
    elif isinstance(part, MainBars):
        bars = _list_main_bars(part)
        description = Message("tension and compression")
        if size := max(bars, key=lambda group: group.diameter).size:
            description = Message("tension and compression, with {size} as the largest bar", size=size)
        yield _evaluate_durations(description, partial(stresses.calculate_allowable_bar_stress, material, bars))
    elif hasattr(part, "ratio"):  # Hoops and the bars of a wall's panel.
        calculate = partial(stresses.calculate_allowable_web_bar_stress, material.fy)
        yield _evaluate_durations(Message("shear reinforcement"), calculate)
