"""Allowable stresses and the simple formulas that use them, in N, mm and MPa."""

from collections.abc import Sequence

from rccheck.codes.aij.methods import CONCRETE_RANGE, STEEL_RANGE
from rccheck.core.arithmetic import clamp, maximum, minimum, sqrt, to_number
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH, RATIO, STRESS
from rccheck.model.bars import Bars
from rccheck.model.materials import Concrete, Steel

_SD295, _SD345 = 294.0, 343.0
"""The minimum fy in MPa of grades SD295 and SD345, converted from the older 3,000 and 3,500 kgf/cm²."""
_MAX_DIAMETER_FOR_215_MPA = 28.0
_CRACKING_COEFFICIENT = 0.33
"""The direct tensile strength of concrete divided by √fc."""
_MODULAR_RATIOS = ((27, 15.0), (36, 13.0), (48, 11.0))
_LONG_TERM_NOTE, _SHORT_TERM_NOTE = Message("long-term allowable stress"), Message("short-term allowable stress")


def check_material_ranges(concrete: Concrete, steel: Steel, log: CalculationLog) -> None:
    CONCRETE_RANGE.check_inputs(concrete, log)
    STEEL_RANGE.check_inputs(steel, log)


def get_modular_ratio(fc: float) -> float:
    return next((n for max_fc, n in _MODULAR_RATIOS if not is_above(fc, max_fc)), 9.0)


def calculate_allowable_compression(fc: float, long_term: bool, log: CalculationLog) -> float:
    return log.record_result(
        "sigma_c", fc / 3 if long_term else 2 * fc / 3, STRESS, _LONG_TERM_NOTE if long_term else _SHORT_TERM_NOTE
    )


def calculate_allowable_shear_stress(fc: float, long_term: bool, log: CalculationLog) -> float:
    fs = minimum(fc / 30, 0.49 + fc / 100)
    return log.record_result(
        "fs", fs if long_term else 1.5 * fs, STRESS, _LONG_TERM_NOTE if long_term else _SHORT_TERM_NOTE
    )


def calculate_allowable_bond_stress(fc: float, long_term: bool, log: CalculationLog, *, is_top_bar: bool) -> float:
    """Return the allowable bond stress of deformed bars.

    ``is_top_bar`` denotes beam bars with a large depth of concrete cast below them.
    """
    fa = minimum(fc / 15, 0.9 + 2 * fc / 75) if is_top_bar else minimum(fc / 10, 1.35 + fc / 25)
    return log.record_result(
        "fa", fa if long_term else 1.5 * fa, STRESS, _LONG_TERM_NOTE if long_term else _SHORT_TERM_NOTE
    )


def has_plain_bars(steel: Steel, bars: Sequence[Bars]) -> bool:
    """Return whether the bars are plain round bars, according to ``steel.grade`` or, if unset, the sizes
    of ``bars``.
    """
    if steel.grade:
        return steel.grade.startswith("SR")
    return any((group.size or "").startswith("φ") for group in bars)


def _calculate_low_grade_stress(fy: float) -> float:
    return min(155.0, to_number(fy) / 1.5)


def calculate_allowable_bar_stress(steel: Steel, bars: Sequence[Bars], long_term: bool, log: CalculationLog) -> float:
    """Return the allowable stress of the main bars, in tension and in compression."""
    if not long_term:
        return log.record_result("ft", steel.fy, STRESS, _SHORT_TERM_NOTE)
    if steel.fy < _SD295 or has_plain_bars(steel, bars):
        return log.record_result("ft", _calculate_low_grade_stress(steel.fy), STRESS, _LONG_TERM_NOTE)
    if steel.fy < _SD345 or any(group.diameter > _MAX_DIAMETER_FOR_215_MPA for group in bars):
        return log.record_result("ft", 195.0, STRESS, _LONG_TERM_NOTE)
    if not all(group.size for group in bars):
        log.add_warning(Message("bars given as an area are taken as D29 or larger: for D25 and smaller, ft is 215 MPa"))
        return log.record_result("ft", 195.0, STRESS, _LONG_TERM_NOTE)
    return log.record_result("ft", 215.0, STRESS, _LONG_TERM_NOTE)


def depends_on_bar_size(steel: Steel) -> bool:
    """Return whether the long-term allowable stress of ``steel`` is lower in large bars."""
    return steel.fy >= _SD345


def flag_axial_tension(
    N: float, area: float, fc: float, shear: float, web_bar_shear: float, log: CalculationLog
) -> None:
    """Warn of the tension ``-N``, for which the allowable shear has no term.

    Mark ``log`` out of range if the tension cracks the whole ``area`` and ``shear`` exceeds ``web_bar_shear``, which is
    the allowable shear of the web bars alone in a 45° truss.
    """
    log.add_warning(Message("the formula ignores axial tension, which reduces the web strength"))
    if is_above(-N / area, _CRACKING_COEFFICIENT * sqrt(fc)) and is_above(abs(shear), web_bar_shear):
        log.mark_out_of_range(
            Message(
                "the axial tension cracks the whole section, and the web bars alone carry a shear of only {shear}",
                shear=FORCE.format_quantity(web_bar_shear),
            )
        )


def calculate_allowable_web_bar_stress(fy: float, long_term: bool, log: CalculationLog, name: str = "wft") -> float:
    """Return the allowable stress of hoops or of wall panel bars."""
    if long_term:
        return log.record_result(
            name, _calculate_low_grade_stress(fy) if fy < _SD295 else 195.0, STRESS, _LONG_TERM_NOTE
        )
    return log.record_result(name, log.apply_bound("fwy", fy, STRESS, high=390), STRESS, _SHORT_TERM_NOTE)


def calculate_lever_arm(d: float, log: CalculationLog) -> float:
    return log.record_result("j", 7 * d / 8, LENGTH, "lever arm")


def calculate_shear_span_factor(a: float, d: float, log: CalculationLog, *, is_column: bool) -> float:
    return log.record_result("alpha", clamp(4 / (a / d + 1), 1, 1.5 if is_column else 2), note="for the shear span")


def calculate_hoop_contribution(pw: float, fwy: float, long_term: bool, log: CalculationLog) -> float:
    """Return the hoops' contribution to the allowable shear, as a stress on the area b j.

    Only the part of the hoop ratio ``pw`` above 0.2% contributes.
    """
    wft = calculate_allowable_web_bar_stress(fwy, long_term, log)
    pw = log.apply_optional_bound("pw", pw, RATIO, high=0.006 if long_term else 0.012)
    return log.record_result("H", 0.5 * wft * maximum(pw - 0.002, 0), STRESS, "hoop contribution to the shear stress")


def calculate_slenderness_factor(slenderness: float) -> float:
    """Return the force multiplier: 1 up to a ``slenderness`` of 15, 1.25 at 20, and 1.75 from 25."""
    if slenderness <= 20:
        return 1 + 0.05 * maximum(slenderness - 15, 0)
    return 1.25 + 0.1 * (minimum(slenderness, 25) - 20)
