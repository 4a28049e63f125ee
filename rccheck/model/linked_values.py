"""Numbers that a member receives from its exported frame, or from the joints and members that it is connected to.

Like loads, they differ between members that share a context, so a check reads them from ``MemberLoads``.
"""

from enum import StrEnum, auto


class LinkedValue(StrEnum):
    GRAVITY_SHEAR = auto()
    """A beam's gravity shear at a face, from the change of V along its frame."""
    IS_MIDSPAN_PART = auto()
    """1 for a part of a beam that includes neither end."""
    FAR_SAGGING = auto()
    """For a beam's end part, the hinge moments of the part at the other end."""
    FAR_HOGGING = auto()
    TOP_MOMENT = auto()
    """The maximum moment that the beams of a joint deliver to a column's end, in the plane of D or of b."""
    BOTTOM_MOMENT = auto()
    TOP_MOMENT_CROSS = auto()
    BOTTOM_MOMENT_CROSS = auto()
    MIN_N_BELOW = auto()
    """For a joint, the range of the axial force in each column that it names."""
    MAX_N_BELOW = auto()
    MIN_N_ABOVE = auto()
    MAX_N_ABOVE = auto()
