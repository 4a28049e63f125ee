"""The main bars, hoops and dimensions of a reinforced section."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from rccheck.core.columns import FloatArray
from rccheck.core.diagnostics import KeyPath
from rccheck.design.catalogue import Catalogue, RowSpace, list_counts, make_row, select_catalogue
from rccheck.design.edits import Edits
from rccheck.design.space import Variable
from rccheck.design.spaces import hoops as hoop_variables
from rccheck.design.spaces.builder import Dimension, SpaceBuilder
from rccheck.design.spaces.faces import add_face_variables, add_side_variable
from rccheck.design.spaces.hoops import MAX_HOOP_SPACING, LegCounts
from rccheck.design.spaces.perimeter import add_perimeter_variable, add_ring_variable, measure_legs
from rccheck.formulas.shear.inputs import MIN_HOOP_RATIO
from rccheck.model.bars import Bars
from rccheck.model.reinforcement import ReinforcedSection

HOOP_PLACEHOLDER = "2-T6@100"
_MIN_COLUMN_RATIO, _MAX_STEEL_RATIO = 0.008, 0.04
"""The limits of the main bars, as fractions of the gross area, where no design code sets them."""
_MIN_DEPTH_FOR_HOOPS = 200.0
"""The effective depth in mm below which a suggestion prefers a greater depth to new hoops."""
_MAX_LEG_COUNT, _LEG_PENALTY = 16, 4.0
_DEFAULT_HOOP_STEELS = {"D": "SD295", "#": "Grade 60"}
_LINE_COUNT_FACTORS = (1.0, 1.1, 1.2, 1.35, 1.5, 1.75, 2.0, 2.5, 3.0)


class SectionVariables(NamedTuple):
    catalogue: Catalogue
    hoops: Variable
    hoop_options: Sequence[Bars | None]
    legs: LegCounts


def build_placeholders(prefix: KeyPath = ()) -> dict[KeyPath, Any]:
    main_bars = {"top": "2-T6", "bottom": "2-T6", "side": None, "ring": "6-T6"}
    return {
        **{(*prefix, "main_bars", key): value for key, value in main_bars.items()},
        (*prefix, "hoops"): {"bars": HOOP_PLACEHOLDER},
        (*prefix, "hoops", "bars"): HOOP_PLACEHOLDER,
    }


def is_strip(part: ReinforcedSection) -> bool:
    """Return whether ``part`` has main bars by spacing. Its width is then that of its loads, and cannot change."""
    return any(row.bars.strip_width for row in part.layout.rows)


def _select_section_catalogue(builder: SpaceBuilder, part: ReinforcedSection, prefix: KeyPath) -> Catalogue:
    bars = part.main_bars
    rows = {"top": bars.top, "bottom": bars.bottom, "ring": (bars.ring,), "lines": [line.bars for line in bars.lines]}
    rows["layers"] = [layer.bars for layer in bars.layers]
    typed_rows = (row for key in rows if not builder.is_auto((*prefix, "main_bars", key)) for row in rows[key] if row)
    return select_catalogue(builder.member, bars.steel, next(typed_rows, None))


def _create_row_spaces(builder: SpaceBuilder, part: ReinforcedSection, is_column: bool) -> tuple[RowSpace, RowSpace]:
    cover, layout = part.main_bars.cover, part.layout
    along_b, along_D = (
        builder.create_row_space(side - 2 * (cover or layout.dt), is_between_centres=not cover, is_column=is_column)
        for side in (layout.b, layout.D)
    )
    return along_b, along_D


def _has_symmetric_faces(builder: SpaceBuilder, part: ReinforcedSection, prefix: KeyPath) -> bool:
    bars = part.main_bars
    has_auto_face = any(builder.is_auto((*prefix, "main_bars", key)) for key in ("top", "bottom"))
    return bool(bars.top and bars.bottom) and (has_auto_face or bars.top == bars.bottom) and not is_strip(part)


def add_section(
    builder: SpaceBuilder,
    part: ReinforcedSection,
    prefix: KeyPath = (),
    *,
    is_column: bool = False,
    has_cross_legs: bool = False,
    has_optional_hoops: bool = False,
    count: int = 1,
) -> SectionVariables:
    """Add the main bars and the hoops of ``part``, whose keys are under ``prefix``. The member has ``count`` of it."""
    member, bars, layout, hoop_path = builder.member, part.main_bars, part.layout, (*prefix, "hoops")
    catalogue = _select_section_catalogue(builder, part, prefix)
    spaces = _create_row_spaces(builder, part, is_column)
    current_leg = hoop_variables.get_hoop_leg(part.hoops, layout.b)
    needs_practice_limits = not member.code and (builder.is_auto((*hoop_path, "bars")) or not part.hoops)
    hoop_options = hoop_variables.list_hoop_options(
        builder,
        hoop_path,
        current_leg,
        catalogue.hoops,
        (layout.D - layout.dt) / 2 if needs_practice_limits else min(MAX_HOOP_SPACING, layout.D),
        is_optional=has_optional_hoops,
    )
    diameters = np.array([leg.diameter if leg and bars.cover else 0.0 for leg in hoop_options])
    depth_factors = dict.fromkeys(("top.depth", "bottom.depth"), 1 - diameters / (layout.D - layout.dt))
    is_symmetric = is_column and _has_symmetric_faces(builder, part, prefix)
    if is_symmetric or bars.ring:
        depth_factors = {"column.depth": depth_factors["top.depth"], "column.cross_depth": 1 - diameters / layout.b}
    hoops = hoop_variables.add_hoop_variable(
        builder,
        hoop_options,
        prefix,
        extra_features=depth_factors if bars.cover else None,
        is_last_resort=not part.hoops and layout.D - layout.dt < _MIN_DEPTH_FOR_HOOPS,
    )
    spare_lengths: dict[Variable, FloatArray] = {}
    if is_symmetric:
        legs, spare_length, _ = add_perimeter_variable(
            builder, part, prefix, catalogue.column_bars, spaces, float(diameters.min()), has_cross_legs=has_cross_legs
        )
        main_variables, spare_lengths[legs.variable] = [legs.variable], spare_length
    elif bars.ring:
        ring, spare_length = add_ring_variable(builder, part, prefix, catalogue.column_bars, spaces[1])
        main_variables, spare_lengths[ring] = [ring], spare_length
        legs = _add_leg_variable(builder, part, prefix, {})
    elif bars.lines:
        main_variables = [_add_line_variable(builder, part, prefix, catalogue, spaces[0])]
        legs = _add_leg_variable(builder, part, prefix, {})
    else:
        distinct_diameters = tuple(sorted(set(diameters.tolist())))
        faces = add_face_variables(builder, part, prefix, catalogue, spaces[0], distinct_diameters)
        main_variables = [variable for variable, _ in faces]
        spare_lengths = {variable: table.spare_length for variable, table in faces}
        if not bars.layers and not is_strip(part):
            add_side_variable(builder, part, prefix, catalogue)
        legs = _add_leg_variable(builder, part, prefix, {variable: table.bar_count for variable, table in faces})
    for variable, spare_length in spare_lengths.items():
        builder.add_requirement({variable: spare_length, hoops: -2 * diameters})
    _limit_main_bars(builder, part, prefix, main_variables, is_column=is_column)
    if needs_practice_limits:
        for counts, width in [
            (legs.counts, layout.b),
            *[(legs.cross_counts, layout.D)] * (is_symmetric & has_cross_legs),
        ]:
            # The weight of no hoops exempts that option.
            ratios = [leg.area / leg.spacing / width if leg and leg.spacing else 1.0 for leg in hoop_options]
            builder.add_requirement({hoops: np.log(np.array(ratios) / MIN_HOOP_RATIO), legs.variable: np.log(counts)})
    family = catalogue.hoops[0].size or ""
    new_steel = f"{bars.steel.fy:g} MPa" if member.code else _DEFAULT_HOOP_STEELS.get(family[0], "B500B")
    hoop_variables.add_hoop_marks(builder, hoop_path, part.hoops, hoops, hoop_options, legs, new_steel)
    builder.add_bar_group((*hoop_path, "bars"), "hoops.amount", prefix, is_per_length=True)
    if builder.is_suggestion and part.hoops and part.hoops.is_inclined:
        angle = builder.add_variable({"hoops.amount": [1.0, 1e3]}, {}, prefix=prefix)  # It restores reversed shear.
        builder.add_marks(angle, (*hoop_path, "angle"), [None, None], lambda value: value)
    for variable in (*main_variables, hoops) if count > 1 else ():
        name, volumes = next(iter(variable.volumes.items()))
        builder.add_factors(variable, {}, {name: count * volumes})
    return SectionVariables(catalogue, hoops, hoop_options, legs)


def _limit_main_bars(
    builder: SpaceBuilder, part: ReinforcedSection, prefix: KeyPath, variables: Sequence[Variable], *, is_column: bool
) -> None:
    """Apply the limits of common practice to a suggestion, and to a design with no code."""
    if not variables or not builder.has_free_key((*prefix, "main_bars")):
        return
    gross_area, areas = part.layout.area, {variable: next(iter(variable.volumes.values())) for variable in variables}
    if builder.is_suggestion or not builder.member.code:
        max_area = max(_MAX_STEEL_RATIO * gross_area, part.layout.steel_area)
        builder.add_requirement({variable: max_area / len(areas) - area for variable, area in areas.items()})
    if is_column and not (builder.is_suggestion or builder.member.code):
        min_area = _MIN_COLUMN_RATIO * gross_area
        builder.add_requirement({variable: area - min_area / len(areas) for variable, area in areas.items()})


def _add_leg_variable(
    builder: SpaceBuilder, part: ReinforcedSection, prefix: KeyPath, bar_counts: Mapping[Variable, FloatArray]
) -> LegCounts:
    """Add the legs along D. Each must hold one of the ``bar_counts`` bars of each face."""
    path, (count, cross_count) = (*prefix, "hoops", "bars"), hoop_variables.get_leg_counts(part.hoops)
    max_count = min(int(part.layout.b / 75), _MAX_LEG_COUNT) if bar_counts or part.main_bars.lines else 2
    counts = builder.select_options(path, count, list_counts(2, max(max_count, 2)), lambda option: option > count)
    legs = np.array(counts, float)
    features, lengths = measure_legs(part, legs, np.full(len(legs), cross_count))
    variable = builder.add_variable(features | {"beam.legs": legs}, lengths, _LEG_PENALTY * legs, prefix=prefix)
    for face, face_counts in bar_counts.items():
        capacities = np.where(face_counts > 0, np.maximum(face_counts, 2), _MAX_LEG_COUNT)
        if builder.is_suggestion or (len(capacities) == 1 == len(counts)):
            capacities[0] = max(capacities[0], count)
        builder.add_requirement({face: capacities, variable: -legs})
    return LegCounts(variable, counts, [cross_count] * len(counts))


def _add_line_variable(
    builder: SpaceBuilder, part: ReinforcedSection, prefix: KeyPath, catalogue: Catalogue, space: RowSpace
) -> Variable:
    """Add the option to scale all ``lines`` of bars equally, so that a symmetric section stays symmetric."""
    lines = part.main_bars.lines
    options = [[line.bars for line in lines]]
    for size_step in range(3) if builder.is_suggestion else ():
        for factor in _LINE_COUNT_FACTORS[not size_step :]:
            options.append([])
            for line in lines:
                larger_bars = [bar for bar in catalogue.bars if bar.diameter > line.bars.diameter]
                bar, count = [line.bars.replace_count(1), *larger_bars[:size_step]][-1], line.bars.count or 1
                line_space = space._replace(length=math.dist(*line.endpoints), is_between_centres=True)
                max_count = line_space.calculate_max_count(bar, 0.0)
                options[-1].append(make_row(bar, max(min(round(count * factor), max_count), count)))
    areas = [sum(bars.area for bars in option) for option in options]
    variable = builder.add_variable({"column.area": areas}, {"column": areas}, prefix=prefix)
    builder.add_edit_builder(
        lambda candidate: {
            (*prefix, "main_bars", "lines", index, "bars"): str(bars)
            for index, bars in enumerate(options[candidate[variable.index]])
            if str(bars) != str(lines[index].bars)
        }
    )
    return variable


def list_section_dimensions(
    part: ReinforcedSection, prefix: KeyPath = (), *, is_square: bool = False
) -> list[Dimension]:
    """Return the depth and the width of ``part``. If ``is_square``, they grow together."""
    layout, path = part.layout, (*prefix, "section")
    if part.main_bars.lines:
        return []

    def shift_layers(depth: float) -> Edits:
        """Move the layers, whose depths are measured from the top face, with the bottom face."""
        edits: Edits = {}
        for index, layer in enumerate(part.main_bars.layers):
            span = layout.D - 2 * layout.dt
            fraction = (layer.depth - layout.dt) / span if layer.side and span > 0 else layer.depth > layout.D / 2
            if fraction:
                new_depth = layer.depth + (depth - layout.D) * fraction
                edits[*prefix, "main_bars", "layers", index, "depth"] = f"{new_depth:.6g} mm"
        return edits

    if layout.is_circular or is_square:
        paths = ((*path, "diameter"),) if layout.is_circular else ((*path, "b"), (*path, "D"))
        return [Dimension(paths, layout.D, ("b", "D"), 2 * layout.D, build_extra_edits=shift_layers)]
    return [
        Dimension(((*path, "D"),), layout.D, ("D",), layout.b, build_extra_edits=shift_layers),
        Dimension(() if is_strip(part) else ((*path, "b"),), layout.b, ("b",), layout.D),
    ]
