"""Conversion of a frame's force rows to member loads."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from rccheck.core.columns import FloatArray, IndexArray
from rccheck.core.diagnostics import KeyPath, SourceLocation
from rccheck.core.normalization import normalize_key
from rccheck.model.force_table import ForceTable
from rccheck.readers.envelopes import is_interacting_demand
from rccheck.readers.frame_programs.forces import ROW_WIDTH, CaseStep, ExportFrame
from rccheck.readers.raw_member import Locator, RawMember

_FORCE_KEYS = ("N", "V", "V_cross", "T", "M_cross", "M")
"""The load key of each force in a row."""
_NO_ROW = -1
_BOUNDARY_TOLERANCE = 1e-3
_ZERO_THRESHOLD = 1e-3
"""The magnitude in N or N·mm up to which a force is treated as zero. Exports contain round-off such as ±1.2E-14."""


class LoadExtractionPlan(NamedTuple):
    """The steps, force components and stations of a frame that a member receives."""

    steps: dict[int, CaseStep]
    kinds: dict[str, str]
    keys: tuple[str, ...]
    """Load keys to extract, among those that the export provides."""
    far_end_moments: tuple[str, ...] = ()
    """Moment keys for which each end also receives the value at the opposite end."""
    intervals: tuple[tuple[float, float], ...] = ((0.0, 1.0),)
    """Station intervals, as fractions of the distance from the first station to the last."""

    def includes_station(self, station: float, first: float, last: float) -> bool:
        fraction = (station - first) / (last - first) if last > first else None
        return fraction is None or any(
            start - _BOUNDARY_TOLERANCE <= fraction <= end + _BOUNDARY_TOLERANCE for start, end in self.intervals
        )


def get_stations(frame: ExportFrame) -> set[float]:
    return set(frame.rows[1::ROW_WIDTH])


def get_opposite_bound(step: CaseStep) -> CaseStep:
    return step._replace(bound="min" if step.bound == "max" else "max")


class _LoadLayout(NamedTuple):
    """The loads that a frame's sorted rows give. It depends only on their steps and stations, so frames share it."""

    labels: list[tuple[str, str | None, str]]
    """The case name, action kind and station of each load, or of each envelope."""
    names: list[str]
    rows: IndexArray
    opposite_rows: IndexArray
    """The row with the envelope's other bound, or ``_NO_ROW``. It is the row itself if that gives magnitudes."""
    far_rows: dict[int, list[int]]
    """The rows at the opposite end, by the index of each load at an end."""


def _format_load_name(case: str, kind: str | None, station: str, corner: str) -> str:
    name = f"{case} ({corner})" if corner else case
    return name if kind else f"{name} @ {station}"


@lru_cache(maxsize=1024)
def _build_load_layout(
    station_names: tuple[tuple[float, str], ...],
    keys: bytes,
    steps: tuple[tuple[int, CaseStep], ...],
    kinds: tuple[tuple[str, str], ...],
    intervals: tuple[tuple[float, float], ...],
    magnitude_steps: frozenset[int],
) -> _LoadLayout:
    """Return the layout of the rows whose (step index, station) pairs are ``keys``."""
    plan, pairs = LoadExtractionPlan(dict(steps), dict(kinds), (), (), intervals), np.frombuffer(keys).reshape(-1, 2)
    grouped: dict[CaseStep, dict[float, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row, (step_index, station) in enumerate(pairs.tolist()):
        if step := plan.steps.get(int(step_index)):
            grouped[step][station].append(row)
    names_by_station = dict(station_names)
    first, last = min(stations := names_by_station.keys()), max(stations)
    row_counts = {station: max(len(rows.get(station, ())) for rows in grouped.values()) for station in stations}
    labels: list[tuple[str, str | None, str]] = []
    names, row_pairs, far_rows = [], [], {}
    for step, rows in grouped.items():
        if step.bound == "min" and get_opposite_bound(step) in grouped:
            continue
        case, kind = f"{step.case} {step.label}".strip(), plan.kinds.get(step.case)
        opposite_rows = grouped.get(get_opposite_bound(step), {}) if step.bound else {}
        if not opposite_rows and any(plan.steps[index] == step for index in magnitude_steps):
            opposite_rows = rows
        for station in sorted(rows.keys() | opposite_rows.keys()):
            if not plan.includes_station(station, first, last):
                continue
            bounds = list(zip_longest(rows.get(station, ()), opposite_rows.get(station, ()), fillvalue=_NO_ROW))
            if kind:  # At one action's discontinuity, the others apply on both sides.
                bounds += bounds[-1:] * (row_counts[station] - len(bounds))
            station_name = names_by_station[station]
            for occurrence, (row, opposite_row) in enumerate(bounds, 1):
                if not step.bound and first < last and station in (first, last):
                    far_rows[len(labels)] = rows.get(last if station == first else first, [])
                labels.append((case, kind, f"{station_name} ({occurrence})" if occurrence > 1 else station_name))
                names.append(_format_load_name(*labels[-1], step.bound))
                row_pairs.append((opposite_row, row) if row == _NO_ROW else (row, opposite_row))
    first_rows, second_rows = np.array(row_pairs, np.intp).reshape(-1, 2).T
    return _LoadLayout(labels, names, first_rows, second_rows, far_rows)


def extract_frame_loads(frame: ExportFrame, plan: LoadExtractionPlan) -> ForceTable:
    rows = frame.matrix
    rows = rows[np.lexsort(rows[:, 2::-1].T)]
    # A Max bound with no negative force has magnitudes, as in a combination of response spectrum cases only.
    magnitude_steps = frozenset(
        index
        for index, step in plan.steps.items()
        if step.bound == "max" and rows[rows[:, 0] == index, 3:].min(initial=0.0) >= -_ZERO_THRESHOLD
    )
    layout = _build_load_layout(
        tuple((station, frame.format_station(station)) for station in sorted(get_stations(frame))),
        rows[:, :2].tobytes(),
        tuple(plan.steps.items()),
        tuple(plan.kinds.items()),
        plan.intervals,
        magnitude_steps,
    )
    # N is -P. The other forces keep their signs, because the section's y is local axis 2 and its x is local axis 3.
    signed_forces = rows[:, 3:] * (-1.0, 1.0, 1.0, 1.0, 1.0, 1.0)
    forces = dict(zip(_FORCE_KEYS, np.where(abs(signed_forces) > _ZERO_THRESHOLD, signed_forces, 0.0).T, strict=True))
    columns: dict[str, Any] = {key: forces[key][layout.rows] for key in plan.keys}
    for key in plan.far_end_moments:
        moments, columns[f"{key}_far"] = forces[key].tolist(), np.full(len(layout.rows), np.nan)
        for index, far_rows in layout.far_rows.items():
            columns[f"{key}_far"][index] = max((moments[row] for row in far_rows), key=abs, default=np.nan)
    labels, names = layout.labels, layout.names
    if (layout.opposite_rows != _NO_ROW).any():
        indices, corners, columns = _expand_envelopes(layout, forces, columns)
        labels = [labels[index] for index in indices]
        is_envelope = (layout.opposite_rows != _NO_ROW).tolist()
        names = [
            _format_load_name(*label, corner) if is_envelope[index] else names[index]
            for index, label, corner in zip(indices, labels, corners, strict=True)
        ]
    if plan.kinds:
        columns |= {"kind": [kind for _, kind, _ in labels], "at": [at if kind else None for _, kind, at in labels]}
    return ForceTable.from_columns(len(names), columns | {"name": names})


def calculate_gravity_shear(frame: ExportFrame, steps: Collection[int]) -> float | None:
    """Return the maximum shear of ``frame`` as a simple span under ``steps``, or None if it has only one station.

    The end moments add a constant to V, which equals the mean of V along the frame.
    """
    rows = frame.matrix
    rows = rows[np.isin(rows[:, 0], list(steps))]
    step_indices, stations, _, _, shears = rows[np.lexsort(rows[:, 2::-1].T), :5].T
    starts = np.flatnonzero(np.diff(step_indices, prepend=-1))
    widths = np.diff(stations, append=0.0)
    widths[starts - 1] = 0.0
    if not len(starts) or not (lengths := np.add.reduceat(widths, starts)).all():
        return None
    means = np.add.reduceat(widths * (shears + np.roll(shears, -1)) / 2, starts) / lengths
    return float(abs(shears - np.repeat(means, np.diff(starts, append=len(shears)))).max())


def _expand_envelopes(
    layout: _LoadLayout, forces: dict[str, FloatArray], columns: dict[str, FloatArray]
) -> tuple[list[int], list[str], dict[str, FloatArray]]:
    """Return the layout index, corner name and forces of each load, with each envelope replaced by its corners.

    A corner combines a bound of N, M and M_cross. Every other force takes the bound with the larger magnitude.
    """
    is_envelope, signs = layout.opposite_rows != _NO_ROW, np.where(layout.opposite_rows == layout.rows, -1.0, 1.0)
    indices, corners, expanded = np.arange(len(signs)), np.full(len(signs), "", object), dict[str, FloatArray]()
    for key, first in columns.items():
        second = (
            np.where(is_envelope, signs * forces[key][layout.opposite_rows] + 0.0, first) if key in forces else first
        )
        if not is_interacting_demand(key):
            expanded[key] = np.where(abs(second) > abs(first), second, first)[indices]
            continue
        is_split = (first != second)[indices]
        copies = np.repeat(np.arange(len(indices)), 1 + is_split)
        is_min = np.diff(copies, prepend=-1) == 0
        indices, expanded = indices[copies], {name: column[copies] for name, column in expanded.items()}
        expanded[key] = np.where(is_min, np.minimum(first, second)[indices], np.maximum(first, second)[indices])
        corners = corners[copies] + np.where(is_split[copies], np.where(is_min, f", {key} min", f", {key} max"), "")
    return indices.tolist(), [corner[2:] for corner in corners], expanded


@dataclass(frozen=True, slots=True)
class FrameLocator:
    """Locator that maps an exported load to its member, so that an error is reported once for all frames."""

    member_locator: Locator
    inline_load_count: int

    def __call__(self, path: KeyPath, *, key: bool = False) -> SourceLocation:
        is_load = len(path) > 1 and normalize_key(str(path[0])) == "loads"
        if is_load and isinstance(path[1], int) and path[1] >= self.inline_load_count:
            return self.member_locator(())
        return self.member_locator(path, key=key)


@dataclass(slots=True)
class FrameMember(RawMember):
    """A member instantiated for one frame. Its loads are extracted only while it is checked."""

    frame: ExportFrame = field(kw_only=True)
    plan: LoadExtractionPlan = field(kw_only=True)

    def extract_loads(self) -> ForceTable:
        return extract_frame_loads(self.frame, self.plan)

    def extract_gravity_shear(self) -> float | None:
        return calculate_gravity_shear(self.frame, self.plan.steps) if "V" in self.plan.keys else None
