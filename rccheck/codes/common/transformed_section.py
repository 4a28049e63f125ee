"""Properties of an elastic section in bending, with the bars transformed by the modular ratio."""

from typing import NamedTuple

from rccheck.codes.common.cracked_section import BiaxialCrackedSection
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.units import make_formula_unit
from rccheck.members.beam_column.context import BeamColumnSectionContext, make_no_bars_message
from rccheck.model.layout import SectionLayout, Sign
from rccheck.section import Bar

INERTIA, FIRST_MOMENT = make_formula_unit("mm⁴"), make_formula_unit("mm³")


class ElasticState(NamedTuple):
    inertia: float
    axis_height: float
    """The height of the neutral axis above the bottom face."""
    bar_moment: float
    """The first moment of the bars about the neutral axis, positive toward the bottom face."""


def _build_state(layout: SectionLayout, inertia: float, axis_height: float) -> ElasticState:
    return ElasticState(inertia, axis_height, sum(bar.area * (axis_height - bar.y) for bar in layout.bars))


def build_cracked_section(layout: SectionLayout, modular_ratio: float) -> BiaxialCrackedSection:
    return BiaxialCrackedSection(layout, [Bar(bar.x, bar.y, bar.area) for bar in layout.bars], modular_ratio)


def calculate_uncracked_state(layout: SectionLayout, modular_ratio: float) -> ElasticState:
    centroid = layout.inertia / layout.calculate_section_modulus(1)
    shift = modular_ratio * sum(bar.area * (bar.y - centroid) for bar in layout.bars)
    shift /= layout.area + modular_ratio * layout.steel_area
    bar_inertia = sum(bar.area * (bar.y - centroid - shift) ** 2 for bar in layout.bars)
    return _build_state(layout, layout.inertia + layout.area * shift**2 + modular_ratio * bar_inertia, centroid + shift)


def calculate_cracked_state(context: BeamColumnSectionContext, modular_ratio: float, sign: Sign) -> ElasticState:
    if not context.has_tension_bars(sign):
        raise MethodNotApplicableError(make_no_bars_message(sign))
    layout, moment = context.layout, sign * 1e6
    plane = build_cracked_section(layout, modular_ratio).solve_stress_plane(0.0, moment, 0.0)
    return _build_state(
        layout, moment / plane.gradient_y, -plane.calculate_stress(layout.width / 2, 0) / plane.gradient_y
    )
