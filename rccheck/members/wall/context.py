"""Check context of a wall, which derives the formula inputs from the member."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Self

from rccheck.checks import definitions
from rccheck.checks.bounds import MissingFact
from rccheck.checks.context import MemberContext, Variant
from rccheck.checks.registry import Check
from rccheck.checks.settings import Settings
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, RATIO, STRESS
from rccheck.formulas.wall import WallInputs
from rccheck.formulas.wall.encased import EncasedShape
from rccheck.formulas.wall.inputs import BoundaryMember
from rccheck.members.wall.forces import find_other_end_load
from rccheck.members.wall.frame import FramePart
from rccheck.members.wall.geometry import WallGeometry, get_geometry
from rccheck.members.wall.missing_facts import list_missing_facts
from rccheck.members.wall.model import PanelBars, Wall
from rccheck.model.layout import FACE_NAMES
from rccheck.model.loads import Load

_MOMENT_CHECK_IDS = (
    definitions.WALL_FLEXURE.id,
    definitions.WALL_FLEXURE_BIAXIAL.id,
    definitions.SEISMIC_BOUNDARY.id,
    definitions.SEISMIC_CONFINEMENT.id,
)
"""The checks that a larger moment in the wall's plane can fail."""
_OTHER_END_NOTE = Message("this is the other end, whose moment is at least |V| × clear_height − |M|")


class WallContext(MemberContext[Wall]):
    """Derived values shared by the checks of one wall."""

    def __init__(self, member: Wall, settings: Settings) -> None:
        super().__init__(member, settings)
        self.options = member.checks.wall
        self.column = member.build_end_column()
        self.round_off = get_geometry(self).round_off

    @cached_property
    def material_factors(self) -> tuple[float, float]:
        """The factors on the strengths of the concrete and the steel in the research checks."""
        options = self.options
        if not options.partial_factors:
            return 1.0, 1.0
        concrete_factor, steel_factor = (0.85 / 1.5, 1 / 1.15) if self.uses_default_factors else (1.0, 1.0)
        return options.concrete_factor or concrete_factor, options.steel_factor or steel_factor

    @cached_property
    def _input_factory_and_log(self) -> tuple[Callable[..., WallInputs], CalculationLog]:
        log = self.create_log(self.options)
        return _build_input_factory(self.member, self.column, get_geometry(self), log), log

    def find_missing_facts(self, check: Check[Self], load: Load) -> Sequence[MissingFact]:
        return list_missing_facts(get_geometry(self), check.definition, load)

    def list_variants(self, check: Check[Self], load: Load) -> list[Variant]:
        variants = super().list_variants(check, load)
        # A typed load acts at one end. An export gives each end itself.
        has_other_end = check.definition.id in _MOMENT_CHECK_IDS and not self.provenance.has_exported_loads
        if has_other_end and (other_end := find_other_end_load(get_geometry(self), load)):
            variants.append(Variant(self, other_end, _OTHER_END_NOTE, "far"))
        return variants

    def build_inputs(self, load: Load) -> tuple[WallInputs, CalculationLog]:
        """Return the formula inputs for ``load`` and the log of their derivation."""
        input_factory, log = self._input_factory_and_log
        log = log.create_branch()
        N = log.record_input("N", 0.0 if 0 < -load.N < self.round_off.force else load.N, FORCE, "on the whole wall")
        # With a significant V, a round-off M must not be interpreted as a very short span.
        is_moment_round_off = abs(load.M or 0.0) < self.round_off.moment and abs(load.V or 0.0) >= self.round_off.force
        M = None if is_moment_round_off else load.M
        return input_factory(N=N, get_shear_span=partial(_select_shear_span, self.member.shear_span, M, load.V)), log


def _select_shear_span(
    shear_span: float | None, M: float | None, V: float | None, D: float, log: CalculationLog
) -> float:
    """Return the longer of ``shear_span`` and |M/V|, or 3 ``D`` if neither is known.

    A longer span is conservative for shear strength.
    """
    if M and V and is_above(abs(M / V), shear_span or 0.0):
        span, source = abs(log.record_input("M_load", M, MOMENT) / log.record_input("V_load", V, FORCE)), "|M/V|"
    elif shear_span:
        span, source = shear_span, "shear_span"
    else:
        span, source = 3 * D, "3D"
        log.add_warning(
            Message(
                "the shear span is taken as 3D, which gives the minimum shear strength but may conceal that shear "
                "failure occurs first: add shear_span, or give the load M and V"
            )
        )
    log.record_label("a_from", source)
    return log.record_result("a", span, LENGTH, Message("shear span, from {source}", Tag.SPAN, source=source))


def _build_frame_inputs(part: FramePart) -> BoundaryMember:
    layout, hoops = part.layout, part.hoops
    faces = [face for sign in FACE_NAMES if (face := layout.get_tension_face(sign))]
    weaker_face = min(faces, key=lambda face: face.at * face.d)
    pw, fwy = (hoops.calculate_pw(layout.b), hoops.steel.fy) if hoops else (0.0, 0.0)
    return BoundaryMember(
        layout.b,
        layout.D,
        weaker_face.at,
        weaker_face.d,
        part.main_bars.steel.fy,
        pw,
        fwy,
        part.steel_shape.encased if part.steel_shape else None,
        tuple((row.depth, row.bars.area) for row in layout.rows),
    )


def _calculate_panel_reinforcement(
    bars: PanelBars, t: float, direction: str, log: CalculationLog
) -> tuple[float, float]:
    """Return the reinforcement ratio and the yield strength of ``bars`` in a panel of thickness ``t``."""
    ratio, suffix = bars.ratio or 0.0, direction[0]
    if bars.bars and bars.bars.spacing:
        area = log.record_input(
            f"A_{suffix}", bars.bars.area, AREA, Message("{direction} bars, all layers", direction=direction)
        )
        ratio = area / (t * log.record_input(f"s_{suffix}", bars.bars.spacing, LENGTH, "spacing of the panel bars"))
    return (
        log.record_result(f"p{suffix}", ratio, RATIO, Message("{direction} panel bars", direction=direction)),
        log.record_input(f"f{suffix}", bars.steel.fy, STRESS, "yield strength of the panel bars"),
    )


def _calculate_column_steel(part: FramePart, shape: EncasedShape | None, log: CalculationLog) -> tuple[float, float]:
    """Return the area and the yield force of one column's main bars and steel flanges."""
    area = log.record_input("ag", part.layout.steel_area, AREA, "all main bars of one column")
    force = area * log.record_input("fy", part.main_bars.steel.fy, STRESS)
    if shape:
        flange_area = log.record_step("af", shape.flange_area, AREA, "both flanges")
        area, force = area + flange_area, force + flange_area * shape.fy
    return area, log.record_result("T", force, FORCE, "yield force of one column")


def _build_input_factory(
    wall: Wall, part: FramePart, geometry: WallGeometry, log: CalculationLog
) -> Callable[..., WallInputs]:
    """Return a ``WallInputs`` constructor with every field bound except ``N`` and ``get_shear_span``."""
    panel, column = wall.panel, _build_frame_inputs(part)
    beam = _build_frame_inputs(wall.beam) if wall.beam else None
    fc = log.record_input("fc", wall.concrete.fc, STRESS)
    t = log.record_input("t", panel.thickness, LENGTH, "panel thickness")
    clear_length = log.record_input(
        "l′", panel.width if wall.columns else panel.width - 2 * column.D, LENGTH, "clear length"
    )
    clear_height = log.record_input("h′", panel.clear_height, LENGTH, "clear height")
    bc = log.record_input("bc", column.b, LENGTH, "column width")
    Dc = log.record_input("Dc", column.D, LENGTH, "column depth, along the wall")
    h = clear_height + log.record_input("Db", beam.D, LENGTH, "beam depth") / 2 if beam else clear_height
    if column.shape:
        column = column._replace(shape=column.shape.record_inputs(log, "c", Message("a column")))
    ph, fh = _calculate_panel_reinforcement(panel.horizontal, t, Message("horizontal"), log)
    pv, fv = _calculate_panel_reinforcement(panel.vertical, t, Message("vertical"), log)
    tension_area, T = _calculate_column_steel(part, column.shape, log)
    return partial(
        WallInputs,
        fc=fc,
        t=t,
        clear_length=clear_length,
        clear_height=clear_height,
        bc=bc,
        Dc=Dc,
        length=log.record_step("l", clear_length + Dc, LENGTH, "between the columns' centres"),
        D=log.record_result("D", clear_length + 2 * Dc, LENGTH, "overall length"),
        h=log.record_result("h", h, LENGTH, "height to the beam's centre" if beam else "height"),
        A=log.record_result("A", t * clear_length + 2 * bc * Dc, AREA, "panel and columns"),
        ph=ph,
        fh=fh,
        pv=pv,
        fv=fv,
        tension_area=tension_area,
        T=T,
        column=column,
        beam=beam,
        openings=geometry.openings,
    )
