"""M-M interaction contours at a load's axial force, using the member's design code if it has one."""

from collections.abc import Iterator
from typing import NamedTuple

from rccheck.checks.biaxial_analysis import InteractionPoint
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.settings import Settings
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.members.beam_column.context import rotate_load
from rccheck.members.beam_column.flexure import biaxial
from rccheck.members.beam_column.member_context import BeamColumnContext
from rccheck.members.beam_column.model import FrameMember
from rccheck.model.loads import Load
from rccheck.pipeline.evaluation import bind_load
from rccheck.pipeline.planning import resolve_check_plan
from rccheck.section import BiaxialCapacity
from rccheck.studies.curves import Array, AxialCapacityError

BIAXIAL = "section.flexure.biaxial"


class Contour(NamedTuple):
    """An M-M interaction contour in N and mm, before any safety factor."""

    N: float
    M: Array
    M_cross: Array
    """The cross-axis moment of each contour point in N·mm, paired with ``M``. The last point repeats the first."""
    applied_moments: tuple[float, float]
    """The applied (M, M_cross) in N·mm: the design moments if a design code applies, otherwise those of the load."""
    capacity: BiaxialCapacity
    warnings: tuple[str, ...]
    in_range: bool


class ContourAnalysis:
    """Calculator of the M-M interaction contours of one beam or column."""

    def __init__(self, member: FrameMember, *, is_nominal: bool = True) -> None:
        self._context = BeamColumnContext(member, Settings(is_nominal=is_nominal))
        self._checks = {check.id: check for check in resolve_check_plan(member, Settings()).checks}
        self.uses_design_code = self._checks[BIAXIAL].calculate is not biaxial.check_first_order_flexure
        """Whether the contours follow a design code."""

    def calculate_check_contour(self, check_name: str, load: Load, point_count: int) -> Contour:
        """Return the contour used by the biaxial check ``check_name`` for ``load``.

        Raise ``ValueError`` if the check's result has no contour.
        """
        try:
            load = bind_load(load, self._context.member, self._context)
            return _extract_contour(next(iter(self._checks[check_name].calculate(self._context, load))), point_count)
        except MethodNotApplicableError as error:
            raise ValueError(error.message) from None

    def calculate_load_contour(self, load: Load, point_count: int) -> Contour:
        """Return the contour at the axial force of ``load``, whether or not a biaxial check applies.

        Raise ``AxialCapacityError`` if the section has no contour at that force.
        """
        if not self._context.layout.is_rotatable:
            raise ValueError("a contour requires the position of each bar: give counts and sizes, not areas")
        if self.uses_design_code:
            return self.calculate_check_contour(BIAXIAL, load, point_count)
        contour = _extract_contour(biaxial.check_given_moments(self._context, load), point_count)
        return contour._replace(warnings=(*contour.warnings, *self._iter_omission_warnings(load)))

    def _iter_omission_warnings(self, load: Load) -> Iterator[Message]:
        if any(self._context.calculate_implied_moment(axis_load) for axis_load in (load, rotate_load(load))):
            yield Message("the moment implied by the shear force is ignored")
        if load.get_far_end_load():
            yield Message("the moments at the far end are ignored")


def _extract_contour(capacity_result: CapacityResult, point_count: int) -> Contour:
    log = capacity_result.log
    solution = log.figure_data
    if not isinstance(solution, InteractionPoint):
        reason = log.warnings[-1] if log.warnings else Message("the section has no contour")
        raise AxialCapacityError(reason) if capacity_result.is_forced_failure else ValueError(reason)
    N, M, M_cross = solution.forces
    coordinates = solution.calculate_contour(N, point_count)
    assert coordinates is not None
    return Contour(N, *coordinates, (M, M_cross), solution.capacity, tuple(log.warnings), log.in_range)
