"""Validity limits of the section analysis, outside which a result is marked out of range."""

from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog, is_above, is_below
from rccheck.core.messages import Message, Tag
from rccheck.core.units import LENGTH, MOMENT
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.flexure.buckling_length import (
    calculate_buckling_length,
    has_compression_flange,
    has_cross_buckling_plane,
)
from rccheck.model.layout import Sign
from rccheck.model.loads import Load
from rccheck.section import SectionState

_RUPTURE_COEFFICIENT = 0.56
"""Flexural tensile strength divided by √fc."""
_MIN_LENGTH_TO_DEPTH, MAX_LENGTH_TO_WIDTH = 2, 50
_MAX_SLENDERNESS, _REFERENCE_AXIAL_RATIO = 15, 0.1


def calculate_cracking_moment(context: BeamColumnSectionContext, sign: Sign) -> float:
    return _RUPTURE_COEFFICIENT * sqrt(context.member.concrete.fc) * context.layout.calculate_section_modulus(sign)


def flag_beam_limits(
    context: BeamColumnSectionContext, load: Load, sign: Sign, peak: SectionState, log: CalculationLog
) -> None:
    """Mark ``log`` out of range if the beam is brittle, is a deep beam, or may buckle laterally."""
    member = context.member
    cracking_moment = calculate_cracking_moment(context, sign)
    if (is_below_cracking := peak.moment < cracking_moment) is not False:
        reason = Message(
            "brittle: the flexural strength is below the cracking moment, {cracking}, so the beam fails at "
            "first cracking",
            Tag.BRITTLE,
            cracking=MOMENT.format_quantity(cracking_moment),
        )
        log.mark_out_of_range(reason, is_below_cracking)
    steel = member.main_bars.steel
    if peak.curvature * context.deepest_bars[sign].d - peak.top_strain < steel.fy / steel.Es:
        log.mark_out_of_range(Message("brittle: the concrete crushes before the deepest bars yield", Tag.BRITTLE))
    flag_beam_length(context, load, log)


def flag_beam_length(context: BeamColumnSectionContext, load: Load, log: CalculationLog) -> None:
    """Mark ``log`` out of range if the beam is too short or too long for a section analysis."""
    layout, length = context.layout, context.beam_length
    if length and is_below(length, _MIN_LENGTH_TO_DEPTH * layout.D):
        log.mark_out_of_range(
            Message(
                "a beam {length} long is shorter than {shortest} D: plane sections do not remain plane, and the "
                "lever arm is reduced",
                length=LENGTH.format_quantity(length),
                shortest=_MIN_LENGTH_TO_DEPTH,
            )
        )
    length = (calculate_buckling_length(context, load, cross=True) or (0.0,))[0]
    width = layout.width if layout.outline or has_compression_flange(context, load) else layout.b
    if not context.is_rotated and is_above(length, MAX_LENGTH_TO_WIDTH * width):
        log.mark_out_of_range(
            Message(
                "a beam {length} long is longer than {longest} times its width: it may buckle laterally",
                length=LENGTH.format_quantity(length),
                longest=MAX_LENGTH_TO_WIDTH,
            )
        )


def flag_lateral_buckling(context: BeamColumnSectionContext, load: Load, log: CalculationLog) -> None:
    """Apply ``flag_lateral_slenderness`` to a member that has no second-order analysis in the plane of b."""
    if not has_cross_buckling_plane(context):
        flag_lateral_slenderness(context, load, log)


def flag_lateral_slenderness(context: BeamColumnSectionContext, load: Load, log: CalculationLog) -> None:
    """Mark ``log`` out of range if the member is too slender in the plane of b under the compression of ``load``."""
    if load.N <= 0 or not context.member.checks.section.second_order:
        return
    layout, effective_length = context.layout, calculate_buckling_length(context, load, cross=True)
    if effective_length and effective_length.length:
        # Below the reference axial ratio, the slenderness limit increases in proportion to 1/√N.
        reference_force = _REFERENCE_AXIAL_RATIO * layout.area * context.member.concrete.fc
        max_slenderness = _MAX_SLENDERNESS * sqrt(maximum(reference_force / load.N, 1))
        rationale = "under this N; lateral buckling is not checked, so M must already include second-order effects"
        min_dimension = minimum(layout.b, layout.D)
        if layout.outline:
            min_dimension = sqrt(12 * layout.outline.min_principal_inertia / layout.area)
        log.check_validity_range(
            "length / minimum dimension",
            effective_length.length / min_dimension,
            high=max_slenderness,
            rationale=rationale,
        )
