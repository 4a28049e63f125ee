"""Conversion of pydantic errors to messages about the keys of a member file."""

from collections.abc import Iterator
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from rccheck.core.diagnostics import KeyPath
from rccheck.core.normalization import normalize_name, suggest_name, suggest_typo_correction
from rccheck.model.base import FieldValidationError, MultipleValidationError, StrictModel, quote_input

_AXES_HINT = (
    "programs differ on what x and y mean, so name the direction by the section: "
    "V and M act in the plane of D, V_cross and M_cross in the plane of b"
)
_CUBE_STRENGTH_HINT = (
    "that is a cube strength. Set fc to the cylinder strength, about 0.8 of it, or a class such as C30/37"
)
_KEY_HINTS = {
    (sibling_key, key): hint
    for sibling_key, keys, hint in (
        ("V", "mx my mz vx vy vz qx qy qz", _AXES_HINT),
        ("V", "mt tu torsion torque", "torsion is T"),
        ("V", "p pu axial", "the axial force is N, with compression positive"),
        (
            "loads",
            "n v q m t v_cross q_cross m_cross",
            "a force belongs to a load: put it under loads, or head its column with load., as in load.V",
        ),
        ("fc", "fcu fcuk fcu,k fcube fc_cube fck,cube fck_cube rck cube cube_strength", _CUBE_STRENGTH_HINT),
        ("fc", "fck", "give it as fc if it is a cylinder strength, as in Eurocode 2; India's is a cube strength"),
        ("fc", "fcd fcm", "fc is the specified cylinder strength, with no factor and no margin"),
        (
            "fc",
            "ft fct fctm fctk fr tensile_strength",
            "splitting_strength is that of a splitting test, not of direct tension or bending",
        ),
        ("fy", "fyd", "fy is the specified yield strength, with no factor"),
        ("D", "deff d_eff effective_depth", "D is the overall depth; the effective depth follows from the bars"),
        (
            "dt",
            "d deff d_eff effective_depth",
            "the effective depth follows from dt, which is measured from the bars' own face",
        ),
        ("dt", "spacing pitch", "a row is a number of bars, such as 4-D25; row_spacing is the distance between rows"),
        ("ratio", "spacing pitch legs", "that is part of bars, as in 2-D10@100"),
        (
            "clear_length",
            "l span length height",
            "clear_length is measured between the support faces, not from centre to centre",
        ),
    )
    for key in keys.split()
}
"""The hint for each common invalid key, indexed by (sibling key, invalid key).

The sibling key is a valid key of the same mapping, and restricts the hint to the models that have it.
"""


def convert_validation_error(error: ValidationError, model: type[StrictModel]) -> list[FieldValidationError]:
    """Convert the pydantic ``error`` from validating ``model`` to a list of ``FieldValidationError``.

    If an unknown key is a misspelling of a required key, the required key is not also reported as missing.
    """
    details = error.errors(include_url=False)
    intended_paths = {
        (*detail["loc"][:-1], _find_intended_key(detail["loc"], model))
        for detail in details
        if detail["type"] == "extra_forbidden"
    }
    return [
        diagnostic
        for detail in details
        if not (detail["type"] == "missing" and detail["loc"] in intended_paths)
        for diagnostic in _convert_error_detail(detail, model)
    ]


def _convert_error_detail(detail: ErrorDetails, model: type[StrictModel]) -> Iterator[FieldValidationError]:
    path, cause = detail["loc"], detail.get("ctx", {}).get("error")
    if isinstance(cause, FieldValidationError):
        for error in cause.errors if isinstance(cause, MultipleValidationError) else [cause]:
            yield FieldValidationError(str(error), *path, *error.path)
    elif detail["type"] == "extra_forbidden":
        yield FieldValidationError(f"unknown key; {_format_key_hint(path, model)}", *path, is_key_error=True)
    elif detail["type"] == "missing":
        description = _get_nested_model(model, path[:-1]).model_fields[str(path[-1])].description or ""
        yield FieldValidationError(f"is missing. {description}".strip(" ."), *path, is_key_error=True)
    elif detail["type"] == "model_type":
        keys = ", ".join(list(_get_nested_model(model, path).model_fields)[:8])
        yield FieldValidationError(
            f"expected a mapping (with keys such as {keys}), found {_describe_value(detail['input'])}", *path
        )
    elif detail["type"] == "tuple_type":
        yield FieldValidationError(
            f"expected a list, each item starting with '- ', found {_describe_value(detail['input'])}", *path
        )
    else:
        yield FieldValidationError(detail["msg"], *path)


def _describe_value(value: Any) -> str:
    return {dict: "a mapping", list: "a list", type(None): "nothing"}.get(type(value)) or quote_input(str(value))


def _list_accepted_keys(model: type[StrictModel]) -> tuple[str, ...]:
    return *model.model_fields, *model.key_aliases


def _find_intended_key(path: KeyPath, model: type[StrictModel]) -> str | None:
    """Return the valid key most similar to the unknown key at ``path``, or None."""
    return suggest_name(str(path[-1]), _list_accepted_keys(_get_nested_model(model, path[:-1])))


def _format_key_hint(path: KeyPath, model: type[StrictModel]) -> str:
    parent, key = _get_nested_model(model, path[:-1]), str(path[-1])
    for sibling_key in parent.model_fields:
        if hint := _KEY_HINTS.get((sibling_key, normalize_name(key))):
            return hint
    if correction := suggest_typo_correction(key, _list_accepted_keys(parent)):
        return f"did you mean '{correction}'?"
    return f"expected one of {', '.join(parent.model_fields)}"


def _get_nested_model(model: type[StrictModel], path: KeyPath) -> type[StrictModel]:
    for key in path:
        if isinstance(key, str):
            model = next(iter_nested_models(model.model_fields[key].annotation))
    return model


def iter_nested_models(annotation: Any) -> Iterator[type[StrictModel]]:
    """Yield the model classes that occur in the type ``annotation``."""
    if isinstance(annotation, type) and issubclass(annotation, StrictModel):
        yield annotation
    for argument in get_args(annotation):
        yield from iter_nested_models(argument)
