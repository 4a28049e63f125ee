"""Uniaxial moment-curvature analysis of a section."""

from functools import cached_property

from rccheck.checks.solver_calls import call_solver
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import FORCE
from rccheck.section import (
    DriftCapacity,
    KeyPoints,
    Section,
    SectionState,
    calculate_axial_limits,
    solve_drift_capacities,
    solve_key_point_arrays,
    solve_peak_state_arrays,
)
from rccheck.section.results import CAUSE_NAMES, build_key_points


class UniaxialSectionAnalysis:
    """A section under uniaxial bending."""

    def __init__(self, section: Section, log: CalculationLog) -> None:
        self.section = section
        self.log = log
        """The log of the material calculation steps and warnings, which is copied to start each result's log."""

    def solve_key_points(self, N: float) -> KeyPoints | None:
        """Return the curve's key points under ``N``, or None if ``N`` exceeds the axial capacity."""
        results = call_solver(solve_key_point_arrays, self.section, N)
        return build_key_points(results) if results else None

    def solve_peak_state(self, N: float, slope: float) -> SectionState:
        """Return the state on the curve under ``N`` that maximizes M − ``slope`` × curvature."""
        if (results := call_solver(solve_peak_state_arrays, self.section, N, slope)) is None:
            raise MethodNotApplicableError(make_axial_overload_message(N))
        return SectionState(*results)

    def solve_drift_capacity(self, N: float, span: float, hinge_length: float) -> DriftCapacity:
        if (results := call_solver(solve_drift_capacities, self.section, N, span, hinge_length)) is None:
            raise MethodNotApplicableError(make_axial_overload_message(N))
        return DriftCapacity(results[0], results[1], results[2], CAUSE_NAMES[results[3]])

    @cached_property
    def axial_limits(self) -> tuple[float, float]:
        """The axial capacities in tension and in compression."""
        return calculate_axial_limits(self.section)

    def require_key_points(self, N: float) -> KeyPoints:
        """Return the key points under ``N``; raise ``MethodNotApplicableError`` beyond the axial capacity."""
        if (points := self.solve_key_points(N)) is None:
            raise MethodNotApplicableError(make_axial_overload_message(N))
        return points


def make_axial_overload_message(N: float) -> Message:
    return Message("the section cannot carry N = {N}", N=FORCE.format_quantity(N))
