"""Code shared by the ductility and drift checks: EN 1998-3 cantilever inputs and the shear limit."""

from collections.abc import Callable, Mapping

from rccheck.checks.capacity import CapacityResult, append_comparisons
from rccheck.checks.uniaxial_analysis import make_axial_overload_message
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, get_failure_reason
from rccheck.core.messages import Message, Tag, has_tag
from rccheck.core.units import AREA, CURVATURE, FORCE, LENGTH, MOMENT
from rccheck.formulas import shear
from rccheck.formulas.chord_rotation import ChordRotationInputs, HoopGeometry
from rccheck.formulas.method import MethodMetadata
from rccheck.formulas.shear.inputs import ShearInputs
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.shear import TUBE_AS_HOOPS_MESSAGE, build_shear_inputs, calculate_hinge_shear
from rccheck.model.layout import SectionLayout, Sign
from rccheck.model.loads import Load
from rccheck.model.options import Options
from rccheck.section import KeyPoints, SolverError

CIRCULAR_SECTION_MESSAGE = Message("the section is circular; all test specimens were rectangular")


def add_compared_results(
    context: BeamColumnSectionContext,
    options: Options,
    governing: CapacityResult,
    methods: Mapping[str, MethodMetadata],
    calculate: Callable[[str], CapacityResult],
) -> list[CapacityResult]:
    """Return ``governing`` followed by the result of ``calculate`` for each of ``methods`` selected by ``--compare``.

    A compared method that is not applicable, or whose solver fails, gives a result without capacity and does not affect
    ``governing``.
    """
    compared_results = []
    for name in context.settings.select_comparison_methods(methods, ()):
        try:
            compared_results.append(calculate(name))
        except (MethodNotApplicableError, SolverError) as error:
            compared_results.append(CapacityResult(methods[name], None, context.create_log(options)))
            compared_results[-1].log.add_warning(get_failure_reason(error))
    return append_comparisons(governing, compared_results)


def build_chord_inputs(
    context: BeamColumnSectionContext,
    sign: Sign,
    load: Load,
    web: ShearInputs,
    span: float,
    log: CalculationLog,
    *,
    allow_circular: bool = False,
) -> ChordRotationInputs:
    """Build the chord-rotation inputs. Set ``allow_circular`` for a formula validated on circular sections."""
    member, layout = context.member, context.layout
    _flag_section_shape(context, log, allow_circular)
    points = _solve_unconfined_points(context, sign, load.N)
    compression_face = context.faces.get(-1 if sign > 0 else 1)
    compression_area = compression_face.at if compression_face else 0.0
    slab_area = member.main_bars.slab.bars.area if member.main_bars.slab and sign < 0 else 0.0
    return ChordRotationInputs(
        b=web.b,
        D=web.D,
        d=web.d,
        jt=web.jt,
        ah=span,
        fc=web.fc,
        fy=web.fy,
        strain_at_fu=member.main_bars.steel.strain_at_fu,
        db=log.record_input("db", max(row.bars.diameter for row in layout.rows), LENGTH, "largest main bar"),
        tension_area=log.record_input(
            "As", layout.steel_area - compression_area + slab_area, AREA, "tension and side bars"
        ),
        compression_area=log.record_input("ac", compression_area, AREA, "compression bars"),
        pw=web.pw,
        fwy=web.fwy,
        core=_build_confined_core(context, log),
        N=0.0 if load.N <= 0 else log.record_input("N", load.N, FORCE) if layout.flange_thickness else web.N,
        nu=log.record_result("nu", web.sigma_0 / web.fc, note="axial ratio"),
        phi_y=log.record_result("phi_y", points.first_yield.curvature, CURVATURE, "first yield, by the parabola"),
        peak_moment=log.record_input("Mu", points.peak.moment, MOMENT, "peak moment, by the parabola"),
        diameter=layout.D if layout.is_circular else None,
    )


def _flag_section_shape(context: BeamColumnSectionContext, log: CalculationLog, allow_circular: bool) -> None:
    if context.layout.is_circular and not allow_circular:
        log.mark_out_of_range(CIRCULAR_SECTION_MESSAGE)
    if context.layout.flange_thickness:
        log.mark_out_of_range(Message("the section is flanged; the test specimens were rectangular or circular"))
    if context.member.tube:
        log.add_warning(Message("the tube's confinement is not counted"))


def _solve_unconfined_points(context: BeamColumnSectionContext, sign: Sign, N: float) -> KeyPoints:
    """Return the key points under ``N`` with the parabolic concrete law.

    Tension is taken as N = 0, because it would reduce the yield curvature and so increase the ductility.
    """
    # The formulas include confinement and were calibrated with the unconfined concrete law.
    parabola_context = context if context.member.concrete.model == "parabola" else context.parabola_context
    analysis = parabola_context.get_analysis(sign, nominal=True)
    points = analysis.require_key_points(N)
    if points.peak.moment <= 0:
        raise MethodNotApplicableError(make_axial_overload_message(N))
    if points.first_yield.curvature <= 0:
        raise MethodNotApplicableError(Message("N = {N} alone yields the section", N=FORCE.format_quantity(N)))
    return points if N >= 0 else analysis.require_key_points(0.0)


def _build_confined_core(context: BeamColumnSectionContext, log: CalculationLog) -> HoopGeometry | None:
    hoops, layout = context.hoops, context.layout
    if not hoops:
        return None
    bars, hoop_line = hoops.bars, layout.hoop_line
    if bars and bars.count and bars.spacing and hoop_line and len(context.faces) == 2:
        restrained_along_b = min(bars.count, _count_outer_row_bars(layout) or bars.count)
        side_row_count = len({row.depth for row in layout.rows if row.is_side})
        restrained_along_D = min(hoops.cross_legs or bars.count, 2 + side_row_count)
        if min(restrained_along_b, restrained_along_D) > 1:
            note = (
                Message("bars restrained by a leg, along D")
                if hoops.cross_legs
                else Message("bars restrained by a leg, along D, with the same number of legs in each direction")
            )
            return HoopGeometry(
                b0=log.record_input("b0", hoop_line[0], LENGTH, "width of the hoop centre line"),
                h0=log.record_input("h0", hoop_line[1], LENGTH, "depth of the hoop centre line"),
                s=log.record_input("s", bars.spacing, LENGTH),
                restrained_bars_across=log.record_input(
                    "nb", restrained_along_b, note="bars restrained by a leg, along b"
                ),
                restrained_bars_along=log.record_input("nh", restrained_along_D, note=note),
            )
    return None


def _count_outer_row_bars(layout: SectionLayout) -> int | None:
    """Return the smaller bar count of the two outermost rows, or None if both are given as areas."""
    depths = [row.depth for row in layout.rows]
    counts = [
        [row.bars.effective_count for row in layout.rows if row.depth == depth] for depth in (min(depths), max(depths))
    ]
    return min((max(int(sum(row_counts) + 1e-6), 1) for row_counts in counts if all(row_counts)), default=None)


def calculate_hinge_shears(
    context: BeamColumnSectionContext, sign: Sign, load: Load, span: float, log: CalculationLog
) -> tuple[float, float]:
    """Return the shear strength Vsu and the shear at flexural strength Vmu."""
    unfactored_log = CalculationLog(partial_factors=False)
    inputs = build_shear_inputs(context, sign, load, unfactored_log, at_hinge=True)
    for warning in unfactored_log.warnings:
        if has_tag(warning, Tag.LIMIT):
            log.add_warning(warning)
    if context.member.tube:
        log.mark_out_of_range(TUBE_AS_HOOPS_MESSAGE)
    strength = shear.METHODS["jsce"](inputs, unfactored_log)
    strength = log.record_result("Vsu", strength, FORCE, "shear strength by jsce, without its factors")
    return strength, calculate_hinge_shear(context, sign, load.N, span, log)


def calculate_shear_failure_ratio(
    context: BeamColumnSectionContext, sign: Sign, load: Load, span: float, log: CalculationLog
) -> float | None:
    """Return Vsu / Vmu if the member fails in shear before flexural yield, else None.

    Vsu is the shear strength, and Vmu is the shear at flexural strength. A ratio below 1 also adds a warning to ``log``
    that no ductility is counted, because the formulas were calibrated only on specimens that yielded first.
    """
    strength, hinge_shear = calculate_hinge_shears(context, sign, load, span, log)
    if strength >= hinge_shear:
        return None
    log.add_warning(
        Message(
            "limit: no ductility is counted, since the shear strength by jsce without factors, {strength}, is "
            "below the shear at flexural strength, {flexural_shear}",
            Tag.LIMIT,
            strength=FORCE.format_quantity(strength),
            flexural_shear=FORCE.format_quantity(hinge_shear),
        )
    )
    return strength / hinge_shear
