"""The context in which a whole beam or column is checked."""

from collections.abc import Sequence
from typing import Any

from rccheck.checks.bounds import MissingFact
from rccheck.checks.context import Variant
from rccheck.checks.registry import Check
from rccheck.members.beam_column.flexure.buckling_context import BucklingContext
from rccheck.members.beam_column.missing_facts import iter_missing_facts
from rccheck.members.beam_column.variants import add_variants
from rccheck.model.loads import Load


class BeamColumnContext(BucklingContext):
    """A member's context, with the facts that its input may lack and the other states in which it is checked."""

    def find_missing_facts(self, check: Check[Any], load: Load) -> Sequence[MissingFact]:
        return list(iter_missing_facts(self, check.definition, load))

    def list_variants(self, check: Check[Any], load: Load) -> list[Variant]:
        return add_variants(check.definition, super().list_variants(check, load))
