"""Tables and flat records of the size sweep and of the design codes' size factors."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import get_args

from rccheck.core.messages import Tag, has_tag
from rccheck.core.units import FORCE, LENGTH, RATIO, STRESS, UnitSystem, format_number
from rccheck.formulas.method import MethodBasis
from rccheck.formulas.shear.size_factors import REFERENCE_DEPTH, SIZE_FACTORS
from rccheck.reports.records import Record
from rccheck.reports.terminal.text import StyledLine, StyledText, align_table, wrap_text
from rccheck.studies.sweep import SizeSweep, SweepPoint, SweepSeries, get_sweep_depths

_TABLE_DEPTHS = (100, 200, 400, 1000, 3000, 5000)
_FACTOR_TABLE_DEPTHS = (100, 200, 400, 600, 1000, 2000, 3000, 5000)
_DECIMALS: dict[UnitSystem, int] = {"SI": 2, "kgf": 1, "US": 0}


def format_sweep_title(sweep: SizeSweep) -> str:
    return f"{sweep.member.name}: shear strength against size" + (f", {sweep.load.name}" if sweep.load.name else "")


def format_fixed_values(sweep: SizeSweep, system: UnitSystem) -> str:
    """Format the parameters of ``sweep`` that stay constant as the member is scaled."""
    inputs = sweep.inputs
    return (
        f"Fixed: a/d = {format_number(inputs.a_over_d, 3)}, pt = {RATIO.format_quantity(inputs.pt)} "
        f"({sweep.tension_face}), pw = {RATIO.format_quantity(inputs.pw)}, σ0 = "
        f"{STRESS.format_quantity(inputs.sigma_0, system)}, da = {LENGTH.format_quantity(inputs.aggregate, system)}"
    )


def _format_depth(d: float, system: UnitSystem) -> str:
    return format_number(LENGTH.convert_to(system, d), 3)


def _matches_any_depth(d: float, depths: Sequence[float]) -> bool:
    return any(abs(d - depth) < 0.5 for depth in depths)


def render_sweep_table(sweep: SizeSweep, system: UnitSystem, width: int) -> Iterator[StyledLine]:
    member_depth = sweep.inputs.d
    yield from wrap_text(format_sweep_title(sweep), width, style="bold")
    yield from wrap_text(format_fixed_values(sweep, system) + ".", width)
    yield from wrap_text(f"V / (b d) in {STRESS.get_unit(system)}, at each depth d ({LENGTH.get_unit(system)}):", width)
    depths = [d for d in get_sweep_depths(member_depth) if _matches_any_depth(d, (*_TABLE_DEPTHS, member_depth))]
    headings = [
        f"[{_format_depth(d, system)}]" if d == member_depth else f"{_format_depth(d, system)} " for d in depths
    ]
    rows: list[StyledLine] = [[StyledText(text, "dim") for text in ("Method", *headings, "Ratio")]]
    sorted_series = sorted(sweep.series, key=lambda series: get_args(MethodBasis).index(series.method.basis))
    for basis, group in groupby(sorted_series, key=lambda series: series.method.basis):
        rows.append([StyledText(basis, "italic"), *[StyledText("")] * (len(depths) + 1)])
        rows += [_build_series_row(series, depths, member_depth, system) for series in group]
    yield from align_table(rows, "<" + ">" * (len(depths) + 1))
    for note in _iter_notes(sweep, system):
        yield from wrap_text(note, width, "- ")


def _build_series_row(
    series: SweepSeries, depths: Sequence[float], member_depth: float, system: UnitSystem
) -> StyledLine:
    def build_cell(point: SweepPoint) -> StyledText:
        stress = point.stress
        text = "-" if stress is None else f"{STRESS.convert_to(system, stress):.{_DECIMALS[system]}f}"
        return StyledText(text + (" " if point.in_range else "*"), "bold" if point.d == member_depth else "")

    small_stress, large_stress = (
        next(point.stress for point in series.points if _matches_any_depth(point.d, [d])) for d in (200, 5000)
    )
    return [
        StyledText(f" {series.method.name}"),
        *(build_cell(point) for point in series.points if point.d in depths),
        StyledText(f"{large_stress / small_stress:.0%}" if small_stress and large_stress is not None else "-"),
    ]


def _iter_notes(sweep: SizeSweep, system: UnitSystem) -> Iterator[str]:
    demand = "" if sweep.demand is None else f" The demand is {STRESS.format_quantity(sweep.demand, system)}."
    yield f"[ ] marks the member's own depth, and * a value outside the method's range.{demand}"
    yield (
        f"Ratio: the stress at d = {LENGTH.format_quantity(5000, system)} divided by the stress at "
        f"{LENGTH.format_quantity(200, system)}."
    )
    methods_by_warning: dict[str, list[str]] = {}
    for series in sweep.series:
        member_point = next(point for point in series.points if point.d == sweep.inputs.d)
        for warning in member_point.warnings:
            if not has_tag(warning, Tag.LIMIT, Tag.RANGE):
                methods_by_warning.setdefault(warning, []).append(series.method.name)
    for warning, methods in methods_by_warning.items():
        yield warning if len(methods) == len(sweep.series) > 1 else f"{', '.join(methods)}: {warning}"
    yield from sweep.member._provenance.warnings


def render_factors_table(member_depth: float | None, system: UnitSystem, width: int) -> Iterator[StyledLine]:
    reference = LENGTH.format_quantity(REFERENCE_DEPTH, system)
    yield from wrap_text(f"Size factors, each relative to its value at d = {reference}", width, style="bold")
    depths = [
        d for d in get_sweep_depths(member_depth) if d == member_depth or _matches_any_depth(d, _FACTOR_TABLE_DEPTHS)
    ]
    headings = [f"[{_format_depth(d, system)}]" if d == member_depth else _format_depth(d, system) for d in depths]
    header = [StyledText(text, "dim") for text in (f"d ({LENGTH.get_unit(system)})", *headings)]
    rows = [
        [StyledText(size_factor.name), *(StyledText(f"{size_factor.calculate_relative_factor(d):.2f}") for d in depths)]
        for size_factor in SIZE_FACTORS
    ]
    yield from align_table([header, *rows], "<" + ">" * len(depths))
    if member_depth is not None:
        yield from wrap_text("[ ] marks the member's own depth.", width, "- ")


def _round_value(value: float | None, scale: float | None = 1.0) -> float | None:
    return None if value is None else float(f"{value / (scale or 1.0):.10g}")


def build_sweep_records(sweeps: Sequence[SizeSweep]) -> list[Record]:
    """Return one record per member, method and depth, in mm, kN and MPa."""
    return [
        {
            "file": sweep.member._provenance.location.file,
            "member": sweep.member.name,
            "load_case": sweep.load.name,
            "method": series.method.name,
            "basis": series.method.basis,
            "d": _round_value(point.d),
            "b": _round_value(point.b),
            "own_size": point.d == sweep.inputs.d,
            "capacity": _round_value(point.capacity, FORCE.result_scale),
            "stress": _round_value(point.stress),
            "in_range": point.in_range,
            "warnings": [*point.warnings, *sweep.member._provenance.warnings],
        }
        for sweep in sweeps
        for series in sweep.series
        for point in series.points
    ]


def build_factor_records(member_depth: float | None) -> list[Record]:
    return [
        {
            "name": size_factor.name,
            "d": _round_value(d),
            "factor": _round_value(float(size_factor.formula(d))),
            "relative": _round_value(size_factor.calculate_relative_factor(d)),
        }
        for size_factor in SIZE_FACTORS
        for d in get_sweep_depths(member_depth)
    ]
