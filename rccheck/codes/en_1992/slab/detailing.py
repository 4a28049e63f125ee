"""EN 1992-1-1 detailing rules for slabs, some of which footings share."""

from rccheck.checks import definitions
from rccheck.codes.common import plate_checks
from rccheck.codes.common.detailing import DetailingRequirement, DetailingRuleSet, Requirements, create_detailing_log
from rccheck.codes.common.plate_checks import iter_tension_faces
from rccheck.codes.common.service_rules import require_length
from rccheck.codes.en_1992 import materials, methods
from rccheck.codes.en_1992.beam_column.service.checks import require_cover
from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, LENGTH, RATIO, STRESS
from rccheck.members.slab.context import SlabContext
from rccheck.members.slab.strips import PlateStrip
from rccheck.model.layout import Sign
from rccheck.model.loads import MemberLoads


def require_min_steel(strip: PlateStrip, sign: Sign) -> DetailingRequirement:
    log, member = create_detailing_log(strip), strip.member
    fctm = materials.calculate_mean_tensile_strength(log.record_input("fck", member.concrete.fc, STRESS), log)
    ratio = maximum(0.26 * fctm / log.record_input("fyk", member.main_bars.steel.fy, STRESS), 0.0013)
    d = strip.layout.D - (strip.layers[sign].inset if sign in strip.layers else 0.0)
    min_area = ratio * log.record_input("b", strip.layout.b, LENGTH) * log.record_input("d", d, LENGTH)
    area, label = plate_checks.get_face_area(strip, sign), plate_checks.make_min_area_label(strip, sign)
    return DetailingRequirement(min_area, area, AREA, "9.3.1.1(1)", label, log)


def check_spacings(strip: PlateStrip, max_spacing: float) -> Requirements:
    yield from plate_checks.check_layer_spacings(strip, max_spacing, "9.3.1.1(3)")
    for layer in strip.layers.values():
        min_gap = maximum(layer.bars.diameter, strip.member.concrete.aggregate + 5, 20)
        yield require_length(
            strip, min_gap, layer.spacing - layer.bars.diameter, "8.2(2)", plate_checks.CLEAR_GAP_LABEL
        )


def _check_min_steel(context: SlabContext, loads: MemberLoads) -> Requirements:
    for strip, sign in iter_tension_faces(context, loads, False):
        yield require_min_steel(strip, sign)


def _check_cross_steel(context: SlabContext, loads: MemberLoads) -> Requirements:
    log, label = create_detailing_log(context), plate_checks.CROSS_STEEL_LABEL
    areas = [plate_checks.get_face_area(*face) for face in iter_tension_faces(context, loads, False)]
    min_area = 0.2 * log.record_input("As", maximum(0.0, *areas), AREA)
    yield DetailingRequirement(min_area, plate_checks.get_cross_area(context), AREA, "9.3.1.1(2)", label, log)
    for strip, sign in iter_tension_faces(context, loads, True):
        yield require_min_steel(strip, sign)


def _check_max_steel(context: SlabContext, loads: MemberLoads) -> Requirements:
    area = maximum(
        *(layer.bars.area for strip in plate_checks.list_slab_strips(context) for layer in strip.layers.values())
    )
    log = create_detailing_log(context)
    max_area = 0.04 * log.record_input("Ac", context.layout.area, AREA)
    yield DetailingRequirement(area, max_area, AREA, "9.3.1.1(1)", Message("the maximum area of bars"), log)


def _check_bar_spacing(context: SlabContext, loads: MemberLoads) -> Requirements:
    """Apply the limits for areas of maximum moment to the layers in tension, and the secondary limit to all."""
    h = context.layout.D
    for strip in plate_checks.list_slab_strips(context):
        yield from check_spacings(strip, minimum(3 * h, 400))
        for _, sign in iter_tension_faces(context, loads, strip.is_cross):
            if layer := strip.layers.get(sign):
                label = plate_checks.SPACING_LABELS[strip.is_cross]
                yield require_length(context, layer.spacing, minimum(2 * h, 250), "9.3.1.1(3)", label)


def _check_cover(context: SlabContext, loads: MemberLoads) -> Requirements:
    for strip in plate_checks.list_slab_strips(context):
        for layer in strip.layers.values():
            yield require_cover(context, layer.bars.diameter, layer.cover)
    if diameter := context.slab.stirrup_diameter:
        yield require_cover(context, diameter, minimum(*(layer.cover for layer in context.layers.values())) - diameter)


def _check_stirrups(context: SlabContext, loads: MemberLoads) -> Requirements:
    if (hoops := context.hoops) and hoops.bars and hoops.bars.spacing:
        d, width = minimum(*(face.d for face in context.faces.values())), context.layout.b
        yield require_length(
            context, 200.0, context.layout.D, "9.3.2(1)", Message("the minimum thickness of a slab", Tag.MINIMUM)
        )
        yield require_length(
            context, hoops.bars.spacing, 0.75 * d, "9.3.2(4)", Message("the hoop spacing", Tag.MAXIMUM)
        )
        label = Message("the spacing of legs across the web", Tag.MAXIMUM)
        yield require_length(context, width / (hoops.bars.count or 1), 1.5 * d, "9.3.2(5)", label)
        min_ratio, label = (
            0.08 * sqrt(context.member.concrete.fc) / hoops.steel.fy,
            Message("the minimum hoop ratio", Tag.MINIMUM),
        )
        yield DetailingRequirement(
            min_ratio, hoops.calculate_pw(width), RATIO, "9.3.2(2)", label, create_detailing_log(context)
        )


RULES = DetailingRuleSet(
    methods.DETAILING,
    "9.3",
    {
        definitions.MIN_STEEL: _check_min_steel,
        definitions.CROSS_STEEL: _check_cross_steel,
        definitions.MAX_STEEL: _check_max_steel,
        definitions.BAR_SPACING: _check_bar_spacing,
        definitions.SHEAR_BARS: _check_stirrups,
        definitions.COVER: _check_cover,
    },
)
