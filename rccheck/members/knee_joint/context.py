"""Check context of a knee joint, which derives the formula inputs from the member."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.bounds import MissingFact, make_unbounded_fact
from rccheck.checks.context import MemberContext
from rccheck.checks.registry import Check
from rccheck.checks.settings import Settings
from rccheck.core.arithmetic import TracedFloat, cbrt, get_expression, sqrt
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_below
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, STRESS
from rccheck.formulas.knee_joint import WATANABE_KAWANO, HaunchBars, KneeJointInputs
from rccheck.members.beam_column.context import BeamColumnSectionContext, make_span_note
from rccheck.members.knee_joint.model import KneeJoint
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load, MemberLoads


class _LegContext(BeamColumnSectionContext):
    """The context of one leg of ``joint``, as a beam."""

    span_keys = Message("shear_span")

    def __init__(self, joint: KneeJointContext) -> None:
        super().__init__(joint.member.leg, replace(joint.settings, is_nominal=joint.is_nominal))
        self._joint = joint

    def find_reversal_reason(self, member_loads: MemberLoads) -> Message | None:
        """The shear in a leg also reverses with the joint's moment, regardless of the sign of V."""
        joint, options = self._joint, self._joint.member.checks.knee_joint
        if options.enabled and options.ductile:
            return Message("a ductile knee joint sways in both directions")
        if all(any(joint.get_moment(load, sign) for load in member_loads) for sign in FACE_NAMES):
            return Message("the joint has both opening and closing moments")
        return super().find_reversal_reason(member_loads)


class KneeJointContext(MemberContext[KneeJoint]):
    """Derived values shared by the checks of one knee joint."""

    def __init__(self, member: KneeJoint, settings: Settings) -> None:
        super().__init__(member, settings)
        self.leg: BeamColumnSectionContext = _LegContext(self)
        self.round_off = self.leg.round_off

    @cached_property
    def equal_leg_contexts(self) -> dict[str, KneeJointContext]:
        """Contexts of two joints with equal legs, keyed by "first" and "second".

        Each joint uses the named leg's section and bars for both of its legs. They are checked in place of a joint that
        has a ``second_leg``.
        """
        joint = self.member
        legs = {"first": joint, "second": joint.second_leg or joint}
        return {name: KneeJointContext(joint.copy_with_equal_legs(leg), self.settings) for name, leg in legs.items()}

    def find_missing_facts(self, check: Check[Any], load: Load) -> Sequence[MissingFact]:
        """Without ``shear_span``, nothing bounds the shear in the legs under a load that has M and no V."""
        is_shear_unknown = check.definition is definitions.SHEAR and load.V is None and not self.member.shear_span
        return [make_unbounded_fact("V")] if is_shear_unknown and self.get_moment(load, 1, -1) else []

    def create_joint_log(self) -> CalculationLog:
        return self.create_log(self.member.checks.knee_joint)

    def has_implied_moment(self, load: Load) -> bool:
        """Return whether ``load`` has V and no M, so that M is taken as |V| × ``shear_span``."""
        return load.M is None and bool(self.member.shear_span) and abs(load.V or 0.0) >= self.round_off.force

    def get_moment(self, load: Load, *signs: Sign) -> float:
        """Return the magnitude of the moment of ``load`` if it acts in one of the directions ``signs``, else 0.

        Sign 1 is opening and -1 is closing. A moment below the round-off threshold gives 0. A moment implied by V acts
        in both directions.
        """
        if self.has_implied_moment(load):
            return abs((load.V or 0.0) * (self.member.shear_span or 0.0))
        moment = max(sign * (load.M or 0.0) for sign in signs)
        return moment if moment >= self.round_off.moment else 0.0

    def get_axial_force(self, load: Load) -> float:
        return load.N if abs(load.N) >= self.round_off.force else 0.0

    def calculate_load_span(self, load: Load) -> float | None:
        """Return |M/V| of ``load``, or None if V is absent or zero, or M is absent or below the round-off threshold."""
        return abs(load.M / load.V) if load.M and load.V and self.get_moment(load, 1, -1) else None

    def select_span(self, load: Load, log: CalculationLog, *, use_load_span: bool = False) -> float:
        """Return the shear span a and record it in ``log``.

        The span is the member's ``shear_span``, or |M/V| of ``load`` if ``shear_span`` is absent or ``use_load_span``
        is true. Raise ``MethodNotApplicableError`` if |M/V| is required and undefined.
        """
        if self.member.shear_span and not use_load_span:
            span, source = self.member.shear_span, "shear_span"
        elif load.M and load.V and self.calculate_load_span(load):
            moment_shear_ratio = log.record_input("M_load", load.M, MOMENT) / log.record_input("V_load", load.V, FORCE)
            span, source = abs(moment_shear_ratio), "|M/V|"
        else:
            raise MethodNotApplicableError(Message("the check needs a span: add shear_span, or give the load M and V"))
        log.record_label("a_from", source)
        return log.record_result("a", span, LENGTH, make_span_note(source))

    def build_inputs(self, load: Load, log: CalculationLog, *, use_load_span: bool = False) -> KneeJointInputs:
        """Build the formula inputs; raise ``MethodNotApplicableError`` if the span is missing or too short."""
        joint, layout, face = self.member, self.leg.layout, self.leg.get_face(1)
        log.add_warning(Message("the hook's position is inferred from the forces in the model's paper"))
        b, D = log.record_input("b", layout.b, LENGTH), log.record_input("D", layout.D, LENGTH)
        dt = log.record_input("dt", layout.D - face.d, LENGTH, "inside face to the inner bars' centroid")
        fc = log.record_input("fc", joint.concrete.fc, STRESS)
        splitting_strength = joint.concrete.splitting_strength
        inputs = KneeJointInputs(
            b=b,
            D=D,
            dt=dt,
            d=log.record_result("d", D - dt, LENGTH, "effective depth"),
            at=log.record_result("at", face.at, AREA, "inner bars of one leg"),
            fy=log.record_input("fy", joint.main_bars.steel.fy, STRESS),
            Es=log.record_input("Es", joint.main_bars.steel.Es, STRESS),
            fc=fc,
            fsp=log.record_result("fsp", splitting_strength or 0.23 * cbrt(fc**2), STRESS, "splitting strength"),
            a=self.select_span(load, log, use_load_span=use_load_span),
            size=log.record_input("size", joint.haunch.size if joint.haunch else 0.0, LENGTH, "of the haunch"),
            haunch_bars=_build_haunch_bars(joint, log),
            stirrup_force=_calculate_stirrup_force(joint, log),
            root2=sqrt(TracedFloat(get_expression(2))) if log.is_recording_steps else sqrt(2),
        )
        for validity_range in WATANABE_KAWANO.ranges:
            validity_range.check_inputs(inputs, log)
        if is_below(inputs.a, min_span := inputs.D + inputs.size):
            raise MethodNotApplicableError(
                Message(
                    "the shear span, {a}, is less than D + the haunch size, {minimum}: the legs are too short for "
                    "plane sections",
                    a=LENGTH.format_quantity(inputs.a),
                    minimum=LENGTH.format_quantity(min_span),
                )
            )
        return inputs


def _build_haunch_bars(joint: KneeJoint, log: CalculationLog) -> HaunchBars | None:
    if not (joint.haunch and joint.haunch.bars):
        return None
    steel = joint.haunch.steel or joint.main_bars.steel
    return HaunchBars(
        log.record_input("A_h", joint.haunch.bars.area, AREA, "haunch bars"),
        log.record_input("f_hy", steel.fy, STRESS, "yield strength of the haunch bars"),
        log.record_input("E_h", steel.Es, STRESS, "modulus of the haunch bars"),
    )


def _calculate_stirrup_force(joint: KneeJoint, log: CalculationLog) -> float:
    if not (stirrups := joint.joint_stirrups):
        log.values["Vs"] = 0.0
        return 0.0
    area = log.record_input("A_w", stirrups.bars.area, AREA, "total area of one leg of each joint stirrup")
    return log.record_result("Vs", area * log.record_input("fwy", stirrups.steel.fy, STRESS), FORCE, "joint stirrups")
