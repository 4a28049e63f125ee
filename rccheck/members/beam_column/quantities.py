"""Quantities of a beam or column."""

import math

from rccheck.members.beam_column.model import FrameMember
from rccheck.members.quantities import Quantities, calculate_hoop_area, calculate_section_quantities
from rccheck.model.reinforcement import Hoops


def calculate_quantities(member: FrameMember) -> Quantities | None:
    placement = member._provenance.placement
    length = (placement and placement.length) or member.clear_length
    if not length:
        return None
    quantities = calculate_section_quantities(member, length)
    if end_hoops := member.end_hoops:
        hoops = Hoops.model_construct(steel=end_hoops.steel, bars=end_hoops.bars, cross_legs=end_hoops.cross_legs)
        added_area = calculate_hoop_area(member, hoops) - calculate_hoop_area(member, member.hoops)
        quantities = quantities.add_scaled(Quantities(hoops=added_area), min(2 * end_hoops.length, length))
    if diagonals := member.diagonal_bars:
        diagonal_length = length / math.cos(math.radians(diagonals.angle))
        quantities = quantities.add_scaled(Quantities(main_bars=2 * diagonals.bars.area), diagonal_length)
    return quantities
