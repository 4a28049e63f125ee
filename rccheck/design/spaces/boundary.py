"""The boundary elements of a plain wall."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rccheck.design.catalogue import Catalogue, list_counts, make_row
from rccheck.design.edits import Edits
from rccheck.design.space import Candidate
from rccheck.design.spaces import hoops
from rccheck.design.spaces.builder import SpaceBuilder, format_length, format_steel
from rccheck.design.spaces.faces import BAR_PENALTY
from rccheck.design.spaces.perimeter import list_leg_counts
from rccheck.members.wall.model import Wall
from rccheck.model.bars import Bars

_LENGTH_STEP, _MIN_PITCH, _MAX_PITCH, _MAX_HOOP_SPACING = 50.0, 75.0, 300.0, 300.0
_MAX_BAR_COUNT = 24
"""The maximum number of bars on each face of an element."""
_BULK_RATIO = 0.00125
"""The fraction of the wall's area that is added to the ``bulk`` feature: about that of half of a light web."""
_ELEMENT_PENALTY = 10.0


class _Element(NamedTuple):
    length: float
    bars: Bars | None
    """None stands for no boundary element."""
    legs: int = 2
    cross_legs: int = 2


def _iter_elements(builder: SpaceBuilder, wall: Wall, catalogue: Catalogue) -> Iterator[_Element]:
    panel, typed = wall.panel, wall.boundary
    cover, hoop_diameter = panel.cover or 0.0, catalogue.hoops[0].diameter
    legs, cross_legs = hoops.get_leg_counts(typed.hoops if typed else None)
    current = _Element(typed.length, typed.bars, legs, cross_legs) if typed else _Element(0.0, None)
    if not (typed and builder.is_auto(("boundary", "bars"))):
        yield current
    step_counts = list_counts(
        int(max(panel.thickness, 200) // _LENGTH_STEP), int((panel.width - 1) / 2 // _LENGTH_STEP)
    )
    lengths = [typed.length] if typed else []
    if panel.cover and (not typed or builder.is_suggestion):
        lengths += [count * _LENGTH_STEP for count in step_counts if count * _LENGTH_STEP > current.length]
    has_free_legs = builder.is_free(("boundary", "hoops", "bars"))
    for length in lengths:
        space = builder.create_row_space(length - 2 * cover, is_column=True)
        rows = [typed.bars] if typed else []
        if builder.is_free(("boundary", "bars")):
            rows = [
                make_row(bar, 2 * count)
                for bar in catalogue.column_bars
                if space._replace(length=panel.thickness - 2 * cover).calculate_max_count(bar, hoop_diameter) >= 2
                for count in list_counts(
                    max(int(space.length / _MAX_PITCH) + 1, 2),
                    min(space.calculate_max_count(bar, hoop_diameter), int(length / _MIN_PITCH), _MAX_BAR_COUNT),
                )
                if not (builder.is_suggestion and typed) or 2 * count * bar.area >= typed.bars.area
            ]
        for bars in rows:
            for count in list_leg_counts((bars.count or 4) // 2) if has_free_legs else [cross_legs]:
                if (element := _Element(length, bars, legs, count)) != current:
                    yield element


def add_boundary(builder: SpaceBuilder, wall: Wall, catalogue: Catalogue) -> None:
    panel, typed, hoop_path = wall.panel, wall.boundary, ("boundary", "hoops")
    elements, cover = list(_iter_elements(builder, wall, catalogue)), panel.cover or 0.0
    rows = [
        (length, *((bars.area, bars.count, bars.diameter) if bars else (0, 4, 1)), *legs)
        for length, bars, *legs in elements
    ]
    length, area, count, size, legs, cross_legs = np.array(rows, float).reshape(-1, 6).T
    is_present, span = area > 0, np.maximum(length - 2 * cover - size, 1.0)
    pitch = span / (count / 2 - 1)
    features = {
        "boundary.area": np.maximum(area, 1.0),
        "boundary.bulk": area + _BULK_RATIO * panel.thickness * panel.width,
        "boundary.length": np.maximum(length, 1.0),
        "boundary.ratio": np.maximum(area, 1.0) / np.maximum(length, 1.0),
        "boundary.lever": panel.width - length,
        "boundary.size": size,
        "boundary.gap": np.maximum(pitch - size, 1.0),
        "boundary.held_pitch": np.ceil((count / 2 - 1) / np.maximum(cross_legs - 1, 1)) * pitch,
        "ties.amount": legs,
        "ties.cross_amount": cross_legs / span,
    }
    volumes = {
        "boundary": 2 * area,
        "vertical": 1 - 2 * length / panel.width,
        "ties": 2 * (legs * span + cross_legs * (panel.thickness - 2 * cover)),
    }
    variable = builder.add_variable(
        features, volumes, is_present * (_ELEMENT_PENALTY + BAR_PENALTY * (count + cross_legs))
    )
    current_hoops = typed.hoops if typed else None
    current_leg = hoops.get_hoop_leg(current_hoops, panel.thickness)
    options = hoops.list_hoop_options(
        builder, hoop_path, current_leg, catalogue.hoops, _MAX_HOOP_SPACING, is_optional=True
    )
    ties = hoops.add_hoop_variable(builder, options, (), "ties")
    builder.add_requirement({variable: is_present, ties: [-float(leg is not None) for leg in options]})
    if getattr(wall.code, "system", None) in ("special", "dcm") and options[1:]:
        # Such an element counts only if it is confined.
        builder.add_requirement({variable: -1.0 * is_present, ties: [leg is not None for leg in options]})
    steel = format_steel(panel.vertical.steel)

    def build_edits(candidate: Candidate) -> Edits:
        element = elements[candidate[variable.index]]
        edits: Edits = {}
        if element.bars and element.length != (typed and typed.length):
            edits["boundary", "length"] = format_length(element.length, wall.units)
        if element.bars and element.bars != (typed and typed.bars):
            edits["boundary", "bars"] = str(element.bars)
        return edits | ({("boundary", "steel"): steel} if element.bars and not typed else {})

    builder.add_edit_builder(build_edits)
    leg_counts = hoops.LegCounts(variable, [item.legs for item in elements], [item.cross_legs for item in elements])
    hoops.add_hoop_marks(
        builder, hoop_path, current_hoops, ties, options, leg_counts, format_steel(panel.horizontal.steel)
    )
    builder.add_bar_group(("boundary", "bars"), "boundary.area")
