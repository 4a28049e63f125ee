"""Force rows, stored per frame in flat arrays, because a tall building has a million rows."""

import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rccheck.core.diagnostics import InputDiagnostic
from rccheck.readers.frame_programs.layouts import CSI, DESIGN_COMBINATION, ForceLayout

ROW_WIDTH = 9
"""The number of values per force row: step index, station, element index, P, V2, V3, T, M2 and M3 (N and mm)."""
END_NAMES = {"pier": ("bottom", "top"), "spandrel": ("left", "right")}
"""Names of stations 0 and 1 of piers and spandrels."""


class CaseStep(NamedTuple):
    """One set of results of an output case."""

    case: str
    type: str
    """Normalized case type. Empty in an older table."""
    bound: str
    """``max``, ``min`` or empty."""
    label: str
    """Identifier within a multi-step case, such as ``step 2``."""

    @property
    def combination(self) -> str:
        """The name of the case without the suffix, such as ``-1``, that numbers its parts in Design Forces."""
        return re.sub(r"-\d+$", "", self.case) if self.type == DESIGN_COMBINATION else self.case


@dataclass(slots=True, eq=False)
class ExportFrame:
    """A frame, pier or spandrel."""

    kind: str
    story: str
    label: str
    unique_name: str
    rows: array[float] = field(default_factory=lambda: array("d"))
    errors: dict[int, InputDiagnostic] = field(default_factory=dict)
    """Error of the first unreadable row, by step index."""
    missing_forces: tuple[str, ...] = ()
    """Forces for which the frame's table has no column."""
    layout: ForceLayout = CSI
    station_names: dict[float, str] = field(default_factory=dict)
    """The name of each station if the stations are fractions of the length; empty if they are distances."""

    @property
    def name(self) -> str:
        return f"{self.story}/{self.label}" if self.story else self.label

    @property
    def matrix(self) -> NDArray[np.float64]:
        """A writable view of ``rows`` with ``ROW_WIDTH`` columns."""
        return np.frombuffer(self.rows).reshape(-1, ROW_WIDTH)

    def get_step_indices(self) -> set[int]:
        return {*map(int, set(self.rows[::ROW_WIDTH])), *self.errors}

    def iter_rows(self) -> Iterator[tuple[float, ...]]:
        return zip(*[iter(self.rows)] * ROW_WIDTH, strict=True)

    def format_station(self, station: float) -> str:
        return self.station_names.get(station) or f"{station / 1e3:.6g} m"
