"""The main bars of a symmetric section, as in a column: one size around the perimeter, with the legs that hold it."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from rccheck.core.columns import FloatArray
from rccheck.core.diagnostics import KeyPath
from rccheck.design.catalogue import Rows, RowSpace, format_rows, list_counts, make_row
from rccheck.design.edits import Edits
from rccheck.design.space import Candidate, Variable
from rccheck.design.spaces.builder import SpaceBuilder
from rccheck.design.spaces.faces import BAR_PENALTY
from rccheck.design.spaces.hoops import LegCounts, get_leg_counts
from rccheck.model.bars import Bars
from rccheck.model.reinforcement import ReinforcedSection

_MIN_RING_COUNT = 6
_MAX_DENSE_LEG_COUNT = 5
"""The number of legs up to which every count is a candidate."""
_MIN_PITCH = 75.0
"""The minimum spacing in mm of more than ``_MAX_CLOSE_COUNT`` bars in a row, which limits the number of options."""
_MAX_CLOSE_COUNT = 8


class PerimeterVariable(NamedTuple):
    legs: LegCounts
    spare_length: FloatArray
    """The length that the bars of each option leave for the hoops."""
    area: FloatArray


class _Arrangement(NamedTuple):
    face: Rows
    """The rows of the top face, and of the bottom face."""
    side: Bars | None


def list_leg_counts(bar_count: int) -> list[int]:
    """Return the useful numbers of legs for a row: a few, and those that hold every first, second or third bar."""
    holding_counts = (math.ceil((bar_count - 1) / step) + 1 for step in (1, 2, 3))
    return sorted({2, *range(2, min(bar_count, _MAX_DENSE_LEG_COUNT) + 1), *(max(n, 2) for n in holding_counts)})


def _list_row_counts(bar: Bars, space: RowSpace, hoop_diameter: float, min_count: int) -> list[int]:
    limit = max(int(space.length / _MIN_PITCH) + 1, _MAX_CLOSE_COUNT)
    return list_counts(min_count, min(space.calculate_max_count(bar, hoop_diameter), limit))


def _iter_arrangements(
    builder: SpaceBuilder,
    part: ReinforcedSection,
    prefix: KeyPath,
    sizes: Sequence[Bars],
    spaces: tuple[RowSpace, RowSpace],
    hoop_diameter: float,
) -> Iterator[_Arrangement]:
    bars = part.main_bars
    is_top_auto, is_bottom_auto, is_side_auto = (
        builder.is_auto((*prefix, "main_bars", key)) for key in ("top", "bottom", "side")
    )
    typed_face = bars.bottom if is_top_auto else bars.top
    is_face_free = (is_top_auto and is_bottom_auto) or (builder.is_suggestion and not typed_face[1:])
    typed_row = (None if is_side_auto else bars.side) if is_face_free else typed_face[0]
    min_counts = 2, 2
    if builder.is_suggestion:
        yield _Arrangement(typed_face, bars.side)
        min_counts = typed_face[0].count or 2, ((bars.side.count if bars.side else 0) or 0) // 2 + 2
        sizes = [bar for bar in sizes if bar.diameter >= typed_face[0].diameter or not typed_face[0].size][:5]
    if typed_row and typed_row.size and not (builder.is_suggestion and is_face_free):
        sizes = [typed_row.replace_count(1)]
    for bar in sizes:
        faces = [typed_face]
        if is_face_free:
            faces = [(make_row(bar, n),) for n in _list_row_counts(bar, spaces[0], hoop_diameter, min_counts[0])]
        sides = [bars.side]
        if is_side_auto or builder.is_suggestion:
            counts = _list_row_counts(bar, spaces[1], hoop_diameter, min_counts[1])
            sides = [make_row(bar, 2 * (count - 2)) if count > 2 else None for count in counts]
        for face in faces:
            yield from (
                _Arrangement(face, side)
                for side in sides
                if not (builder.is_suggestion and (face, side) == (typed_face, bars.side))
            )


@cache
def _sum_levers(count: int) -> float:
    """Return the sum of the distances from the centre of ``count`` bars that are evenly spaced from -1 to 1."""
    return float(abs(np.linspace(-1, 1, count)).sum())


def calculate_unrestrained_distances(counts: FloatArray, leg_counts: FloatArray, pitches: FloatArray) -> FloatArray:
    """Return the maximum distance from a bar to one that a leg holds."""
    return np.ceil((counts - 1) / np.maximum(leg_counts - 1, 1)) // 2 * pitches  # type: ignore[no-any-return]


def add_perimeter_variable(
    builder: SpaceBuilder,
    part: ReinforcedSection,
    prefix: KeyPath,
    sizes: Sequence[Bars],
    spaces: tuple[RowSpace, RowSpace],
    hoop_diameter: float,
    *,
    has_cross_legs: bool,
) -> PerimeterVariable:
    """Add the bars and legs of a rectangular section. ``spaces`` are those along b and along D."""
    layout, hoops, (typed_legs, typed_cross_legs) = part.layout, part.hoops, get_leg_counts(part.hoops)
    arrangements = list(_iter_arrangements(builder, part, prefix, sizes, spaces, hoop_diameter))
    hoop_path = (*prefix, "hoops", "bars")
    has_free_cross_legs = has_cross_legs and (builder.is_suggestion or bool(hoops and not hoops.cross_legs))

    @cache
    def select_leg_counts(bar_count: int, typed_count: int, is_free: bool, may_decrease: bool) -> list[int]:
        counts = [count for count in list_leg_counts(bar_count) if may_decrease or count > typed_count]
        return (counts if may_decrease else [typed_count, *counts]) if is_free else [typed_count]

    is_hoop_free, is_hoop_auto = builder.is_free(hoop_path), builder.is_auto(hoop_path)
    measures, options = [], []
    for index, (face, side) in enumerate(arrangements):
        outer, side_count = face[0], ((side.count if side else 0) or 0) // 2 + 2
        side_row = Bars(0.0, side_count, outer.size, outer.diameter)
        face_area, side_area, count = sum([row.area for row in face]), side.area if side else 0.0, outer.count or 2
        measures.append(
            (
                *(face_area, side_area, count, side_count, outer.diameter),
                2 * face_area + side_area * (_sum_levers(side_count) - 2) / max(side_count - 2, 1),
                2 * face_area * _sum_levers(count) / count + side_area,
                spaces[0].calculate_pitch(outer, hoop_diameter),
                spaces[1].calculate_pitch(side_row, hoop_diameter),
                min(spaces[0].calculate_spare_length(outer), spaces[1].calculate_spare_length(side_row)),
            )
        )
        options += [
            (index, legs, cross_legs)
            for legs in select_leg_counts(count, typed_legs, is_hoop_free, is_hoop_auto)
            for cross_legs in select_leg_counts(side_count, typed_cross_legs, has_free_cross_legs, False)
        ]
    indices, legs, cross_legs = np.array(options, np.intp).reshape(-1, 3).T
    table = np.array(measures, float).reshape(-1, 10)[indices].T
    face_area, side_area, count, side_count, size, moment, cross_moment, pitch, side_pitch, spare_length = table
    area, cover = 2 * face_area + side_area, part.main_bars.cover
    inset = cover + size / 2 if cover else np.full(len(size), layout.dt)
    flank_area = 2 * face_area / count + side_area / 2
    unrestrained = np.maximum(
        calculate_unrestrained_distances(count, legs.astype(float), pitch),
        calculate_unrestrained_distances(side_count, cross_legs.astype(float), side_pitch),
    )
    features = {
        "column.area": area,
        "column.face_area": face_area,
        "column.side_area": flank_area,
        "column.perimeter": face_area / size,
        "column.side_perimeter": flank_area / size,
        "column.lever": moment / area,
        "column.cross_lever": cross_moment / area,
        "column.depth": layout.D - inset,
        "column.cross_depth": layout.b - inset,
        "column.size": size,
        "column.pitch": np.maximum(pitch, side_pitch),
        "column.gap": np.minimum(pitch, side_pitch) - size,
        "column.unrestrained": np.maximum(unrestrained, 50.0),
        "column.bars_per_leg": (count + 2) // 2 / legs,
        "column.side_bars_per_leg": (side_count + 2) // 2 / cross_legs,
        "column.held_pitch": np.maximum(
            np.ceil((count - 1) / np.maximum(legs - 1, 1)) * pitch,
            np.ceil((side_count - 1) / np.maximum(cross_legs - 1, 1)) * side_pitch,
        ),
        "column.held_count": 2.0 * (np.minimum(legs, count) + np.minimum(cross_legs, side_count)) - 4,
    }
    leg_features, leg_lengths = measure_legs(part, legs.astype(float), cross_legs.astype(float))
    penalties = BAR_PENALTY * (2 * (count + side_count) + legs + cross_legs)
    for values in (size, count, side_count, legs, cross_legs):
        penalties = penalties + builder.penalize_changes(values != values[:1])
    variable = builder.add_variable(features | leg_features, {"column": area} | leg_lengths, penalties, prefix=prefix)
    paths = {key: (*prefix, "main_bars", key) for key in ("top", "bottom", "side")}

    def build_edits(candidate: Candidate) -> Edits:
        face, side = arrangements[indices.item(candidate[variable.index])]
        values = {"top": face, "bottom": face, "side": side}
        return {
            path: side and str(side) if key == "side" else format_rows(face)
            for key, path in paths.items()
            if builder.is_auto(path) or values[key] != getattr(part.main_bars, key)
        }

    builder.add_edit_builder(build_edits)
    builder.add_bar_group((*prefix, "main_bars"), "column.area", prefix)
    if not any(map(builder.is_auto, paths.values())):
        spare_length[indices == 0] = math.hypot(layout.b, layout.D)  # Only the checks judge typed bars.
    return PerimeterVariable(LegCounts(variable, legs.tolist(), cross_legs.tolist()), spare_length, area)


def measure_legs(
    part: ReinforcedSection, counts: FloatArray, cross_counts: FloatArray
) -> tuple[dict[str, FloatArray], dict[str, FloatArray]]:
    """Return the features and the volume factors of the legs. Each leg is the side less two covers."""
    layout = part.layout
    cover = part.main_bars.cover or max(layout.dt - 25, 0.0)
    lengths = counts * (layout.D - 2 * cover) + cross_counts * (layout.b - 2 * cover)
    if layout.is_circular:
        lengths = counts / 2 * math.pi * (layout.D - 2 * cover)
    features = {"hoops.amount": counts, "hoops.cross_amount": cross_counts, "hoops.leg_gaps": np.maximum(counts - 1, 1)}
    return features, {"hoops": np.maximum(lengths, 1.0)}


def add_ring_variable(
    builder: SpaceBuilder, part: ReinforcedSection, prefix: KeyPath, sizes: Sequence[Bars], space: RowSpace
) -> tuple[Variable, FloatArray]:
    """Add the bars of a circular section, and return them with the length that they leave for the hoops."""
    path, current, layout = (*prefix, "main_bars", "ring"), part.main_bars.ring, part.layout
    assert current

    def calculate_spare_length(bars: Bars) -> float:
        diameter = (bars.diameter + space.get_min_gap(bars.diameter)) / math.sin(math.pi / (bars.count or 2))
        return space.length - diameter - (0.0 if space.is_between_centres else bars.diameter)

    rings = (
        make_row(bar, count)
        for bar in sizes
        for count in range(_MIN_RING_COUNT, int(math.pi * layout.D / (2 * bar.diameter)), 2)
    )
    options = builder.select_options(
        path,
        current,
        (bars for bars in rings if calculate_spare_length(bars) >= 0),
        lambda bars: bars.area > current.area and bars.diameter >= current.diameter,
    )
    area, size, count = np.array([(bars.area, bars.diameter, bars.count) for bars in options], float).reshape(-1, 3).T
    pitch = math.pi * (layout.D - 2 * layout.dt) / count
    features = {
        "column.area": area,
        "column.face_area": area,
        "column.size": size,
        "column.perimeter": area / size,
        "column.pitch": pitch,
        "column.gap": pitch - size,
    }
    penalties = BAR_PENALTY * count + builder.penalize_changes(size != size[:1])
    variable = builder.add_variable(features, {"column": area}, penalties, prefix=prefix)
    builder.add_marks(variable, path, options, str)
    builder.add_bar_group(path, "column.area", prefix)
    spare_length = np.array(list(map(calculate_spare_length, options)))
    spare_length[: not builder.is_auto(path)] = layout.D
    return variable, spare_length
