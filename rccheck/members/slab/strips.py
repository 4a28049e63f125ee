"""The two directions of a plate as rectangular beams, to which the rules for beams then apply."""

from typing import Any

from rccheck.checks.settings import Settings
from rccheck.members.beam_column.member_context import BeamColumnContext
from rccheck.members.beam_column.model import FrameMember
from rccheck.members.beam_column.options import FrameChecks
from rccheck.model.plate import Plate
from rccheck.model.reinforcement import BarLayer, MainBars
from rccheck.model.shape import Shape

_SHARED_KEYS = ("name", "units", "code", "concrete", "loads", "hoops")
_SPAN_KEYS = ("clear_length", "shear_span", "effective_length", "support", "partitions", "anchorage", "lap_length")


def build_strip_member(plate: Plate, is_cross: bool, *, has_span: bool = False) -> FrameMember:
    """Return one direction of ``plate`` as a beam. With ``has_span``, it also takes a slab's ``_SPAN_KEYS``."""
    layers = tuple(
        BarLayer.model_construct(bars=layer.bars, depth=plate.thickness - layer.inset if sign > 0 else layer.inset)
        for sign, layer in plate.build_layers(is_cross).items()
    )
    keys: dict[str, Any] = {key: getattr(plate, key, None) for key in (*_SHARED_KEYS, *_SPAN_KEYS * has_span)}
    options = {key: value for key, value in vars(plate)["checks"] if key in FrameChecks.model_fields}
    strip = FrameMember.model_construct(
        type="beam",
        section=Shape.model_construct(b=plate.get_strip_width(is_cross), D=plate.thickness),
        main_bars=MainBars.model_construct(steel=plate.main_bars.steel, layers=layers),
        checks=FrameChecks.model_construct(**options),
        **keys,
    )
    strip._provenance, strip._is_nominal = plate._provenance, plate.is_nominal
    return strip


class PlateStrip(BeamColumnContext):
    """The context of one direction of a plate."""

    is_plate_strip = True

    def __init__(self, plate: Plate, settings: Settings, is_cross: bool = False, *, has_span: bool = False) -> None:
        super().__init__(build_strip_member(plate, is_cross, has_span=has_span), settings)
        self.is_cross, self.layers = is_cross, plate.build_layers(is_cross)
