"""Constraints that the search learns from failed trials.

Near a trial, the logarithm of a rule's utilization is modelled as linear in the logarithms of the features. A failure
excludes each candidate that would still fail with the most favourable plausible exponents. The exponents start from
the ranges in ``sensitivities``, and are narrowed by the rule's other trials.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rccheck.core.columns import FloatArray, IndexArray
from rccheck.design.sensitivities import ExponentRanges
from rccheck.design.space import Constraint, SearchSpace

_EXACT_FAILURE_COUNT = 8
"""The number of failures of a rule after which each further one doubles the margin of its cut, to bound the search."""
_MARGIN = 0.003
"""The margin of a cut with uncertain exponents, which saves the trials that would fail only just."""
_LEVER_TOLERANCE = 0.015
"""The tolerance of a cut on a column's flexure, whose features describe the arrangement of its bars only roughly."""
_MIN_ESCAPE_EXPONENT, _MAX_ESCAPE_COUNT = 3.0, 2
"""An area with a range from 0 to this exponent may make a rule cease to apply. That is tried only so many times."""
_MAX_RELIABLE_EXCESS = 0.25
"""The excess above which a cut extrapolates so far that one from a closer trial replaces it, even from a pass."""
_UNRATED_EXCESS = 0.04
"""The first excess assumed for a failure that has no utilization above the limit. It doubles with each repetition."""
_MAX_VARIANCE_REDUCTION = 0.9
"""The share of the prior uncertainty that trials can remove, since the exponents vary between candidates."""
_MIN_NOISE, _NOISE_PER_DISTANCE = 0.1, 0.5
"""The error of the linear model between two trials, as a fraction of the uncertainty that the prior ranges give."""


class _Observation(NamedTuple):
    options: IndexArray
    excess: float
    """The logarithm of the utilization over its limit."""


@dataclass
class _Cut:
    gains: FloatArray
    """The maximum plausible reduction of the excess by each option."""
    excess: float
    margin: float
    is_revisable: bool


class RuleModel:
    """The trials of one rule in one search, and the cuts from those that failed."""

    def __init__(self, space: SearchSpace, ranges: ExponentRanges) -> None:
        self._space = space
        self._features = np.array([space.get_log_feature(name) for name in ranges]).reshape(
            len(ranges), space.offsets[-1]
        )
        low, high = np.array(list(ranges.values())).reshape(-1, 2).T
        self._means, self._deviations = (low + high) / 2, (high - low) / 2
        is_area = np.array([name.endswith("area") and not name.startswith("diagonals") for name in ranges], bool)
        self._is_escape = is_area & (low == 0) & (high >= _MIN_ESCAPE_EXPONENT)
        self._observations: list[_Observation] = []
        self._cuts: list[_Cut] = []
        self._failure_count = self._unrated_count = 0
        self._was_absent, self._has_levers = False, "column.lever" in ranges

    def list_constraints(self, relaxation: float = 0.0) -> list[Constraint]:
        """Return the cuts. With a ``relaxation``, each requires only the excess divided by it."""
        return [
            Constraint(cut.gains, min(cut.excess, cut.excess / relaxation) if relaxation else cut.excess + cut.margin)
            for cut in self._cuts
        ]

    def reset_observations(self) -> None:
        """Keep the cuts but not the trials, because later trials have more loads."""
        self._observations.clear()
        for cut in self._cuts:
            cut.is_revisable = False

    def record_absence(self) -> None:
        """Drop the distant cuts the first time that a candidate passes without this rule, which may not apply there."""
        if self._deviations.any() and not self._was_absent:
            self._cuts = [cut for cut in self._cuts if not cut.is_revisable or cut.excess <= _MAX_RELIABLE_EXCESS]
        self._was_absent = True

    def add_observation(self, options: IndexArray, excess: float) -> None:
        for cut in self._cuts:
            # A cut that underestimates this trial's gain is scaled to the secant through both trials.
            predicted_gain, gain = cut.gains[options].sum(), cut.excess - excess
            if cut.is_revisable and cut.excess > 0 and gain - _MARGIN > predicted_gain > _MARGIN:
                cut.gains = cut.gains * (gain / predicted_gain)
        cut_count = len(self._cuts)
        if self._deviations.any():
            max_excess = max(_MAX_RELIABLE_EXCESS, abs(excess))
            self._cuts = [cut for cut in self._cuts if not cut.is_revisable or cut.excess <= max_excess]
        self._failure_count += excess > 0
        if self._failure_count > _MAX_ESCAPE_COUNT:
            self._means, self._deviations = self._means * ~self._is_escape, self._deviations * ~self._is_escape
        if excess > 0 or len(self._cuts) < cut_count:
            doubling_count = self._failure_count - _EXACT_FAILURE_COUNT
            # A rule with an exact exponent is often met exactly, which a margin would exclude.
            margin = _MARGIN * 2.0 ** max(doubling_count, 0) if doubling_count > 0 or self._deviations.all() else 0.0
            margin = -_LEVER_TOLERANCE if self._has_levers and doubling_count <= 0 else margin
            self._cuts.append(
                _Cut(self._calculate_gains(options, excess if excess > 0 else None), excess, margin, True)
            )
        self._observations.append(_Observation(options, excess))

    def add_unrated_failure(self, options: IndexArray) -> None:
        excess = _UNRATED_EXCESS * 2.0**self._unrated_count
        self._unrated_count += 1
        self._cuts.append(_Cut(self._calculate_gains(options, None), excess, 0.0, False))

    def _calculate_gains(self, options: IndexArray, excess: float | None) -> FloatArray:
        selected = self._features[:, options]
        changes = self._features - np.repeat(selected, self._space.sizes, axis=1)
        means, covariance = self._means, np.diag(self._deviations**2)
        if excess is not None and self._observations and self._deviations.any():
            # Bayesian linear regression on the differences from the earlier trials.
            steps = self._features[:, [item.options for item in self._observations]].sum(axis=2).T - selected.sum(1)
            gains = excess - np.array([item.excess for item in self._observations])
            cross_covariance = steps @ covariance
            step_covariance = cross_covariance @ steps.T
            noise = (_MIN_NOISE + _NOISE_PER_DISTANCE * np.sqrt((steps**2).sum(axis=1))) ** 2
            noise = noise * step_covariance.diagonal() + 1e-8
            kalman_gain = np.linalg.solve(step_covariance + np.diag(noise), cross_covariance).T
            # The ranges are bounds, which a jump in the utilization must not override.
            shifts = np.clip(kalman_gain @ (gains - steps @ means), -self._deviations, self._deviations)
            means, covariance = means + shifts, covariance - _MAX_VARIANCE_REDUCTION * kalman_gain @ cross_covariance
        variances = ((covariance @ changes) * changes).sum(axis=0)
        return means @ changes + np.sqrt(np.maximum(variances, 0.0))  # type: ignore[no-any-return]
