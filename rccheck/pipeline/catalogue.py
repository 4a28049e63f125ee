"""The catalogue of the checks and methods that member types and design codes declare."""

import fnmatch
from dataclasses import replace
from typing import Any

from rccheck.checks.registry import Check, get_registered_checks
from rccheck.checks.settings import Settings
from rccheck.codes import get_all_codes, get_code
from rccheck.core.normalization import normalize_name, suggest_name
from rccheck.formulas.method import ALL, AUTO, MethodMetadata
from rccheck.members import TYPES, list_member_types
from rccheck.model.base import FieldValidationError, match_choice
from rccheck.model.waivers import Waivers


def list_all_checks() -> list[Check[Any]]:
    registries = [member_type.checks for member_type in list_member_types()]
    registries += [
        get_registered_checks(name, code=get_code(code.name, name).name) for code in get_all_codes() for name in TYPES
    ]
    return [check for checks in registries for check in checks.values()]


def list_method_metadata(prefix: str = "") -> list[MethodMetadata]:
    """Return the distinct methods, in report order, of the checks whose names start with ``prefix``.

    A method shared by a family of checks, such as the ``section`` solver, is attributed to the selected check.
    """
    methods_by_id: dict[int, MethodMetadata] = {}
    for check in list_all_checks():
        for method in check.methods:
            if f"{method.check}.".startswith(prefix):
                methods_by_id.setdefault(id(method), method)
            elif f"{check.id}.".startswith(prefix):
                methods_by_id.setdefault(id(method), replace(method, check=check.id))
    return list(methods_by_id.values())


def find_unmatched_waivers(waivers: Waivers) -> list[FieldValidationError]:
    """Return an error for each pattern of ``waivers`` that matches no check ID. Any ``coverage.`` ID is accepted."""
    check_ids, errors = dict.fromkeys(check.id for check in list_all_checks()), []
    for pattern, _ in waivers:
        if not (pattern.startswith(("coverage.", "coverage*")) or fnmatch.filter(check_ids, pattern)):
            is_prefix = pattern == "coverage" or fnmatch.filter(check_ids, f"{pattern}.*")
            suggestion = f"{pattern}.*" if is_prefix else suggest_name(pattern, check_ids)
            hint = f"did you mean '{suggestion}'?" if suggestion else "the IDs are in the Check column of a report"
            errors.append(FieldValidationError(f"matches no check ID; {hint}", "waive", pattern, is_key_error=True))
    return errors


def validate_settings(settings: Settings) -> Settings:
    """Return ``settings`` with canonical check and method names; raise ``ValueError`` for an unknown name."""
    if not (settings.only or settings.methods or settings.compare):
        return settings
    checks = list_all_checks()
    names, prefixes = dict.fromkeys(check.id for check in checks), tuple(map(normalize_name, settings.only))
    for prefix in prefixes:
        if not any(name.startswith(prefix) for name in names):
            if suffix_matches := [name for name in names if name.endswith(f".{prefix}")]:
                raise ValueError(f"unknown check '{prefix}'; did you mean {' or '.join(suffix_matches)}?")
            match_choice(prefix, names, "check")
    method_names = dict.fromkeys(name for check in checks for name in check.method_choices if name != AUTO)
    methods = tuple(dict.fromkeys(match_choice(name, (AUTO, *method_names), "method") for name in settings.methods))
    for check in checks:
        if len(conflicting := [name for name in methods if name in check.method_choices and name != AUTO]) > 1:
            raise ValueError(f"only one of {' and '.join(conflicting)} can govern {check.id}; --compare shows others")
    comparison_methods = tuple(match_choice(name, (ALL, *method_names), "method") for name in settings.compare)
    return replace(settings, only=prefixes, methods=methods, compare=comparison_methods)
