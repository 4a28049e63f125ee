"""The variables of hoops: a size and spacing, and the numbers of legs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rccheck.core.diagnostics import KeyPath
from rccheck.design.catalogue import list_spaced_bars
from rccheck.design.edits import Edits
from rccheck.design.space import Candidate, Variable
from rccheck.design.spaces.builder import SpaceBuilder
from rccheck.model.bars import Bars
from rccheck.model.reinforcement import Hoops

MIN_HOOP_SPACING, MAX_HOOP_SPACING = 50.0, 600.0
_SPACING_PENALTY = 150.0
"""The penalty of one hoop per mm, with which wider spacings win a tie."""
NO_AMOUNT = 1e-3
"""The area per mm that stands for no bars, since features are positive."""


class LegCounts(NamedTuple):
    """The numbers of legs along D and along b, for each option of ``variable``."""

    variable: Variable
    counts: Sequence[int]
    cross_counts: Sequence[int]


def get_leg_counts(hoops: Hoops | None) -> tuple[int, int]:
    count = (hoops.bars.count if hoops and hoops.bars else None) or 2
    return count, (hoops.cross_legs if hoops else None) or min(count, 2)


def get_hoop_leg(hoops: Hoops | None, width: float) -> Bars | None:
    """Return one leg of ``hoops``. For a ratio, it is half of the hoops at a nominal spacing."""
    if hoops is None:
        return None
    bars = hoops.bars or Bars(hoops.calculate_pw(width) * width * MAX_HOOP_SPACING, spacing=MAX_HOOP_SPACING)
    return replace(bars, area=bars.area / (bars.count or 2), count=1, diameter=bars.diameter if bars.size else 0.0)


def list_hoop_options(
    builder: SpaceBuilder,
    path: KeyPath,
    current: Bars | None,
    sizes: tuple[Bars, ...],
    max_spacing: float = MAX_HOOP_SPACING,
    *,
    is_optional: bool = False,
) -> list[Bars | None]:
    """Return one leg of each option for the hoops at ``path``; None stands for no hoops."""

    def is_increase(leg: Bars | None) -> bool:
        if not (leg and current and current.size):
            return leg is not None
        return leg != current and leg.diameter >= current.diameter and (leg.spacing or 0) <= (current.spacing or 0)

    if builder.is_suggestion and current and current.size and all(size.size != current.size for size in sizes):
        sizes = (replace(current, spacing=None), *sizes)
    legs = list_spaced_bars(sizes, MIN_HOOP_SPACING, max(min(max_spacing, MAX_HOOP_SPACING), MIN_HOOP_SPACING))
    return builder.select_options((*path, "bars"), current, [None] * is_optional + [*legs], is_increase)


def calculate_amounts(options: Sequence[Bars | None]) -> list[float]:
    """Return the area per mm of each of ``options``, which have a spacing."""
    return [bars.area / bars.spacing if bars and bars.spacing else NO_AMOUNT for bars in options]


def add_hoop_variable(
    builder: SpaceBuilder,
    options: Sequence[Bars | None],
    prefix: KeyPath,
    name: str = "hoops",
    extra_features: dict[str, Sequence[float]] | None = None,
    *,
    is_last_resort: bool = False,
) -> Variable:
    """Add the size and spacing of the hoops ``name``. Their volume and amounts take a further factor from the legs."""
    amounts = np.array(calculate_amounts(options))
    spacings = np.array([leg.spacing if leg else math.inf for leg in options], float)
    features = {
        **dict.fromkeys((f"{name}.amount", f"{name}.cross_amount", f"{name}.leg_amount"), amounts),
        f"{name}.spacing": np.minimum(spacings, 2 * MAX_HOOP_SPACING),
        f"{name}.size": [leg.diameter if leg and leg.size else 1.0 for leg in options],
    }
    first_size = options[0].size if options[0] else None
    penalties = _SPACING_PENALTY / spacings + builder.penalize_changes(
        bool(leg and first_size and leg.size != first_size) for leg in options
    )
    return builder.add_variable(
        features | (extra_features or {}),
        {name: np.where(spacings < math.inf, amounts, 0.0)},
        penalties,
        prefix=prefix,
        is_last_resort=is_last_resort,
    )


def add_hoop_marks(
    builder: SpaceBuilder,
    path: KeyPath,
    hoops: Hoops | None,
    variable: Variable,
    options: Sequence[Bars | None],
    legs: LegCounts,
    new_steel: str = "",
) -> None:
    """Write the hoops at ``path``, which are now ``hoops``. New hoops are of ``new_steel``."""
    is_auto, (count, cross_count) = builder.is_auto((*path, "bars")), get_leg_counts(hoops)

    def build_edits(candidate: Candidate) -> Edits:
        index, leg_index = candidate[variable.index], candidate[legs.variable.index]
        if (leg := options[index]) is None:
            return {path: None} if is_auto and hoops else {}
        edits: Edits = {}
        if leg.size and (is_auto or index or legs.counts[leg_index] != count):
            edits[*path, "bars"] = str(replace(leg, count=legs.counts[leg_index]))
            edits |= {(*path, "steel"): new_steel} if hoops is None else {(*path, "ratio"): None} if hoops.ratio else {}
        if leg.size and legs.cross_counts[leg_index] != cross_count:
            edits[*path, "cross_legs"] = legs.cross_counts[leg_index]
        return edits

    builder.add_edit_builder(build_edits)
