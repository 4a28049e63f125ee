"""Unit-independent checks that a record is one monotonic tensile test, measured up to its peak."""

import numpy as np

from rccheck.studies.curves import Array
from rccheck.studies.steel_fit.smoothing import apply_median_filter, estimate_noise

_MAX_UNLOADING_LOOPS = 2
"""The maximum number of unload-reload loops in a monotonic test, which may use them to measure the modulus."""
MIN_STALLED_READINGS = 4
"""The minimum number of readings at constant strain that may indicate a stopped extensometer."""


def find_loading_error(strain: Array, stress: Array) -> str | None:
    """Return the reason why the record is not one monotonic tensile test, or None if it is one.

    ``stress`` must be free of spikes.
    """
    max_stress, min_stress = float(stress.max()), float(stress.min())
    if max_stress <= max(0, -0.2 * min_stress):
        return "the stress is not positive: tension must be positive, in both columns"
    requirement = "The fit needs one monotonic tensile test"
    # The load cell oscillates after fracture, so later compression counts only if large and sustained.
    last_tension_index = int(np.flatnonzero(stress > 0.5 * max_stress)[-1])
    if stress[: last_tension_index + 1].min() < -0.2 * max_stress or np.sum(stress < -0.5 * max_stress) >= 5:
        return f"this is a cyclic record: the stress goes into both tension and compression. {requirement}"
    loops = _find_unloading_loops(stress, max_stress)
    if len(loops) > _MAX_UNLOADING_LOOPS:
        return f"this is a cyclic record: the bar is unloaded and reloaded {len(loops)} times. {requirement}"
    smoothed_strain = apply_median_filter(strain, 1)
    for unload_index, reload_index in loops:
        # A reloaded bar returns to its previous strain; a new specimen restarts from zero.
        if (
            smoothed_strain[reload_index] - smoothed_strain[0]
            < 0.5 * (smoothed_strain[unload_index] - smoothed_strain[0])
            and smoothed_strain[reload_index:].max() > smoothed_strain[reload_index]
        ):
            return (
                f"the record restarts from zero strain, as if it were cyclic or contained several tests. {requirement}"
            )
    return None


def _find_unloading_loops(stress: Array, max_stress: float) -> list[tuple[int, int]]:
    """Return an (unload index, reload index) pair for each unload-reload loop in ``stress``.

    The reload index is where at least 75% of the stress drop is recovered. Loops that start below 60% of
    ``max_stress``, such as those that seat the grips, are ignored.
    """
    loops, peak_index, valley_stress = [], 0, None
    for index, value in enumerate(stress):
        if valley_stress is None:
            if value >= stress[peak_index]:
                peak_index = index
            elif stress[peak_index] > 0.6 * max_stress and value < stress[peak_index] - 0.3 * max_stress:
                valley_stress = value
        elif value > max(
            valley_stress + 0.75 * (stress[peak_index] - valley_stress), valley_stress + 0.25 * max_stress
        ):
            loops.append((peak_index, index))
            peak_index, valley_stress = index, None
        else:
            valley_stress = min(valley_stress, value)
    return loops


def find_extensometer_stop(strain: Array, stress: Array, scatter: float) -> int | None:
    """Return the index of the last valid ``strain`` if the extensometer stalled or slipped before the peak stress.

    Return None if it did not, or if the stress rises negligibly afterwards. ``strain`` and ``stress`` must end at the
    peak. ``stress`` is smoothed, and ``scatter`` is its residual noise.
    """
    smoothed_strain = apply_median_filter(strain, 2)
    max_strain = np.maximum.accumulate(smoothed_strain)
    increments = np.abs(np.diff(smoothed_strain))
    if not increments.any():
        return None
    span = float(max_strain[-1] - smoothed_strain[0])
    tolerance = max(6 * estimate_noise(strain), 0.005 * span, float(increments[increments > 0].min()))

    stall_index = int(np.argmax(max_strain >= max_strain[-1] - tolerance))
    readings_per_tolerance = (stall_index - int(np.argmax(max_strain >= max_strain[-1] - 11 * tolerance))) / 10
    is_stalled = len(strain) - 1 - stall_index >= max(MIN_STALLED_READINGS, 4 * readings_per_tolerance)
    stop_indices = [stall_index] if is_stalled else []
    is_slipped = (smoothed_strain < max_strain - 4 * tolerance) & (stress >= 0.99 * np.maximum.accumulate(stress))
    if is_slipped.sum() >= MIN_STALLED_READINGS:
        stop_indices.append(int(np.argmax(max_strain >= max_strain[np.argmax(is_slipped)])))
    stop_indices += _find_strain_stalls(strain, stress, scatter)
    if not stop_indices:
        return None
    stop = _find_jump_start(smoothed_strain, min(stop_indices), span)
    return stop if stress.max() - stress[stop] > max(0.001 * stress.max(), 4 * scatter) else None


def _find_strain_stalls(strain: Array, stress: Array, scatter: float) -> list[int]:
    """Return the start index of each run of constant ``strain`` during which ``stress`` rises significantly.

    A rise is significant if neither strain quantization nor the stress noise ``scatter`` explains it. Runs in the
    elastic range are ignored.
    """
    first = np.flatnonzero(np.diff(strain, prepend=np.inf))
    last = np.append(first[1:], len(strain)) - 1
    max_stress = np.maximum.accumulate(stress)
    rise, is_elastic = max_stress[last] - max_stress[first], max_stress[last] < 0.5 * max_stress[-1]
    min_rise = 0.03 * max_stress[-1] + 6 * scatter + 3 * rise[is_elastic].max(initial=0)
    return list(map(int, first[(last - first >= MIN_STALLED_READINGS) & (rise > min_rise) & ~is_elastic]))


def _find_jump_start(strain: Array, stop: int, span: float) -> int:
    """Return the index before a sudden jump in ``strain`` in the ten readings before ``stop``, or else ``stop``.

    Such a jump occurs if the extensometer springs open when it is removed. ``span`` is the total strain range, which
    sets the minimum size of a jump.
    """
    for index in range(max(stop - 10, 5), stop):
        strain_rate = (strain[index] - strain[index - 5]) / 5
        if strain[index + 1] - strain[index] > max(20 * strain_rate, 0.02 * span):
            return index
    return stop
