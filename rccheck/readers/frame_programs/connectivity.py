"""The geometry of an export's frames, and the beams and columns that meet at the top of each column."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rccheck.core.diagnostics import InputError
from rccheck.core.units import LENGTH
from rccheck.readers.frame_programs.tables import ExportTable, NumberedRows

_TOLERANCE = 5.0
"""The distance in mm within which a point lies on a frame."""
_MIN_COLUMN_SINE, _MAX_BEAM_SINE = math.sin(math.radians(70)), math.sin(math.radians(20))


class Point(NamedTuple):
    plan: complex
    z: float


class BeamEnd(NamedTuple):
    """A beam that leaves a node. One that passes through the node leaves it twice."""

    frame: str
    position: float
    """The node's fraction of the distance from the beam's start to its end."""
    heading: complex
    """The unit vector in plan from the node along the beam."""


class ColumnTop(NamedTuple):
    beams: list[BeamEnd]
    column_above: str | None
    has_intermediate_beams: bool
    """Whether a beam frames into the column between its ends."""


class Connectivity:
    """The end points and local axes of frames, by unique name. A row that cannot be read leaves its frame unknown."""

    def __init__(self) -> None:
        self._ends: dict[str, tuple[str, str]] = {}
        self._points: dict[str, Point] = {}
        self._angles: dict[str, float | None] = {}
        self._has_angles = False

    def read_frame_ends(self, table: ExportTable, rows: NumberedRows) -> None:
        for _, cells in rows:
            self._ends[table.get_text(cells, "unique")] = table.get_text(cells, "start"), table.get_text(cells, "end")

    def read_points(self, table: ExportTable, rows: NumberedRows) -> None:
        for _, cells in rows:
            with suppress(ValueError, InputError):
                x, y, z = (table.parse_quantity(cells, column, LENGTH) for column in "xyz")
                if x is not None and y is not None and z is not None:
                    self._points[table.get_text(cells, "unique")] = Point(complex(x, y), z)

    def read_angles(self, table: ExportTable, rows: NumberedRows) -> None:
        if "angle" not in table.columns:
            return
        self._has_angles = True
        for _, cells in rows:
            name = table.get_text(cells, "unique")
            self._angles[name] = None
            with suppress(ValueError):
                self._angles[name] = table.parse_quantity(cells, "angle", None) or 0.0

    def get_axis(self, column: str) -> complex | None:
        """Return the unit vector in plan of local axis 2 of ``column``, along which its D lies; None if unknown."""
        angle = self._angles.get(column, 0.0) if self._has_angles else None
        return None if angle is None else complex(math.cos(math.radians(angle)), math.sin(math.radians(angle)))

    @cached_property
    def _frames(self) -> dict[str, tuple[Point, Point]]:
        points = self._points
        return {name: (points[i], points[j]) for name, (i, j) in self._ends.items() if i in points and j in points}

    def _calculate_sine(self, frame: str) -> float:
        start, end = self._frames[frame]
        return abs(end.z - start.z) / (math.hypot(abs(end.plan - start.plan), end.z - start.z) or math.inf)

    def is_column(self, frame: str) -> bool:
        return frame in self._frames and self._calculate_sine(frame) >= _MIN_COLUMN_SINE

    def get_top_position(self, column: str) -> float:
        """Return 0 if ``column`` starts at its top, and otherwise 1."""
        return 0.0 if column in self._frames and self._frames[column][0].z > self._frames[column][1].z else 1.0

    def get_height(self, column: str) -> float:
        start, end = self._frames[column]
        return abs(end.z - start.z)

    def _get_bottom_and_top(self, column: str) -> tuple[Point, Point]:
        start, end = self._frames[column]
        return (start, end) if start.z < end.z else (end, start)

    @cached_property
    def _beams(self) -> list[str]:
        return [
            name
            for name, (start, end) in self._frames.items()
            if start.plan != end.plan and self._calculate_sine(name) <= _MAX_BEAM_SINE
        ]

    @cached_property
    def _beam_vectors(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """Each beam's start and span in plan, and its starting height and rise."""
        ends = np.array([self._frames[name] for name in self._beams], complex).reshape(-1, 2, 2)
        spans = ends[:, 1] - ends[:, 0]
        return ends[:, 0, 0], spans[:, 0], ends[:, 0, 1].real, spans[:, 1].real

    @cached_property
    def _columns_by_base(self) -> dict[Point, str]:
        return {self._get_bottom_and_top(name)[0]: name for name in self._frames if self.is_column(name)}

    @cached_property
    def _crossings(self) -> dict[complex, list[tuple[float, BeamEnd]]]:
        """The cache of ``_iter_crossings``, which the columns of one stack share."""
        return {}

    def _iter_crossings(self, plan: complex) -> Iterator[tuple[float, BeamEnd]]:
        """Yield the height and the end of each beam that meets the vertical line through ``plan``."""
        starts, spans, heights, rises = self._beam_vectors
        positions = np.clip(((plan - starts) / spans).real, 0, 1)
        for index in np.flatnonzero(abs(starts + positions * spans - plan) <= _TOLERANCE).tolist():
            position, span = float(positions[index]), complex(spans[index])
            for direction, remaining in ((1, 1 - position), (-1, position)):
                if remaining * abs(span) > _TOLERANCE:
                    end = BeamEnd(self._beams[index], position, direction * span / abs(span))
                    yield float(heights[index] + position * rises[index]), end

    def find_column_top(self, column: str) -> ColumnTop:
        bottom, top = self._get_bottom_and_top(column)
        if top.plan not in self._crossings:
            self._crossings[top.plan] = list(self._iter_crossings(top.plan))
        crossings = self._crossings[top.plan]
        return ColumnTop(
            [end for z, end in crossings if abs(z - top.z) <= _TOLERANCE],
            self._columns_by_base.get(top),
            any(bottom.z + _TOLERANCE < z < top.z - _TOLERANCE for z, _ in crossings),
        )
