"""The amplification factor on the forces of a slender column."""

from copy import replace

from rccheck.codes.aij.equations.stresses import calculate_slenderness_factor
from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.columns import defer_call
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH
from rccheck.members.beam_column.context import BeamColumnSectionContext, is_column_load
from rccheck.members.beam_column.flexure.buckling_length import calculate_buckling_length
from rccheck.model.layout import SectionLayout
from rccheck.model.loads import Load

SHORT_COLUMN_LIMIT, MAX_SLENDERNESS = 15, 25
MISSING_LENGTH_MESSAGE = Message(
    "a compressed column requires a length for its slenderness: add effective_length, clear_length or shear_span, "
    "or set checks.section.second_order to false"
)


def calculate_min_dimension(layout: SectionLayout) -> float:
    """Return the minimum section dimension.

    For an outline, this is the side of a rectangle with the same minimum radius of gyration.
    """
    if layout.outline:
        return sqrt(12 * layout.outline.min_principal_inertia / layout.area)
    return minimum(layout.b, layout.D)


def get_max_buckling_length(context: BeamColumnSectionContext, load: Load) -> float:
    """Return the larger buckling length of the two planes, or 0 if the member has no length."""
    if context.member.type == "column":  # The standard takes the clear length, whether or not the column is braced.
        load = replace(load, is_restrained=True)
    lengths = (calculate_buckling_length(context, load, cross=cross) for cross in (False, True))
    return maximum(0.0, *(effective_length.length for effective_length in lengths if effective_length))


def calculate_slenderness(context: BeamColumnSectionContext, length: float, log: CalculationLog) -> float:
    min_dimension = log.record_input("least_side", calculate_min_dimension(context.layout), LENGTH)
    return log.record_result("lambda", log.record_input("l0", length, LENGTH, "buckling length") / min_dimension)


def _is_factor_applicable(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``second_order`` is enabled and the member is a column, or a beam with N >= 0.1 fc A."""
    member = context.member
    is_column = member.type == "column" or is_column_load(context, load)
    return is_column and member.checks.section.second_order


def is_lightly_compressed_beam(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``second_order`` is enabled and the member is a beam with a compressive N below 0.1 fc A.

    Such a beam may buckle, but the amplification factor for slender columns does not apply to it.
    """
    needs_second_order = context.member.checks.section.second_order and context.round_off.force <= load.N
    return needs_second_order and not _is_factor_applicable(context, load)


def is_length_missing(context: BeamColumnSectionContext, load: Load) -> bool:
    return (
        context.round_off.force <= load.N
        and _is_factor_applicable(context, load)
        and not get_max_buckling_length(context, load)
    )


def calculate_amplification_factor(context: BeamColumnSectionContext, load: Load, log: CalculationLog) -> float:
    """Return the slenderness factor that multiplies N and the moments."""
    length = get_max_buckling_length(context, load) if _is_factor_applicable(context, load) else 0.0
    if not is_above(length, SHORT_COLUMN_LIMIT * calculate_min_dimension(context.layout)):
        return 1.0
    ratio = calculate_slenderness(context, length, log)
    log.check_validity_range("lambda", ratio, high=MAX_SLENDERNESS)
    omega = log.record_result("omega", calculate_slenderness_factor(ratio), note="for a slender column")
    log.add_warning(
        Message("the column is slender, so N and M are multiplied by {factor}", factor=defer_call(format, omega, ".3g"))
    )
    return omega
