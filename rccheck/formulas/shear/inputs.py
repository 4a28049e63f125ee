"""Inputs of the shear formulas, and the rules common to all shear methods."""

from collections.abc import Callable, Sequence
from functools import wraps
from math import nan, pi
from typing import Literal, NamedTuple

from rccheck.core.arithmetic import cos, sin
from rccheck.core.calculation_log import NEVER_NEGATIVE, CalculationLog, MethodNotApplicableError, is_below
from rccheck.core.messages import Message
from rccheck.core.units import ANGLE, FORCE, LENGTH, RATIO, STRESS
from rccheck.formulas.aci_units import SI_EDITION, AciUnits
from rccheck.formulas.method import EvidenceLevel, Formula, Method, MethodBasis, MethodRegistry, Remarks, ValidityRange

MIN_HOOP_RATIO = 0.002


class ShearInputs(NamedTuple):
    """Inputs of the shear formulas for a rectangular web under one load. ``pw`` and ``fwy`` are 0 without hoops.

    The spans are NaN for a rule that uses only the web.
    """

    is_column: bool
    b: float
    D: float
    d: float
    jt: float
    at: float
    pt: float
    fc: float
    fy: float
    pw: float
    fwy: float
    N: float
    sigma_0: float
    a: float = nan
    a_over_d: float = nan
    L: float = nan
    aggregate: float = 20.0
    spacing: float | None = None
    """The hoop spacing, including a spacing too large for the hoops to be effective.

    None if there are no hoops, or if the hoops are given only as a reinforcement ratio.
    """
    legs: float | None = None
    be: float | None = None
    """The width between hoop centre lines. None if ``legs`` is None or the section is circular."""
    je: float | None = None
    plastic_rotation: float = 0.0
    motion: Literal["I", "II", "none"] = "II"
    angle: float | None = None
    """The angle of inclined stirrups to the member axis, in degrees. None for perpendicular stirrups."""
    is_circular: bool = False
    """Whether the web is the square with the area of a circular section."""
    aci_units: AciUnits = SI_EDITION

    @property
    def is_lightly_reinforced(self) -> bool:
        return is_below(self.pw, MIN_HOOP_RATIO)


def convert_to_radians(angle: float, log: CalculationLog) -> float:
    return log.record_step("alpha_r", angle * log.record_input("pi", pi) / 180, note="the stirrups' angle, in radians")


def warn_about_equivalent_square(width: float, log: CalculationLog) -> None:
    log.add_warning(
        Message(
            "the circular section is treated as a square of equal area, of side {width}, with a quarter of "
            "its bars in tension",
            width=LENGTH.format_quantity(width),
        )
    )


def calculate_perpendicular_ratio(pw: float, angle: float, log: CalculationLog, *, is_in_range: bool = False) -> float:
    """Return ``pw`` sin(``angle``), the ratio of perpendicular hoops equivalent to inclined stirrups.

    ``angle`` is in degrees. Unless ``is_in_range``, ``log`` is marked as out of range, because the calling formula was
    calibrated on perpendicular hoops.
    """
    (log.add_warning if is_in_range else log.mark_out_of_range)(
        Message(
            "{quantity} = {value}; this rule is for perpendicular hoops, and counts sin α of their area",
            quantity="hoops.angle",
            value=ANGLE.format_quantity(angle),
        )
    )
    return log.record_result("pw", pw * sin(convert_to_radians(angle, log)), RATIO, "as perpendicular hoops")


def apply_stirrup_inclination(contribution: float, inputs: ShearInputs, log: CalculationLog) -> float:
    """Scale the 45° truss ``contribution`` of perpendicular hoops by sin α + cos α for inclined stirrups."""
    if inputs.angle is None:
        return contribution
    alpha = convert_to_radians(inputs.angle, log)
    return contribution * log.record_result("k_alpha", sin(alpha) + cos(alpha), note="inclined stirrups")


METHODS: MethodRegistry[ShearInputs] = MethodRegistry("shear")

SLENDER_RANGE = ValidityRange("a/d", low=2.5)
COMMON_RANGES = (
    ValidityRange(
        "s/d",
        high=0.5,
        getter=lambda inputs: inputs.spacing and inputs.spacing / inputs.d,
        rationale="for the hoops' spacing",
    ),
    ValidityRange(
        "pw",
        low=MIN_HOOP_RATIO,
        quantity_type=RATIO,
        getter=lambda inputs: inputs.pw if inputs.is_column else None,
        rationale="in a column",
    ),
    ValidityRange(
        "fc",
        high=60,
        quantity_type=STRESS,
        getter=lambda inputs: None if inputs.pw else inputs.fc,
        rationale="without hoops",
    ),
)
NO_SIZE_EFFECT_RANGES = (
    ValidityRange(
        "d",
        high=1000,
        quantity_type=LENGTH,
        getter=lambda inputs: None if inputs.is_lightly_reinforced else inputs.d,
        rationale="(no size effect above this depth)",
    ),
    ValidityRange(
        "d",
        high=600,
        quantity_type=LENGTH,
        getter=lambda inputs: inputs.d if inputs.is_lightly_reinforced else None,
        rationale="with pw below 0.2% (no size effect above this depth)",
    ),
)
_NO_TENSION_RANGE = ValidityRange("N", low=0, quantity_type=FORCE, rationale="(not applicable in tension)")


def has_size_effect(method: Method[ShearInputs]) -> bool:
    """Return whether the shear stress of ``method`` continues to decrease with depth in large members."""
    return NO_SIZE_EFFECT_RANGES[0] not in method.ranges


def register_shear_method(
    name: str,
    *,
    basis: MethodBasis,
    source: str,
    evidence: EvidenceLevel,
    ranges: Sequence[ValidityRange] = (),
    size_effect: bool = False,
    supports_tension: bool = False,
    supports_inclined: bool = False,
    supports_circular: bool = False,
    remarks: Remarks = (),
) -> Callable[[Formula[ShearInputs]], Method[ShearInputs]]:
    """Return a decorator that registers a formula for the shear strength in N as the method ``name``.

    Set ``size_effect`` if the formula's shear stress continues to decrease with depth in large members; otherwise a
    validity range limits the depth. Set ``supports_tension`` if the formula applies under axial tension,
    ``supports_inclined`` if it accounts for the stirrup angle, and ``supports_circular`` if it defines a circular web.
    """
    all_ranges = (
        *ranges,
        *(() if size_effect else NO_SIZE_EFFECT_RANGES),
        *(() if supports_tension else (_NO_TENSION_RANGE,)),
        *COMMON_RANGES,
    )

    def register_formula(formula: Formula[ShearInputs]) -> Method[ShearInputs]:
        @wraps(formula)
        def calculate_strength(inputs: ShearInputs, log: CalculationLog) -> float:
            if inputs.is_circular and not supports_circular:
                warn_about_equivalent_square(inputs.b, log)
            if inputs.N < 0 and not supports_tension:
                raise MethodNotApplicableError(Message("the method does not apply under axial tension"))
            if inputs.angle is not None and not supports_inclined:
                inputs = inputs._replace(pw=calculate_perpendicular_ratio(inputs.pw, inputs.angle, log), angle=None)
            return log.apply_bound(
                "V", log.record_result("V", formula(inputs, log), FORCE), FORCE, low=0.0, rationale=NEVER_NEGATIVE
            )

        return METHODS.register_method(
            name, basis=basis, source=source, evidence=evidence, ranges=all_ranges, remarks=remarks
        )(calculate_strength)

    return register_formula
