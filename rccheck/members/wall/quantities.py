"""Quantities of a wall."""

from rccheck.members.quantities import Quantities, calculate_section_quantities
from rccheck.members.wall.model import Wall


def calculate_quantities(member: Wall) -> Quantities:
    """Return the quantities of the panel, and of its frame unless a model has that as separate members."""
    panel, placement = member.panel, member._provenance.placement
    area = panel.width * panel.clear_height - sum(opening.width * opening.height for opening in panel.openings)
    volume = area * panel.thickness
    vertical, horizontal = (bars.calculate_ratio(panel.thickness) for bars in (panel.vertical, panel.horizontal))
    quantities = Quantities(volume, vertical * volume, horizontal * volume)
    if member.boundary:  # Its bars replace the panel's vertical bars.
        concrete, main_bars, hoops = calculate_section_quantities(member.build_end_column(), 2 * panel.clear_height)
        quantities = quantities.add_scaled(Quantities(0.0, main_bars - vertical * concrete, hoops))
    if placement and placement.points:
        return quantities
    for part, length in ((member.columns, 2 * panel.clear_height), (member.beam, panel.width)):
        if part:
            quantities = quantities.add_scaled(calculate_section_quantities(part, length))
    return quantities
