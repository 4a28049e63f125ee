"""Second-order effects in a slender member, by the model-column method on its moment-curvature curve."""

from typing import NamedTuple

from rccheck.checks.capacity import CapacityResult
from rccheck.checks.section_log import record_equilibrium
from rccheck.checks.uniaxial_analysis import UniaxialSectionAnalysis
from rccheck.core.arithmetic import maximum, sqrt
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import CURVATURE, FORCE, LENGTH, MOMENT
from rccheck.formulas.analysis import MODEL_COLUMN
from rccheck.members.beam_column.context import FACE_LABELS, BeamColumnSectionContext, is_compressed, rotate_load
from rccheck.members.beam_column.flexure.buckling_length import (
    MISSING_LENGTH_MESSAGE,
    BucklingLength,
    calculate_buckling_length,
)
from rccheck.members.beam_column.flexure.strength import calculate_first_order_moment
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load
from rccheck.section import KeyPoints, SectionState, SolverError

_STOCKY_STRENGTH_RATIO = 0.9
"""Minimum ratio of the model column's moment capacity to the section's for a member to be classified as stocky.

A stocky member has no second-order check.
"""
_CURVATURE_DIVISOR, _IMPERFECTION_DIVISOR = 10, 400
"""Divisors of the model column's deflection, φ l0² / 10, and of its geometric imperfection, l0 / 400."""


class _StockyLimit(NamedTuple):
    """A closed-form lower bound on the effective length up to which the model-column analysis finds a member stocky.

    Shorter members need no solver call.
    """

    depth: float
    """The depth in the plane of bending, or 0 for a section to which the bound does not apply."""
    squash_load: float
    reinforcement_term: float

    def calculate_length(self, N: float) -> float:
        axial_ratio = N / self.squash_load
        return self.depth * sqrt(
            maximum(self.reinforcement_term, 16 + 100 * axial_ratio) * maximum(1 - axial_ratio / 0.85, 0)
        )


def build_stocky_limit(context: BeamColumnSectionContext, *, cross: bool) -> _StockyLimit:
    """Return the limit in the plane of D, or with ``cross`` in the plane of b."""
    layout, member, (concrete_factor, steel_factor) = context.layout, context.member, context.material_factors
    depth, squash_load = layout.b if cross else layout.D, layout.area * member.concrete.fc * concrete_factor
    if (
        layout.flange_thickness
        or layout.outline
        or member.concrete.model != "parabola"
        or not (cross or context.is_symmetric)
        or (layout.has_explicit_positions and not all(context.plane_symmetry))
    ):
        return _StockyLimit(0.0, squash_load, 0.0)
    steel = member.main_bars.steel
    has_typical_bars = steel.fy <= 600 and steel.model == "elastic-plastic" and layout.dt <= depth / 4
    if not (has_typical_bars and context.is_symmetric) or layout.has_explicit_positions:
        return _StockyLimit(depth, squash_load, 0.0)
    return _StockyLimit(
        depth, squash_load, min(20 + 300 * layout.steel_area * steel.fy * steel_factor / squash_load, 65)
    )


def _calculate_p_delta_slope(N: float, l0: float) -> float:
    """Return the second-order moment per unit curvature."""
    return N * l0**2 / _CURVATURE_DIVISOR


def _calculate_first_order_capacity(state: SectionState, N: float, l0: float) -> float:
    return state.moment - N * state.curvature * l0**2 / _CURVATURE_DIVISOR


def _calculate_capacity_lower_bound(points: KeyPoints, N: float, l0: float) -> float:
    return maximum(
        _calculate_first_order_capacity(points.first_yield, N, l0), _calculate_first_order_capacity(points.peak, N, l0)
    )


def _solve_points_unless_stocky(analysis: UniaxialSectionAnalysis, N: float, l0: float) -> KeyPoints | None:
    """Return the key points of ``analysis`` under ``N``, or None if no model-column analysis is required.

    The analysis is not required if the section has no flexural strength under ``N``, or if the key points show that the
    member is stocky at the effective length ``l0``.
    """
    points = analysis.solve_key_points(N)
    if points is None or points.peak.moment <= 0:
        return None
    is_stocky = _calculate_capacity_lower_bound(points, N, l0) >= _STOCKY_STRENGTH_RATIO * points.peak.moment
    return None if is_stocky else points


class BucklingPlane:
    """Second-order analysis of a member in one plane."""

    def __init__(self, context: BeamColumnSectionContext, *, cross: bool) -> None:
        self._member_context, self._is_cross = context, cross
        self._stocky_limit = build_stocky_limit(context, cross=cross)

    @property
    def context(self) -> BeamColumnSectionContext:
        return self._member_context.rotated if self._is_cross else self._member_context

    def get_buckling_length(self, load: Load) -> BucklingLength | None:
        """Return the buckling length under ``load``, or None if no second-order analysis is required."""
        member_context = self._member_context
        if member_context.round_off.force > load.N:
            return None
        effective_length = calculate_buckling_length(member_context, load, cross=self._is_cross)
        if effective_length and effective_length.length > self._stocky_limit.calculate_length(load.N):
            return effective_length
        return None

    def _to_plane_load(self, load: Load) -> Load:
        return rotate_load(load) if self._is_cross else load

    def _select_bending_signs(self, load: Load) -> tuple[Sign, ...]:
        """Return the signs of the bending directions to check under ``load``.

        As in the flexure check, an implied moment is applied to the stronger face.
        """
        context = self.context
        if context.is_symmetric:
            return (1,)
        load = self._to_plane_load(load)
        if context.is_rotated or context.calculate_implied_moment(load) is None:
            has_moment = context.get_moment(load) >= context.round_off.moment
            return context.select_bending_signs(load) if has_moment else context.sway_signs
        points_by_sign = {sign: context.get_analysis(sign).solve_key_points(load.N) for sign in context.sway_signs}
        return (max(points_by_sign, key=lambda sign: points.peak.moment if (points := points_by_sign[sign]) else 0.0),)

    def _solve_peak_state(self, sign: Sign, N: float, l0: float) -> SectionState | None:
        """Return the section state at the model column's maximum first-order moment under ``N``.

        Return None if the member is stocky at the effective length ``l0``, or if face ``sign`` has no flexural
        strength.
        """
        analysis = self.context.get_analysis(sign)
        if not (points := _solve_points_unless_stocky(analysis, N, l0)):
            return None
        state = analysis.solve_peak_state(N, _calculate_p_delta_slope(N, l0))
        is_slender = _calculate_first_order_capacity(state, N, l0) < _STOCKY_STRENGTH_RATIO * points.peak.moment
        return state if is_slender else None

    def _find_reverse_buckling_sign(self, load: Load, signs: tuple[Sign, ...], l0: float) -> Sign | None:
        """Return the direction in which an unsymmetric section buckles against its moment, or None."""
        context = self.context
        if context.is_symmetric or len(signs) > 1:
            return None
        opposite_sign: Sign = -1 if signs[0] > 0 else 1
        demand = load.N * l0 / _IMPERFECTION_DIVISOR - context.get_moment(self._to_plane_load(load))
        points = context.get_analysis(opposite_sign).solve_key_points(load.N)
        if points is None or _calculate_capacity_lower_bound(points, load.N, l0) >= demand:
            return None
        state = context.get_analysis(opposite_sign).solve_peak_state(load.N, _calculate_p_delta_slope(load.N, l0))
        return opposite_sign if _calculate_first_order_capacity(state, load.N, l0) < demand else None

    def _is_length_missing(self, load: Load) -> bool:
        context = self._member_context
        is_column = context.member.type == "column" and not self._is_cross
        return is_column and is_compressed(context, load) and not calculate_buckling_length(context, load)

    def is_slender(self, load: Load) -> bool:
        """Return whether the member is slender under ``load``, or may be because it is a column with no length."""
        if self._is_length_missing(load):
            return True
        if not (effective_length := self.get_buckling_length(load)):
            return False
        try:
            signs = self._select_bending_signs(load)
            for sign in signs:
                if self._solve_peak_state(sign, load.N, effective_length.length):
                    return True
            return self._find_reverse_buckling_sign(load, signs, effective_length.length) is not None
        except MethodNotApplicableError, SolverError:
            return True  # The check then reports the error.

    def check_load(self, load: Load) -> CapacityResult:
        """Return the second-order result of ``load``, for which ``is_slender`` must be true."""
        effective_length = self.get_buckling_length(load)
        if effective_length is None:
            raise MethodNotApplicableError(MISSING_LENGTH_MESSAGE)
        signs, l0 = self._select_bending_signs(load), effective_length.length
        if opposite_sign := self._find_reverse_buckling_sign(load, signs, l0):
            result = self._check_face(load, effective_length, signs[0], None)
            result.log.add_warning(
                Message(
                    "with unequal faces the member buckles in the opposite direction, with the {face} in tension",
                    face=FACE_LABELS[opposite_sign],
                )
            )
            return result
        states = {sign: self._solve_peak_state(sign, load.N, l0) for sign in signs}
        results = [self._check_face(load, effective_length, sign, state) for sign, state in states.items() if state]
        return min(results, key=lambda result: result.capacity or 0.0)

    def _check_face(
        self, load: Load, effective_length: BucklingLength, sign: Sign, state: SectionState | None
    ) -> CapacityResult:
        context = self.context
        analysis = context.get_analysis(sign)
        log = analysis.log.create_branch()
        log.record_label("tension_face", FACE_NAMES[sign])
        log.record_label("analysis", "second order, about one axis")
        length, source = effective_length
        log.record_label("l0_from", source)
        log.add_warning(
            Message(
                "l0 = {length}, from {source}; creep is neglected", length=LENGTH.format_quantity(length), source=source
            )
        )
        N = log.record_input("N", load.N, FORCE)
        l0 = log.record_result("l0", length, LENGTH, Message("effective length, from {source}", source=source))
        moment = calculate_first_order_moment(context, self._to_plane_load(load), log)
        demand = log.record_step("demand", moment + N * l0 / _IMPERFECTION_DIVISOR, MOMENT, "with an imperfection")
        log.record_result(
            "peak_moment", analysis.require_key_points(load.N).peak.moment, MOMENT, "strength of the section alone"
        )
        if state is None:
            return CapacityResult(MODEL_COLUMN, 0.0, log, demand=demand)
        if state.curvature <= 0:
            log.add_warning(Message("N = {N} exceeds the buckling load", N=FORCE.format_quantity(load.N)))
            return CapacityResult(MODEL_COLUMN, 0.0, log, demand=demand)
        record_equilibrium(log, analysis.section, state, load.N, Message("at the maximum first-order moment"))
        curvature = log.record_result("curvature", state.curvature, CURVATURE, "at that point of the curve")
        section_moment = log.record_result("M_section", state.moment, MOMENT, "section moment at that point")
        deflection = log.record_result("deflection", curvature * l0**2 / _CURVATURE_DIVISOR, LENGTH)
        first_order_capacity = log.record_step(
            "M1", maximum(section_moment - N * deflection, 0), MOMENT, "remaining first-order capacity"
        )
        return CapacityResult(MODEL_COLUMN, first_order_capacity, log, demand=demand)
