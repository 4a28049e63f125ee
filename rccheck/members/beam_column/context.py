"""Check context of a beam or column: faces, spans and cached section analyses."""

import copy
import math
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, NamedTuple, Self

from rccheck.checks.context import MemberContext
from rccheck.checks.settings import Settings
from rccheck.checks.solver_input import build_solver_section
from rccheck.checks.uniaxial_analysis import UniaxialSectionAnalysis
from rccheck.core.arithmetic import hypot, maximum, minimum
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.columns import where
from rccheck.core.messages import Message, Tag
from rccheck.core.units import FORCE, LENGTH, MOMENT
from rccheck.members.beam_column.model import FrameMember
from rccheck.model.bars import Bars
from rccheck.model.layout import FACE_NAMES, LayoutRow, Sign, TensionFace, rotation
from rccheck.model.loads import Load, MemberLoads, get_magnitude
from rccheck.model.round_off import RoundOffThresholds

_NOMINAL_FACTORS = (1.0, 1.0)
"""Unit strength factors for the concrete and the steel."""
DEFAULT_MATERIAL_FACTORS = {"concrete_factor": 0.85 / 1.5, "steel_factor": 1 / 1.15}
"""The strength factors with no code, by option."""

FACE_LABELS: dict[Sign, Message] = {1: Message("bottom"), -1: Message("top")}
NO_CURVE_MESSAGE = Message("the check needs a moment-curvature curve, and a member with a steel shape has none")


def make_no_bars_message(sign: Sign) -> Message:
    return Message("the {face} face is in tension and has no bars", face=FACE_LABELS[sign])


class MomentGradient(NamedTuple):
    """A change of moment over a length, which implies a shear force."""

    moment: float
    length: float
    uses_far_end: bool

    @property
    def shear(self) -> float:
        return self.moment / self.length


class BeamColumnSectionContext(MemberContext[FrameMember]):
    """Derived values shared by the checks of a beam or column in one plane of bending."""

    span_keys = Message("clear_length or shear_span")
    """The input keys that define a span, for use in messages."""
    is_plate_strip = False
    """Whether the section is one direction of a slab or a footing."""
    is_rotated = False
    """Whether the section is rotated for bending in the plane of b."""
    is_aligned_with_moment = False
    """Whether the section is a ring whose top is taken in the direction of the resultant moment."""
    uses_long_span = False
    """Whether the default span ah is |M/V|, limited to the clear length, instead of half the clear length."""

    def __init__(self, member: FrameMember, settings: Settings) -> None:
        super().__init__(member, settings)
        self.layout = member.layout
        self.hoops = member.hoops
        self.round_off = RoundOffThresholds(self.layout.area, self.layout.D, member.concrete.fc)
        options = member.checks.section
        self.material_factors = _NOMINAL_FACTORS
        if options.partial_factors:
            concrete_factor, steel_factor = (
                default if self.uses_default_factors and key not in options.model_fields_set else getattr(options, key)
                for key, default in DEFAULT_MATERIAL_FACTORS.items()
            )
            self.material_factors = concrete_factor, steel_factor
        self._analysis_cache: dict[tuple[Sign, tuple[float, float]], UniaxialSectionAnalysis] = {}

    def collect_notices(self, loads: MemberLoads) -> list[Message]:
        member, notices = self.member, []
        if not member.checks.section.enabled:
            return []
        if member.type == "beam" and loads.has_any(is_moment_unbounded):
            name, *other_names = (load.name for load in loads if is_moment_unbounded(self, load))
            notices.append(
                Message(
                    "flexure is not checked under '{name}' and {more} more, with V and no M: give M, or a shear_span",
                    name=name,
                    more=len(other_names),
                )
                if other_names
                else Message(
                    "flexure is not checked under '{name}', with V and no M: give M, or a shear_span", name=name
                )
            )
        if not member.checks.section.second_order:
            notices.append(
                Message(
                    "second order is not checked: the file states that the loads already include second-order effects"
                )
            )
        return notices

    @cached_property
    def rotated(self) -> BeamColumnSectionContext:
        """The context of the same member for bending in the plane of b."""
        context = BeamColumnSectionContext(self.member, self.settings)
        context.hoops = self.hoops.swap_leg_directions() if self.hoops and not self.layout.is_circular else self.hoops
        context.layout = rotation.rotate_to_cross_axis(self.layout, context.hoops.bars if context.hoops else None)
        context.round_off = RoundOffThresholds(self.layout.area, context.layout.D, self.member.concrete.fc)
        context.is_rotated = True
        return context

    def copy_with_rows(self, rows: tuple[LayoutRow, ...]) -> Self:
        """Return a context of the same member, in the plane of D, with other main bars."""
        context = type(self)(self.member, self.settings)
        context.layout = replace(self.layout, rows=rows)
        return context

    @cached_property
    def deformation_context(self) -> Self:
        """This context without the default material factors, which do not apply to ductility and drift."""
        return type(self)(self.member, replace(self.settings, is_nominal=True)) if self.uses_default_factors else self

    @property
    def beam_length(self) -> float:
        """The length between a beam's supports, or 0 if it has none."""
        return self.member.clear_length or 2 * (self.member.shear_span or 0.0)

    def orient_moments(self, M: float, M_cross: float) -> tuple[float, float]:
        """Return the moments about the axes of the section's bars."""
        return (hypot(M, M_cross), 0.0) if self.is_aligned_with_moment else (M, M_cross)

    @cached_property
    def long_span_context(self) -> BeamColumnSectionContext:
        """A copy of this context with ``uses_long_span`` set, which shares the cached section analyses."""
        context = self._copy_with_analyses()
        context.uses_long_span = True
        return context

    @cached_property
    def unlimited_shear_context(self) -> BeamColumnSectionContext:
        """A copy of this context with ``checks.shear.limits: false``."""
        context, checks = self._copy_with_analyses(), self.member.checks
        checks = checks.model_copy(update={"shear": checks.shear.model_copy(update={"limits": False})})
        context.member = self.member.model_copy(update={"checks": checks})
        return context

    def _copy_with_analyses(self) -> BeamColumnSectionContext:
        context = copy.copy(self)
        context._cache = {}
        return context

    @cached_property
    def parabola_context(self) -> BeamColumnSectionContext:
        """The context of the same section and orientation with the unconfined parabolic concrete law."""
        concrete = self.member.concrete.model_copy(update={"model": "parabola"})
        context = BeamColumnSectionContext(self.member.model_copy(update={"concrete": concrete}), self.settings)
        context.layout, context.hoops = self.layout, self.hoops
        return context

    def find_reversal_reason(self, member_loads: MemberLoads) -> Message | None:
        """Return the reason that the shear acts in both directions, or None if it does not."""
        member, loads = self.member, list(member_loads)
        shears = [
            math.copysign(self.calculate_implied_shear(load) or 0.0, load.M or 0.0) if load.V is None else load.V
            for load in loads
        ]
        # An implied V has no sign comparable with a given V, so detect its reversal from the moments.
        moments = [load.M or 0.0 for load in loads] if any(map(self.calculate_implied_shear, loads)) else []
        if _has_both_signs(shears, self.round_off.force) or _has_both_signs(moments, self.round_off.moment):
            return Message("the loads have V of both signs")
        if member.checks.shear.margin is not None:
            return Message("shear.margin is for sway in both directions")
        if any(load.ductility or load.drift or load.curvature_ductility for load in loads):
            return Message("a ductility or drift demand implies sway in both directions")
        return None

    @cached_property
    def faces(self) -> dict[Sign, TensionFace]:
        """The faces that have bars, by sign."""
        signs: tuple[Sign, ...] = (1, -1)
        return {sign: face for sign in signs if (face := self.layout.get_tension_face(sign))}

    @cached_property
    def is_symmetric(self) -> bool:
        return self.layout.is_vertically_symmetric

    @cached_property
    def plane_symmetry(self) -> tuple[bool, bool]:
        """Whether the section is symmetric about the plane of M, and about the plane of M_cross."""
        return self.layout.is_horizontally_symmetric, self.is_symmetric

    @property
    def has_ambiguous_orientation(self) -> bool:
        """Whether the section is rotated and unsymmetric, with no explicit bar positions.

        The input then does not specify on which side of the section a row's unpaired bars lie.
        """
        return self.is_rotated and not self.is_symmetric and not self.layout.has_explicit_positions

    @cached_property
    def deepest_bars(self) -> dict[Sign, TensionFace]:
        """The bar layer furthest from the compression face, keyed by moment sign. Slab bars are included in hogging
        only.
        """
        layout, bars = self.layout, self.member.main_bars
        slab = None
        if bars.slab and layout.flange_thickness:
            strength_ratio = min(bars.slab.steel.fy / bars.steel.fy, 1.0) if bars.slab.steel else 1.0
            slab = LayoutRow(bars.slab.depth or layout.flange_thickness / 2, Bars(strength_ratio * bars.slab.bars.area))
        return {1: layout.find_extreme_tension_layer(1), -1: layout.find_extreme_tension_layer(-1, slab)}

    def has_tension_bars(self, sign: Sign) -> bool:
        """Return whether any bar is deep enough to carry tension under a moment of sign ``sign``."""
        return sign in self.faces or is_above(self.deepest_bars[sign].d, self.layout.D / 4)

    @cached_property
    def sway_signs(self) -> tuple[Sign, ...]:
        """The bending directions that have tension bars; only sagging for a symmetric section."""
        return (1,) if self.is_symmetric else tuple(filter(self.has_tension_bars, FACE_NAMES))

    def select_bending_signs(self, load: Load) -> tuple[Sign, ...]:
        """Return the signs of the bending directions to check under ``load``: 1 for sagging, -1 for hogging."""
        if load.M and not self.has_ambiguous_orientation:
            sign: Sign = 1 if load.M > 0 else -1
            if sign in self.faces or abs(load.M) >= self.round_off.moment:
                return (sign,)
        reinforced_signs = tuple(self.faces) or self.sway_signs
        if self.is_symmetric or (load.M is not None and not self.is_rotated):
            return reinforced_signs[:1]
        return reinforced_signs

    def get_face(self, sign: Sign) -> TensionFace:
        if sign not in self.faces:
            raise MethodNotApplicableError(make_no_bars_message(sign))
        return self.faces[sign]

    def get_analysis(self, sign: Sign, *, nominal: bool = False) -> UniaxialSectionAnalysis:
        """Return the cached section analysis with face ``sign`` in tension.

        ``nominal`` omits the material factors, which would underestimate the shear at flexural strength.
        """
        factors = _NOMINAL_FACTORS if nominal else self.material_factors
        key = (1 if sign > 0 or self.is_symmetric else sign, factors)
        if key not in self._analysis_cache:
            member, options = self.member, self.member.checks.section
            if member.steel_shape:
                raise MethodNotApplicableError(NO_CURVE_MESSAGE)
            log = self.create_log(options)
            log.check_validity_range("steel_factor", factors[1], high=1, rationale="(it multiplies the strength)")
            section = build_solver_section(
                log,
                self.layout,
                member.concrete,
                member.main_bars,
                key[0],
                hoops=self.hoops,
                tube=member.tube,
                concrete_factor=factors[0],
                steel_factor=factors[1],
            )
            self._analysis_cache[key] = UniaxialSectionAnalysis(section, log)
        return self._analysis_cache[key]

    def select_shear_span(self, load: Load, d: float, log: CalculationLog) -> float:
        """Return the shear span a for the shear strength under ``load``, and record it in ``log``.

        Where the member and the load give different spans, the longer is used, because it is conservative. Without
        ``shear_span`` or ``clear_length``, the span is at least 3 times the effective depth ``d``.
        """
        shear_span = self.member.shear_span
        if shear_span and load.M and load.V and is_above(abs(load.M / load.V), shear_span):
            return _record_span(log, "a", _calculate_load_span(load.M, load.V, log), "|M/V|")
        if shear_span or load.V is None:
            return self.select_hinge_span(load, log, "a")
        length = self.member.clear_length and log.record_input("L", self.member.clear_length, LENGTH, "clear length")
        if load.M is None:
            if not length:
                raise MethodNotApplicableError(Message("shear needs a span: add {span_keys}", span_keys=self.span_keys))
            return _record_span(log, "a", length, "clear_length")
        min_span, source = (length / 2, "clear_length / 2") if length else (3 * d, "3d")
        if not load.V:
            return _record_span(log, "a", min_span, source)
        load_span = _calculate_load_span(load.M, load.V, log)
        return _record_span(log, "a", maximum(load_span, min_span), where(load_span > min_span, "|M/V|", source))

    def select_hinge_span(self, load: Load, log: CalculationLog, name: str = "ah") -> float:
        """Return the span ah from the plastic hinge to the point of zero moment, and record it in ``log`` as ``name``.

        The span is ``shear_span``, else half of ``clear_length`` (see ``uses_long_span``), else |M/V| of ``load``. A
        shorter span is conservative for ``shear.margin``. Raise ``MethodNotApplicableError`` if none is available.
        """
        member = self.member
        if member.shear_span:
            return _record_span(log, name, member.shear_span, "shear_span")
        if member.clear_length:
            length = log.record_input("L", member.clear_length, LENGTH, "clear length")
            if not self.uses_long_span:
                return _record_span(log, name, length / 2, "clear_length / 2")
            if load.M and load.V and abs(load.M / load.V) < length:
                return _record_span(log, name, _calculate_load_span(load.M, load.V, log), "|M/V|")
            return _record_span(log, name, length, "clear_length")
        if load.M and load.V and self.has_span(load):
            return _record_span(log, name, _calculate_load_span(load.M, load.V, log), "|M/V|")
        raise MethodNotApplicableError(Message("the check needs a span: add {span_keys}", span_keys=self.span_keys))

    @property
    def has_hinge_at_each_end(self) -> bool:
        """Whether the span ah is half the clear length, so that sway forms a hinge at each end."""
        return bool(self.member.clear_length) and not (self.member.shear_span or self.uses_long_span)

    def has_span(self, load: Load) -> bool:
        """Return whether ``select_hinge_span`` can determine a span for ``load``."""
        round_off = self.round_off
        has_load_span = abs(load.V or 0.0) >= round_off.force and abs(load.M or 0.0) >= round_off.moment
        return bool(self.member.shear_span or self.member.clear_length or has_load_span)

    def find_moment_gradient(self, load: Load) -> MomentGradient | None:
        """Return the steeper moment gradient of a load with M and no V, or None.

        The candidates are M to zero over ``shear_span`` and M to M_far over ``clear_length``.
        """
        if load.V is not None or load.M is None:
            return None
        member, gradients = self.member, []
        if member.shear_span:
            gradients.append(MomentGradient(load.M, member.shear_span, False))
        if member.clear_length and load.M_far is not None:
            gradients.append(MomentGradient(load.M - load.M_far, member.clear_length, True))
        significant = (gradient for gradient in gradients if abs(gradient.moment) >= self.round_off.moment)
        return max(significant, key=lambda gradient: abs(gradient.shear), default=None)

    def calculate_implied_shear(self, load: Load) -> float | None:
        gradient = self.find_moment_gradient(load)
        return abs(gradient.shear) if gradient else None

    def calculate_long_span(self, M: float | None, V: float | None) -> float | None:
        """Return |M/V|, limited to the clear length, if it exceeds half the clear length; else None.

        Also return None if the member has a ``shear_span``, because |M/V| replaces only the default span of half the
        clear length.
        """
        length = self.member.clear_length
        if self.member.shear_span or not length or V is None or M is None or abs(M) < self.round_off.moment:
            return None
        load_span = abs(M / V) if V else math.inf
        return minimum(load_span, length) if is_above(load_span, length / 2) else None

    def calculate_implied_moment(self, load: Load) -> float | None:
        """Return the moment |V| × ah if ``load`` has V and no M and the span ah is known, else None.

        The span is ``shear_span``, or half the clear length of a column. A beam requires ``shear_span``, because its
        moment cannot be derived from V and the clear length.
        """
        if load.M is not None or abs(load.V or 0.0) < self.round_off.force:
            return None
        member = self.member
        span = member.shear_span or (member.type == "column" and (member.clear_length or 0.0) / 2)
        return abs(load.V or 0.0) * span if span else None

    def get_moment(self, load: Load) -> float:
        """Return the magnitude of the given or implied moment of ``load``."""
        return abs(load.M) if load.M is not None else self.calculate_implied_moment(load) or 0.0

    def has_cross_forces(self, load: Load) -> bool:
        """Return whether ``load`` has a shear or moment above round-off in the plane of b."""
        threshold, moment = self.round_off.force, maximum(get_magnitude(load.M_cross), get_magnitude(load.M_cross_far))
        return (get_magnitude(load.V_cross) >= threshold) | (moment >= threshold * self.layout.width)

    def has_torsion(self, load: Load) -> bool:
        return get_magnitude(load.T) >= self.round_off.moment

    def has_in_plane_forces(self, load: Load) -> bool:
        return (get_magnitude(load.V) >= self.round_off.force) | (get_magnitude(load.M) >= self.round_off.moment)


def is_column_load(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``load`` has N >= 0.1 fc A, from which a beam counts as a column."""
    return 0.1 * context.member.concrete.fc * context.layout.area <= load.N


def is_compressed(context: MemberContext[Any], load: Load) -> bool:
    """Return whether ``load`` has an axial compression above round-off."""
    return context.round_off.force <= load.N


def is_moment_unbounded(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``load`` has V and no M, and the member has no length that bounds M."""
    member = context.member
    if load.M is not None or member.shear_span or member.clear_length:
        return False
    return get_magnitude(load.V) >= context.round_off.force


def rotate_load(load: Load) -> Load:
    """Return ``load`` with the forces in the planes of D and b swapped."""
    return load.__replace__(
        V=load.V_cross, V_cross=load.V, M=load.M_cross, M_cross=load.M, M_far=load.M_cross_far, M_cross_far=load.M_far
    )


def _has_both_signs(values: list[float], threshold: float) -> bool:
    return min(values, default=0.0) <= -threshold and max(values) >= threshold


def _calculate_load_span(M: float, V: float, log: CalculationLog) -> float:
    return abs(log.record_input("M_load", M, MOMENT) / log.record_input("V_load", V, FORCE))


@cache
def make_span_note(source: str) -> Message:
    return Message("from {source}", Tag.SPAN, source=source)


def _record_span(log: CalculationLog, name: str, span: float, source: str) -> float:
    span = log.record_result(name, span, LENGTH, make_span_note(source) if log.is_recording_steps else "")
    log.record_label(f"{name}_from", source)
    return span
