"""Extraction of the first loading branch of a tensile test record, from the end of grip seating to the peak.

This module is independent of the record's units.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rccheck.studies.curves import Array
from rccheck.studies.steel_fit.smoothing import apply_median_filter, estimate_noise
from rccheck.studies.steel_fit.validation import find_extensometer_stop, find_loading_error

TOE_STRESS_RATIO = 0.2
"""The fraction of the peak stress below which points are discarded, because the grips may still be seating."""
_ELASTIC_STRESS_RATIO = 0.5
"""The fraction of the peak stress up to which the elastic line is fitted; all bars are nearly linear below it."""
_MAX_POINT_COUNT = 5000
EARLY_STOP_MESSAGE = (
    "the strain stops while the stress still rises, so the extensometer was removed too early for a fit"
)


class SteelFitError(ValueError):
    """Raised if the record is not a tensile test past yield. The message gives the reason."""


class LoadingBranch(NamedTuple):
    strain: Array
    stress: Array
    peak_stress: float
    has_descending_branch: bool
    """Whether the record continues past the peak with decreasing stress."""
    noise: float
    """The standard deviation of one stress reading."""
    slope: float
    strain_intercept: float
    """The strain at which the fitted elastic line reaches zero stress."""
    later_peak: float | None = None
    """The peak stress of the full record if this branch ends early because the extensometer stopped; otherwise None."""


def _downsample_values(values: Array) -> Array:
    """Reduce ``values`` to at most ``_MAX_POINT_COUNT`` points by taking the median of each block."""
    block_size = -(-len(values) // _MAX_POINT_COUNT)
    return np.asarray(np.median(values[: len(values) // block_size * block_size].reshape(-1, block_size), axis=1))


def extract_first_loading(strain: Array, stress: Array) -> LoadingBranch:
    """Return the first loading branch of ``strain`` and ``stress``, or raise ``SteelFitError``."""
    strain, stress = _downsample_values(strain), _downsample_values(stress)
    smoothed_stress = apply_median_filter(stress, 1)
    if reason := find_loading_error(strain, smoothed_stress):
        raise SteelFitError(reason)
    if np.ptp(strain) == 0 and np.ptp(stress) > 0:
        raise SteelFitError("the strain is constant: the extensometer was not recording")
    return _extract_pre_peak_branch(strain, stress)


def _extract_pre_peak_branch(strain: Array, stress: Array) -> LoadingBranch:
    smoothed_stress = apply_median_filter(stress, 1)
    max_stress = float(smoothed_stress.max())
    near_peak_indices = np.flatnonzero(smoothed_stress > 0.9 * max_stress)
    near_peak_count = len(near_peak_indices)
    noise = estimate_noise(stress[near_peak_indices[0] : near_peak_indices[-1] + 1]) if near_peak_count > 4 else 0.0
    half_window = int(np.clip((noise / (0.0006 * max_stress)) ** 2, 1, max(0.06 * near_peak_count, 1)))
    filtered_stress = apply_median_filter(stress, half_window)
    residual_noise = 1.25 * noise / (2 * half_window + 1) ** 0.5
    peak_indices = np.flatnonzero(filtered_stress >= filtered_stress.max() - 3 * residual_noise)
    peak = float(filtered_stress[peak_indices].mean())
    end = _find_peak_end(stress, int(peak_indices[-1]), half_window, filtered_stress.max() - 2 * noise)

    start = int(np.argmax(smoothed_stress >= TOE_STRESS_RATIO * max_stress))
    e, s = strain[start : end + 1], stress[start : end + 1]
    if len(e) < 10:
        raise SteelFitError("there are too few points before the peak")
    if (stop := find_extensometer_stop(e, filtered_stress[start : end + 1], residual_noise)) is not None:
        try:
            valid_branch = _extract_pre_peak_branch(strain[: start + stop + 1], stress[: start + stop + 1])
        except SteelFitError as error:
            raise SteelFitError(f"{EARLY_STOP_MESSAGE}: {error}") from None
        return valid_branch._replace(later_peak=peak)
    smoothed_strain = apply_median_filter(e, 1)
    # Exclude unloading loops, extensometer slip and outliers.
    is_monotonic = smoothed_strain >= np.maximum.accumulate(smoothed_strain) - 5 * estimate_noise(e)
    is_monotonic &= ~_find_outliers(e, 0.02 * np.ptp(smoothed_strain))
    is_monotonic &= ~_find_outliers(s, max(0.03 * max_stress, 5 * noise))
    branch_stress = smoothed_stress[start : end + 1]
    is_monotonic &= branch_stress >= np.maximum.accumulate(branch_stress) - 0.15 * max_stress
    e, s = e[is_monotonic], s[is_monotonic]
    has_descending_branch = bool(smoothed_stress[end:].min() < max_stress * 0.98 - 5 * noise)
    return LoadingBranch(e, s, peak, has_descending_branch, noise, *_fit_elastic_line(e, s, max_stress))


def _find_peak_end(stress: Array, index: int, half_window: int, min_stress: float) -> int:
    """Return the last index at which ``stress`` is at least ``min_stress`` before a sudden drop near ``index``.

    Return ``index`` if there is no drop. The correction is needed because ``index`` comes from a running median of
    half-width ``half_window``, which may start to fall slightly before the drop or one point after it.
    """
    window = stress[index : index + half_window + 2]
    drop_indices = np.flatnonzero(window < 0.95 * min_stress)
    if len(drop_indices):
        peak_indices = np.flatnonzero(window[: drop_indices[0]] >= min_stress)
        return index + int(max(peak_indices, default=0 if drop_indices[0] else -1))
    return index


def _find_outliers(values: Array, tolerance: float) -> NDArray[np.bool_]:
    return np.abs(values - apply_median_filter(values, 1)) > tolerance


def _fit_elastic_line(strain: Array, stress: Array, max_stress: float) -> tuple[float, float]:
    point_count = int(np.argmax(apply_median_filter(stress, 1) > _ELASTIC_STRESS_RATIO * max_stress))
    if point_count < 2 or np.ptp(strain[:point_count]) == 0:
        raise SteelFitError(
            f"the elastic range has too few points: the fit requires points between {TOE_STRESS_RATIO:.0%} and "
            f"{_ELASTIC_STRESS_RATIO:.0%} of the peak stress"
        )
    slope, intercept = np.polyfit(strain[:point_count], stress[:point_count], 1)
    if slope <= 0:
        raise SteelFitError("the stress does not rise with the strain: tension must be positive, in both columns")
    return float(slope), float(-intercept / slope)
