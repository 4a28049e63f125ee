"""The yield moments at the ends of a beam or column, which bound its seismic shear."""

from functools import cached_property

from rccheck.codes.aij.options import get_aij_options
from rccheck.core.arithmetic import maximum
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import AREA, LENGTH, MOMENT, STRESS
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.model import FrameMember
from rccheck.model.layout import FACE_NAMES, Sign

_COLLAPSE_OVERSTRENGTH = 1.1
"""The factor on fy that is used for a member's rank."""


class PlasticHinge:
    """The plastic hinge at one end of a member, with fy multiplied by ``overstrength``.

    It always uses parabolic concrete and elastic-plastic steel, regardless of the member's material models, and ignores
    any steel tube.
    """

    def __init__(self, context: BeamColumnSectionContext, overstrength: float, suffix: str = "") -> None:
        self._context, self._overstrength, self._suffix = context, overstrength, suffix

    @cached_property
    def _nominal_context(self) -> BeamColumnSectionContext:
        context = self._context
        member, bars = context.member, context.member.main_bars
        steel_changes = {"fy": self._overstrength * bars.steel.fy, "model": "elastic-plastic"}
        changes = {
            "concrete": member.concrete.model_copy(update={"model": "parabola"}),
            "main_bars": bars.model_copy(update={"steel": bars.steel.model_copy(update=steel_changes)}),
            "tube": None,
        }
        nominal_context = BeamColumnSectionContext(member.model_copy(update=changes), context.settings)
        return nominal_context.rotated if context.is_rotated else nominal_context

    def _calculate_nominal_moment(self, sign: Sign, N: float) -> float:
        return maximum(self._nominal_context.get_analysis(sign, nominal=True).require_key_points(N).peak.moment, 0.0)

    def _calculate_bar_yield_moment(self, sign: Sign, name: str, log: CalculationLog) -> float:
        context, bars = self._context, self._context.member.main_bars
        face, fy = context.get_face(sign), self._overstrength * bars.steel.fy
        force = log.record_input(f"at_{name}", face.at, AREA) * log.record_input(f"fy_{name}", fy, STRESS)
        if sign < 0 and bars.slab:
            slab_fy = self._overstrength * (bars.slab.steel or bars.steel).fy
            slab_stress = log.record_input(f"fs_{name}", slab_fy, STRESS)
            force = force + log.record_input(f"as_{name}", bars.slab.bars.area, AREA, "slab bars") * slab_stress
        return 0.9 * force * log.record_input(f"d_{name}", face.d, LENGTH)

    def calculate_yield_moment(self, sign: Sign, N: float, log: CalculationLog) -> float:
        """Return the yield moment with the face ``sign`` in tension.

        Raises ``MethodNotApplicableError`` if the section cannot carry ``N``.
        """
        context, name = self._context, FACE_NAMES[sign] + self._suffix
        needs_section_analysis = context.is_rotated or context.layout.is_circular or context.layout.outline
        if (
            context.member.type != "beam"
            or needs_section_analysis
            or (sign not in context.faces and context.has_tension_bars(sign))
        ):
            moment = self._calculate_nominal_moment(sign, N)
            return log.record_result(f"My_{name}", moment, MOMENT, "nominal strength under N")
        moment = self._calculate_bar_yield_moment(sign, name, log) if sign in context.faces else 0.0
        if context.round_off.force <= N:
            nominal = self._calculate_nominal_moment(sign, N)
            moment = maximum(moment, log.record_input(f"Mn_{name}", nominal, MOMENT, "nominal strength under N"))
        return log.record_result(f"My_{name}", moment, MOMENT)


class EndHinges:
    """The plastic hinges at both ends, in the bending plane of ``context``."""

    def __init__(self, context: BeamColumnSectionContext, overstrength: float) -> None:
        member, near_end = context.member, context.member.near_end
        near_context = _build_context_in_plane(member.copy_at_end(near_end), context) if near_end else context
        self._near = PlasticHinge(near_context, overstrength)
        far_context = context.get_cached(build_far_end_context) if member.far_end else None
        self._far = PlasticHinge(far_context, overstrength, "_far") if far_context else None

    def sum_yield_moments(self, N: float, log: CalculationLog) -> float:
        """Return ΣMy for the governing sway direction, with one end sagging and the other hogging."""
        sagging, hogging = (self._near.calculate_yield_moment(sign, N, log) for sign in FACE_NAMES)
        if not self._far:
            return log.record_result("sum_My", sagging + hogging, MOMENT, Message("with the same bars at both ends"))
        far_sagging, far_hogging = (self._far.calculate_yield_moment(sign, N, log) for sign in FACE_NAMES)
        governing_sum = maximum(sagging + far_hogging, hogging + far_sagging)
        return log.record_result("sum_My", governing_sum, MOMENT, Message("in the governing sway direction"))


def _build_context_in_plane(member: FrameMember, reference: BeamColumnSectionContext) -> BeamColumnSectionContext:
    context = BeamColumnSectionContext(member, reference.settings)
    return context.rotated if reference.is_rotated else context


def build_far_end_context(context: BeamColumnSectionContext) -> BeamColumnSectionContext:
    return _build_context_in_plane(context.member.copy_at_far_end(), context)


def build_design_hinges(context: BeamColumnSectionContext) -> EndHinges:
    return EndHinges(context, get_aij_options(context.member).overstrength)


def build_collapse_hinges(context: BeamColumnSectionContext) -> EndHinges:
    return EndHinges(context, _COLLAPSE_OVERSTRENGTH)
