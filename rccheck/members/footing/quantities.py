"""Quantities of a footing."""

from rccheck.members.footing.model import Footing
from rccheck.members.quantities import Quantities, calculate_plate_quantities


def calculate_quantities(member: Footing) -> Quantities:
    return calculate_plate_quantities(member, member.plan.width * member.plan.length)
