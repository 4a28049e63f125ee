"""The default shear method, beside a code's own, for a large beam with less than the minimum shear reinforcement."""

from collections.abc import Callable

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.checks.registry import Check
from rccheck.codes.common.design_shear import get_shear_signs
from rccheck.core.calculation_log import CalculationLog, is_above, is_below
from rccheck.formulas.shear import calculate_default_strength
from rccheck.formulas.shear.auto import BLEND
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.shear import build_shear_inputs, record_implied_shear, requires_shear_check
from rccheck.model.layout import Sign
from rccheck.model.loads import Load

MIN_EFFECTIVE_DEPTH = 600.0
"""The effective depth d in mm from which the check applies."""


def _get_depth(context: BeamColumnSectionContext, sign: Sign) -> float:
    return (context.faces.get(sign) or context.deepest_bars[sign]).d


def _check_size_effect(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    member, results = context.member, []
    # With M = 0 and no length, the span is 3 d, beyond which the strength no longer decreases.
    has_span = load.M is not None or member.shear_span or member.clear_length
    span_load = load if has_span else load.__replace__(M=0.0)
    for sign in get_shear_signs(context, load):
        log = context.create_log(member.checks.shear)
        inputs = build_shear_inputs(context, sign, span_load, log)
        results.append(CapacityResult(*calculate_default_strength(inputs, log)))
    result = select_governing_result(results)
    record_implied_shear(context, load, result)
    return [result]


def build_size_effect_check(
    calculate_min_hoop_ratio: Callable[[BeamColumnSectionContext, CalculationLog], float],
) -> Check[BeamColumnSectionContext]:
    """Build the check for a code whose minimum hoop ratio of a beam is ``calculate_min_hoop_ratio``."""

    def lacks_min_hoops(context: BeamColumnSectionContext) -> bool:
        hoops, layout = context.hoops, context.layout
        if is_below(layout.D, MIN_EFFECTIVE_DEPTH) or (layout.outline and not layout.webs[0]):
            return False
        depths = (face.d for face in context.faces.values())
        if not hoops or any(is_above((layout.hoops and layout.hoops.spacing) or 0, d) for d in depths):
            return True
        return is_below(hoops.calculate_pw(layout.web_size[0]), calculate_min_hoop_ratio(context, CalculationLog()))

    def is_applicable(context: BeamColumnSectionContext, load: Load) -> bool:
        return (
            context.get_cached(lacks_min_hoops)
            and not all(
                is_below(_get_depth(context, sign), MIN_EFFECTIVE_DEPTH) for sign in get_shear_signs(context, load)
            )
            and requires_shear_check(context, load, _check_size_effect)
        )

    return Check(
        definitions.SIZE_EFFECT,
        _check_size_effect,
        (BLEND,),
        is_applicable,
        get_implied_demand=BeamColumnSectionContext.calculate_implied_shear,
        is_research=True,
    )
