"""Span selection for ductility and drift checks, and the conditions under which they require a shear margin check."""

from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH
from rccheck.formulas.analysis import MOMENT_CURVATURE
from rccheck.formulas.chord_rotation import calculate_yield_rotation
from rccheck.members.beam_column.biaxial import BeamColumnCheckFunction
from rccheck.members.beam_column.context import BeamColumnSectionContext, rotate_load
from rccheck.members.beam_column.deformation.chord_rotation import build_chord_inputs, calculate_shear_failure_ratio
from rccheck.members.beam_column.deformation.drift import select_method
from rccheck.members.beam_column.web import build_web_inputs
from rccheck.model.loads import Load
from rccheck.section import SolverError


def extend_to_long_span(calculate: BeamColumnCheckFunction) -> BeamColumnCheckFunction:
    """Wrap the check ``calculate`` so that it also runs with |M/V| as the span, if that exceeds half the clear length.

    The wrapper returns the results of the governing span. It raises ``MethodNotApplicableError`` for a section defined
    by an outline.
    """

    def check_both_spans(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        if context.layout.outline:
            raise MethodNotApplicableError(
                Message("the methods support only a rectangle, a circle, or a T section bent in its own plane")
            )
        default_results = calculate(context, load)
        if not (span := context.calculate_long_span(load.M, load.V)):
            return default_results
        long_span_results = calculate(context.long_span_context, load)
        if select_governing_result([default_results[0], long_span_results[0]]) is default_results[0]:
            return default_results
        long_span_results[0].log.add_warning(
            Message("ah = {span}, since |M/V| exceeds half the clear length", span=LENGTH.format_quantity(span))
        )
        return long_span_results

    return check_both_spans


def _is_yield_expected(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether the ductility or drift demand of ``load`` exceeds the yield point.

    For a drift demand, also return True if the yield drift cannot be calculated.
    """
    if is_above(load.ductility or 0.0, 1):
        return True
    if is_above(load.curvature_ductility or 0.0, 1) and context.has_span(load):
        return True
    if not load.drift:
        return False
    if context.layout.outline:
        return True
    log = CalculationLog()
    try:
        span = context.select_hinge_span(load, log)
        webs = {sign: build_web_inputs(context, sign, load, log) for sign in context.faces or context.sway_signs}
        chord_inputs = [build_chord_inputs(context, sign, load, web, span, log) for sign, web in webs.items()]
    except MethodNotApplicableError, SolverError:
        return True
    yield_drift = min(calculate_yield_rotation(inputs, log) for inputs in chord_inputs)
    if select_method(context) is MOMENT_CURVATURE:
        # The lumped hinge neglects shear failure, which may precede yield.
        yield_drift *= min(calculate_shear_failure_ratio(context, sign, load, span, log) or 1.0 for sign in webs)
    return abs(load.drift) > yield_drift


def requires_shear_margin(context: BeamColumnSectionContext, load: Load) -> bool:
    if context.member.checks.shear.margin is not None:
        return True
    if load.ductility is None and load.drift is None and load.curvature_ductility is None:
        return False
    acts_in_plane = context.has_in_plane_forces(load) or not context.has_cross_forces(load)
    return acts_in_plane and _is_yield_expected(context.deformation_context, load)


def requires_cross_shear_margin(context: BeamColumnSectionContext, load: Load) -> bool:
    has_margin = context.member.checks.shear.margin is not None
    if not (has_margin or load.ductility or load.drift or load.curvature_ductility):
        return False
    return context.has_cross_forces(load) and (
        has_margin or _is_yield_expected(context.deformation_context.rotated, rotate_load(load))
    )
