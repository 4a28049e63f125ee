"""The search space of a slab, a footing or a slab at a column."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from rccheck.core.diagnostics import KeyPath
from rccheck.design.catalogue import Catalogue, list_counts, list_spaced_bars, make_row, select_catalogue
from rccheck.design.edits import Edits
from rccheck.design.space import Candidate
from rccheck.design.spaces import hoops, mesh
from rccheck.design.spaces.builder import Dimension, SpaceBuilder, format_length, format_steel
from rccheck.design.spaces.cover import add_cover_variable
from rccheck.design.spaces.faces import BAR_PENALTY, BULK_RATIO
from rccheck.model.bars import Bars
from rccheck.model.plate import BAR_KEYS, Plate
lazy from rccheck.members.footing.model import Footing
lazy from rccheck.members.punching.model import ShearBars

PLACEHOLDERS: dict[KeyPath, Any] = {
    **{(key, face): "T6@200" for key in BAR_KEYS for face in ("top", "bottom")},
    ("hoops",): {"bars": "2-T6@100"},
    ("hoops", "bars"): "2-T6@100",
    ("shear_bars",): None,
    ("shear_bars", "bars"): "8-T6",
}
_MIN_UNCODED_RATIO = 0.002
_MAX_STUD_COUNT, _MAX_ROW_COUNT = 48, 14
_FIRST_ROW_DEPTHS = 0.45
"""The distance of new shear bars from the column, in effective depths, which both codes' limits include."""
_PUNCHING_ZONE = 10.0
"""The side of the square, in slab thicknesses, over which the mass of shear bars is spread."""


def add_variables(builder: SpaceBuilder, plate: Plate) -> None:
    bars = plate.main_bars
    typed_rows = (getattr(bars, face) for face in ("bottom", "top") if not builder.is_auto(("main_bars", face)))
    catalogue = select_catalogue(plate, bars.steel, next(filter(None, typed_rows), None))
    for is_cross in (False, True):
        _add_direction(builder, plate, catalogue, is_cross=is_cross)
    if plate.type == "slab" and builder.has_free_key(("hoops",)):
        _add_stirrups(builder, plate, catalogue)
    if plate.type == "punching" and builder.has_free_key(("shear_bars",)):
        _add_shear_bars(builder, plate, catalogue, plate.shear_bars)  # type: ignore[attr-defined]
    add_cover_variable(builder, ("main_bars", "dt" if bars.dt else "cover"), bars.dt or bars.cover)


def _add_direction(builder: SpaceBuilder, plate: Plate, catalogue: Catalogue, *, is_cross: bool) -> None:
    key, layers, thickness = BAR_KEYS[is_cross], plate.build_layers(is_cross), plate.thickness
    max_spacing = mesh.MAX_MESH_SPACING if plate.code else mesh.MAX_UNCODED_SPACING
    sizes = tuple(sorted({*catalogue.mesh_bars, *(catalogue.bars if thickness > 400 else ())}))
    candidates = [
        replace(bar, strip_width=bar.spacing)
        for bar in list_spaced_bars(sizes, mesh.MIN_MESH_SPACING, max_spacing)
        if plate.code or bar.area >= _MIN_UNCODED_RATIO * thickness * (bar.spacing or 0.0)
    ]
    presence = {}
    for sign, face in ((-1, "top"), (1, "bottom")):
        path, name, layer = (key, face), "cross_" * is_cross + face, layers.get(sign)  # type: ignore[call-overload]
        if not (layer or builder.is_free(path)):
            continue
        current = layer and replace(layer.bars.replace_count(1), spacing=layer.spacing)
        if current and layer.bars.strip_width:
            current = replace(current, area=layer.bars.area / layer.bars.effective_count)
        is_required = (plate.type == "footing" and sign > 0) or (plate.type == "punching" and sign < 0)
        options = mesh.select_mesh_options(builder, path, current, candidates if is_required else [None, *candidates])
        diameters = np.array([bars.diameter if bars else 0.0 for bars in options])
        depth = thickness - (plate.main_bars.cover or plate.main_bars.dt or 0.0)
        features: dict[str, Any] = {
            f"{name}.bulk": np.array(hoops.calculate_amounts(options)) + BULK_RATIO * thickness / 4,
            f"{name}.depth": depth - diameters / 2 * (is_cross or not plate.main_bars.dt),
        }
        if not is_cross:
            features[f"cross_{face}.depth"] = 1 - diameters / depth
        variable = mesh.add_mesh_variable(builder, name, options, plate.get_strip_width(False), features)
        builder.add_marks(variable, path, options, lambda bars: bars and str(bars))
        builder.add_bar_group(path, f"{name}.area", is_per_length=True)
        presence[variable] = diameters > 0
    if layers:  # Each direction that has bars keeps some.
        builder.add_requirement({variable: is_present - 1 / len(presence) for variable, is_present in presence.items()})


def _add_stirrups(builder: SpaceBuilder, slab: Any, catalogue: Catalogue) -> None:
    width, (count, _) = slab.get_strip_width(False), hoops.get_leg_counts(slab.hoops)
    current = hoops.get_hoop_leg(slab.hoops, width)
    options = hoops.list_hoop_options(builder, ("hoops",), current, catalogue.hoops, slab.thickness, is_optional=True)
    variable = hoops.add_hoop_variable(builder, options, (), is_last_resort=not slab.hoops)
    counts = builder.select_options(("hoops", "bars"), count, list_counts(2, int(width / 75)), lambda n: n > count)
    legs = builder.add_variable(
        {"hoops.amount": counts, "hoops.leg_gaps": counts},
        {"hoops": [n * slab.thickness for n in counts]},
        [BAR_PENALTY * n for n in counts],
    )
    leg_counts = hoops.LegCounts(legs, counts, [min(count, 2)] * len(counts))
    hoops.add_hoop_marks(
        builder, ("hoops",), slab.hoops, variable, options, leg_counts, format_steel(slab.main_bars.steel)
    )
    builder.add_bar_group(("hoops", "bars"), "hoops.amount", is_per_length=True)


def _add_shear_bars(builder: SpaceBuilder, plate: Plate, catalogue: Catalogue, typed: ShearBars | None) -> None:
    path, depth = ("shear_bars", "bars"), plate.get_depth_and_area()[0] - 15
    sizes = sorted({*catalogue.hoops, *catalogue.mesh_bars})
    candidates = [None, *(make_row(bar, count) for bar in sizes for count in range(4, _MAX_STUD_COUNT + 1, 2))]
    current: Bars | None = typed.bars if typed else None
    rows = builder.select_options(
        path, current, candidates, lambda bars: bool(bars and bars.area > (current.area if current else 0.0))
    )
    areas, counts = [bars.area if bars else 0.0 for bars in rows], [(bars and bars.count) or 1 for bars in rows]
    row = builder.add_variable(
        {"studs.amount": np.maximum(areas, 1.0), "studs.count": counts, "studs.area": np.array(areas) / counts + 1e-3},
        {"studs": np.array(areas) * plate.get_strip_width(False) / (_PUNCHING_ZONE**2 * plate.thickness)},
        [BAR_PENALTY * count for count in counts],
    )
    first = typed.first if typed else 5 * math.floor(_FIRST_ROW_DEPTHS * depth / 5)
    layouts = [(typed.spacing, typed.rows)] if typed else []
    if not typed or builder.is_suggestion:
        spacings = [bar.spacing or 0.0 for bar in list_spaced_bars(catalogue.hoops[:1], 50, max(depth, 50))]
        layouts += [(spacing, count) for spacing in spacings for count in range(2, _MAX_ROW_COUNT + 1)]
    spacing, row_count = np.array(layouts, float).T
    features = {"studs.amount": 1 / spacing, "studs.spacing": spacing, "studs.reach": first + (row_count - 1) * spacing}
    layout = builder.add_variable(features | {"studs.rows": row_count}, {"studs": row_count}, 0.1 * row_count)
    builder.add_requirement({row: [1.0 if bars else 0.0 for bars in rows], layout: -np.sign(np.arange(len(layouts)))})

    def build_edits(candidate: Candidate) -> Edits:
        bars, (spacing, count) = rows[candidate[row.index]], layouts[candidate[layout.index]]
        if bars is None:
            return {("shear_bars",): None} if builder.is_auto(path) else {}
        values: dict[str, Any] = {"bars": str(bars)} if bars != current else {}
        if not typed:
            values = {"type": "studs", **values, "first": format_length(first, plate.units)}
        if not typed or candidate[layout.index]:
            values |= {"spacing": format_length(spacing, plate.units), "rows": count}
        values |= {} if typed else {"steel": format_steel(plate.main_bars.steel)}
        return {("shear_bars", key): value for key, value in values.items()}

    builder.add_edit_builder(build_edits)


def list_dimensions(plate: Plate, check: str) -> list[Dimension]:
    width = plate.get_strip_width(False)
    if check in ("footing.pressure", "footing.overturning") and isinstance(plate, Footing):
        return [
            Dimension((("plan", "length"),), plate.plan.length, ("D",), plate.thickness),
            Dimension((("plan", "width"),), width, ("b",), plate.thickness),
        ]
    return [Dimension((("thickness",),), plate.thickness, ("D",), width), Dimension((), width, ("b",))]
