"""The allowable moment contour, in the form that the report figures use."""

from math import cos, pi, sin

import numpy as np

from rccheck.checks.biaxial_analysis import InteractionPoint, MomentContour, SectionForces
from rccheck.codes.aij.elastic_section import AllowableStressState, ElasticSection, Point
from rccheck.model.layout import SectionLayout
from rccheck.section import BiaxialCapacity, StrainPlane


def build_contour_solution(
    section: ElasticSection,
    layout: SectionLayout,
    forces: SectionForces,
    state: AllowableStressState,
    origin: Point,
    utilization: float,
) -> InteractionPoint:
    """Return the load point, capacity and allowable moment contour that the report's biaxial figure plots.

    The strain plane in the result gives only the neutral axis position; its strain values are arbitrary.
    """

    def calculate_contour(N: float, point_count: int) -> MomentContour:
        states = [
            section.solve_state_at_angle(N, 2 * pi * (index % point_count) / point_count)
            for index in range(point_count + 1)
        ]
        return np.array([point.M for point in states]), np.array([point.M_cross for point in states])

    angle = (state.angle + pi) % (2 * pi) - pi
    x, y = (layout.D / 2,) * 2 if layout.is_circular else layout.polygon.centroid
    extreme = max((u * sin(angle) + v * cos(angle) for ring in section.rings for u, v in ring), default=section.radius)
    extreme += x * sin(angle) + y * cos(angle)
    top, slope = (forces[0], 0.0) if state.neutral_axis_depth is None else (state.neutral_axis_depth, 1.0)
    plane = StrainPlane(angle, top, slope, extreme, 0.0, 1.0)
    return InteractionPoint(
        calculate_contour, forces, BiaxialCapacity(utilization, state.M, state.M_cross, plane, origin)
    )
