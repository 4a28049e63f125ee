"""Leave-one-group-out cross-validation of the chord rotation calibration, by research group."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from accuracy_sets import evaluate_check, get_research_group

from rccheck.formulas.chord_rotation import CONFINEMENT_GAIN, GAMMA_EL, UNCONFINED_FACTOR
from rccheck.studies.accuracy import RatioStatistics, Specimen, calculate_statistics

TARGETS = ((0.02, 0.03), (0.03, 0.03))
"""Pairs of maximum unsafe fractions for the (ductility, drift) fits. The released constants meet the first pair."""
GRID = list(product([round(0.4 + 0.025 * step, 3) for step in range(15)], range(13)))
SAFETY_FACTOR = 1.5
MEASURED_KEYS = {"ductility": "ductility", "section.drift": "drift"}


class CalibrationValidation(NamedTuple):
    targets: tuple[float, float]
    group_count: int
    factor_range: tuple[float, float]
    """The minimum and maximum of ``UNCONFINED_FACTOR`` over all fits."""
    gain_range: tuple[float, float]
    """The minimum and maximum of ``CONFINEMENT_GAIN`` over all fits."""
    holdout_statistics: dict[str, RatioStatistics]
    """The statistics by check, with each specimen predicted by the fit that excludes its group."""


def _calculate_grid_ratios(columns: Sequence[Specimen], check_name: str) -> tuple[np.ndarray, np.ndarray]:
    """Return the test / capacity ratios, one row per point of ``GRID``, and each specimen's group."""
    specimens = [specimen for specimen in columns if getattr(specimen.member.measured, MEASURED_KEYS[check_name], None)]
    results = [evaluate_check(specimen, check_name, "en1998-3-calibrated") for specimen in specimens]
    kc, mean, yielding, sway, Vsu, Vmu = (
        np.array([result.values.get(name, np.inf) for result in results])
        for name in ("kc", "theta_um", "theta_y", "R_P", "Vsu", "Vmu")
    )

    def calculate_capacities(factor: float, gain: float) -> np.ndarray:
        rotation = (factor + gain * (kc - UNCONFINED_FACTOR) / CONFINEMENT_GAIN) * mean
        if check_name == "ductility":
            return np.where(Vsu < Vmu, 1, np.maximum(rotation / yielding / SAFETY_FACTOR, 1))
        drift = np.minimum(1 / (1 / rotation + 1 / sway), mean / GAMMA_EL)
        return np.where(Vsu < Vmu, np.minimum(drift, yielding * Vsu / Vmu), drift)

    released_capacities = calculate_capacities(UNCONFINED_FACTOR, CONFINEMENT_GAIN)
    assert np.allclose(released_capacities, [result.capacity for result in results]), "refit and check formulas differ"
    measured = np.array([getattr(specimen.member.measured, MEASURED_KEYS[check_name]) for specimen in specimens])
    groups = np.array([get_research_group(specimen) for specimen in specimens])
    return measured / [calculate_capacities(*point) for point in GRID], groups


def _select_grid_point(training_ratios: Sequence[np.ndarray], targets: Sequence[float]) -> int:
    """Return the index of the least conservative grid point that meets ``targets`` on every check."""
    meets_target = [
        (ratios < 1).mean(axis=1) <= target for ratios, target in zip(training_ratios, targets, strict=True)
    ]
    conservatism = sum(np.log(ratios).mean(axis=1) for ratios in training_ratios)
    return int(np.argmin(np.where(np.all(meets_target, axis=0), conservatism, np.inf)))


def cross_validate_calibration(columns: Sequence[Specimen]) -> Iterator[CalibrationValidation]:
    """Yield one cross-validation result for each entry of ``TARGETS``."""
    tables = {name: _calculate_grid_ratios(columns, name) for name in MEASURED_KEYS}
    groups = sorted({group for _, specimen_groups in tables.values() for group in specimen_groups})
    for targets in TARGETS:
        fits = {
            group: _select_grid_point(
                [ratios[:, specimen_groups != group] for ratios, specimen_groups in tables.values()], targets
            )
            for group in groups
        }
        factors, gains = zip(*(GRID[point] for point in fits.values()), strict=True)
        holdout_statistics = {
            name: calculate_statistics(
                float(ratios[fits[group], specimen_index]) for specimen_index, group in enumerate(specimen_groups)
            )
            for name, (ratios, specimen_groups) in tables.items()
        }
        yield CalibrationValidation(
            targets, len(groups), (min(factors), max(factors)), (min(gains), max(gains)), holdout_statistics
        )
