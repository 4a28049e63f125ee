"""Where a member stands in the building model or the export that it was read from."""

from typing import NamedTuple


class GridLine(NamedTuple):
    """A straight grid line. Plan coordinates are X + iY, in mm."""

    name: str
    origin: complex
    direction: complex
    """A unit vector along the line."""

    def calculate_offset(self, point: complex) -> float:
        """Return the distance from the line to ``point``, which is positive to the left."""
        return ((point - self.origin) / self.direction).imag


class Placement(NamedTuple):
    section: str
    """The name that the members with the same reinforcement share."""
    length: float | None = None
    """The distance between an exported frame's first and last stations."""
    points: tuple[complex, ...] = ()
    """The plan position of a column, or of both ends of a girder or wall; empty for an export."""
    elevation: float = 0.0
    """The height of the member's storey."""
    grid_label: str = ""
    """The grid lines on which the member stands, such as ``X1-Y2``."""
    grid_lines: tuple[GridLine, ...] = ()
    """All straight grid lines of the model."""
