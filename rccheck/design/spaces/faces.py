"""The main bars of a section whose faces vary independently, as in a beam."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rccheck.core.columns import FloatArray
from rccheck.core.diagnostics import KeyPath
from rccheck.core.units import UnitSystem
from rccheck.design.catalogue import (
    Catalogue,
    Rows,
    RowSpace,
    format_rows,
    list_counts,
    list_face_rows,
    list_spaced_bars,
    make_row,
)
from rccheck.design.edits import Edits
from rccheck.design.space import Candidate, Variable
from rccheck.design.spaces.builder import SpaceBuilder, format_length, round_up_length
from rccheck.model.bars import Bars
from rccheck.model.reinforcement import ReinforcedSection

BULK_RATIO = 0.01
"""The fraction of the gross area that is added to a ``bulk`` feature, so that a few small bars barely change it."""
BAR_PENALTY, _MIXED_PENALTY, _SECOND_ROW_PENALTY = 1.0, 3.0, 3.0
_MIN_STRIP_SPACING, _MAX_STRIP_SPACING = 100.0, 300.0
_MAX_SIDE_COUNT = 12
"""The maximum number of side bars on each face."""


class _FaceTable(NamedTuple):
    """The measures of the options of a face."""

    area: FloatArray
    offset: FloatArray
    """The distance from the cover, or from the outer bars' centre, to the bars' centroid."""
    bar_count: FloatArray
    """The number of bars in the outer row."""
    min_size: FloatArray
    max_size: FloatArray
    corner_size: FloatArray
    perimeter: FloatArray
    pitch: FloatArray
    spare_length: FloatArray
    row_spacing: FloatArray
    """0 for a single row."""
    penalty: FloatArray


class FaceVariable(NamedTuple):
    variable: Variable
    table: _FaceTable


def _measure_face(rows: Rows, space: RowSpace, row_spacing: float | None, system: UnitSystem) -> tuple[float, ...]:
    if not rows:
        return (0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, space.length, space.length, 0.0, 0.0)
    outer, groups = rows[0], [group for row in rows for group in row.groups]
    area, max_size = sum([row.area for row in rows]), max([row.diameter for row in rows])
    min_row_spacing = round_up_length(max_size + space.get_min_gap(max_size), system) if rows[1:] else 0.0
    offset = (row_spacing or min_row_spacing) * (area - outer.area) / area
    return (
        area,
        offset + (0.0 if space.is_between_centres else outer.diameter / 2),
        outer.count or 2,
        min([group.diameter for group in groups]),
        max_size,
        next((group for group in outer.groups if (group.count or 2) > 1), outer).diameter,
        sum([group.area / group.diameter for group in groups]),
        space.calculate_pitch(outer),
        space.length if outer.spacing or not outer.size else space.calculate_spare_length(outer),
        min_row_spacing,
        BAR_PENALTY * sum([row.count or 0 for row in rows])
        + (_MIXED_PENALTY if len({group.size for group in groups}) > 1 else 0.0)
        + (_SECOND_ROW_PENALTY if rows[1:] else 0.0),
    )


def _tabulate_faces(
    faces: Sequence[Rows], space: RowSpace, row_spacing: float | None, system: UnitSystem
) -> _FaceTable:
    measures = [_measure_face(rows, space, row_spacing, system) for rows in faces]
    return _FaceTable._make(np.array(measures, float).reshape(-1, len(_FaceTable._fields)).T.copy())


@lru_cache(maxsize=256)
def _tabulate_catalogue(
    sizes: tuple[Bars, ...],
    space: RowSpace,
    diameters: tuple[float, ...],
    row_spacing: float | None,
    system: UnitSystem,
) -> tuple[Sequence[Rows], _FaceTable]:
    faces = list_face_rows(sizes, space, diameters, 2)
    return faces, _tabulate_faces(faces, space, row_spacing, system)


def _list_increased_faces(
    current: Rows, part: ReinforcedSection, catalogue: Catalogue, space: RowSpace, diameters: tuple[float, ...]
) -> list[Rows]:
    """Return ``current``, and the faces of one bar size that have more area and no smaller bars."""
    layout, area = part.layout, sum(row.area for row in current)
    faces: Sequence[Rows]
    if any(row.bars.strip_width for row in layout.rows):
        max_spacing = (current[0].spacing if current else None) or _MAX_STRIP_SPACING
        spaced_bars = list_spaced_bars(catalogue.bars, min(_MIN_STRIP_SPACING, max_spacing), max_spacing)
        rows = (replace(bar, strip_width=bar.spacing).distribute_over_width(layout.b) for bar in spaced_bars)
        faces = [(row, *current[1:]) for row in rows]
    else:
        faces = list_face_rows(catalogue.bars, space, diameters, 1 if part.main_bars.layers else 2)
    min_diameter = current[0].diameter if current and current[0].size else 0.0
    return [current] + [
        rows
        for rows in faces
        if rows[0].diameter >= min_diameter
        and sum([row.area for row in rows]) > area * (1 + 1e-6)
        and (rows[0].spacing or (rows[0].size == rows[-1].size and not rows[0].mixed_groups))
    ]


def _list_current_faces(part: ReinforcedSection) -> dict[str, tuple[KeyPath, Rows]]:
    """Return the key path under ``main_bars`` and the rows of each face. Of ``layers``, only the outer ones vary."""
    bars = part.main_bars
    if not bars.layers:
        return {"top": (("top",), bars.top), "bottom": (("bottom",), bars.bottom)}
    order = sorted(range(len(bars.layers)), key=lambda index: bars.layers[index].depth)
    return {
        face: (("layers", index, "bars"), (bars.layers[index].bars,))
        for face, index in (("top", order[0]), ("bottom", order[-1]))
        if (bars.layers[index].depth < part.layout.D / 2) == (face == "top")
    }


def add_face_variables(
    builder: SpaceBuilder,
    part: ReinforcedSection,
    prefix: KeyPath,
    catalogue: Catalogue,
    space: RowSpace,
    hoop_diameters: tuple[float, ...],
) -> list[FaceVariable]:
    bars, layout, system = part.main_bars, part.layout, builder.member.units
    face_variables = []
    for face, (key_path, current) in _list_current_faces(part).items():
        path = (*prefix, "main_bars", *key_path)
        if builder.is_auto(path):
            faces, table = _tabulate_catalogue(catalogue.bars, space, hoop_diameters, bars.row_spacing, system)
        else:
            is_free = builder.is_suggestion
            faces = _list_increased_faces(current, part, catalogue, space, hoop_diameters) if is_free else [current]
            table = _tabulate_faces(faces, space, bars.row_spacing, system)
            table.spare_length[0] = space.length  # Only the checks judge typed bars.
        features = {
            "area": np.maximum(table.area, 1.0),
            "bulk": table.area + BULK_RATIO * layout.area,
            "depth": layout.D - (bars.cover or layout.dt) - table.offset,
            "gap": np.maximum(table.pitch - table.max_size, 1.0),
            **{key: getattr(table, key) for key in ("min_size", "max_size", "corner_size", "perimeter", "pitch")},
            "count": np.maximum(table.bar_count, 1.0),
        }
        variable = builder.add_variable(
            {f"{face}.{name}": values for name, values in features.items()},
            {face: table.area},
            table.penalty + builder.penalize_changes(table.max_size != table.max_size[:1]),
            prefix=prefix,
        )
        builder.add_marks(variable, path, faces, format_rows)
        builder.add_bar_group(path, f"{face}.area", prefix)
        if bars.row_spacing and builder.is_free(path):
            is_typed = (np.arange(len(faces)) == 0) & builder.is_suggestion
            builder.add_requirement({variable: np.where(is_typed, 0.0, bars.row_spacing - table.row_spacing)})
        face_variables.append(FaceVariable(variable, table))

    def build_row_spacing_edits(candidate: Candidate) -> Edits:
        spacing = max(table.row_spacing.item(candidate[variable.index]) for variable, table in face_variables)
        is_changed = not builder.is_suggestion or any(candidate[variable.index] for variable, _ in face_variables)
        return {(*prefix, "main_bars", "row_spacing"): format_length(spacing, system)} if spacing and is_changed else {}

    if face_variables and not bars.row_spacing:
        builder.add_edit_builder(build_row_spacing_edits)
    return face_variables


def add_side_variable(builder: SpaceBuilder, part: ReinforcedSection, prefix: KeyPath, catalogue: Catalogue) -> None:
    path, current, layout = (*prefix, "main_bars", "side"), part.main_bars.side, part.layout
    if not (current or builder.is_free(path)):
        return
    span = layout.D - 2 * layout.dt
    counts = list_counts(1, min(int(span / 100) - 1, _MAX_SIDE_COUNT))
    candidates = [
        make_row(bar, 2 * count) for bar in sorted({*catalogue.mesh_bars, *catalogue.bars}) for count in counts
    ]
    options = builder.select_options(
        path, current, [None, *candidates], lambda bars: bool(bars and bars.area > (current.area if current else 0.0))
    )
    areas = np.array([bars.area if bars else 0.0 for bars in options])
    counts = [(bars.count if bars else 0) or 0 for bars in options]
    features = {
        "side.area": np.maximum(areas, 1.0),
        "side.bulk": areas + BULK_RATIO * layout.area,
        "side.pitch": [span / (count / 2 + 1) for count in counts],
        "side.size": [bars.diameter if bars else catalogue.bars[-1].diameter for bars in options],
    }
    # Side bars are for torsion and for skin reinforcement, so they lose a near tie with bars at a face.
    penalties = BAR_PENALTY * np.array(counts) + 5 * _SECOND_ROW_PENALTY * (areas > 0)
    variable = builder.add_variable(features, {"side": areas}, penalties, prefix=prefix)
    builder.add_marks(variable, path, options, lambda bars: bars and str(bars))
    builder.add_bar_group(path, "side.area", prefix)
