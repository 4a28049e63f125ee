"""The context in which a member is checked."""

from collections.abc import Callable, Sequence
from copy import copy
from typing import Any, NamedTuple, Self, cast

from rccheck.checks.bounds import MissingFact
from rccheck.checks.registry import Check
from rccheck.checks.settings import Settings
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.model.ambiguities import replace_at_path
from rccheck.model.loads import Load, MemberLoads
from rccheck.model.member import InputAmbiguity, Member
from rccheck.model.options import Options
from rccheck.model.round_off import RoundOffThresholds


class Variant(NamedTuple):
    """A state in which a check runs. The worst state governs."""

    context: Any
    load: Load
    note: Message | None = None
    """The warning that identifies the state if it governs."""
    end: str | None = None


_FAR_END_NOTE = Message("this is the far end, which governs")


class MemberContext[MemberType: Member]:
    """A member's section and options, with a cache of the values that its checks and loads share.

    Members that differ only in their names and loads share one context, so nothing in it may depend on either. A check
    finds a member's other loads in ``Load.member_loads``.
    """

    round_off = RoundOffThresholds(0.0, 0.0, 0.0)

    def __init__(self, member: MemberType, settings: Settings) -> None:
        self.member = member
        self.settings = settings
        self.provenance = member._provenance  # Private attribute access is slow in pydantic.
        self.is_nominal = member.is_nominal or settings.is_nominal
        self.uses_default_factors = not (self.is_nominal or member.code)
        """Whether strengths take the factors that apply with no code."""
        self.has_ambiguities = any(ambiguity.effect != "notice" for ambiguity in self.provenance.ambiguities)
        self._alternative_contexts: dict[tuple[InputAmbiguity, ...], Self] = {}
        self._cache: dict[object, object] = {}

    def collect_notices(self, loads: MemberLoads) -> list[Message]:
        """Return notices about omitted checks and suspect input values."""
        return []

    def find_missing_facts(self, check: Check[Self], load: Load) -> Sequence[MissingFact]:
        """Return the facts that ``check`` needs under ``load`` and the input lacks, each with its bounds."""
        return ()

    def list_variants(self, check: Check[Self], load: Load) -> list[Variant]:
        """Return the states in which ``check`` runs under ``load``, starting with the one that the input gives."""
        if check.checks_both_ends and (far_end := load.get_far_end_load()):
            return [Variant(self, load), Variant(self, far_end, _FAR_END_NOTE, "far")]
        return [Variant(self, load)]

    def get_alternative_context(self, ambiguities: tuple[InputAmbiguity, ...]) -> Self:
        """Return a context for the member with each of ``ambiguities`` set to its alternative value."""
        if ambiguities not in self._alternative_contexts:
            member = self.member
            for path, value in filter(None, (ambiguity.alternative for ambiguity in ambiguities)):
                member = replace_at_path(member, path, value)
            member._is_nominal, member._provenance = self.member._is_nominal, self.member._provenance
            self._alternative_contexts[ambiguities] = type(self)(member, self.settings)
        alternative = self._alternative_contexts[ambiguities]
        alternative.settings = self.settings
        return alternative

    def get_cached[Value](self, factory: Callable[[Self], Value]) -> Value:
        """Return ``factory(self)``, calculated once per context and shared by all checks."""
        if factory not in self._cache:
            self._cache[factory] = factory(self)
        return cast(Value, self._cache[factory])

    def has_cached(self, factory: Callable[[Self], object]) -> bool:
        return factory in self._cache

    def copy_with_cache(self, values: dict[object, object]) -> Self:
        """Return a copy whose cache holds only ``values``, by factory."""
        context = copy(self)
        context._cache = values
        return context

    def create_log(self, options: Options) -> CalculationLog:
        return CalculationLog(
            limits=options.limits, partial_factors=options.partial_factors, explain=self.settings.explain
        )
