"""Quantities of a slab."""

from rccheck.members.quantities import Quantities, calculate_plate_quantities
from rccheck.members.slab.model import Slab


def calculate_quantities(member: Slab) -> Quantities | None:
    """Return the quantities of ``width`` × ``clear_length``. With no ``width``, the slab's extent is unknown."""
    if not (member.width and member.clear_length):
        return None
    quantities = calculate_plate_quantities(member, member.width * member.clear_length)
    if member.hoops and (legs := member.hoops.bars) and legs.spacing:
        cover = min(layer.cover for layer in member.build_layers(False).values())
        leg_length = member.thickness - 2 * cover + legs.diameter
        quantities = quantities._replace(hoops=legs.area * leg_length * member.clear_length / legs.spacing)
    return quantities
