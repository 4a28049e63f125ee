"""Conversion of a test record to engineering strain and stress.

A column's unit is taken from a command-line option or its header. Otherwise it is inferred, provided that exactly one
candidate unit gives a modulus and strength typical of steel.
"""

from itertools import product

import numpy as np

from rccheck.core.diagnostics import InputDiagnostic, InputError
from rccheck.core.units import AREA, LENGTH, STRESS
from rccheck.readers.source import make_input_error
from rccheck.studies.curves import Array
from rccheck.studies.steel_fit.columns import BRACKETED_TEXT, STRAIN_AXIS, STRESS_AXIS, ColumnUnit
from rccheck.studies.steel_fit.record import Record, Series

_TYPICAL_RANGES = {"slope": (140e3, 240e3), "peak": (250.0, 2500.0)}
"""Typical ranges of a bar's elastic modulus ("slope") and peak stress ("peak"), in MPa.

Units are inferred only if exactly one pair of candidate units puts the record within both ranges.
"""
_PLAUSIBLE_RANGES = {"slope": (100e3, 300e3), "peak": (150.0, 2500.0)}


def get_stated_units(record: Record, notes: list[str]) -> list[ColumnUnit | None]:
    """Return the strain and stress units stated for ``record``, with None for an unstated unit.

    Raise ``InputError`` if a unit is invalid, or if a required unit or specimen dimension is missing.
    """
    units = []
    diagnostics: list[InputDiagnostic] = []
    for series in (record.strain, record.stress):
        try:
            units.append(_get_stated_unit(series, notes))
        except InputError as error:
            diagnostics += error.problems
    if diagnostics:
        raise InputError(diagnostics)
    return units


def _get_stated_unit(series: Series, notes: list[str]) -> ColumnUnit | None:
    heading, options = series.heading, series.options
    axis, option_unit, header_unit = options.axis, options.unit, heading.unit
    if option_unit and header_unit and option_unit[1:] != header_unit[1:]:
        notes.append(f"{axis.name} is read in {option_unit.name}, although its header specifies {header_unit.name}")
    unit = option_unit or header_unit
    if heading.is_raw(options):
        return _convert_raw_unit(series, unit, notes)
    if options.size is not None:
        notes.append(f"{axis.size_option} is not used: {series.label} already contains {axis.name}")
    if axis is STRESS_AXIS and not unit and (bracket_match := BRACKETED_TEXT.search(heading.text)):
        message = f"'{bracket_match[1]}' is not a unit of stress: give one such as MPa with --stress-unit"
        raise make_input_error(series.location, message)
    return unit


def _convert_raw_unit(series: Series, unit: ColumnUnit | None, notes: list[str]) -> ColumnUnit:
    """Return the strain or stress unit obtained by dividing ``unit`` by the gauge length or area.

    The unit of a force or extension is never inferred, because a wrong specimen dimension could be mistaken for a
    different unit.
    """
    axis, size = series.options.axis, series.options.size
    quantity_type, example = (LENGTH, "mm") if axis is STRAIN_AXIS else (AREA, "kN")
    missing = [] if size else [f"{axis.size_option}, such as {axis.size_example}"]
    missing += [] if unit else [f"its unit with --{axis.raw_name}-unit, such as {example}"]
    if not (size and unit):
        message = f"{series.label} contains {axis.raw_name}, not {axis.name}: give {', and '.join(missing)}"
        raise make_input_error(series.location, message)
    notes.append(f"{axis.name} is {series.label} divided by {quantity_type.format_quantity(size)}")
    return ColumnUnit(f"{unit.name} over {quantity_type.format_quantity(size)}", unit.scale / size)


def resolve_units(
    record: Record, stated_units: list[ColumnUnit | None], slope: float, peak: float, notes: list[str]
) -> tuple[ColumnUnit, ColumnUnit]:
    """Return the strain and stress units that give ``record`` the modulus and strength of steel.

    ``slope`` is the elastic slope and ``peak`` the maximum stress, both in the record's units. Raise ``InputError``
    unless exactly one pair of units matches.
    """
    axes = (STRAIN_AXIS, STRESS_AXIS)
    candidates = [[unit] if unit else axis.candidate_units for axis, unit in zip(axes, stated_units, strict=True)]
    inferred_axes = [axis.name for axis, unit in zip(axes, stated_units, strict=True) if not unit]
    bounds = _TYPICAL_RANGES if inferred_axes else _PLAUSIBLE_RANGES
    matches = [
        (strain_unit, stress_unit)
        for strain_unit, stress_unit in product(*candidates)
        if bounds["slope"][0] <= slope * stress_unit.scale / strain_unit.scale <= bounds["slope"][1]
        and bounds["peak"][0] <= peak * stress_unit.scale <= bounds["peak"][1]
    ]
    location = (record.stress if inferred_axes == ["stress"] else record.strain).location
    if len(matches) == 1:
        notes += [
            f"{axis.name} is assumed to be in {unit.name}: no unit is given, and no other unit gives the Young's "
            "modulus and strength of steel"
            for axis, unit in zip(axes, matches[0], strict=True)
            if axis.name in inferred_axes
        ]
        return matches[0]
    if inferred_axes:
        options = " and ".join(f"--{name}-unit" for name in inferred_axes)
        choices = "; or ".join(f"{strain_unit.name} and {stress_unit.name}" for strain_unit, stress_unit in matches)
        reason = f"it could be in {choices}" if matches else "no common unit gives the modulus and strength of steel"
        raise make_input_error(location, f"the record does not state its unit, and {reason}. Give {options}")
    (strain_unit,), (stress_unit,) = candidates
    message = (
        f"with strain in {strain_unit.name} and stress in {stress_unit.name}, the slope is "
        f"{STRESS.format_quantity(slope * stress_unit.scale / strain_unit.scale)} and the peak "
        f"{STRESS.format_quantity(peak * stress_unit.scale)}, which is implausible for steel. Check the units, "
        f"and that {record.strain.label} comes from a gauge or extensometer, not from the crosshead"
    )
    raise make_input_error(location, message)


def convert_to_engineering_values(
    record: Record, units: tuple[ColumnUnit, ColumnUnit], notes: list[str]
) -> tuple[Array, Array]:
    """Return the engineering strain (a fraction) and stress (MPa) of ``record``, whose columns are in ``units``.

    True strain and true stress are converted assuming constant volume, and the conversion is reported in ``notes``.
    """
    strain, stress = record.strain.values * units[0].scale, record.stress.values * units[1].scale
    # The bounds keep outliers finite.
    if record.strain.heading.is_true_measure:
        strain = np.expm1(np.minimum(strain, 10))
    if record.stress.heading.is_true_measure:
        stress = stress / np.maximum(1 + strain, 0.5)
    if true_axes := [
        series.options.axis.name for series in (record.strain, record.stress) if series.heading.is_true_measure
    ]:
        notes.append(f"the record's true {' and '.join(true_axes)} values are converted to engineering values")
    return strain, stress
