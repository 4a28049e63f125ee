"""The results of ``rccheck curve``: a member's curve for each load, or its envelope with the loads."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from rccheck.checks.uniaxial_analysis import make_axial_overload_message
from rccheck.core.messages import Message, Tag, has_tag
from rccheck.core.units import FORCE
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.flexure import strength
from rccheck.model.ambiguities import replace_at_path
from rccheck.model.loads import Load
from rccheck.model.member import Member
from rccheck.model.reinforcement import ReinforcedSection
from rccheck.studies.contours import Contour, ContourAnalysis
from rccheck.studies.curves import (
    AxialCapacityError,
    ForceDriftCurve,
    InteractionDiagram,
    MomentCurvature,
    calculate_context_curve,
    calculate_force_drift,
    calculate_interaction_diagram,
    create_section_context,
)

_MOMENT_TOLERANCE = 1.0
"""The solver's round-off tolerance on moments, in N·mm."""


class AnalysisFailure(NamedTuple):
    """An error from ``rccheck curve``: ``exit_code`` is 1 if a load exceeds the capacity, or 2 if the
    analysis fails.
    """

    load_case: str | None
    message: str
    exit_code: int


class LoadResponse(NamedTuple):
    """A section's response to one load: the moment capacities at its axial force, and any requested curve
    or contour.
    """

    load: Load
    warnings: tuple[str, ...] = ()
    in_range: bool = True
    curve: MomentCurvature | None = None
    moment_range: tuple[float, float] | None = None
    """The minimum and maximum moment, in N·mm, that the section carries at the load's N."""
    force_drift: ForceDriftCurve | None = None
    contour: Contour | None = None

    @property
    def is_within_capacity(self) -> bool:
        if self.contour:
            return self.contour.capacity.ratio <= 1
        if self.moment_range is None:
            return False
        min_moment, max_moment = self.moment_range
        return min_moment - _MOMENT_TOLERANCE <= (self.load.M or 0.0) <= max_moment + _MOMENT_TOLERANCE


@dataclass
class MemberCurves:
    member: Member
    responses: list[LoadResponse] = field(default_factory=list)
    envelope: InteractionDiagram | None = None
    warnings: tuple[str, ...] = ()
    """The warnings that apply to every load."""
    errors: list[AnalysisFailure] = field(default_factory=list)
    shows_drift: bool = False
    """Whether force-drift curves are shown instead of moment-curvature curves."""
    shows_contours: bool = False
    """Whether each load's M-M contour is shown."""
    comparison: MemberCurves | None = None
    """The results of the same member with another stress-strain law for its main bars."""

    @property
    def steel_model(self) -> str:
        """The name of the main bars' stress-strain law."""
        return self.member.main_bars.steel.model if isinstance(self.member, ReinforcedSection) else ""

    @property
    def variants(self) -> list[MemberCurves]:
        return [self, self.comparison] if self.comparison else [self]

    @property
    def has_curves(self) -> bool:
        """Whether there is an envelope, a curve or a contour to plot."""
        return self.envelope is not None or any(response.curve or response.contour for response in self.responses)


def analyze_member(
    member: Member, steps: int, *, interaction: bool = False, drift: bool = False, comparison_model: str | None = None
) -> MemberCurves:
    """Calculate the moment-curvature curve of ``member`` for each load, in ``steps`` curvature steps.

    ``interaction`` selects the N-M envelope instead, and ``drift`` adds force-drift curves. ``comparison_model`` names
    a second stress-strain law for the main bars, with which the analysis is repeated. Failures are recorded in the
    ``errors`` of the result instead of being raised.
    """
    curves = _calculate_member_curves(member, steps, interaction, drift)
    if comparison_model and curves.has_curves and isinstance(member, ReinforcedSection):
        if comparison_model == curves.steel_model:
            warning = Message("there is nothing to compare: the main bars already use {law}", law=comparison_model)
            curves.warnings += (warning,)
            return curves
        try:
            steel = member.main_bars.steel.with_model(comparison_model)
            alternative_member = replace_at_path(member, ("main_bars", "steel"), steel)
        except ValueError as error:
            curves.errors.append(AnalysisFailure(None, f"cannot compare: {error}", 2))
            return curves
        alternative_member._provenance = member._provenance
        curves.comparison = _calculate_member_curves(alternative_member, steps, interaction, drift)
        curves.warnings += tuple(_iter_comparison_warnings(curves, curves.comparison))
    return curves


def analyze_member_contours(member: Member, steps: int) -> MemberCurves:
    """Calculate the M-M contour of ``member`` at the axial force of each non-service load, in ``steps`` steps."""
    curves = MemberCurves(member, shows_contours=True)
    try:
        context = create_section_context(member)
        analysis = ContourAnalysis(context.member)
        code_warning = Message(
            "the contours use the code's material laws and factors; the loads are its design moments"
        )
        curves.warnings = (
            *([code_warning] if analysis.uses_design_code else _iter_factor_warnings(context)),
            *member._provenance.warnings,
        )
        for load in [load for load in member.loads if not load.service] or [Load()]:
            curves.responses.append(_analyze_contour_load(curves, analysis, load, max(steps, 3)))
    except ValueError as error:
        curves.errors.append(AnalysisFailure(None, str(error), 2))
    return curves


def _analyze_contour_load(curves: MemberCurves, analysis: ContourAnalysis, load: Load, steps: int) -> LoadResponse:
    try:
        contour = analysis.calculate_load_contour(load, steps)
    except ValueError as error:
        curves.errors.append(AnalysisFailure(load.name, str(error), 1 if isinstance(error, AxialCapacityError) else 2))
        return LoadResponse(load)
    except ArithmeticError as error:
        curves.errors.append(_make_solver_error(load.name, error))
        return LoadResponse(load)
    if contour.capacity.ratio > 1:
        curves.errors.append(AnalysisFailure(load.name, "the load lies outside the section's M-M contour", 1))
    return LoadResponse(load, contour.warnings, contour.in_range, contour=contour)


def _iter_comparison_warnings(curves: MemberCurves, comparison: MemberCurves) -> Iterator[Message]:
    """Yield a warning for each range warning and error that is in ``comparison`` but not in ``curves``.

    Errors are converted to warnings so that the comparison does not affect the exit code.
    """
    existing_warnings = {*curves.warnings, *(warning for response in curves.responses for warning in response.warnings)}
    for warning in dict.fromkeys(
        [*comparison.warnings, *(message for response in comparison.responses for message in response.warnings)]
    ):
        if warning not in existing_warnings and has_tag(warning, Tag.RANGE):
            yield Message("as {law}: {message}", Tag.RANGE, law=comparison.steel_model, message=warning)
    for error in comparison.errors:
        if error not in curves.errors:
            message = f"{error.load_case}: {error.message}" if error.load_case else error.message
            yield Message("as {law}: {message}", law=comparison.steel_model, message=message)


def _calculate_member_curves(member: Member, steps: int, interaction: bool, drift: bool) -> MemberCurves:
    curves = MemberCurves(member, shows_drift=drift)
    try:
        context = create_section_context(member)
        curves.warnings = tuple(_iter_factor_warnings(context))
        if interaction:
            curves.envelope = calculate_interaction_diagram(member, steps + 1)
            curves.warnings += curves.envelope.warnings
        for load in member.loads or ([] if interaction else [Load()]):
            curves.responses.append(_analyze_load(curves, context, load, steps))
    except ValueError as error:
        curves.errors.append(AnalysisFailure(None, str(error), 2))
    except ArithmeticError as error:
        curves.errors.append(_make_solver_error(None, error))
    return curves


def _make_solver_error(load_case: str | None, error: ArithmeticError) -> AnalysisFailure:
    return AnalysisFailure(load_case, f"the calculation found no solution: {error}", 2)


def _analyze_load(curves: MemberCurves, context: BeamColumnSectionContext, load: Load, steps: int) -> LoadResponse:
    try:
        if curves.envelope:
            response = _analyze_interaction_load(context, load, curves.envelope)
        else:
            response = _analyze_curve_load(context, load, steps)
    except AxialCapacityError as error:
        curves.errors.append(AnalysisFailure(load.name, str(error), 1))
        return LoadResponse(load)
    except ArithmeticError as error:
        curves.errors.append(_make_solver_error(load.name, error))
        return LoadResponse(load)
    if curves.shows_drift and response.curve:
        try:
            response = response._replace(force_drift=calculate_force_drift(response.curve))
        except (ValueError, ArithmeticError) as error:
            curves.errors.append(AnalysisFailure(load.name, str(error), 2))
            response = response._replace(curve=None)
    if not response.is_within_capacity:
        curves.errors.append(AnalysisFailure(load.name, "the load lies outside the section's N-M envelope", 1))
    if load.M_cross:
        warning = Message("M_cross is ignored: the curve is for bending in the plane of D only")
        return response._replace(warnings=(*response.warnings, warning))
    return response


def _calculate_moment_range(context: BeamColumnSectionContext, N: float) -> tuple[float, float]:
    sagging, hogging = context.get_analysis(1).solve_key_points(N), context.get_analysis(-1).solve_key_points(N)
    if sagging is None or hogging is None:
        raise AxialCapacityError(make_axial_overload_message(N))
    return -hogging.peak.moment, sagging.peak.moment


def _analyze_curve_load(context: BeamColumnSectionContext, load: Load, steps: int) -> LoadResponse:
    curve = calculate_context_curve(context, load, steps)
    return LoadResponse(load, curve.warnings, curve.in_range, curve, _calculate_moment_range(context, load.N))


def _analyze_interaction_load(
    context: BeamColumnSectionContext, load: Load, envelope: InteractionDiagram
) -> LoadResponse:
    log = strength.check_flexure(context, load)[0].log
    warnings = [warning for warning in log.warnings if warning not in envelope.warnings]
    if FORCE.convert_to("SI", load.N) > envelope.axial_limit:
        warnings.append(Message("N exceeds the compression limit of section.axial"))
    return LoadResponse(load, tuple(warnings), log.in_range, moment_range=_calculate_moment_range(context, load.N))


def _iter_factor_warnings(context: BeamColumnSectionContext) -> Iterator[str]:
    options = context.member.checks.section
    if options.partial_factors and (options.concrete_factor, options.steel_factor) != (1, 1):
        yield (
            f"the strengths are multiplied by {options.concrete_factor:.3g} (concrete) "
            f"and {options.steel_factor:.3g} (steel)"
        )
    if options.safety_factor != 1:
        yield f"the checks' safety factor of {options.safety_factor:.3g} is not applied here"
