"""The search space of a wall: its panel, and its boundary elements or its frame."""

from dataclasses import replace
from typing import Any

import numpy as np

from rccheck.core.diagnostics import KeyPath
from rccheck.design.catalogue import Catalogue, list_spaced_bars, select_catalogue
from rccheck.design.space import Variable
from rccheck.design.spaces import mesh
from rccheck.design.spaces.boundary import add_boundary
from rccheck.design.spaces.builder import Dimension, SpaceBuilder
from rccheck.design.spaces.cover import add_cover_variable
from rccheck.design.spaces.hoops import calculate_amounts
from rccheck.design.spaces.section import HOOP_PLACEHOLDER, add_section, build_placeholders, list_section_dimensions
from rccheck.members.wall.model import Wall
from rccheck.model.bars import Bars

PLACEHOLDERS: dict[KeyPath, Any] = {
    **{("panel", key): {"bars": "1-T6@200"} for key in ("vertical", "horizontal")},
    **{("panel", key, "bars"): "1-T6@200" for key in ("vertical", "horizontal")},
    ("boundary",): None,
    ("boundary", "bars"): "4-T6",
    ("boundary", "hoops"): {"bars": HOOP_PLACEHOLDER},
    ("boundary", "hoops", "bars"): HOOP_PLACEHOLDER,
    **build_placeholders(("columns",)),
    **build_placeholders(("beam",)),
}
_MAX_SINGLE_LAYER_THICKNESS = 180.0
_MIN_LAYER_GAP = 25.0
"""The minimum clear distance between the two layers of a panel, in mm."""
_MIN_PANEL_RATIO = 0.0025
"""The minimum ratio of the panel's bars in each direction where no design code sets it."""


def add_variables(builder: SpaceBuilder, wall: Wall) -> None:
    panel = wall.panel
    typed_bars = None if builder.is_auto(("panel", "vertical", "bars")) else panel.vertical.bars
    catalogue = select_catalogue(wall, panel.vertical.steel, typed_bars)
    widths = dict(_add_panel_bars(builder, wall, key, catalogue) for key in ("vertical", "horizontal"))
    spare_thickness = panel.thickness - 2 * (panel.cover or 0.0)
    builder.add_requirement({variable: spare_thickness / 2 - width for variable, width in widths.items()})
    if columns := wall.columns:
        add_section(builder, columns, ("columns",), is_column=True, has_cross_legs=True, count=2)
    elif wall.boundary or builder.has_free_key(("boundary",)):
        add_boundary(builder, wall, catalogue)
    if wall.beam and not builder.is_suggestion and builder.has_free_key(("beam",)):
        add_section(builder, wall.beam, ("beam",))
    add_cover_variable(builder, ("panel", "cover"), panel.cover)


def _add_panel_bars(builder: SpaceBuilder, wall: Wall, key: str, catalogue: Catalogue) -> tuple[Variable, Any]:
    """Add the bars of one direction. Return them with the part of the thickness that each option takes."""
    panel, path = wall.panel, ("panel", key, "bars")
    typed = getattr(panel, key)
    current = typed.bars or Bars(typed.ratio * panel.thickness * mesh.MAX_MESH_SPACING, spacing=mesh.MAX_MESH_SPACING)
    max_spacing = mesh.MAX_MESH_SPACING if wall.code else mesh.MAX_UNCODED_SPACING
    candidates = [
        replace(bar, area=count * bar.area, count=count)
        for count in ((1, 2) if panel.thickness < _MAX_SINGLE_LAYER_THICKNESS else (2,))
        for bar in list_spaced_bars(catalogue.mesh_bars, mesh.MIN_MESH_SPACING, max_spacing)
        if wall.code or count * bar.area >= _MIN_PANEL_RATIO * panel.thickness * (bar.spacing or 0.0)
    ]
    options = mesh.select_mesh_options(builder, path, current, candidates)
    features: dict[str, Any] = {
        f"{key}.layers": [(bars.count if bars else 1) or 1 for bars in options],
        f"{key}.bulk": [amount + _MIN_PANEL_RATIO * panel.thickness for amount in calculate_amounts(options)],
    }
    variable = mesh.add_mesh_variable(builder, key, options, panel.width, features)
    builder.add_marks(variable, path, options, str)
    builder.add_bar_group(path, f"{key}.area", is_per_length=True)
    if not typed.bars:
        builder.add_edit_builder(lambda candidate: {("panel", key, "ratio"): None} if candidate[variable.index] else {})
    widths = np.array([bars.width + _MIN_LAYER_GAP / 2 * ((bars.count or 1) > 1) if bars else 0.0 for bars in options])
    widths[: not builder.is_auto(path)] = 0.0  # Only the checks judge typed bars.
    return variable, widths


def list_dimensions(wall: Wall, check: str) -> list[Dimension]:
    panel, columns = wall.panel, wall.columns
    dimensions = [
        Dimension((("panel", "thickness"),), panel.thickness, ("b",), panel.width),
        Dimension((), wall.length, ("D",)),
    ]
    if columns:
        is_square = columns.section.b == columns.section.D
        for item in list_section_dimensions(columns, ("columns",), is_square=is_square):
            dimensions.append(item._replace(names=(), other_side=2 * item.other_side))
    if wall.beam and wall.checks.wall.frame_size:
        dimensions += [item._replace(names=()) for item in list_section_dimensions(wall.beam, ("beam",))]
    return dimensions
