"""Shear strength by the Japan Road Association's specifications for highway bridges."""

from bisect import bisect_left
from collections.abc import Sequence

from rccheck.core.arithmetic import cbrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import STRESS
from rccheck.formulas.method import ValidityRange
from rccheck.formulas.shear.contributions import sum_contributions
from rccheck.formulas.shear.inputs import ShearInputs, apply_stirrup_inclination, register_shear_method

_FC = (21, 24, 27, 30, 40, 50, 60)
_STRESSES = {
    "tau_s": (0.33, 0.35, 0.36, 0.37, 0.41, 0.44, 0.47),
    "tau_c": (0.36, 0.39, 0.42, 0.45, 0.55, 0.65, 0.70),
    "tau_max": (2.8, 3.2, 3.6, 4.0, 5.3, 6.0, 6.0),
}
_CYCLIC_FACTORS = {"I": 0.6, "II": 0.8, "none": 1.0}
_RANGES = (ValidityRange("fc", low=_FC[0], quantity_type=STRESS),)
_SOURCE = Message("Japan Road Association, specifications for highway bridges (2002)")


def _interpolate_table(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Interpolate ``ys`` linearly at ``x``, returning the end value outside the range of ``xs``."""
    if x <= xs[0] or x >= xs[-1]:
        return ys[0] if x <= xs[0] else ys[-1]
    i = bisect_left(xs, x)
    if x == xs[i]:
        return ys[i]
    return ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1])


def calculate_size_factor(d: float) -> float:
    """Calculate the size factor ce for the effective depth ``d`` in mm."""
    return _interpolate_table(d, (1000, 3000, 5000, 10000), (1.0, 0.7, 0.6, 0.5))


def _look_up_stress(name: str, inputs: ShearInputs, log: CalculationLog) -> float:
    stress = _interpolate_table(inputs.fc, _FC, _STRESSES[name])
    if inputs.fc < _FC[0]:
        stress *= cbrt(inputs.fc / _FC[0])
    return log.record_result(name, stress, STRESS, "tabulated by fc")


def _calculate_strength(inputs: ShearInputs, log: CalculationLog, concrete_stress: float) -> float:
    fwy = log.apply_optional_bound("fwy", inputs.fwy, STRESS, high=345)
    crushing_stress = _look_up_stress("tau_max", inputs, log)
    return sum_contributions(
        log,
        concrete_stress * inputs.b * inputs.d,
        apply_stirrup_inclination(inputs.pw * fwy * inputs.b * inputs.d / 1.15, inputs, log),
        crushing_stress * inputs.b * inputs.d,
    )


@register_shear_method(
    "jra-seismic",
    basis="design",
    source=Message("{source}, part V; Terai's formula (f)", source=_SOURCE),
    evidence=2,
    ranges=_RANGES,
    size_effect=True,
    supports_inclined=True,
)
def calculate_jra_seismic_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """A bridge pier under seismic load: the concrete term reduced for size and load cycles, plus a 45° truss.

    The factor cc for load cycles has the lower evidence level, 1.
    """
    cc = log.record_result(
        "cc",
        _CYCLIC_FACTORS[inputs.motion],
        note=Message("load cycles, in ground motion {motion}", motion=inputs.motion),
    )
    ce = log.record_result("ce", calculate_size_factor(inputs.d), note="size effect, tabulated by d")
    reinforcement_factor = _interpolate_table(100 * inputs.pt, (0.1, 0.2, 0.3, 0.5, 1.0), (0.7, 0.9, 1.0, 1.2, 1.5))
    cpt = log.record_result("cpt", reinforcement_factor, note="tabulated by pt")
    return _calculate_strength(inputs, log, cc * ce * cpt * _look_up_stress("tau_s", inputs, log))


@register_shear_method(
    "jra-concrete",
    basis="design",
    source=Message("{source}, part III; Terai's formula (g)", source=_SOURCE),
    evidence=1,
    ranges=_RANGES,
    supports_inclined=True,
)
def calculate_jra_concrete_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """A concrete bridge girder: a tabulated stress plus a 45° truss, with no increase for axial force."""
    return _calculate_strength(inputs, log, _look_up_stress("tau_c", inputs, log))
