"""Forces, key points, curves, drift and the N-M interaction diagram of layered sections.

A function with ``section_indices`` solves one row per index, for ``sections[index]``; a float stands for a constant
column. It raises ``SolverError`` if a load is NaN or a section fails ``Section.validate_for_bending``.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import inf, isnan, pi
from typing import overload

import numpy as np

from rccheck.section.arithmetic import Array, Indices, IntegerArray, Numbers
from rccheck.section.geometry import Core, Section
from rccheck.section.kernel import axial, curves
from rccheck.section.kernel.integration import integrate_stresses_row
from rccheck.section.kernel.records import KEY_POINTS_SIZE, NO_MATERIAL, SOLVED
from rccheck.section.kernel.rows import RowSolver
from rccheck.section.materials import StressBlock
from rccheck.section.results import (
    DriftCapacities,
    KeyPointArrays,
    Resultant,
    RowStatus,
    SectionCurve,
    SectionStates,
    has_solution,
)
from rccheck.section.roots import SolverError
from rccheck.section.runtime import RUNNER


@overload
def calculate_forces(section: Section, top_strain: float, curvature: float) -> tuple[float, float]: ...
@overload
def calculate_forces(section: Section, top_strain: Array, curvature: float | Array) -> tuple[Array, Array]: ...
def calculate_forces(
    section: Section, top_strain: float | Array, curvature: float | Array
) -> tuple[float, float] | tuple[Array, Array]:
    """Calculate N and M for ``top_strain`` and ``curvature``, without applying crushing or fracture limits."""
    axial_strain = top_strain - curvature * section.centroid
    if not isinstance(axial_strain, np.ndarray):
        state = (pi if curvature < 0 else 0.0), float(axial_strain), abs(float(curvature))
        N, M = RUNNER.solve_rows(integrate_stresses_row, [section], [0], state, 3)[1][0, :2].tolist()
        return N, (-M if curvature < 0 else M)
    curvatures: Array = np.broadcast_to(curvature, axial_strain.shape).ravel()
    columns = np.where(curvatures < 0, pi, 0.0), axial_strain.ravel(), abs(curvatures)
    N, M, _ = RUNNER.solve_rows(integrate_stresses_row, [section], [0] * len(curvatures), columns, 3)[1].T
    return N.reshape(axial_strain.shape), np.where(curvatures < 0, -M, M).reshape(axial_strain.shape)


def calculate_resultants(section: Section, top_strain: float, curvature: float) -> list[Resultant]:
    """Return the resultant of each concrete region in compression, then of each bar layer in order."""
    outer, core, parts = replace(section, bars=(), core=None), section.core, []
    regions = [("concrete", section.concrete, outer, 0.0)]
    if core:
        regions[0] = "concrete", section.concrete, replace(outer, core=Core(core.shape, StressBlock(0.0, 1.0))), 0.0
        regions.append(
            ("core", core.concrete, replace(outer, shapes=(core.shape,), concrete=core.concrete), core.shape.top)
        )
    for kind, concrete, region, top in regions:
        force, moment = calculate_forces(region, top_strain, curvature)
        # The stressed area is the force of a unit stress between the strains at which the law starts and ends.
        unit_region = replace(region, concrete=StressBlock(1.0, 1.0))
        area = calculate_forces(unit_region, top_strain - concrete.start_strain, curvature)[0]
        if concrete.zero_stress_strain < inf:
            area -= calculate_forces(unit_region, top_strain - concrete.zero_stress_strain, curvature)[0]
        if force > 0 and area > 0:
            depth = region.centroid - moment / force
            parts.append(Resultant(kind, force, depth, area, top_strain - curvature * top, force / area))
    for bar in section.bars:
        strain = top_strain - curvature * bar.depth
        stress = (bar.steel or section.steel).calculate_stress(strain)
        if (index := section.find_displaced_concrete(bar.depth)) != NO_MATERIAL:
            stress -= regions[index][1].calculate_stress(strain)
        parts.append(Resultant("bars", stress * bar.area, bar.depth, bar.area, strain, stress))
    return parts


def calculate_axial_limits(section: Section) -> tuple[float, float]:
    """Calculate the maximum tension and compression under uniform strain, both as positive values."""
    tension, compression = RUNNER.solve_rows(axial.calculate_axial_limits_row, [section], [0], (), 2)[1][0].tolist()
    return tension, compression


def _solve_paths(
    solve_row: RowSolver,
    sections: Sequence[Section],
    section_indices: Indices,
    columns: Sequence[Numbers | float],
    output_count: int,
) -> tuple[IntegerArray, Array]:
    for section in sections:
        section.validate_for_bending()
    for column in columns:
        if isnan(column) if isinstance(column, float) else np.isnan(column).any():
            raise SolverError("an axial force is not a number")
    return RUNNER.solve_rows(solve_row, sections, section_indices, columns, output_count)


def solve_key_point_arrays(sections: Sequence[Section], section_indices: Indices, N: Numbers | float) -> KeyPointArrays:
    """Solve first yield, the peak and the ultimate point under each axial force."""
    status, outputs = _solve_paths(curves.solve_key_points_row, sections, section_indices, [N], KEY_POINTS_SIZE)
    return KeyPointArrays(status, *outputs.T)


def solve_peak_state_arrays(
    sections: Sequence[Section], section_indices: Indices, N: Numbers | float, slope: Numbers | float
) -> SectionStates:
    """Solve for the state that maximizes M − ``slope`` × curvature along the curve under each axial force."""
    status, outputs = _solve_paths(curves.solve_peak_state_row, sections, section_indices, [N, slope], 3)
    return SectionStates(status, *outputs.T)


def _count_curve_outputs(steps: int) -> int:
    if steps < 1:
        raise ValueError("a curve needs at least one step")
    return KEY_POINTS_SIZE + 3 * (steps + 1)


def solve_curve(section: Section, N: float, steps: int = 100) -> SectionCurve | None:
    """Solve the moment-curvature curve under ``N`` at ``steps`` + 1 points; None if ``N`` exceeds capacity."""
    status, outputs = _solve_paths(curves.solve_curve_row, [section], [0], [float(N)], _count_curve_outputs(steps))
    return SectionCurve(outputs[0]) if has_solution(status.item()) else None


def solve_curves(sections: Sequence[Section], N: Numbers, steps: int = 100) -> list[SectionCurve | None]:
    """Solve the curve of each section under the corresponding force in ``N``."""
    if len(N) != len(sections):
        raise ValueError("each section needs one axial force")
    statuses, outputs = _solve_paths(curves.solve_curve_row, sections, range(len(N)), [N], _count_curve_outputs(steps))
    return [
        SectionCurve(values) if status == SOLVED or has_solution(status) else None
        for status, values in zip(statuses.tolist(), outputs, strict=True)
    ]


def _calculate_drift_per_curvature[Length: (float, Array)](span: Length, hinge_length: Length) -> Length:
    """Calculate a cantilever's drift per unit curvature of its plastic hinge."""
    if not np.all((hinge_length > 0) & (hinge_length < 2 * span)):
        raise SolverError("the hinge must be shorter than twice the span, otherwise the drift is not positive")
    return hinge_length * (1 - hinge_length / (2 * span))


def calculate_force_drift(curve: SectionCurve, N: float, span: float, hinge_length: float) -> tuple[Array, Array]:
    """Calculate the shear, net of P-Δ, and the drift of a cantilever whose hinge follows ``curve``."""
    drift = curve.curvature * _calculate_drift_per_curvature(span, hinge_length)
    return curve.moment / span - N * drift, drift


def solve_drift_capacities(
    sections: Sequence[Section],
    section_indices: Indices,
    N: Numbers | float,
    span: Numbers | float,
    hinge_length: Numbers | float,
) -> DriftCapacities:
    """Solve for the drift at the ultimate curvature, or at a 20% loss of peak shear if that occurs first."""
    drift_per_curvature = _calculate_drift_per_curvature(np.asarray(span, float), np.asarray(hinge_length, float))
    columns = N, span, drift_per_curvature
    status, outputs = _solve_paths(curves.solve_drift_capacity_row, sections, section_indices, columns, 4)
    return DriftCapacities(status, *outputs.T)


def solve_interaction_diagram(section: Section, points: int = 60) -> tuple[Array, Array]:
    """Return ``points`` equally spaced axial forces from pure tension to the squash load, and their peak moments.

    The moment is NaN where the section has no stable curve.
    """
    tension, compression = calculate_axial_limits(section)
    N = np.linspace(-tension, compression, points)
    solved = solve_key_point_arrays([section], [0] * points, N)
    if not np.isin(solved.status, (RowStatus.SOLVED, RowStatus.UNSTABLE)).all():
        raise SolverError("no equilibrium was found for an axial force within the section's limits")
    return N, solved.peak_moment
