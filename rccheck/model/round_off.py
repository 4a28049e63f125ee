"""Thresholds below which forces and moments are treated as a frame program's round-off error."""

_ROUND_OFF_FRACTION = 1e-4


class RoundOffThresholds:
    """The force and moment thresholds for a section's gross ``area``, ``depth`` and strength ``fc``."""

    __slots__ = ("force", "moment")

    def __init__(self, area: float, depth: float, fc: float) -> None:
        self.force = _ROUND_OFF_FRACTION * area * fc
        self.moment = self.force * depth
