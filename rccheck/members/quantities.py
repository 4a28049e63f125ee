"""Quantities of concrete and reinforcement, without laps, hooks, anchorages and joints."""

import math
from typing import NamedTuple

from rccheck.model.reinforcement import Hoops, ReinforcedSection
lazy from rccheck.model.plate import Plate

STEEL_DENSITY = 7.85e-6
"""In kg/mm³."""


class Quantities(NamedTuple):
    """Volumes in mm³."""

    concrete: float = 0.0
    main_bars: float = 0.0
    hoops: float = 0.0

    def add_scaled(self, other: Quantities, factor: float = 1.0) -> Quantities:
        return Quantities(*(volume + factor * added for volume, added in zip(self, other, strict=True)))


def calculate_section_quantities(part: ReinforcedSection, length: float) -> Quantities:
    layout, slab = part.layout, part.main_bars.slab
    main_area = layout.steel_area + (slab.bars.area if slab else 0.0)
    return Quantities(layout.area * length, main_area * length, calculate_hoop_area(part, part.hoops) * length)


def calculate_plate_quantities(plate: Plate, plan_area: float) -> Quantities:
    """Return the quantities of ``plan_area`` of ``plate``. The bars of both directions are main bars."""
    area_per_width = sum(
        layer.bars.area / plate.get_strip_width(is_cross)
        for is_cross in (False, True)
        for layer in plate.build_layers(is_cross).values()
    )
    return Quantities(plate.thickness * plan_area, area_per_width * plan_area)


def calculate_hoop_area(part: ReinforcedSection, hoops: Hoops | None) -> float:
    """Return the volume of ``hoops`` per unit length of ``part``, measured on their centre lines."""
    if not hoops:
        return 0.0
    layout = part.layout
    leg_count = (hoops.bars.count if hoops.bars else None) or 2
    leg_area = hoops.calculate_pw(layout.b) * layout.b / leg_count
    width, depth = (max(side - 2 * layout.hoop_inset, 0.0) for side in part.section.dimensions)
    if layout.is_circular:
        return leg_area * (math.pi * depth + max(leg_count - 2, 0) * depth)
    cross_leg_count = hoops.cross_legs or (2 if leg_count > 1 else 0)
    # Inclined stirrups have longer legs at the same spacing along the member.
    return leg_area * (leg_count * depth / math.sin(math.radians(hoops.angle)) + cross_leg_count * width)
