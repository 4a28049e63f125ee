"""Result types of the section solver, in N and mm.

A type with a plural name holds the results of many rows as arrays. Its `status` has a `RowStatus` value per row, and
the other arrays are NaN in rows that are not solved.
"""

from collections.abc import Sequence
from enum import IntEnum
from math import cos, inf, sin
from typing import NamedTuple

from rccheck.section.arithmetic import Array, IntegerArray
from rccheck.section.kernel import records
from rccheck.section.roots import SolverError, UnstableSectionError

CAUSE_NAMES: dict[float, str] = {
    records.CRUSHING: "concrete crushing",
    records.FRACTURE: "bar fracture",
    records.BUCKLING: "bar buckling",
    records.MOMENT_LOSS: "moment loss",
    records.COLLAPSE: "axial collapse",
    records.SHEAR_LOSS: "shear loss",
    records.STEEL_YIELD: "steel",
    records.CONCRETE_YIELD: "concrete",
}
"""The name of each value in an array of causes."""


class RowStatus(IntEnum):
    SOLVED = records.SOLVED
    BEYOND_AXIAL_CAPACITY = records.BEYOND_AXIAL_CAPACITY
    NO_CONVERGENCE = records.NO_CONVERGENCE
    UNSTABLE = records.UNSTABLE
    """The section carries N under uniform strain, but no stable curve starts from that state."""


def has_solution(status: float) -> bool:
    """Return whether a row is solved, or False if its N exceeds the axial capacity. Else raise ``SolverError``."""
    if status == records.NO_CONVERGENCE:
        raise SolverError("the section's force equilibrium did not converge")
    if status == records.UNSTABLE:
        raise UnstableSectionError(
            "under this N the concrete softens before the section bends, so it has no stable curve"
        )
    return bool(status == records.SOLVED)


def _get_row_values(arrays: Sequence[Array | IntegerArray], row: int) -> list[float] | None:
    return [array.item(row) for array in arrays[1:]] if has_solution(arrays[0].item(row)) else None


class SectionState(NamedTuple):
    """One point of a moment-curvature curve."""

    curvature: float
    moment: float
    top_strain: float


class SectionStates(NamedTuple):
    status: IntegerArray
    curvature: Array
    moment: Array
    top_strain: Array

    def get_row(self, row: int) -> SectionState | None:
        """Return the result of ``row``. See ``has_solution`` for a row that is not solved."""
        return SectionState(*values) if (values := _get_row_values(self, row)) else None


class KeyPoints(NamedTuple):
    """The first-yield, peak and ultimate points of a curve, with the causes of yield and failure.

    `ultimate_by` is "concrete crushing", "bar fracture", "bar buckling", "moment loss" or "axial collapse", and
    `yield_by` is "steel" or "concrete".
    """

    first_yield: SectionState
    peak: SectionState
    ultimate: SectionState
    ultimate_by: str
    yield_by: str


def build_key_points(values: list[float]) -> KeyPoints:
    first_yield, peak, ultimate = SectionState(*values[:3]), SectionState(*values[3:6]), SectionState(*values[6:9])
    return KeyPoints(first_yield, peak, ultimate, CAUSE_NAMES[values[9]], CAUSE_NAMES[values[10]])


class KeyPointArrays(NamedTuple):
    """The fields of `KeyPoints`. The causes are keys of `CAUSE_NAMES`."""

    status: IntegerArray
    yield_curvature: Array
    yield_moment: Array
    yield_top_strain: Array
    peak_curvature: Array
    peak_moment: Array
    peak_top_strain: Array
    ultimate_curvature: Array
    ultimate_moment: Array
    ultimate_top_strain: Array
    ultimate_cause: Array
    yield_cause: Array

    def get_row(self, row: int) -> KeyPoints | None:
        """Return the result of ``row``. See ``has_solution`` for a row that is not solved."""
        return build_key_points(values) if (values := _get_row_values(self, row)) else None


class SectionCurve:
    """A moment-curvature curve at equal curvature steps from zero to the ultimate point, inclusive."""

    __slots__ = ("_values",)

    def __init__(self, values: Array) -> None:
        """Wrap the outputs of ``solve_curve_row``."""
        self._values = values

    def _get_series(self, index: int) -> Array:
        series: Array = self._values[records.KEY_POINTS_SIZE :].reshape(3, -1)[index]
        return series

    @property
    def curvature(self) -> Array:
        return self._get_series(0)

    @property
    def moment(self) -> Array:
        return self._get_series(1)

    @property
    def top_strain(self) -> Array:
        return self._get_series(2)

    @property
    def points(self) -> KeyPoints:
        return build_key_points(self._values[: records.KEY_POINTS_SIZE].tolist())


class DriftCapacity(NamedTuple):
    """A cantilever's drift capacity. `governed_by` is "shear loss" or the cause of the section's ultimate point."""

    drift: float
    curvature: float
    peak_shear: float
    governed_by: str


class DriftCapacities(NamedTuple):
    """The fields of `DriftCapacity`. The causes are keys of `CAUSE_NAMES`."""

    status: IntegerArray
    drift: Array
    curvature: Array
    peak_shear: Array
    cause: Array

    def get_row(self, row: int) -> DriftCapacity | None:
        """Return the result of ``row``. See ``has_solution`` for a row that is not solved."""
        values = _get_row_values(self, row)
        return DriftCapacity(values[0], values[1], values[2], CAUSE_NAMES[values[3]]) if values else None


class Resultant(NamedTuple):
    """The force in one part of a section; `kind` is "concrete", "core" or "bars".

    For concrete, `area` is the compressed area, `strain` is the top-fibre strain and `stress` is the mean stress. For
    bars, `stress` is net of the displaced concrete.
    """

    kind: str
    force: float
    depth: float
    area: float
    strain: float
    stress: float


class StrainPlane(NamedTuple):
    """A plane of strain. Depths are measured from the extreme fibre, perpendicular to the neutral axis."""

    angle: float
    """The direction of the compressed side, from −π to π: 0 is the top and π/2 is the right face."""
    top_strain: float
    curvature: float
    extreme_coordinate: float
    """The value of x sin(angle) + y cos(angle) at the extreme fibre."""
    bar_tension: float
    """The strain of the extreme tension bar, with tension positive."""
    factor: float
    """The strength reduction factor from ``UltimateRule.factors``, already applied to N and the moments."""

    @property
    def neutral_axis(self) -> float:
        """The neutral-axis depth, negative if the entire section is in tension."""
        return self.top_strain / self.curvature if self.curvature else inf * self.top_strain

    def calculate_strain(self, x: float, y: float) -> float:
        return self.top_strain - self.curvature * (self.extreme_coordinate - x * sin(self.angle) - y * cos(self.angle))


class BiaxialCapacity(NamedTuple):
    """The intersection of the contour at a load's N with the ray from `centre` through the load's moments."""

    ratio: float
    """The utilization: the load's distance from ``centre`` divided by the contour's distance along the same ray."""
    M: float
    M_cross: float
    plane: StrainPlane
    centre: tuple[float, float]
    """The origin, or the contour's centroid if the contour does not enclose the origin."""


class MomentCapacities(NamedTuple):
    """The resisting moments, then the fields of `StrainPlane`, then the strain of the extreme compression bar."""

    status: IntegerArray
    M: Array
    M_cross: Array
    angle: Array
    top_strain: Array
    curvature: Array
    extreme_coordinate: Array
    bar_tension: Array
    factor: Array
    bar_compression: Array

    def get_row(self, row: int) -> tuple[float, float, StrainPlane] | None:
        """Return (M, M_cross, plane) of ``row``. See ``has_solution`` for a row that is not solved."""
        values = _get_row_values(self, row)
        return (values[0], values[1], StrainPlane(*values[2:8])) if values else None


class BiaxialCapacities(NamedTuple):
    """The fields of `MomentCapacities`, then the `ratio` and the `centre` of `BiaxialCapacity`."""

    status: IntegerArray
    M: Array
    M_cross: Array
    angle: Array
    top_strain: Array
    curvature: Array
    extreme_coordinate: Array
    bar_tension: Array
    factor: Array
    bar_compression: Array
    ratio: Array
    centre_M: Array
    centre_M_cross: Array

    def get_row(self, row: int) -> BiaxialCapacity | None:
        """Return the result of ``row``. See ``has_solution`` for a row that is not solved."""
        if not (values := _get_row_values(self, row)):
            return None
        return BiaxialCapacity(values[9], values[0], values[1], StrainPlane(*values[2:8]), (values[10], values[11]))


class StressPlanes(NamedTuple):
    """The stress that uncracked concrete would have: `at_origin` + `gradient_x` × x + `gradient_y` × y."""

    status: IntegerArray
    at_origin: Array
    gradient_x: Array
    gradient_y: Array
