"""The parts of a slab's and a footing's checks that the design codes share."""

from collections.abc import Iterator
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.registry import Check, get_registered_checks
from rccheck.codes.common import service_rules
from rccheck.codes.common.detailing import DetailingRequirement, Requirements, create_detailing_log
from rccheck.codes.common.service_rules import require_length
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA
from rccheck.members.beam_column.context import FACE_LABELS
from rccheck.members.slab.context import SlabContext, find_loaded_faces
from rccheck.members.slab.strip_checks import build_strip_checks
from rccheck.members.slab.strips import PlateStrip
from rccheck.model.layout import Sign
from rccheck.model.loads import MemberLoads

CLEAR_GAP_LABEL = Message("the clear gap between bars", Tag.MINIMUM)
CROSS_STEEL_LABEL = Message("the minimum area of cross bars", Tag.MINIMUM)
SPACING_LABELS = (
    Message("the spacing of the main bars", Tag.MAXIMUM),
    Message("the spacing of the cross bars", Tag.MAXIMUM),
)
"""Indexed by ``is_cross``."""
_MAIN_STRIP_DEFINITIONS = definitions.DEFLECTION, definitions.ANCHORAGE, definitions.LAP


def build_slab_checks(code_name: str) -> list[Check[Any]]:
    """Return the checks that a slab takes from those of a beam under the code ``code_name``."""
    beam_checks = get_registered_checks("beam", code=code_name)
    return [*build_strip_checks(beam_checks), *filter(None, map(beam_checks.get, _MAIN_STRIP_DEFINITIONS))]


def list_slab_strips(context: SlabContext) -> list[PlateStrip]:
    return [context, context.cross_strip] if context.cross_strip else [context]


def iter_tension_faces(context: SlabContext, loads: MemberLoads, is_cross: bool) -> Iterator[tuple[PlateStrip, Sign]]:
    """Yield the faces of one direction that are in tension. Without any moment, every main layer counts."""
    if strip := context.cross_strip if is_cross else context:
        signs = find_loaded_faces(loads, is_cross)
        for sign in signs or (() if is_cross or find_loaded_faces(loads, True) else strip.layers):
            yield strip, sign


def get_face_area(strip: PlateStrip, sign: Sign) -> float:
    return strip.layers[sign].bars.area if sign in strip.layers else 0.0


def get_cross_area(context: SlabContext) -> float:
    return context.cross_strip.layout.steel_area if context.cross_strip else 0.0


def make_min_area_label(strip: PlateStrip, sign: Sign) -> Message:
    return CROSS_STEEL_LABEL if strip.is_cross else Message("the minimum area of {face} bars", face=FACE_LABELS[sign])


def require_steel_ratio(
    strip: PlateStrip, ratio: float, provided_area: float, clause: str, description: Message
) -> DetailingRequirement:
    """Return the requirement for ``ratio`` of the gross area of ``strip``."""
    log = create_detailing_log(strip)
    min_area = ratio * log.record_input("Ag", strip.layout.area, AREA)
    return DetailingRequirement(min_area, provided_area, AREA, clause, description, log)


def check_layer_spacings(strip: PlateStrip, max_spacing: float, clause: str) -> Requirements:
    for layer in strip.layers.values():
        yield require_length(strip, layer.spacing, max_spacing, clause, SPACING_LABELS[strip.is_cross])


def iter_unchecked_slab_requirements(context: SlabContext, loads: MemberLoads) -> Iterator[Message]:
    yield from service_rules.iter_unchecked_requirements(context, loads)
    yield Message("punching, which is a separate member; bar cutoffs; and top bars for unmodelled fixity")
    yield Message("fire")


def iter_unchecked_punching_requirements(context: object, loads: MemberLoads) -> Iterator[Message]:
    yield Message("the slab's flexure and cover, which a slab member checks")
    yield Message("bottom bars for structural integrity, and the drift capacity of the connection")
