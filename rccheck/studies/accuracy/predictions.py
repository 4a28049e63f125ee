"""Predictions of each measured quantity by each method, using the same code path as a check."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from rccheck.checks.context import MemberContext
from rccheck.checks.registry import Check
from rccheck.checks.result import Result
from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import Notice
from rccheck.core.normalization import normalize_name
from rccheck.core.units import FORCE, QuantityType
from rccheck.formulas.method import ALL, AUTO
from rccheck.model.base import match_choice
from rccheck.model.loads import Load
from rccheck.model.member import Member
from rccheck.pipeline.catalogue import list_all_checks
from rccheck.pipeline.evaluation import bind_load, create_context, run_check
from rccheck.pipeline.planning import resolve_check_plan
from rccheck.studies.accuracy.specimens import Specimen


def get_comparable_checks() -> dict[str, tuple[str, ...]]:
    """Map the name of each check that can be compared with a ``measured`` value to the names of its methods."""
    methods_by_check: dict[str, tuple[str, ...]] = {}
    for check in list_all_checks():
        if check.measured_key:
            method_names = (*methods_by_check.get(check.id, ()), *_get_method_names(check))
            methods_by_check[check.id] = tuple(dict.fromkeys(method_names))
    return methods_by_check


def _get_method_names(check: Check[Any]) -> tuple[str, ...]:
    return check.method_choices or (check.methods[0].name,)


class Prediction(NamedTuple):
    """One specimen's measured value and one method's calculated value, in result units."""

    specimen: Specimen
    check: str
    method: str
    measured: float
    calculated: float | None
    quantity_type: QuantityType
    in_range: bool
    warnings: tuple[str, ...]

    @property
    def unit(self) -> str:
        return self.quantity_type.get_unit() or "-"

    @property
    def ratio(self) -> float | None:
        """``measured / calculated``, or None if ``calculated`` is zero or None."""
        return self.measured / self.calculated if self.calculated else None


class ComparisonOptions(NamedTuple):
    """The checks and methods to compare. An empty tuple selects all."""

    checks: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()
    with_factors: bool = False
    """Whether to apply the safety factor and the partial factors."""


def parse_comparison_options(checks: Sequence[str], methods: Sequence[str], with_factors: bool) -> ComparisonOptions:
    """Resolve the check prefixes ``checks`` and the method names ``methods`` given by the user.

    Raise ``ValueError`` for an unknown check or method.
    """
    selected_checks: list[str] = []
    methods_by_check = get_comparable_checks()
    for prefix in checks:
        matches = [name for name in methods_by_check if name.startswith(normalize_name(prefix))]
        selected_checks += matches or [
            match_choice(prefix, [n for n in methods_by_check if prefix in n] or list(methods_by_check), "check")
        ]
    known_methods = list(dict.fromkeys(name for method_names in methods_by_check.values() for name in method_names))
    names = tuple(match_choice(name, (ALL, *known_methods), "method") for name in methods)
    return ComparisonOptions(tuple(selected_checks), () if ALL in names else names, with_factors)


def _iter_measurements(member: Member) -> Iterator[tuple[Check[Any], float]]:
    for check in resolve_check_plan(member, Settings()).checks:
        if check.measured_key and (value := getattr(member.measured, check.measured_key, None)):
            yield check, value


def _disable_factors(member: Member) -> Member:
    overrides = {"safety_factor": 1.0, "partial_factors": False}
    checks: Any = member.checks  # type: ignore[attr-defined]
    options = {name: check_options.model_copy(update=overrides) for name, check_options in checks}
    return member.model_copy(update={"checks": checks.model_copy(update=options)})


def _iter_method_results(
    context: MemberContext[Any], check: Check[Any], load: Load, method_names: Sequence[str]
) -> Iterator[Result]:
    """Yield one result per entry of ``method_names``, reusing the sections cached in ``context``."""
    if not check.supports_comparison:
        for name in method_names:
            context.settings = Settings(methods=(name,))
            yield run_check(context, check, load)[0]
        return
    context.settings = Settings(methods=(AUTO,), compare=tuple(name for name in method_names if name != AUTO))
    results = run_check(context, check, load)
    results_by_method = {result.method: result for result in results}
    # If the check itself has no value, its single result applies to every method.
    yield from (results_by_method.get(name, results[0]) for name in method_names)


def calculate_predictions(specimen: Specimen, options: ComparisonOptions) -> list[Prediction]:
    """Return a prediction of each measured value of ``specimen`` by each method that ``options`` selects.

    The methods are evaluated at the axial force ``specimen.N``.
    """
    member = specimen.member
    context = create_context(member if options.with_factors else _disable_factors(member), Settings(is_nominal=True))
    load, predictions = bind_load(Load(N=specimen.N), member, context), []
    for check, value in _iter_measurements(member):
        method_names = [n for n in _get_method_names(check) if not options.methods or n in options.methods]
        if method_names and (not options.checks or check.id in options.checks):
            quantity_type, results = (
                FORCE if check.measured_key == "V" else check.definition.quantity_type,
                _iter_method_results(context, check, load, method_names),
            )
            measured = float(f"{value / (quantity_type.result_scale or 1.0):.12g}")
            for name, result in zip(method_names, results, strict=True):
                calculated, in_range, warnings = result.capacity, result.in_range, result.warnings
                predictions.append(
                    Prediction(specimen, check.id, name, measured, calculated, quantity_type, in_range, warnings)
                )
    return predictions


def collect_notices(specimens: Sequence[Specimen]) -> list[Notice]:
    """Return notices about input in ``specimens`` that affects the statistics.

    They report measured values with no matching check, loads with different axial forces, members with no measured
    value, and disabled formula limits.
    """
    notices, unmeasured_count, limits_disabled_count = [], 0, 0
    for specimen in specimens:
        member, messages = specimen.member, []
        measured_keys = [key for key, value in member.measured or () if value is not None]
        checks = [check for check, _ in _iter_measurements(member)]
        unmeasured_count += not measured_keys
        options = (member.get_check_options(check.definition.options_key) for check in checks)
        limits_disabled_count += not all(check_options.limits for check_options in options)
        for key in measured_keys:
            if all(check.measured_key != key for check in checks):
                reason = f"a {member.type.replace('_', ' ')} has no such check"
                if member.type == "punching" and key == "V":
                    reason = "punching needs --code aci-318-19 or --code ec2-2004"
                messages.append(f"measured.{key} is ignored: {reason}")
        if checks and any(load.N != specimen.N for load in member.loads):
            messages.append(f"the loads differ in N; the test is evaluated at the N of '{member.loads[0].name}'")
        notices += [Notice(message, member._provenance.location.file, member.name) for message in messages]
    if 0 < unmeasured_count < len(specimens):
        notices.append(
            Notice(f"{unmeasured_count} of {len(specimens)} members have no measured value and are excluded")
        )
    if limits_disabled_count:
        notices.append(Notice(f"the file disables the formulas' limits for {limits_disabled_count} of the members"))
    return notices
