"""Biaxial analysis of a section with individually positioned bars."""

from collections.abc import Callable
from math import pi
from typing import NamedTuple

from rccheck import section as solver
from rccheck.checks.section_log import record_equilibrium
from rccheck.checks.solver_calls import call_solver
from rccheck.core.arithmetic import sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message, Tag
from rccheck.core.units import ANGLE, LENGTH, MOMENT
from rccheck.model.layout import SectionLayout
from rccheck.model.reinforcement import MainBars
from rccheck.section.arithmetic import Array

SectionForces = tuple[float, float, float]
"""The axial force and the two bending moments on a section, as (N, M, M_cross)."""
MomentCapacity = tuple[float, float, solver.StrainPlane]
"""The resisting moments and the strain plane at which they occur, as (M, M_cross, plane)."""
MomentContour = tuple[Array, Array]
"""Arrays of M and M_cross around an interaction contour."""


class InteractionPoint(NamedTuple):
    """A load and its capacity on an interaction surface, for plotting."""

    calculate_contour: Callable[[float, int], MomentContour | None]
    """The function that returns the contour for an axial force and a step count."""
    forces: SectionForces
    capacity: solver.BiaxialCapacity


def build_cross_section(
    layout: SectionLayout,
    main_bars: MainBars,
    concrete: solver.Concrete,
    steel: solver.Steel,
    *,
    hogging: bool = False,
    deduct_bar_area: bool = True,
) -> solver.CrossSection:
    """Build the biaxial solver's section, with its origin at the lower left of the bounding box.

    Slab bars are included only if ``hogging`` is true.
    """
    bars = [solver.Bar(bar.x, bar.y, bar.area) for bar in layout.bars]
    if hogging and (slab := main_bars.slab):
        count, y = round(slab.bars.count or 10), layout.D - (slab.depth or layout.flange_thickness / 2)
        area = slab.bars.area * min(slab.steel.fy / main_bars.steel.fy if slab.steel else 1.0, 1.0) / count
        bars += [solver.Bar(layout.flange_width * (index + 0.5) / count, y, area) for index in range(count)]
    return solver.CrossSection(_build_outline(layout), concrete, tuple(bars), steel, deduct_bar_area)


def _build_outline(layout: SectionLayout) -> solver.Polygon | solver.Disc:
    if layout.is_circular:
        return solver.Disc(layout.D, layout.D / 2, layout.D / 2)
    return solver.Polygon(layout.polygon.rings[0], layout.polygon.rings[1:])


class BiaxialSectionAnalysis:
    """A section's N-M-M interaction surface."""

    def __init__(self, section: solver.CrossSection, rule: solver.UltimateRule | None = None) -> None:
        self.section, self.surface = section, solver.UltimateSurface(section, rule)

    def solve_capacity(self, forces: SectionForces) -> solver.BiaxialCapacity | None:
        """Solve for the capacity in the direction of ``forces``, with a free neutral axis angle.

        Return None if N exceeds the axial capacity.
        """
        results = call_solver(solver.solve_biaxial_capacities, self.surface, *forces)
        if results is None:
            return None
        M, M_cross, *_, ratio, centre_M, centre_M_cross = results
        return solver.BiaxialCapacity(ratio, M, M_cross, solver.StrainPlane(*results[2:8]), (centre_M, centre_M_cross))

    def solve_at_angle(self, N: float, angle: float) -> MomentCapacity | None:
        """Solve for the moment capacity under ``N`` with the neutral axis perpendicular to ``angle``.

        An ``angle`` of 0 compresses the top face, and π/2 the right face.
        """
        results = call_solver(solver.solve_moment_capacities, self.surface, N, angle)
        return (results[0], results[1], solver.StrainPlane(*results[2:8])) if results else None

    def record_section_forces(self, log: CalculationLog, plane: solver.StrainPlane, N: float) -> None:
        """Record the unfactored internal forces of ``plane``, with depths normal to its neutral axis."""
        if log.is_recording_steps:
            state = solver.SectionState(plane.curvature, 0.0, plane.top_strain)
            section = self.section.to_uniaxial_section(plane.angle)
            record_equilibrium(log, section, state, N / plane.factor, Message("at the limit state"))

    def calculate_utilization(
        self, log: CalculationLog, forces: SectionForces, capacity: solver.BiaxialCapacity
    ) -> float:
        """Return the ratio of the resultant applied moment in ``forces`` to the resultant resisting moment in
        ``capacity``.

        Both resultants are measured from ``capacity.centre``. The calculation steps are recorded in ``log``.
        """
        plane, log.figure_data = capacity.plane, InteractionPoint(self.surface.solve_contour, forces, capacity)
        note = Message("of the compressed side, clockwise from the top; solved", Tag.SOLVED)
        log.record_result("neutral_axis_angle", 180 / pi * plane.angle, ANGLE, note)
        if plane.curvature > 0:
            log.values["neutral_axis_depth"] = LENGTH.convert_to("SI", plane.top_strain / plane.curvature)
        self.record_section_forces(log, plane, forces[0])
        applied = [log.record_input("M", forces[1], MOMENT), log.record_input("M_cross", forces[2], MOMENT)]
        resisting = [
            log.record_result("M_resisting", capacity.M, MOMENT, "about the gross centroid"),
            log.record_result("M_cross_resisting", capacity.M_cross, MOMENT, "the same"),
        ]
        if any(capacity.centre):
            log.add_warning(
                Message(
                    "under this N the section needs a moment for equilibrium, so the ratio is measured from the "
                    "centroid of its M–M contour"
                )
            )
            centre = [
                log.record_result(name, moment, MOMENT)
                for name, moment in zip(("M_0", "M_cross_0"), capacity.centre, strict=True)
            ]
            applied, resisting = (
                [a - b for a, b in zip(moments, centre, strict=True)] for moments in (applied, resisting)
            )
        return log.record_step(
            "demand", sqrt(applied[0] ** 2 + applied[1] ** 2) / sqrt(resisting[0] ** 2 + resisting[1] ** 2)
        )
