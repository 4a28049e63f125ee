"""Fitting of a Menegotto-Pinto curve to a tensile test, giving a member file's ``steel`` mapping."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from pydantic import ValidationError

from rccheck.core.diagnostics import SourceLocation
from rccheck.core.units import RATIO, STRESS
from rccheck.model.materials import Steel
from rccheck.readers.source import make_input_error
from rccheck.section import MenegottoPinto
from rccheck.studies.curves import Array
from rccheck.studies.steel_fit.loading import EARLY_STOP_MESSAGE, LoadingBranch, SteelFitError, extract_first_loading
from rccheck.studies.steel_fit.record import Record
from rccheck.studies.steel_fit.units import convert_to_engineering_values, get_stated_units, resolve_units
from rccheck.studies.steel_fit.upper_bound import MAX_EXCESS_RATIO, StressUpperBound

_PROOF_OFFSET = 0.002
_EXPONENT_RANGE = (0.5, 50.0)
"""The range of exponents that a member file accepts."""
_MAX_RMS_ERROR_RATIO = 0.015
"""The maximum RMS error of an acceptable fit, excluding measurement noise, as a fraction of the peak stress."""
_FU_TOLERANCE = 0.01
"""The maximum relative difference between the fitted fu and the measured peak stress."""


class _CurveParameters(NamedTuple):
    Es: float
    strain_offset: float
    fu: float
    exponent: float | None = None
    """The Menegotto-Pinto exponent, or None for an elastic-plastic law."""


@dataclass(frozen=True, eq=False)
class SteelFit:
    mapping: dict[str, str | float]
    """The rounded parameters, with explicit units so that they are valid in any unit system."""
    steel: Steel
    """The material validated from ``mapping``. ``rms_error`` and ``max_error`` are measured against its curve."""
    strain: Array
    stress: Array
    """The measured stress in MPa at each element of ``strain``, from which ``strain_offset`` has been subtracted."""
    strain_offset: float
    rms_error: float
    max_error: float
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def fit_record(record: Record) -> SteelFit:
    """Fit a steel law to ``record``.

    Raise ``InputError`` if the units cannot be determined or ``record`` is not a tensile test of a bar.
    """
    notes = list(record.notes)
    stated_units = get_stated_units(record, notes)
    try:
        raw_loading = extract_first_loading(record.strain.values, record.stress.values)
        units = resolve_units(
            record, stated_units, raw_loading.slope, raw_loading.later_peak or raw_loading.peak_stress, notes
        )
        fit = fit_loading_branch(extract_first_loading(*convert_to_engineering_values(record, units, notes)))
    except SteelFitError as error:
        raise make_input_error(SourceLocation(record.strain.location.file), str(error)) from None
    warnings = list(fit.warnings)
    if record.strain.heading.is_crosshead:
        warnings.append(
            f"{record.strain.label} appears to be crosshead travel, which includes the compliance of the machine "
            "and grips: Es is then too low, and strain_at_fu too high"
        )
    return replace(fit, notes=tuple(notes), warnings=tuple(warnings))


def fit_loading_branch(loading: LoadingBranch) -> SteelFit:
    """Fit a Menegotto-Pinto curve to ``loading``, falling back to an elastic-plastic law.

    The fallback is used if the bar has a yield plateau, or if the curve cannot be fitted, is not valid in a member
    file, or exceeds the record by more than ``MAX_EXCESS_RATIO`` of the peak stress.
    """
    fallback_parameters = _CurveParameters(loading.slope, loading.strain_intercept, loading.peak_stress)
    try:
        fallback = _build_fit(loading, fallback_parameters)
    except SteelFitError as error:
        raise SteelFitError(f"{EARLY_STOP_MESSAGE}: {error}" if loading.later_peak else str(error)) from None
    try:
        if _has_plateau(loading, fallback):
            raise SteelFitError("the bar has a yield plateau")
        fit = _build_fit(loading, _fit_menegotto_pinto(loading, fallback.steel.fy))
        excess, excess_strain = _build_upper_bound(loading, fit).find_max_excess(fit.steel.build_law().calculate_stress)
        if excess > MAX_EXCESS_RATIO * loading.peak_stress:
            raise SteelFitError(
                f"the best-fit curve lies {excess:.0f} MPa ({excess / loading.peak_stress:.1%} of fu) above the "
                f"record at a strain of {excess_strain:.2%}, and would overestimate member strength"
            )
    except SteelFitError as error:
        warnings = [f"{error}, so menegotto-pinto is unsuitable: the mapping is elastic-plastic"]
        proof_stress = fallback.steel.fy
        max_fy = _build_upper_bound(loading, fallback).calculate_max_fy(fallback.steel.Es, loading.peak_stress)
        if max_fy < 0.995 * proof_stress:
            fallback = _build_fit(loading, fallback_parameters, math.floor(max_fy))
            warnings.append(
                f"fy is lowered from the 0.2% proof stress, {STRESS.format_quantity(proof_stress)}, so that the "
                "law does not exceed the record. Where a stronger bar is unfavourable, as in shear.margin, use "
                "the proof stress"
            )
        return replace(fallback, warnings=(*warnings, *_iter_record_warnings(loading, fallback)))
    return replace(fit, warnings=(*_iter_fit_warnings(loading, fit), *_iter_record_warnings(loading, fit)))


def _build_upper_bound(loading: LoadingBranch, fit: SteelFit) -> StressUpperBound:
    return StressUpperBound.from_record(
        fit.strain, fit.stress, fit.steel.fy / fit.steel.Es + _PROOF_OFFSET, loading.noise
    )


def _build_fit(loading: LoadingBranch, parameters: _CurveParameters, max_fy: float = math.inf) -> SteelFit:
    Es, strain_offset, fu, exponent = parameters
    strain, stress = loading.strain - strain_offset, loading.stress
    fy = min(_calculate_proof_stress(strain, stress, Es, _PROOF_OFFSET), fu, max_fy)
    mapping: dict[str, str | float] = {
        "model": "elastic-plastic" if exponent is None else "menegotto-pinto",
        "fy": f"{fy:.0f} MPa",
        "Es": f"{round(Es, -2):.0f} MPa",
        "fu": f"{fu:.0f} MPa",
        "strain_at_fu": f"{100 * strain[-1]:.2f}%",
    }
    if exponent is not None:
        mapping["exponent"] = round(exponent, 2)
    try:
        steel = Steel.model_validate(mapping)
    except ValidationError as error:
        reason = error.errors()[0]["msg"].removeprefix("Value error, ").split(". ")[0]
        raise SteelFitError(f"the fitted values are not valid in a member file ({reason})") from None
    errors = steel.build_law().calculate_stress(strain) - stress
    return SteelFit(mapping, steel, strain, stress, strain_offset, _calculate_rms(errors), float(np.abs(errors).max()))


def _calculate_rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def _calculate_proof_stress(strain: Array, stress: Array, Es: float, offset: float) -> float:
    """Return the stress at which the record crosses the elastic line shifted by the strain ``offset``."""
    excess_strain = strain - stress / Es - offset
    if excess_strain[-1] <= 0 or excess_strain[0] >= 0:
        raise SteelFitError(
            f"the record does not reach its {RATIO.format_quantity(offset)} proof stress before the peak stress"
        )
    is_near = np.abs(excess_strain) < 0.4 * offset
    if len(set(excess_strain[is_near])) >= 6 and excess_strain[is_near].min() < 0 < excess_strain[is_near].max():
        return float(np.polyfit(excess_strain[is_near] / offset, stress[is_near], 2)[-1])
    crossing_index = int(np.argmax(excess_strain > 0))
    segment = slice(crossing_index - 1, crossing_index + 1)
    return float(np.interp(0, excess_strain[segment], stress[segment]))


def _has_plateau(loading: LoadingBranch, elastic_plastic_fit: SteelFit) -> bool:
    """Return whether ``loading`` has a yield plateau.

    A plateau is detected if the stress rises by less than 2%, plus noise, between plastic strains of 0.1% and 0.5%. A
    bar without a plateau rises by about 15%.
    """
    try:
        lower_stress, upper_stress = (
            _calculate_proof_stress(elastic_plastic_fit.strain, loading.stress, loading.slope, offset)
            for offset in (1e-3, 5e-3)
        )
    except SteelFitError:
        return False
    return upper_stress - lower_stress < 0.02 * lower_stress + loading.noise


def estimate_exponent(curve: MenegottoPinto, strain: Array, stress: Array) -> float:
    """Estimate the Menegotto-Pinto exponent from ``strain`` and ``stress``, using the other parameters of ``curve``.

    The result is the median of the pointwise estimates of Sun et al. beyond ``curve.yield_strain``. The points are
    first averaged in strain bins, because noise dominates the slope between adjacent points.
    """
    is_yielded = strain >= curve.yield_strain
    edges = np.geomspace(curve.yield_strain, strain[-1], 20)
    bin_indices = np.digitize(strain[is_yielded], edges)
    e, s = (
        np.array([values[is_yielded][bin_indices == bin_index].mean() for bin_index in np.unique(bin_indices)])
        for values in (strain, stress)
    )
    mid_strain = (e[1:] + e[:-1]) / 2
    tangent, secant = np.diff(s) / np.diff(e), (s[1:] + s[:-1]) / 2 / mid_strain
    divisor = np.log(mid_strain / curve.characteristic_strain)
    with np.errstate(all="ignore"):
        estimates = np.log(np.abs((secant - tangent) / (tangent - curve.Q * curve.Es))) / divisor
    valid_estimates = estimates[np.isfinite(estimates) & (np.abs(divisor) > 0.1)]
    return float(np.clip(np.median(valid_estimates), *_EXPONENT_RANGE)) if len(valid_estimates) else 3.0


def _fit_menegotto_pinto(loading: LoadingBranch, fy: float) -> _CurveParameters:
    """Fit the Menegotto-Pinto exponent, Es, strain offset and fu to ``loading`` by least squares, with ``fy`` fixed.

    The last three are fitted because their measured values are biased: the curve is nonlinear from the origin, so a
    straight line through the elastic range underestimates Es by about 5%, and the curve ends slightly below fu. If this
    joint fit is poor, they keep their measured values and only the exponent is fitted.
    """

    def unpack_parameters(x: Array) -> _CurveParameters:
        """Convert the normalized unknowns ``x`` (all four, or only the exponent) to curve parameters."""
        log_exponent, log_modulus_ratio, shift, fu_change = map(float, np.pad(x, (0, 4 - len(x))))
        return _CurveParameters(
            loading.slope * math.exp(log_modulus_ratio),
            loading.strain_intercept + shift * _PROOF_OFFSET,
            loading.peak_stress * (1 + min(max(fu_change, -_FU_TOLERANCE), _FU_TOLERANCE)),
            min(max(math.exp(log_exponent), _EXPONENT_RANGE[0]), _EXPONENT_RANGE[1]),
        )

    def build_curve(x: Array) -> MenegottoPinto | None:
        Es, strain_offset, fu, exponent = unpack_parameters(x)
        if (strain_at_fu := float(loading.strain[-1]) - strain_offset) < 0.005:
            return None
        curve = MenegottoPinto(fy, Es, fu, strain_at_fu, exponent or 0.0)
        return curve if curve.characteristic_strain > 0 else None

    def calculate_residuals(x: Array) -> Array:
        if (curve := build_curve(x)) is None:
            return np.full_like(loading.stress, 1e6)
        return curve.calculate_stress(loading.strain - unpack_parameters(x).strain_offset) - loading.stress

    if (initial_curve := build_curve(np.zeros(1))) is None:
        raise SteelFitError("the strain at peak stress is too close to the yield strain")
    initial_log_exponent = math.log(
        estimate_exponent(initial_curve, loading.strain - loading.strain_intercept, loading.stress)
    )
    joint_solution = _solve_least_squares(calculate_residuals, np.array([initial_log_exponent, 0.0, 0.0, 0.0]))
    residuals = calculate_residuals(joint_solution)
    if not _is_poor_fit(loading, _calculate_rms(residuals)) and _matches_elastic_range(loading, residuals):
        return unpack_parameters(joint_solution)
    return unpack_parameters(_solve_least_squares(calculate_residuals, np.array([initial_log_exponent])))


def _matches_elastic_range(loading: LoadingBranch, residuals: Array) -> bool:
    """Return whether ``residuals`` show no trend in the elastic range.

    A trend means that the fit distorted Es to match the yield transition.
    """
    elastic = slice(max(int(np.argmax(loading.stress > 0.7 * loading.peak_stress)), 4))
    abscissa = np.linspace(-1, 1, len(residuals[elastic]))
    trend: Array = np.asarray(np.polyval(np.polyfit(abscissa, residuals[elastic], 2), abscissa), dtype=float)
    noise_allowance = 3 * _calculate_rms(residuals[elastic] - trend) / math.sqrt(len(abscissa))
    return _calculate_rms(trend) < 0.004 * loading.peak_stress + noise_allowance


def _solve_least_squares(calculate_residuals: Callable[[Array], Array], x: Array) -> Array:
    """Return the parameters that minimize the RMS of ``calculate_residuals``, starting from the initial guess ``x``.

    Use Gauss-Newton iteration, halving each step until the RMS decreases. Raise ``SteelFitError`` if it does not
    converge.
    """
    for _ in range(200):
        residuals = calculate_residuals(x)
        jacobian = np.column_stack(
            [(calculate_residuals(x + 1e-6 * unit) - residuals) / 1e-6 for unit in np.eye(len(x))]
        )
        step = np.linalg.lstsq(jacobian, -residuals, rcond=None)[0]
        step /= max(1.0, 2 * np.abs(step).max())
        while np.abs(step).max() > 1e-6 and _calculate_rms(calculate_residuals(x + step)) >= _calculate_rms(residuals):
            step /= 2
        if np.abs(step).max() <= 1e-6:
            return x
        x = x + step
    raise SteelFitError("the fit does not converge")


def _is_poor_fit(loading: LoadingBranch, rms_error: float) -> bool:
    return rms_error**2 - loading.noise**2 > (_MAX_RMS_ERROR_RATIO * loading.peak_stress) ** 2


def _iter_fit_warnings(loading: LoadingBranch, fit: SteelFit) -> Iterator[str]:
    if _is_poor_fit(loading, fit.rms_error):
        yield (
            f"the fit is poor: the RMS error is {fit.rms_error / loading.peak_stress:.1%} of fu. Compare the curve "
            "with the record (-o fit.png) before using it"
        )
    if not 2 <= fit.steel.exponent <= 5:
        yield f"the exponent, {fit.steel.exponent:g}, is far from the 2.8 to 3.3 of the model's calibration tests"
    if not 0.02 <= fit.steel.strain_at_fu <= 0.08:
        yield f"out of range: strain_at_fu = {RATIO.format_quantity(fit.steel.strain_at_fu)}; the range is 2% to 8%"


def _iter_record_warnings(loading: LoadingBranch, fit: SteelFit) -> Iterator[str]:
    if loading.later_peak:
        yield (
            f"the strain stops at {fit.strain[-1]:.2%} while the stress rises to {loading.later_peak:,.0f} MPa: "
            "the extensometer was removed, slipped or ran out of range. The law ends there, so fu and "
            "strain_at_fu may be well below the actual values"
        )
    elif not loading.has_descending_branch:
        yield "the record ends at its maximum stress: if the test continued, fu and strain_at_fu are too low"
    if not 165e3 <= fit.steel.Es <= 225e3:
        yield f"Es = {STRESS.format_quantity(fit.steel.Es)} is unusual for a bar: check the gauge length and the area"
    if loading.noise > 0.02 * loading.peak_stress:
        scatter = STRESS.format_quantity(round(loading.noise))
        yield f"the readings scatter by about {scatter}, so all values are approximate"
