"""The ``deflection`` check: a span-to-depth rule, and the calculated deflection where that rule is not satisfied."""

from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

from rccheck.checks.bounds import MissingFact, make_missing_key_warning
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.definitions import DEFLECTION
from rccheck.checks.registry import Check
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH, NUMBER
from rccheck.formulas.method import MethodMetadata
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.service_keys import Support
from rccheck.model.layout import Sign
from rccheck.model.loads import Load, MemberLoads, get_magnitude

_CURVATURE_FACTORS: dict[Support, float] = {
    "simple": 5 / 48,
    "flat_slab": 5 / 48,
    "end_span": 1 / 13,
    "interior_span": 1 / 16,
    "cantilever": 1 / 4,
}
"""k in δ = k × curvature × l², for a uniformly loaded span."""


@dataclass(eq=False)
class _SupportedLoad(Load):
    """The empty load of a member check, with an assumed value of ``support``."""

    support: Support = "simple"


def _assume_support(support: Support, context: Any, load: Load) -> tuple[Any, Load]:
    return context, _SupportedLoad(member_loads=load.member_loads, support=support)


def get_signed_moment(context: BeamColumnSectionContext, load: Load, sign: Sign, is_service: bool) -> float | None:
    """The ``MemberLoads`` query for the moment that puts the face ``sign`` in tension."""
    return None if load.M is None or load.service is not is_service else sign * load.M


def get_factored_moment(context: BeamColumnSectionContext, load: Load, sign: Sign) -> float | None:
    """The query for the factored moment at the face ``sign``. A cantilever's absent M takes its upper bound."""
    member = context.member
    if load.M is None and member.support == "cantilever" and not load.service and _has_shear(context, load):
        return -sign * get_magnitude(load.V) * (member.shear_span or member.clear_length or 0.0)
    return get_signed_moment(context, load, sign, False)


def _has_shear(context: BeamColumnSectionContext, load: Load) -> bool:
    return get_magnitude(load.V) >= context.round_off.force


def _has_moment(context: BeamColumnSectionContext, load: Load, sign: Sign) -> bool:
    return load.M is not None and sign * load.M >= context.round_off.moment


def _sags_under_gravity(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``load`` sags without wind or earthquake, either of which can reverse a cantilever's moment."""
    return _has_moment(context, load, 1) and not load.has_lateral_action()


def _get_cantilever_excess(context: BeamColumnSectionContext, load: Load) -> float | None:
    """Return |M| − 0.4 |V| L, which is positive at the root of a cantilever."""
    if load.M is None or context.round_off.moment > -load.M:
        return None
    return -load.M - (0.0 if load.V is None else 0.4 * abs(load.V) * (context.member.clear_length or 0.0))


def is_deflection_checked(context: BeamColumnSectionContext, loads: MemberLoads) -> bool:
    member = context.member
    is_cantilever = member.support == "cantilever"
    if not (member.clear_length or (is_cantilever and member.shear_span)):
        return False
    return any(loads.has_any(_has_moment, sign) for sign in (1, -1)) or (is_cantilever and loads.has_any(_has_shear))


def _has_service_station(loads: MemberLoads, service_load: Load, sign: Sign) -> bool:
    """Return whether the station of the maximum factored moment has service loads of the kind of ``service_load``."""
    governing = loads.select_maximum(get_factored_moment, sign)
    if governing is None or governing.is_combination:
        return True
    stations = {
        _get_station(load) for load in loads if load.service and load.is_combination == service_load.is_combination
    }
    station = _get_station(governing)
    # A typed service load with no station stands for the whole member.
    return (bool(station) and station in stations) or ("" in stations and not service_load.is_combination)


def _get_station(load: Load) -> str:
    return (load.at or "").strip().casefold()


class DeflectionRules:
    """Base class of a code's deflection rules for beams and slabs."""

    method: ClassVar[MethodMetadata]
    clause: ClassVar[str]
    missing_loads_message: ClassVar[Message]

    def calculate_span_ratio_limit(
        self, context: BeamColumnSectionContext, support: Support, loads: MemberLoads, log: CalculationLog
    ) -> tuple[float, float] | None:
        """Return the span-to-depth ratio and its limit, or None if the code's rule does not apply."""
        raise NotImplementedError

    def select_service_load(self, loads: MemberLoads, sign: Sign) -> Load | None:
        """Return the service load with the maximum moment of ``sign``, or None if the member has none."""
        raise NotImplementedError

    def calculate_deflection(
        self, context: BeamColumnSectionContext, load: Load, sign: Sign, k: float, span: float, log: CalculationLog
    ) -> tuple[float, float]:
        """Return the governing deflection and its limit. The deflection is ``k`` × curvature × ``span``²."""
        raise NotImplementedError

    def _check_deflection(self, context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        member, loads = context.member, load.member_loads
        if not member.clear_length:
            raise MethodNotApplicableError(make_missing_key_warning("clear_length"))
        support = load.support if isinstance(load, _SupportedLoad) else member.support or "simple"
        log = context.create_log(member.checks.deflection)
        rule = self.calculate_span_ratio_limit(context, support, loads, log)
        if rule and not is_above(*rule):
            log.record_label("rule", "span-to-depth")
            demand = log.record_step("demand", rule[0])
            return [CapacityResult(self.method, rule[1] * (1 + 1e-9), log, demand=demand, quantity_type=NUMBER)]
        sign: Sign = -1 if support == "cantilever" else 1
        service_load = self.select_service_load(loads, sign)
        if service_load is None or not _has_moment(context, service_load, sign):
            raise MethodNotApplicableError(
                Message(
                    "the span-to-depth rule is not satisfied, and the calculation needs the sagging moment of the "
                    "span, or the hogging moment of a cantilever: {advice}",
                    advice=self.missing_loads_message,
                )
            )
        if not _has_service_station(loads, service_load, sign):
            raise MethodNotApplicableError(
                Message(
                    "the span-to-depth rule is not satisfied, and the station of the maximum factored moment has no "
                    "service moment: {advice}",
                    advice=self.missing_loads_message,
                )
            )
        log = context.create_log(member.checks.deflection)
        log.record_label("rule", "calculated")
        k = log.record_input("k", _CURVATURE_FACTORS[support], note="for a uniform load")
        span = log.record_input("L", member.clear_length, LENGTH, "clear length")
        deflection, limit = self.calculate_deflection(context, service_load, sign, k, span, log)
        return [CapacityResult(self.method, limit, log, demand=log.record_step("demand", deflection, LENGTH))]

    def _find_missing_facts(self, context: BeamColumnSectionContext, load: Load) -> list[MissingFact]:
        loads = load.member_loads
        if context.member.support or not is_deflection_checked(context, loads):
            return []
        excess = None if loads.has_any(_sags_under_gravity) else loads.find_maximum(_get_cantilever_excess)
        support: Support = "cantilever" if excess is not None and excess >= 0 else "simple"
        return [
            MissingFact(
                "support",
                [partial(_assume_support, support)],
                [partial(_assume_support, "interior_span")],
                Message("support is taken as {support}", support=support),
            )
        ]

    def build_check(self) -> Check[BeamColumnSectionContext]:
        return Check(
            DEFLECTION,
            self._check_deflection,
            (self.method,),
            lambda context, load: is_deflection_checked(context, load.member_loads),
            clause=self.clause,
            find_missing_facts=self._find_missing_facts,
        )


def select_span_face(support: Support, loads: MemberLoads) -> Sign:
    """Return the tension face that governs the stiffness: that of the span, or of a cantilever's root."""
    sign: Sign = -1 if support == "cantilever" else 1
    opposite: Sign = -1 if sign > 0 else 1
    return opposite if loads.has_any(_has_moment, opposite) and not loads.has_any(_has_moment, sign) else sign
