"""Bars at a spacing, as in the panel of a wall or a face of a slab."""

from collections.abc import Iterable, Sequence

import numpy as np

from rccheck.core.diagnostics import KeyPath
from rccheck.design.space import Variable
from rccheck.design.spaces.builder import SpaceBuilder
from rccheck.design.spaces.hoops import NO_AMOUNT, calculate_amounts
from rccheck.model.bars import Bars

MIN_MESH_SPACING, MAX_MESH_SPACING = 75.0, 450.0
MAX_UNCODED_SPACING = 300.0
"""The maximum spacing in mm where no design code sets it."""
_SPACING_PENALTY = 300.0


def select_mesh_options(
    builder: SpaceBuilder, path: KeyPath, current: Bars | None, candidates: Iterable[Bars | None]
) -> list[Bars | None]:
    def is_increase(bars: Bars | None) -> bool:
        if not (bars and current):
            return bars is not None
        amount, current_amount = calculate_amounts([bars, current])
        return amount > current_amount * (1 + 1e-6) and (bars.diameter >= current.diameter or not current.size)

    return builder.select_options(path, current, candidates, is_increase)


def add_mesh_variable(
    builder: SpaceBuilder,
    name: str,
    options: Sequence[Bars | None],
    width: float,
    extra_features: dict[str, Sequence[float]],
) -> Variable:
    """Add ``options``, each of which is the bars of one spacing, as the features ``name.area`` (per mm) and others."""
    amounts = np.array(calculate_amounts(options))
    spacings = np.array([bars.spacing if bars else np.inf for bars in options], float)
    sizes = np.array([bars.diameter if bars else 1.0 for bars in options])
    features = {
        f"{name}.area": amounts,
        f"{name}.pitch": np.minimum(spacings, 2 * MAX_MESH_SPACING),
        f"{name}.gap": np.minimum(spacings, 2 * MAX_MESH_SPACING) - sizes,
        f"{name}.perimeter": amounts / sizes,
        **dict.fromkeys((f"{name}.min_size", f"{name}.max_size"), sizes),
    }
    penalties = _SPACING_PENALTY / spacings + builder.penalize_changes(sizes != sizes[:1])
    volumes = {name: np.where(amounts > NO_AMOUNT, amounts * width, 0.0)}
    return builder.add_variable(features | extra_features, volumes, penalties)
