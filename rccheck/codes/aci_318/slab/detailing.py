"""ACI 318-19 detailing rules for slabs, some of which footings share."""

from rccheck.checks import definitions
from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.beam_column.section import AciSection
from rccheck.codes.aci_318.equations import beam_column
from rccheck.codes.common import plate_checks
from rccheck.codes.common.detailing import DetailingRequirement, DetailingRuleSet, Requirements, create_detailing_log
from rccheck.codes.common.plate_checks import iter_tension_faces, require_steel_ratio
from rccheck.codes.common.service_rules import COVER_LABEL, get_min_cover, require_length
from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.messages import Message, Tag
from rccheck.core.units import LENGTH, RATIO, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.beam_column.context import FACE_LABELS
from rccheck.members.slab.context import SlabContext, find_loaded_faces
from rccheck.members.slab.strips import PlateStrip
from rccheck.model.layout import Sign
from rccheck.model.loads import MemberLoads

_MIN_STEEL_RATIO = 0.0018


def require_min_steel(strip: PlateStrip, sign: Sign, clause: str) -> DetailingRequirement:
    area, label = plate_checks.get_face_area(strip, sign), plate_checks.make_min_area_label(strip, sign)
    return require_steel_ratio(strip, _MIN_STEEL_RATIO, area, clause, label)


def check_tension_control(strip: PlateStrip, sign: Sign) -> Requirements:
    section = strip.get_cached(AciSection)
    if sign in strip.layers and (strength := section.calculate_moment_strength(0.0, "D", sign)):
        label = Message(
            "the minimum strain in the {face} bars when the concrete crushes", Tag.MINIMUM, face=FACE_LABELS[sign]
        )
        min_strain, strain = section.yield_strain + beam_column.TRANSITION_STRAIN, maximum(strength[1].bar_tension, 0.0)
        yield DetailingRequirement(min_strain, strain, RATIO, "7.3.3.1", label, create_detailing_log(strip))


def check_spacings(strip: PlateStrip, max_thicknesses: float, clause: str) -> Requirements:
    units = get_aci_units(strip.member.units)
    max_spacing = minimum(max_thicknesses * strip.layout.D, units.select_length(450, 18))
    yield from plate_checks.check_layer_spacings(strip, max_spacing, clause)
    for layer in strip.layers.values():
        db = layer.bars.diameter
        min_gap = maximum(units.select_length(25, 1), db, 4 * strip.member.concrete.aggregate / 3)
        yield require_length(strip, min_gap, layer.spacing - db, "25.2.1", plate_checks.CLEAR_GAP_LABEL)


def _check_min_steel(context: SlabContext, loads: MemberLoads) -> Requirements:
    for strip, sign in iter_tension_faces(context, loads, False):
        yield require_min_steel(strip, sign, "7.6.1.1")


def _check_cross_steel(context: SlabContext, loads: MemberLoads) -> Requirements:
    area = plate_checks.get_cross_area(context)
    yield require_steel_ratio(context, _MIN_STEEL_RATIO, area, "24.4.3.2", plate_checks.CROSS_STEEL_LABEL)
    for strip, sign in iter_tension_faces(context, loads, True):
        yield require_min_steel(strip, sign, "8.6.1.1")


def _check_max_steel(context: SlabContext, loads: MemberLoads) -> Requirements:
    for is_cross in (False, True):
        for strip, sign in iter_tension_faces(context, loads, is_cross):
            yield from check_tension_control(strip, sign)


def _check_bar_spacing(context: SlabContext, loads: MemberLoads) -> Requirements:
    is_two_way = bool(find_loaded_faces(loads, True)) or context.member.support == "flat_slab"
    for strip in plate_checks.list_slab_strips(context):
        thicknesses, clause = (2, "8.7.2.2") if is_two_way else (5, "24.4.3.3") if strip.is_cross else (3, "7.7.2.3")
        yield from check_spacings(strip, thicknesses, clause)
    for strip, sign in () if is_two_way else iter_tension_faces(context, loads, False):
        if layer := strip.layers.get(sign):
            log, units = create_detailing_log(context), get_aci_units(context.member.units)
            fy = log.record_input("fy", context.member.main_bars.steel.fy, STRESS)
            cc = log.record_input("cc", layer.cover, LENGTH, "cover")
            max_spacing = maximum(beam_column.calculate_max_bar_spacing(log, fy=fy, cc=cc, units=units), 0.0)
            label = Message("the spacing of the {face} bars, for crack control", Tag.MAXIMUM, face=FACE_LABELS[sign])
            yield DetailingRequirement(layer.spacing, max_spacing, LENGTH, "24.3.2", label, log)


def _check_cover(context: SlabContext, loads: MemberLoads) -> Requirements:
    units = get_aci_units(context.member.units)
    for layer in context.layers.values():
        default = units.select_length(40, 1.5) if layer.bars.diameter > 36 else units.select_length(20, 0.75)
        cover = layer.cover - context.slab.stirrup_diameter
        yield require_length(context, get_min_cover(context) or default, cover, "20.5.1.3", COVER_LABEL)


def _check_stirrups(context: SlabContext, loads: MemberLoads) -> Requirements:
    if (hoops := context.hoops) and hoops.bars and hoops.bars.spacing:
        units, log = get_aci_units(context.member.units), create_detailing_log(context)
        d, width = minimum(*(face.d for face in context.faces.values())), context.layout.b
        max_spacing = units.select_length(600, 24)
        yield require_length(
            context,
            hoops.bars.spacing,
            minimum(d / 2, max_spacing),
            "7.7.5.1",
            Message("the hoop spacing", Tag.MAXIMUM),
        )
        label = Message("the spacing of legs across the web", Tag.MAXIMUM)
        yield require_length(context, width / (hoops.bars.count or 1), minimum(d, max_spacing), "7.7.5.1", label)
        min_ratio = beam_column.calculate_min_hoop_ratio(
            log, fc=context.member.concrete.fc, fyt=hoops.steel.fy, units=units
        )
        yield DetailingRequirement(
            min_ratio, hoops.calculate_pw(width), RATIO, "7.6.3.3", Message("the minimum hoop ratio", Tag.MINIMUM), log
        )


RULES = DetailingRuleSet(
    methods.DETAILING,
    "7.6, 7.7",
    {
        definitions.MIN_STEEL: _check_min_steel,
        definitions.CROSS_STEEL: _check_cross_steel,
        definitions.MAX_STEEL: _check_max_steel,
        definitions.BAR_SPACING: _check_bar_spacing,
        definitions.SHEAR_BARS: _check_stirrups,
        definitions.COVER: _check_cover,
    },
)
