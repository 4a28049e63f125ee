"""Check context of a beam or column with an encased steel shape."""

from dataclasses import replace
from functools import cached_property

from rccheck.checks.uniaxial_analysis import UniaxialSectionAnalysis
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.formulas.method import AUTO
from rccheck.formulas.wall.encased import EncasedShape
from rccheck.formulas.wall.plane_sections import iter_shape_layers
from rccheck.members.beam_column.member_context import BeamColumnContext
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.steel_shape import SteelShape


class EncasedMemberContext(BeamColumnContext):
    """Check context of a member with an encased steel shape.

    ``get_analysis`` raises ``MethodNotApplicableError``; ``rc_context`` provides the analyses of the section without
    the shape.
    """

    @cached_property
    def rc_context(self) -> BeamColumnContext:
        """The context of the same member without its steel shape, using only the default shear method."""
        checks = self.member.checks
        shear_options = checks.shear.model_copy(update={"method": AUTO, "compare": ()})
        changes = {"steel_shape": None, "checks": checks.model_copy(update={"shear": shear_options})}
        return BeamColumnContext(self.member.model_copy(update=changes), replace(self.settings, methods=(), compare=()))

    @cached_property
    def composite_analyses(self) -> dict[Sign, UniaxialSectionAnalysis]:
        """Section analyses by sign, with the shape modelled as bar layers, for an upper bound on strength."""
        shape = self.build_shape_inputs(CalculationLog(), self.material_factors[1])
        layers = tuple(iter_shape_layers(shape, self.layout.D / 2))

        def build_analysis(sign: Sign) -> UniaxialSectionAnalysis:
            rc_analysis = self.rc_context.get_analysis(sign)
            bars = tuple(sorted((*rc_analysis.section.bars, *layers), key=lambda layer: layer.depth))
            return UniaxialSectionAnalysis(replace(rc_analysis.section, bars=bars), rc_analysis.log)

        if self.is_symmetric:
            return dict.fromkeys(FACE_NAMES, build_analysis(1))
        return {sign: build_analysis(sign) for sign in FACE_NAMES}

    @property
    def steel_shape(self) -> SteelShape:
        assert self.member.steel_shape
        return self.member.steel_shape

    def require_strong_axis(self) -> None:
        if self.steel_shape.web_along != "D":
            raise MethodNotApplicableError(
                Message("the steel shape is bent about its weak axis, for which there is no formula")
            )

    def build_shape_inputs(self, log: CalculationLog, factor: float = 1.0) -> EncasedShape:
        """Return the shape with its strengths multiplied by ``factor``, and record its dimensions in ``log``."""
        shape = self.steel_shape.encased.record_inputs(log, "s", Message("the section"))
        return shape if factor == 1 else shape._replace(fy=factor * shape.fy, web_fy=factor * shape.web_fy)

    def record_material_factors(self, log: CalculationLog) -> tuple[float, float]:
        """Return the concrete and steel strength factors, and record in ``log`` any that is not 1."""
        concrete, steel = (
            1.0 if factor == 1 else log.record_input(name, factor)
            for name, factor in zip(("concrete_factor", "steel_factor"), self.material_factors, strict=True)
        )
        return concrete, steel
