"""The threshold of ACI 318-19, 22.7.4, below which torsion is neglected under every code and with none."""

from math import pi

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import MOMENT
from rccheck.formulas.analysis import TORSION_THRESHOLD
from rccheck.formulas.method import MethodMetadata
from rccheck.formulas.torsion_threshold import calculate_torsion_threshold
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.loads import Load, get_magnitude


def _calculate_outside_geometry(context: BeamColumnSectionContext) -> tuple[float, float]:
    """Return Acp and pcp. A T section's flange is neglected, and so is the area of an outline's holes."""
    layout = context.layout
    if layout.outline:
        return layout.area, layout.outline.perimeter
    return (layout.area, pi * layout.D) if layout.is_circular else (layout.b * layout.D, 2 * (layout.b + layout.D))


def calculate_threshold_torsion(context: BeamColumnSectionContext, load: Load, log: CalculationLog) -> float:
    """Return φTth under the axial force of ``load``."""
    member, (area, perimeter) = context.member, context.get_cached(_calculate_outside_geometry)
    return calculate_torsion_threshold(
        area, perimeter, member.concrete.fc, load.N, context.layout.area, member.units, log
    )


def exceeds_torsion_threshold(context: BeamColumnSectionContext, load: Load) -> bool:
    if not context.has_torsion(load):
        return False
    options = context.member.checks.torsion
    log = CalculationLog(limits=options.limits, partial_factors=options.partial_factors)
    return get_magnitude(load.T) * options.safety_factor >= calculate_threshold_torsion(context, load, log)


def check_negligible_torsion(
    context: BeamColumnSectionContext, load: Load, method: MethodMetadata = TORSION_THRESHOLD
) -> list[CapacityResult]:
    """Return the threshold as information, for a torsion that is below it."""
    log = context.create_log(context.member.checks.torsion)
    threshold = calculate_threshold_torsion(context, load, log)
    log.record_label("governs", "threshold")
    log.add_warning(Message("the capacity is the threshold φTth, below which no torsion reinforcement is required"))
    return [CapacityResult(method, threshold, log, is_advisory=True, clause="ACI 318-19, 22.7.4")]


def _report_uncovered_torsion(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    log = context.create_log(context.member.checks.torsion)
    log.add_warning(
        Message(
            "no rule here covers a torsion above the threshold of {threshold}: check it elsewhere, and use waive",
            threshold=MOMENT.format_quantity(calculate_threshold_torsion(context, load, log)),
        )
    )
    return [CapacityResult(TORSION_THRESHOLD, None, log)]


CHECKS = (
    Check(
        definitions.TORSION,
        check_negligible_torsion,
        (TORSION_THRESHOLD,),
        lambda context, load: context.has_torsion(load) and not exceeds_torsion_threshold(context, load),
    ),
    Check(definitions.UNCOVERED_TORSION, _report_uncovered_torsion, (TORSION_THRESHOLD,), exceeds_torsion_threshold),
)
