"""The shape of a design code's control perimeters for punching, which the checks and the drawing share."""

from typing import Literal, NamedTuple

CornerShape = Literal["square", "chamfered", "rounded"]


class PerimeterRule(NamedTuple):
    distance: float
    """From the column's faces to the basic perimeter, in effective depths."""
    shape: CornerShape
    outer_distance: float
    """From the last row of shear bars to the outer perimeter, in effective depths."""
    outer_shape: CornerShape
    opening_depths: float = 0.0
    """The distance from the column within which an opening counts, in effective depths."""
    opening_thicknesses: float = 0.0
    """The same distance in slab thicknesses, if the code defines it so."""
