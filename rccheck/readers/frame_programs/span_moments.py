"""Detection of a maximum moment between the ends of a frame whose export has only end forces."""

from array import array
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from operator import itemgetter

from rccheck.model.round_off import RoundOffThresholds
from rccheck.readers.frame_programs.cases import SelectedCases
from rccheck.readers.frame_programs.forces import END_NAMES, CaseStep, ExportFrame
from rccheck.readers.frame_programs.loads import get_stations
from rccheck.readers.raw_member import MemberSummary

_EQUILIBRIUM_TOLERANCE = 1e-3
"""The distance of a uniform load's resultant from midspan, as a fraction of the length, that rounding may cause."""
_MOMENT_OFFSET_BY_SHEAR = {4: 8, 5: 7}
"""The indices of M3 and M2 in a force row, by those of V2 and V3."""


def _has_only_end_stations(frame: ExportFrame) -> bool:
    """Return whether ``frame`` has no station in the middle half of its stations' range.

    A pier or spandrel is exempt, because its program defines forces only at its ends.
    """
    stations = get_stations(frame)
    if frame.kind in END_NAMES or len(stations) < 2:
        return False
    first, last = min(stations), max(stations)
    return not any(0.25 <= (station - first) / (last - first) <= 0.75 for station in stations)


def find_span_peak_case(frame: ExportFrame, steps: Mapping[int, CaseStep], summary: MemberSummary) -> str | None:
    """Return a case among ``steps`` in which a shear changes its sign, if ``frame`` has only end forces; else None.

    The moment has an extremum where the shear is zero. A bound of an envelope may hide the change of sign, so there any
    difference between the ends counts.
    """
    if not _has_only_end_stations(frame):
        return None
    area = summary.D * (summary.b or summary.web_width or 0.0)
    threshold = RoundOffThresholds(area, summary.D, summary.fc).force
    shears: dict[tuple[CaseStep, int], list[float]] = defaultdict(list)
    for row in frame.iter_rows():
        for offset in _MOMENT_OFFSET_BY_SHEAR if int(row[0]) in steps else ():
            shears[steps[int(row[0])], offset].append(row[offset])
    for (step, _), values in shears.items():
        if (max(values) - min(values) if step.bound else min(max(values), -min(values))) > threshold:
            return step.case
    return None


def can_estimate_span_moments(frame: ExportFrame, cases: SelectedCases) -> bool:
    """Return whether the rows of ``frame`` are concurrent, factored forces at known distances, with dM/dx = -V."""
    has_envelope = any(step.bound for step in cases.steps.values())
    return frame.layout.is_csi and not (frame.station_names or cases.kinds or has_envelope)


def add_span_peak_rows(frame: ExportFrame, step_offset: int) -> ExportFrame:
    """Return ``frame`` with rows for each peak moment, whose step indices are increased by ``step_offset``."""
    rows = array("d", frame.rows)
    for left, right in pairwise(sorted(frame.iter_rows(), key=itemgetter(0, 1))):
        for shear, moment in _MOMENT_OFFSET_BY_SHEAR.items() if left[0] == right[0] else ():
            if left[shear] * right[shear] >= 0:
                continue
            distance, peak = _estimate_peak(right[1] - left[1], left[shear], right[shear], left[moment], right[moment])
            for row in map(list, (left, right)):
                row[0], row[1], row[shear], row[moment] = row[0] + step_offset, left[1] + distance, 0.0, peak
                rows.extend(row)
    return replace(frame, rows=rows)


def _estimate_peak(
    length: float, left_shear: float, right_shear: float, left_moment: float, right_moment: float
) -> tuple[float, float]:
    """Return the distance and the value of the peak moment between two stations whose shears have opposite signs.

    The load is uniform if that is in equilibrium with the end forces. Otherwise it is a single point load, whose peak
    is the intersection of the diagram's end tangents, and bounds that of any load of one sign.
    """
    total_load = left_shear - right_shear
    imbalance = left_moment - right_moment - (left_shear + right_shear) * length / 2
    if abs(imbalance) <= _EQUILIBRIUM_TOLERANCE * abs(total_load) * length:
        distance = length * left_shear / total_load
        fraction = 0.5
    else:
        distance = min(max((left_moment - right_moment - right_shear * length) / total_load, 0.0), length)
        fraction = 1.0
    peaks = left_moment - fraction * left_shear * distance, right_moment + fraction * right_shear * (length - distance)
    return distance, max(peaks) if left_shear < 0 else min(peaks)
