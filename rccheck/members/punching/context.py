"""Check context of a flat slab at a column."""

from dataclasses import replace
from functools import cached_property
from math import pi

from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.checks.settings import Settings
from rccheck.core.arithmetic import maximum, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH
from rccheck.members.beam_column.context import FACE_LABELS
from rccheck.members.punching.model import Punching
from rccheck.members.slab.strips import PlateStrip
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load


class PunchingContext(MemberContext[Punching]):
    def __init__(self, member: Punching, settings: Settings) -> None:
        super().__init__(member, settings)
        main, cross = member.build_layers(False), member.build_layers(True)
        self.depths = {
            sign: member.thickness - (main[sign].inset + cross[sign].inset) / 2
            for sign in FACE_NAMES
            if sign in main and sign in cross
        }
        """The mean effective depth of each face that has bars in both directions."""
        self.default_face: Sign = -1 if -1 in self.depths else 1

    @cached_property
    def strips(self) -> tuple[PlateStrip, PlateStrip]:
        return PlateStrip(self.member, self.settings), PlateStrip(self.member, self.settings, True)

    @cached_property
    def perimeter_sides(self) -> tuple[float, float]:
        return self.member.column.perimeter_sides

    def calculate_rounded_perimeter(self, distance: float) -> float:
        """Return the length of the perimeter with rounded corners at ``distance`` from the column's faces."""
        (c1, c2), position = self.perimeter_sides, self.member.position
        if position == "interior":
            return 2 * (c1 + c2) + 2 * pi * distance
        return 2 * c1 + c2 + pi * distance if position == "edge" else c1 + c2 + pi * distance / 2

    def select_face(self, load: Load) -> Sign:
        """Return the face in tension: the top under a positive V, which is a column's upward reaction."""
        if not load.V:
            return self.default_face
        sign: Sign = -1 if load.V > 0 else 1
        if sign not in self.depths:
            raise MethodNotApplicableError(
                Message(
                    "this sign of V puts the {face} face in tension: give main_bars and cross_bars there",
                    face=FACE_LABELS[sign],
                )
            )
        return sign

    def has_free_edge(self, is_cross: bool) -> bool:
        """Return whether the main bars, or with ``is_cross`` the cross bars, end at a free edge."""
        return self.member.position == "corner" or (self.member.position == "edge" and not is_cross)

    def select_transfer_face(self, load: Load, moment: float, is_cross: bool) -> Sign:
        """Return the face whose bars resist the transferred ``moment``, which is signed as by ``get_forces``.

        At a free edge the slab lies on one side of the column only, so the sign of the moment selects the face.
        """
        if not (self.has_free_edge(is_cross) and moment):
            return self.select_face(load)
        hogging = -moment if (load.V or 0.0) < 0 else moment
        return -1 if hogging > 0 else 1

    def start_calculation(self, load: Load) -> tuple[CalculationLog, Sign, float]:
        """Return a new log, the face in tension under ``load``, and its mean effective depth."""
        log, sign = self.create_log(self.member.checks.punching), self.select_face(load)
        return log, sign, log.record_result("d", self.depths[sign], LENGTH, "the mean of both directions")

    def calculate_face_stress(self, load: Load) -> float | None:
        """Return the mean stress on the column's outline, as the demand of a check that has no control perimeter."""
        outline = 2 * sum(self.member.column.equivalent_sides)
        return None if load.V is None else abs(load.V) / (outline * self.depths[self.default_face])


def _get_severity(result: CapacityResult) -> float:
    """Return the utilization of ``result``. An unchecked result ranks between a pass and a failure."""
    if result.capacity is None:
        return 1 + 1e-9
    return to_number(result.demand or 0.0) / maximum(to_number(result.capacity), 1e-9)


def select_governing_result(results: list[CapacityResult]) -> list[CapacityResult]:
    return [max(results, key=_get_severity)]


def require_face_bars(result: CapacityResult, strip: PlateStrip, sign: Sign) -> CapacityResult:
    """Return ``result``, without its capacity if that is insufficient and ``strip`` gives no bars at ``sign``."""
    if sign in strip.layers or _get_severity(result) <= 1:
        return result
    result.log.add_warning(
        Message(
            "the moment at the free edge puts the {face} face in tension: give {key} there",
            face=FACE_LABELS[sign],
            key="cross_bars" if strip.is_cross else "main_bars",
        )
    )
    return replace(result, capacity=None)


def has_forces(context: object, load: Load) -> bool:
    return load.V is not None or load.M is not None or load.M_cross is not None


def get_forces(load: Load) -> tuple[float, float, float]:
    """Return V, M and M_cross of ``load``, all negated if V is negative. An absent moment is 0."""
    if load.V is None:
        raise MethodNotApplicableError(Message("the load has a moment and no V: give V, even if it is 0"))
    M, M_cross = (0.0 if M is None else M for M in (load.M, load.M_cross))
    return (-load.V, -M, -M_cross) if load.V < 0 else (load.V, M, M_cross)
