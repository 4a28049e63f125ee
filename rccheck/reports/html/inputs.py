"""A member's parsed inputs, read from its model and formatted in the display units."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel

from rccheck.core.messages import LOAD_TERM_CONTEXT, Message, Term
from rccheck.core.units import LENGTH, NUMBER, RATIO, QuantityType, UnitSystem, format_number
from rccheck.model.bars import Bars, format_bar_mark
from rccheck.model.force_table import ForceTable
from rccheck.model.loads import DEMAND_KEYS, LABEL_KEYS, Load, LoadInput
from rccheck.model.materials import Steel
from rccheck.model.member import Member
from rccheck.model.options import Options
from rccheck.model.quantity import QuantityParser
from rccheck.model.reinforcement import Hoops
from rccheck.readers.keys import POINT_KEYS

_EXCLUDED_MEMBER_KEYS = ("version", "name", "type", "notes", "loads", "compression")
_DIGITS = 6


class InputValue(NamedTuple):
    key: str
    text: str
    is_default: bool


class FormattedLoadTable(NamedTuple):
    columns: list[tuple[str, str]]
    """Key and unit of each column."""
    rows: list[tuple[str, list[str]]]


class InputGroup(NamedTuple):
    """One mapping of the member file, with its formatted values."""

    path: str
    model: BaseModel
    values: list[InputValue]


def list_input_groups(member: BaseModel, system: UnitSystem) -> list[tuple[str, list[InputValue]]]:
    """Return the dotted key and the formatted values of each non-empty mapping of ``member``."""
    return [(path or "member", values) for path, _, values in iter_input_groups(member, "", system) if values]


def iter_input_groups(
    model: BaseModel, path: str, system: UnitSystem, *, has_code: bool = False
) -> Iterator[InputGroup]:
    has_code = has_code or (isinstance(model, Member) and model.code is not None)
    values: list[InputValue] = []
    nested_models: list[tuple[str, BaseModel]] = []
    for key, value in model:
        if value is None or value == () or _is_key_omitted(model, key):
            continue
        if isinstance(value, BaseModel):
            nested_models.append((key, value))
        elif type(value) is tuple and isinstance(value[0], BaseModel):
            nested_models += [(f"{key}[{index}]", item) for index, item in enumerate(value)]
        elif key in POINT_KEYS:
            values.append(InputValue(key, f"{_format_points(value, system)} {LENGTH.get_unit(system)}", False))
        else:
            text = _format_value(value, _get_quantity_type(type(model), key), system)
            is_default = key not in model.model_fields_set
            if has_code and is_default and key == "Es":
                text = Message("{modulus}, or the code’s own", modulus=text)
            values.append(InputValue(key, text, is_default))
    yield InputGroup(path, model, values)
    for key, nested_model in sorted(nested_models, key=lambda pair: pair[0] == "checks"):
        yield from iter_input_groups(nested_model, f"{path}.{key}".lstrip("."), system, has_code=has_code)


def _is_key_omitted(model: BaseModel, key: str) -> bool:
    if isinstance(model, Steel):
        return key == "exponent" and model.model != "menegotto-pinto"
    if isinstance(model, Hoops):
        return key == "angle" and not model.is_inclined
    if isinstance(model, Options):
        return key == "enabled" and model.enabled
    return isinstance(model, Member) and key in _EXCLUDED_MEMBER_KEYS


@cache
def _get_quantity_type(model: type[BaseModel], key: str) -> QuantityType:
    field = model.model_fields[key]
    annotations = [
        *field.metadata,
        *(annotation for option in get_args(field.annotation) for annotation in get_args(option)),
    ]
    return next(
        (annotation.quantity_type for annotation in annotations if isinstance(annotation, QuantityParser)), NUMBER
    )


def _format_number(value: float, quantity_type: QuantityType, system: UnitSystem, digits: int = _DIGITS) -> str:
    display_value = 100 * value if quantity_type is RATIO else quantity_type.convert_to(system, value)
    return f"{float(format_number(display_value, digits).replace(',', '')):,.15g}"


def _get_unit(quantity_type: QuantityType, system: UnitSystem) -> str:
    return "%" if quantity_type is RATIO else quantity_type.get_unit(system)


def _format_value(value: Any, quantity_type: QuantityType, system: UnitSystem) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        text = f"{_format_number(value, quantity_type, system)} {_get_unit(quantity_type, system)}"
        return text.rstrip().replace(" %", "%")
    if isinstance(value, Bars):
        return format_bar_mark(value, system)
    if type(value) is tuple:
        return ", ".join(_format_value(item, quantity_type, system) for item in value)
    return str(value)


def _format_points(value: Any, system: UnitSystem) -> str:
    """Format ``value``, which is a point, a ring of points or a sequence of rings."""
    if isinstance(value[0], float):
        return f"({', '.join(_format_number(coordinate, LENGTH, system).replace(',', '') for coordinate in value)})"
    return (" " if isinstance(value[0][0], float) else "; ").join(_format_points(item, system) for item in value)


def _format_load_label(load: Load, key: str) -> str:
    """Format the label field ``key`` of ``load``.

    Return an empty string if the field is unset, or if it is the station (``at``) and ``load.name`` already ends with
    it.
    """
    value = getattr(load, key)
    if not value or (key == "at" and (load.name or "").endswith(f"@ {value}")):
        return ""
    return Term(LOAD_TERM_CONTEXT, value) if key in ("kind", "duration") else _format_value(value, NUMBER, "SI")


def build_load_table(
    loads: Sequence[Load] | ForceTable,
    system: UnitSystem,
    digits: int = _DIGITS,
    keys: Sequence[str] = (*LABEL_KEYS[1:], *DEMAND_KEYS),
) -> FormattedLoadTable:
    """Tabulate ``loads`` with a column for each of ``keys`` that at least one load specifies."""
    keys = [
        key
        for key in keys
        if any(
            _format_load_label(load, key) if key in LABEL_KEYS else getattr(load, key) != getattr(Load, key)
            for load in loads
        )
    ]
    quantity_types = {key: _get_quantity_type(LoadInput, key) for key in keys}

    def format_cell(load: Load, key: str) -> str:
        if key in LABEL_KEYS:
            return _format_load_label(load, key)
        value = getattr(load, key)
        return "" if value is None else _format_number(value, quantity_types[key], system, digits)

    return FormattedLoadTable(
        [(key, _get_unit(quantity_type, system)) for key, quantity_type in quantity_types.items()],
        [(load.name or "", [format_cell(load, key) for key in keys]) for load in loads],
    )
