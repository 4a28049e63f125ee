"""Cracked elastic sections of any shape.

The concrete's modulus is 1, so each strain in a result is the stress that concrete would have there. A bar's stress is
the modular ratio times that value.
"""

from collections.abc import Iterable, Sequence
from math import atan2, hypot, inf
from typing import NamedTuple

from rccheck.section.arithmetic import Indices, Numbers
from rccheck.section.kernel.elastic import solve_stress_plane_row
from rccheck.section.kernel.integration import integrate_stresses_row
from rccheck.section.kernel.records import NO_MATERIAL
from rccheck.section.materials import Elastic, ElasticPlastic
from rccheck.section.packing import Point, Ring, pack_bar, pack_material, pack_outline, pack_section
from rccheck.section.results import StressPlanes
from rccheck.section.runtime import RUNNER
from rccheck.section.surface import LimitSurface

_UNLIMITED_STRESS = 1e9


class ElasticBar(NamedTuple):
    x: float
    y: float
    area: float
    allowable_stress: float = _UNLIMITED_STRESS
    """The limit in tension and in compression."""


class CrackedSection(LimitSurface):
    """A cracked elastic section, whose limit planes are those at which the first allowable stress is reached.

    The concrete is a circle of ``radius`` about ``origin``, or else ``rings``, with outer rings anticlockwise and holes
    clockwise. Moments are about ``origin``. Where a contour does not enclose zero moment, its centre is the pair of
    moments that gives a uniform stress.
    """

    def __init__(
        self,
        rings: Sequence[Ring],
        bars: Iterable[ElasticBar],
        modular_ratio: float,
        allowable_concrete_stress: float = _UNLIMITED_STRESS,
        *,
        radius: float = 0.0,
        origin: Point = (0.0, 0.0),
        deduct_bar_area: bool = True,
    ) -> None:
        (x0, y0), displaced_index = origin, 0 if deduct_bar_area else NO_MATERIAL
        indices: dict[float, int] = {}
        packed_bars = [
            pack_bar(x - x0, y - y0, area, indices.setdefault(stress, len(indices) + 1), displaced_index)
            for x, y, area, stress in bars
        ]
        steels = [ElasticPlastic(inf, modular_ratio, stress / modular_ratio) for stress in indices]
        materials = [pack_material(*law.build_record()) for law in (Elastic(allowable_concrete_stress, 1.0), *steels)]
        edges = pack_outline(rings, radius, origin)
        self.packed = pack_section(materials, edges, packed_bars, 1, x0, y0)


def solve_stress_planes(
    sections: Sequence[CrackedSection],
    section_indices: Indices,
    N: Numbers | float,
    M: Numbers | float,
    M_cross: Numbers | float,
) -> StressPlanes:
    """Solve for the stress plane of ``sections[index]`` under each load, ignoring the allowable stresses."""
    status, outputs = RUNNER.solve_rows(solve_stress_plane_row, sections, section_indices, (N, M, M_cross), 3)
    return StressPlanes(status, *outputs.T)


def calculate_compressed_area(rings: Sequence[Ring], at_origin: float, gradient_x: float, gradient_y: float) -> float:
    """Calculate the area within ``rings`` where ``at_origin`` + ``gradient_x`` × x + ``gradient_y`` × y is positive."""
    plane = atan2(gradient_x, gradient_y), float(at_origin), hypot(gradient_x, gradient_y)
    return float(RUNNER.solve_rows(integrate_stresses_row, [CrackedSection(rings, (), 1.0)], [0], plane, 3)[1][0, 2])
