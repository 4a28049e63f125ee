"""Leave-one-group-out cross-validation of the default drift and wall shear methods."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from accuracy_sets import evaluate_check, get_research_group

from rccheck.formulas import drift as formula
from rccheck.formulas.chord_rotation import GAMMA_EL
from rccheck.formulas.wall.auto import LOWER_BOUND_FACTOR
from rccheck.studies.accuracy import RatioStatistics, Specimen, calculate_statistics

DRIFT_TARGETS, WALL_TARGETS = (0.02, 0.025), (0.04, 0.045)
"""The maximum unsafe fractions used in the refits. Each pair brackets the unsafe fraction of the released constants."""


class CrossValidation(NamedTuple):
    released_ratios: np.ndarray
    holdout_ratios: dict[float, np.ndarray]
    """The test / capacity ratios by target, each from the fit that excludes the specimen's group."""
    group_count: int
    constant_ranges: str
    """The range of each constant over all fits, as text."""

    def summarize_ratios(self) -> dict[str, RatioStatistics]:
        ratios_by_name = {"As shipped, on the tests that it was fitted to": self.released_ratios}
        ratios_by_name |= {
            f"Refitted to {target:.1%}, on the group left out": ratios for target, ratios in self.holdout_ratios.items()
        }
        return {name: calculate_statistics(ratios.tolist()) for name, ratios in ratios_by_name.items()}

    @property
    def max_unsafe_count(self) -> int:
        return max(int((ratios < 1).sum()) for ratios in self.holdout_ratios.values())


def _cross_validate_constants(
    released_ratios: np.ndarray,
    candidates: dict[tuple[float, ...], np.ndarray],
    constant_names: Sequence[str],
    specimens: Sequence[Specimen],
    targets: Sequence[float],
) -> CrossValidation:
    """Refit the constants without each research group in turn, and predict the excluded group.

    ``candidates`` maps each tuple of constants to the test / capacity ratios of ``specimens``. For each of ``targets``,
    the fit is the least conservative candidate whose unsafe fraction does not exceed that target.
    """
    points, ratios = np.array(list(candidates)), np.array(list(candidates.values()))
    groups = np.array([get_research_group(specimen) for specimen in specimens])
    unsafe, logs = ratios < 1, np.log(ratios)
    holdout_ratios, fits = {target: np.empty(len(specimens)) for target in targets}, []
    for group, target in product(set(groups), targets):
        is_training = groups != group
        conservatism = np.where(
            unsafe[:, is_training].mean(axis=1) <= target, logs[:, is_training].mean(axis=1), np.inf
        )
        fits.append(int(np.argmin(conservatism)))
        holdout_ratios[target][~is_training] = ratios[fits[-1], ~is_training]
    fitted_values = zip(constant_names, points[fits].T, strict=True)
    constant_ranges = "; ".join(f"{name} {min(values):.2g} to {max(values):.2g}" for name, values in fitted_values)
    return CrossValidation(released_ratios, holdout_ratios, len(set(groups)), constant_ranges)


def cross_validate_drift(columns: Sequence[Specimen]) -> CrossValidation:
    specimens = [specimen for specimen in columns if specimen.member.measured and specimen.member.measured.drift]
    results = [evaluate_check(specimen, "section.drift") for specimen in specimens]
    measured = np.array([specimen.member.measured.drift for specimen in specimens])
    theta, sway, code, size, kr, pw, ah = (
        np.array([result.values.get(name, np.inf) for result in results])
        for name in ("theta", "R_P", "theta_um", "kD", "kr", "pw", "ah")
    )
    pw = pw.clip(formula.MIN_HOOP_RATIO, formula.MAX_HOOP_RATIO)
    span = np.minimum(ah / [specimen.member.layout.web_size[1] for specimen in specimens], formula.MAX_SPAN_RATIO)

    def calculate_ratios(scale: float, gain: float, hoop_exponent: float, span_exponent: float) -> np.ndarray:
        hinge = theta * scale / formula.HOOP_SPAN_COEFFICIENT * np.where(kr > 1, gain / kr, 1)
        hinge *= pw ** (hoop_exponent - formula.HOOP_EXPONENT) * span ** (span_exponent - formula.SPAN_EXPONENT)
        return measured / (size * np.minimum(1 / (1 / hinge + 1 / sway), code / GAMMA_EL))

    released_ratios = calculate_ratios(
        formula.HOOP_SPAN_COEFFICIENT, formula.CIRCULAR_FACTOR, formula.HOOP_EXPONENT, formula.SPAN_EXPONENT
    )
    check_ratios = measured / [result.capacity for result in results]
    assert np.allclose(released_ratios, check_ratios), "refit and check formulas differ"
    grid = list(product(np.geomspace(0.02, 1, 81), (1, 1.25, 1.5, 1.75, 2), (0.25, 0.5, 0.75), (0.5, 0.75, 1)))
    constant_names = ("the scale", "kr", "the power of pw", "the power of ah / D")
    return _cross_validate_constants(
        released_ratios, {point: calculate_ratios(*point) for point in grid}, constant_names, specimens, DRIFT_TARGETS
    )


def cross_validate_wall_shear(walls: Sequence[Specimen]) -> CrossValidation:
    measured = np.array([wall.member.measured.V / 1000 for wall in walls])
    auto, hirosawa, mean = (
        np.array([evaluate_check(wall, "wall.shear", name).capacity for wall in walls])
        for name in ("auto", "hirosawa-min", "gulec-whittaker")
    )
    assert np.allclose(auto, np.minimum(hirosawa, LOWER_BOUND_FACTOR * mean)), "refit and check formulas differ"
    candidates = {(factor,): measured / np.minimum(hirosawa, factor * mean) for factor in np.linspace(0.5, 1, 51)}
    return _cross_validate_constants(measured / auto, candidates, ["the factor"], walls, WALL_TARGETS)


def format_size_exponent(columns: Sequence[Specimen]) -> str:
    """Format the fitted exponent of the depth D in the drift test / capacity ratio, with a 90% confidence interval.

    Only rectangular ``columns`` are used, because the size factor kD applies to none of them. The interval is a
    bootstrap estimate that resamples whole research groups.
    """
    specimens = [
        specimen
        for specimen in columns
        if specimen.member.measured and specimen.member.measured.drift and not specimen.member.layout.is_circular
    ]
    log_depth = np.log([specimen.member.layout.D for specimen in specimens])
    log_ratio = np.log(
        [specimen.member.measured.drift / evaluate_check(specimen, "section.drift").capacity for specimen in specimens]
    )
    names = np.array([get_research_group(specimen) for specimen in specimens])
    groups = [np.flatnonzero(names == name) for name in sorted(set(names))]
    draws = np.random.default_rng(0).integers(len(groups), size=(2000, len(groups)))
    samples = (np.concatenate([groups[index] for index in draw]) for draw in draws)
    slopes = [np.polyfit(log_depth[sample], log_ratio[sample], 1)[0] for sample in samples]
    slope, (low, high) = np.polyfit(log_depth, log_ratio, 1)[0], np.quantile(slopes, (0.05, 0.95))
    return f"{slope:.2f}, with a 90% interval of {low:.2f} to {high:.2f}".replace("-", "−")
