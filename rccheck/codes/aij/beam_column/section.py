"""A beam or column section with long-term or short-term allowable stresses."""

from functools import cached_property
from math import pi

from rccheck.codes.aij.allowable_strength import SOLVED_NOTE
from rccheck.codes.aij.elastic_section import ElasticSection
from rccheck.codes.aij.equations import stresses
from rccheck.codes.aij.options import is_long_term
from rccheck.core.arithmetic import minimum, to_number
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import AREA, LENGTH, MOMENT, STRESS, make_formula_unit
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.layout import Sign
from rccheck.model.loads import Load
from rccheck.section import ElasticBar

_INERTIA = make_formula_unit("mm⁴")


class AllowableStressSection:
    """A section shared by all of a member's loads of one duration. Slab bars are ignored."""

    def __init__(self, context: BeamColumnSectionContext, long_term: bool) -> None:
        member, log = context.member, context.create_log(context.member.checks.section)
        self.context, self.base_log = context, log
        stresses.check_material_ranges(member.concrete, member.main_bars.steel, log)
        log.record_label("duration", "long" if long_term else "short")
        fc = log.record_input("fc", member.concrete.fc, STRESS)
        self.sigma_c = stresses.calculate_allowable_compression(fc, long_term, log)
        bars = [row.bars for row in context.layout.rows]
        self.ft = stresses.calculate_allowable_bar_stress(member.main_bars.steel, bars, long_term, log)
        self.n = log.record_result("n", stresses.get_modular_ratio(member.concrete.fc), note="modular ratio")
        self._beam_moment_cache: dict[Sign, tuple[float, CalculationLog]] = {}

    def _build_section(self, bars: list[tuple[float, float, float]]) -> ElasticSection:
        layout = self.context.layout
        x0, y0 = (layout.D / 2, layout.D / 2) if layout.is_circular else layout.polygon.centroid
        rings = [
            [(x - x0, y - y0) for x, y in ring]
            for ring in (() if layout.is_circular else layout.polygon.oriented_rings)
        ]
        elastic_bars = (ElasticBar(x - x0, y - y0, area, to_number(self.ft)) for x, y, area in bars)
        radius = layout.D / 2 if layout.is_circular else 0.0
        return ElasticSection(rings, elastic_bars, to_number(self.n), to_number(self.sigma_c), radius)

    @cached_property
    def section(self) -> ElasticSection:
        """The elastic section with every bar at its actual position."""
        return self._build_section([bar[:3] for bar in self.context.layout.bars])

    @cached_property
    def _lumped_section(self) -> ElasticSection:
        """The elastic section with each face's bars lumped at their centroid, and no side bars."""
        layout, faces = self.context.layout, self.context.faces.items()
        return self._build_section(
            [(layout.width / 2, layout.D - face.d if sign > 0 else face.d, face.at) for sign, face in faces]
        )

    def calculate_beam_moment(self, sign: Sign) -> tuple[float, CalculationLog]:
        """Return the allowable moment with no axial force, and its calculation log."""
        if sign not in self._beam_moment_cache:
            log, face = self.base_log.create_branch(), self.context.get_face(sign)
            at = log.record_result("at", face.at, AREA, "tension bars")
            j = stresses.calculate_lever_arm(log.record_result("d", face.d, LENGTH, "effective depth"), log)
            bar_moment = log.record_result("M_bars", at * self.ft * j, MOMENT)
            x, inertia = self._lumped_section.solve_pure_bending(0.0 if sign > 0 else pi)
            x = log.record_result("x", x, LENGTH, SOLVED_NOTE)
            inertia = log.record_input("I", inertia, _INERTIA, "cracked")
            concrete_moment = log.record_result("M_concrete", self.sigma_c * inertia / x, MOMENT)
            log.record_label("governed_by", "bars" if bar_moment <= concrete_moment else "concrete")
            allowable = log.record_result("Ma", minimum(bar_moment, concrete_moment), MOMENT, "allowable moment")
            self._beam_moment_cache[sign] = allowable, log
        allowable, log = self._beam_moment_cache[sign]
        return allowable, log.create_branch()


def _build_long_term_section(context: BeamColumnSectionContext) -> AllowableStressSection:
    return AllowableStressSection(context, True)


def _build_short_term_section(context: BeamColumnSectionContext) -> AllowableStressSection:
    return AllowableStressSection(context, False)


def get_allowable_section(context: BeamColumnSectionContext, load: Load) -> AllowableStressSection:
    return context.get_cached(_build_long_term_section if is_long_term(load) else _build_short_term_section)
