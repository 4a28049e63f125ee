"""Moment-curvature curves and N-M envelopes of a member, in result units: kN, kN·m and mm."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rccheck import section as solver
from rccheck.checks.settings import Settings
from rccheck.checks.uniaxial_analysis import UniaxialSectionAnalysis, make_axial_overload_message
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.gc_control import pause_collector
from rccheck.core.messages import Message, Tag
from rccheck.core.units import FORCE, LENGTH, MOMENT
from rccheck.members.beam_column.context import BeamColumnSectionContext, make_no_bars_message
from rccheck.members.beam_column.deformation.drift import get_hinge_length
from rccheck.members.beam_column.flexure import strength
from rccheck.members.beam_column.model import FrameMember
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load
from rccheck.model.member import Member

Array = NDArray[np.float64]

_KN = FORCE.unit_factors["kN"]
_KN_M = MOMENT.unit_factors["kN·m"]
_NO_LOAD = Load()
_DRIFT_STEP_COUNT = 2000
"""The number of curvature steps used to locate the drift at peak force."""
_RESIDUAL_SHEAR_RATIO = 0.8
"""The fraction of its peak value to which the lateral force has dropped at the ``shear loss`` limit."""


class AxialCapacityError(ValueError):
    """Raised if the axial force exceeds the section's capacity, so that no curve exists."""


class ForceDriftCurve(NamedTuple):
    """The force-drift curve of a cantilever. Each key point is a drift and a lateral force in kN."""

    first_yield: tuple[float, float]
    peak: tuple[float, float]
    capacity: tuple[float, float]
    limited_by: str
    """The criterion that limits the drift capacity: ``shear loss``, or a value of ``MomentCurvature.ultimate_by``."""
    drift: Array
    V: Array
    """The lateral force in kN at each entry of ``drift``, up to the drift capacity."""


class MomentCurvature:
    """A section's uniaxial response under constant N, from zero curvature to the ultimate point.

    Curvature (1/mm) and moment (kN·m) are positive in the direction of bending, and "top" is the compression face. The
    key points are solved for directly, not interpolated between steps.
    """

    def __init__(
        self,
        solution: solver.SectionCurve,
        context: BeamColumnSectionContext,
        sign: Sign,
        N: float,
        log: CalculationLog,
        load: Load = _NO_LOAD,
    ) -> None:
        self._solution, self._context, self._sign, self._N = solution, context, sign, N
        self._log, self._load = log, load

    def __repr__(self) -> str:
        return (
            f"<MomentCurvature of {self._context.member.name} under N = {self.N:g} kN: "
            f"peak {self.peak_moment:.4g} kN·m, ultimate {self.ultimate_curvature:.4g}/mm>"
        )

    @property
    def N(self) -> float:
        """The axial force in kN, compression positive."""
        return self._N / _KN

    @property
    def tension_face(self) -> str:
        """The face in tension: ``bottom`` or ``top``."""
        return FACE_NAMES[self._sign]

    @property
    def curvature(self) -> Array:
        return self._solution.curvature

    @cached_property
    def moment(self) -> Array:
        """The moment in kN·m about the centroid of the gross section."""
        return self._solution.moment / _KN_M

    @property
    def top_strain(self) -> Array:
        """The strain at the compression face, compression positive."""
        return self._solution.top_strain

    @cached_property
    def neutral_axis(self) -> Array:
        """The neutral axis depth in mm from the compression face; NaN at zero curvature."""
        depth = np.full_like(self.curvature, np.nan)
        return np.divide(self.top_strain, self.curvature, out=depth, where=self.curvature > 0)

    @property
    def V(self) -> Array | None:
        """The lateral force in kN on the equivalent cantilever at each curvature, net of P-Δ.

        None if there is no span, or if the plastic hinge length is at least twice the span.
        """
        return self._force_and_drift[0]

    @property
    def drift(self) -> Array | None:
        """The drift angle of the equivalent cantilever at each curvature, from a lumped plastic hinge model.

        None if there is no span, or if the plastic hinge length is at least twice the span.
        """
        return self._force_and_drift[1]

    @cached_property
    def _hinge(self) -> tuple[float, float] | None:
        """The cantilever span and the plastic hinge length in mm, or None if there is no span."""
        try:
            return self._context.select_hinge_span(self._load, CalculationLog()), get_hinge_length(self._context)
        except MethodNotApplicableError:
            return None

    @cached_property
    def _force_and_drift(self) -> tuple[Array, Array] | tuple[None, None]:
        if self._hinge is None or self._hinge[1] >= 2 * self._hinge[0]:
            return None, None
        V, drift = solver.calculate_force_drift(self._solution, self._N, *self._hinge)
        return V / _KN, drift

    @property
    def yield_curvature(self) -> float:
        return self._solution.points.first_yield.curvature

    @property
    def yield_moment(self) -> float:
        return self._solution.points.first_yield.moment / _KN_M

    @property
    def peak_curvature(self) -> float:
        return self._solution.points.peak.curvature

    @property
    def peak_moment(self) -> float:
        return self._solution.points.peak.moment / _KN_M

    @property
    def ultimate_curvature(self) -> float:
        return self._solution.points.ultimate.curvature

    @property
    def ultimate_moment(self) -> float:
        return self._solution.points.ultimate.moment / _KN_M

    @property
    def ultimate_by(self) -> str:
        """The criterion that defines the ultimate point.

        One of ``concrete crushing``, ``bar fracture``, ``bar buckling``, ``moment loss`` and ``axial collapse``.
        """
        return self._solution.points.ultimate_by

    @property
    def in_range(self) -> bool:
        """Whether every stress-strain law is used within its validity range."""
        return self._log.in_range

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        warnings = self._log.warnings.copy()
        if self._sign not in self._context.faces:
            warnings.append(make_no_bars_message(self._sign))
        if self._hinge and is_above(self._hinge[1], self._hinge[0]):
            span, length = map(LENGTH.format_quantity, self._hinge)
            rationale = Message("the plastic hinge length {length} exceeds the span {span}", length=length, span=span)
            warnings.append(
                Message("V and drift are omitted: {rationale}", rationale=rationale)
                if self.V is None
                else Message("V and drift are out of range: {rationale}", Tag.RANGE, rationale=rationale)
            )
        return tuple(dict.fromkeys((*warnings, *self._context.member._provenance.warnings)))


@dataclass(frozen=True, eq=False)
class InteractionDiagram:
    """An N-M interaction diagram: the peak moment at each N, as a closed polyline.

    The points run from pure tension up the sagging side, then down the hogging side.
    """

    N: Array
    """The axial force in kN, compression positive."""
    moment: Array
    """The moment in kN·m, positive if the bottom face is in tension."""
    axial_limit: float
    """The maximum compression allowed by ``section.axial``, in kN, before any safety factor."""
    warnings: tuple[str, ...]
    in_range: bool


def create_section_context(member: Member, *, is_nominal: bool = True) -> BeamColumnSectionContext:
    """Return the section context of ``member``, with the default material factors unless ``is_nominal``.

    Raise ``ValueError`` unless ``member`` is a beam or column without a steel shape.
    """
    if isinstance(member, FrameMember):
        if member.steel_shape:
            raise ValueError("a member with a steel shape has no curve: its strength is calculated by superposition")
        return BeamColumnSectionContext(member, Settings(is_nominal=is_nominal))
    if not isinstance(member, Member):
        raise TypeError(f"expected a member from rccheck.load, not {type(member).__name__}")
    raise ValueError(f"a {member.type.replace('_', ' ')} has no section analysis: only a beam or column has one")


def _get_section_analysis(context: BeamColumnSectionContext, sign: Sign) -> UniaxialSectionAnalysis:
    try:
        return context.get_analysis(sign)
    except MethodNotApplicableError as error:
        raise ValueError(str(error)) from None


def _convert_to_newtons(N: float) -> float:
    if not math.isfinite(N):
        raise ValueError(f"N must be a finite force in kN, not {N}")
    return float(N) * _KN


def _validate_step_count(steps: int) -> int:
    if not isinstance(steps, Integral) or steps < 1:
        raise ValueError(f"steps must be a positive integer, not {steps!r}")
    return int(steps)


def _solve_curve(analysis: UniaxialSectionAnalysis, N: float, steps: int) -> solver.SectionCurve:
    solution = solver.solve_curve(analysis.section, N, _validate_step_count(steps))
    if solution is None:
        tension, compression = map(FORCE.format_quantity, analysis.axial_limits)
        raise AxialCapacityError(
            f"{make_axial_overload_message(N)}; its limits are {tension} in tension and {compression} in compression"
        )
    return solution


def moment_curvature(member: Member, N: float = 0, steps: int = 100, *, hogging: bool = False) -> MomentCurvature:
    """Calculate the moment-curvature curve of a beam or column at ``steps + 1`` equally spaced curvatures.

    ``N`` is in kN, compression positive. The bottom face is in tension, or the top face if ``hogging`` is true. Raise
    ``ValueError`` if the section cannot carry ``N``, or if ``member`` is of another type.
    """
    sign: Sign = -1 if hogging else 1
    context, force = create_section_context(member), _convert_to_newtons(N)
    analysis = _get_section_analysis(context, sign)
    return MomentCurvature(_solve_curve(analysis, force, steps), context, sign, force, analysis.log)


@pause_collector()
def moment_curvatures(
    members: Iterable[Member], N: float | Iterable[float] = 0, steps: int = 100, *, hogging: bool = False
) -> list[MomentCurvature | None]:
    """Calculate the curves of ``members`` in one batch, which is much faster than separate calls.

    ``N`` is one axial force in kN for all members, or one per member. An entry is None if the section cannot carry its
    force.
    """
    sign: Sign = -1 if hogging else 1
    contexts, analyses = [], []
    for member in members:
        try:
            contexts.append(create_section_context(member))
            analyses.append(_get_section_analysis(contexts[-1], sign))
        except ValueError as error:
            raise ValueError(f"{member.name}: {error}") from None
    forces = [_convert_to_newtons(force) for force in (N if isinstance(N, Iterable) else [N] * len(contexts))]
    if len(forces) != len(contexts):
        raise ValueError(f"give one N, or one for each of the {len(contexts)} members; got {len(forces)} values")
    solutions = solver.solve_curves([analysis.section for analysis in analyses], forces, _validate_step_count(steps))
    return [
        None if curve is None else MomentCurvature(curve, context, sign, force, analysis.log)
        for curve, context, force, analysis in zip(solutions, contexts, forces, analyses, strict=True)
    ]


def calculate_load_curve(member: Member, load: Load, steps: int = 100, *, is_nominal: bool = True) -> MomentCurvature:
    """Calculate the curve used by the ``section.flexure`` result of ``load``, with that result's warnings.

    Bending is in the direction of ``load.M``, or in the weaker direction if there is no moment. Raise
    ``AxialCapacityError`` if the section cannot carry ``load.N``, and ``ValueError`` if ``member`` is not a beam or
    column without a steel shape.
    """
    return calculate_context_curve(create_section_context(member, is_nominal=is_nominal), load, steps)


def calculate_context_curve(context: BeamColumnSectionContext, load: Load, steps: int) -> MomentCurvature:
    """Calculate the same curve as ``calculate_load_curve``, reusing the sections cached in ``context``."""
    _get_section_analysis(context, context.select_bending_signs(load)[0])
    log = strength.check_flexure(context, load)[0].log
    sign: Sign = 1 if log.values["tension_face"] == FACE_NAMES[1] else -1
    return MomentCurvature(_solve_curve(context.get_analysis(sign), load.N, steps), context, sign, load.N, log, load)


def calculate_force_drift(curve: MomentCurvature) -> ForceDriftCurve:
    """Derive the force-drift curve from ``curve``, using the model of the option ``drift_method: moment-curvature``.

    Raise ``ValueError`` if ``curve.drift`` is None.
    """
    if curve._hinge is None:
        raise ValueError("--drift needs a span: add clear_length or shear_span, or give the load M and V")
    if curve.drift is None:
        raise ValueError("--drift needs a hinge shorter than twice the span: give checks.section.hinge_length")
    section, N, hinge = curve._context.get_analysis(curve._sign).section, curve._N, curve._hinge
    capacity = solver.solve_drift_capacities([section], [0], N, *hinge).get_row(0)
    fine_curve = solver.solve_curve(section, N, _DRIFT_STEP_COUNT)
    if capacity is None or fine_curve is None:
        raise AxialCapacityError(make_axial_overload_message(N))
    V, drift = solver.calculate_force_drift(fine_curve, N, *hinge)
    yield_drift = curve.yield_curvature * capacity.drift / capacity.curvature if capacity.curvature else 0.0
    yield_point = (yield_drift, (curve.yield_moment * _KN_M / hinge[0] - N * yield_drift) / _KN)
    points = [*zip(drift.tolist(), (V / _KN).tolist(), strict=True), yield_point]
    points = [point for point in points if point[0] < capacity.drift]
    final_shear = (
        _RESIDUAL_SHEAR_RATIO * capacity.peak_shear
        if capacity.governed_by == "shear loss"
        else float(np.interp(capacity.drift, drift, V))
    )
    points = [*sorted(points), (capacity.drift, final_shear / _KN)]
    peak = (max(points, key=lambda point: point[1])[0], capacity.peak_shear / _KN)
    return ForceDriftCurve(yield_point, peak, points[-1], capacity.governed_by, *np.array(points).T)


def calculate_interaction_diagram(
    member: Member, point_count: int = 60, *, is_nominal: bool = True
) -> InteractionDiagram:
    """Calculate the N-M envelope of ``member``, with ``point_count`` values of N on each side.

    Raise ``ValueError`` unless ``member`` is a beam or column without a steel shape.
    """
    context = create_section_context(member, is_nominal=is_nominal)
    sagging, hogging = _get_section_analysis(context, 1), _get_section_analysis(context, -1)
    sagging_branch = solver.solve_interaction_diagram(sagging.section, point_count)
    hogging_branch = (
        sagging_branch if hogging is sagging else solver.solve_interaction_diagram(hogging.section, point_count)
    )
    N = np.concatenate([sagging_branch[0], hogging_branch[0][::-1]]) / _KN
    moment = np.concatenate([sagging_branch[1], -hogging_branch[1][::-1]]) / _KN_M
    outline_indices = np.flatnonzero(np.isfinite(moment))
    outline_indices = np.append(outline_indices, outline_indices[:1])
    outline_warnings = [
        f"the {name} face has no bars, so section.flexure allows no moment that puts it in tension"
        for sign, name in FACE_NAMES.items()
        if sign not in context.faces
    ]
    if len(outline_indices) <= len(moment):
        first_unstable_force = FORCE.format_quantity(N[np.isnan(moment)].min() * _KN)
        outline_warnings.append(
            f"from N = {first_unstable_force} the section may have no stable curve: the envelope omits those axial "
            "forces"
        )
    warnings = (*sagging.log.warnings, *hogging.log.warnings, *outline_warnings, *member._provenance.warnings)
    return InteractionDiagram(
        N[outline_indices],
        moment[outline_indices],
        (strength.check_axial(context, _NO_LOAD)[0].capacity or 0.0) / _KN,
        tuple(dict.fromkeys(warnings)),
        sagging.log.in_range and hogging.log.in_range,
    )
