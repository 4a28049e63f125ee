"""Noise estimation and smoothing of a series of readings."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rccheck.studies.curves import Array


def estimate_noise(values: Array) -> float:
    """Estimate the standard deviation of the noise in ``values``.

    Return the larger of two estimates: one from the second differences, which are near zero on a noise-free curve, and
    one from the quantization step if the record has low resolution.
    """
    scatter = 1.483 * float(np.median(np.abs(np.diff(values, 2)))) / 6**0.5
    increments = np.abs(np.diff(values))
    is_quantized = 0.2 < np.mean(increments == 0) < 1
    quantization_noise = float(increments[increments > 0].min()) / 12**0.5 if is_quantized else 0.0
    return max(scatter, min(quantization_noise, 0.002 * float(values.max())))


def apply_median_filter(values: Array, half_window: int) -> Array:
    """Return the running median of ``values`` over ``2 * half_window + 1`` points.

    The filter removes noise and spikes without shifting a monotonic rise or a sudden drop.
    """
    return np.asarray(np.median(sliding_window_view(np.pad(values, half_window, "edge"), 2 * half_window + 1), axis=1))
