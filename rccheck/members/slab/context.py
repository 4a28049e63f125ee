"""Check context of a slab, and the forces on each of its strips."""

from collections.abc import Sequence
from functools import cached_property
from typing import Self

from rccheck.checks.bounds import MissingFact
from rccheck.checks.registry import Check
from rccheck.checks.settings import Settings
from rccheck.core.arithmetic import maximum
from rccheck.core.columns import where
from rccheck.members.slab.model import Slab
from rccheck.members.slab.strips import PlateStrip
from rccheck.model.ambiguities import replace_at_path
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load, MemberLoads
from rccheck.model.member import InputAmbiguity


class SlabContext(PlateStrip):
    """The strip along the main bars, so ``member`` is a beam. ``slab`` is the input."""

    def __init__(self, slab: Slab, settings: Settings) -> None:
        super().__init__(slab, settings, has_span=True)
        self.slab = slab

    @cached_property
    def cross_strip(self) -> PlateStrip | None:
        return PlateStrip(self.slab, self.settings, True) if self.slab.cross_bars else None

    def find_missing_facts(self, check: Check[Self], load: Load) -> Sequence[MissingFact]:
        """Return those of a beam, except lateral support, which a slab has in its own plane."""
        return [fact for fact in super().find_missing_facts(check, load) if fact.key != "effective_length_cross"]

    def get_alternative_context(self, ambiguities: tuple[InputAmbiguity, ...]) -> Self:
        slab = self.slab
        for path, value in filter(None, (ambiguity.alternative for ambiguity in ambiguities)):
            slab = replace_at_path(slab, path, value)
        return type(self)(slab, self.settings)


def calculate_wood_armer_moment(M: float, M_other: float, M_twist: float) -> float:
    """Return Wood and Armer's design moment for the bottom bars along ``M``. Negate both moments for the top bars."""
    twist = abs(M_twist)
    # Where the other direction needs no bars, its compression takes part of the twist.
    divisor = maximum(-M_other, twist)
    return maximum(M + twist**2 / where(divisor > 0, divisor, 1.0), 0.0)


def get_strip_load(load: Load, is_cross: bool) -> Load:
    """Return the forces of ``load`` in one direction, without the twist. N acts along the main bars only."""
    N, V, M = (0.0, load.V_cross, load.M_cross) if is_cross else (load.N, load.V, load.M)
    return load.__replace__(N=N, V=V, M=M, V_cross=None, M_cross=None, M_twist=None, is_restrained=True)


def calculate_face_moment(load: Load, is_cross: bool, sign: Sign) -> float:
    """Return the magnitude of the design moment that puts the face ``sign`` in tension, or 0."""
    M, M_other = (0.0 if M is None else sign * M for M in (load.M, load.M_cross)[:: -1 if is_cross else 1])
    return maximum(M, 0.0) if load.M_twist is None else calculate_wood_armer_moment(M, M_other, load.M_twist)


def _puts_face_in_tension(context: SlabContext, load: Load, is_cross: bool, sign: Sign) -> bool:
    return calculate_face_moment(load, is_cross, sign) >= context.round_off.moment


def find_loaded_faces(loads: MemberLoads, is_cross: bool) -> list[Sign]:
    """Return the faces that the moments of one direction put in tension."""
    return [sign for sign in FACE_NAMES if loads.has_any(_puts_face_in_tension, is_cross, sign)]
