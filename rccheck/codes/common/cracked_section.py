"""Elastic stress analysis of a cracked section under axial force and biaxial bending."""

from collections.abc import Sequence
from math import cos, pi, sin, sqrt
from typing import NamedTuple

from rccheck.checks.solver_calls import call_solver
from rccheck.model.layout import SectionLayout
from rccheck.model.outline import Point
from rccheck.section import (
    Bar,
    CrackedSection,
    ElasticBar,
    SolverError,
    solve_stress_planes,
)

_CIRCLE_SEGMENT_COUNT = 72


class ElasticStressPlane(NamedTuple):
    """A strain plane, expressed as the stress in uncracked concrete. Compression is positive."""

    at_origin: float
    gradient_x: float
    gradient_y: float

    def calculate_stress(self, x: float, y: float) -> float:
        return self.at_origin + self.gradient_x * x + self.gradient_y * y


def get_boundary_rings(layout: SectionLayout) -> list[Sequence[Point]]:
    """Return the boundary rings of ``layout``, each oriented so that the concrete lies to the left of its edges.

    A circular section is approximated by a polygon of equal area.
    """
    if not layout.is_circular:
        return list(layout.polygon.oriented_rings)
    step, centre = 2 * pi / _CIRCLE_SEGMENT_COUNT, layout.D / 2
    radius = centre * sqrt(step / sin(step))
    angles = ((index + 0.5) * step for index in range(_CIRCLE_SEGMENT_COUNT))
    return [[(centre + radius * cos(angle), centre + radius * sin(angle)) for angle in angles]]


class BiaxialCrackedSection:
    """A cracked transformed section, in which each bar's area is multiplied by ``modular_ratio``.

    Bar areas are not deducted from the concrete. Moments are about the gross centroid.
    """

    def __init__(self, layout: SectionLayout, bars: Sequence[Bar], modular_ratio: float) -> None:
        self.rings = get_boundary_rings(layout)
        self.section = CrackedSection(
            self.rings,
            [ElasticBar(bar.x, bar.y, bar.area) for bar in bars],
            modular_ratio,
            origin=(layout.D / 2, layout.D / 2) if layout.is_circular else layout.polygon.centroid,
            deduct_bar_area=False,
        )

    def solve_stress_plane(self, N: float, M: float, M_cross: float) -> ElasticStressPlane:
        if (results := call_solver(solve_stress_planes, self.section, N, M, M_cross)) is None:
            raise SolverError("the cracked section did not converge")
        return ElasticStressPlane(*results)
