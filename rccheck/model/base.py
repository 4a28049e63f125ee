"""The base model for the mappings of a member file, and the parsers of simple scalar values."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, ClassVar

from pydantic import BaseModel, ConfigDict, model_validator
from pydantic_core import core_schema

from rccheck.core.diagnostics import KeyPath
from rccheck.core.normalization import VALUE_ALIASES, is_dash, normalize_key, normalize_name, suggest_typo_correction
from rccheck.core.units import UnitSystem


def _replace_surrogates(text: str) -> str:
    """Replace each lone surrogate in ``text`` with ``?``.

    YAML and JSON escapes can produce lone surrogates, which UTF-8 cannot encode.
    """
    return text if text.isascii() else text.encode(errors="replace").decode()


class FieldValidationError(ValueError):
    """Raised for an invalid value. ``path`` is the invalid key, relative to the model being validated."""

    def __init__(self, message: str, *path: str | int, is_key_error: bool = False) -> None:
        super().__init__(_replace_surrogates(message))
        self.path: KeyPath = path
        self.is_key_error = is_key_error
        """Whether the error is located at the key rather than at its value."""


class MultipleValidationError(FieldValidationError):
    """Several validation errors in one mapping."""

    def __init__(self, errors: Collection[FieldValidationError]) -> None:
        super().__init__("; ".join(map(str, errors)))
        self.errors = errors


def raise_validation_errors(errors: Iterable[FieldValidationError]) -> None:
    """Raise ``errors`` together as a ``MultipleValidationError``, unless there are none."""
    if error_list := list(errors):
        raise MultipleValidationError(error_list)


class StrictModel(BaseModel):
    """A frozen model with case-insensitive keys that rejects unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, allow_inf_nan=False)

    key_aliases: ClassVar[tuple[str, ...]] = ()
    """The entries of ``KEY_ALIASES`` that this model accepts."""

    @classmethod
    def expand_shorthand(cls, data: Any, system: UnitSystem) -> Any:
        """Expand a shorthand value, such as a steel grade, into the equivalent mapping."""
        return data

    @classmethod
    def get_shorthand_schemas(cls) -> list[dict[str, Any]]:
        """Return the JSON Schemas of the values that ``expand_shorthand`` accepts."""
        return []

    @model_validator(mode="before")
    @classmethod
    def _normalize_keys(cls, data: Any, info: Any) -> Any:
        data = cls.expand_shorthand(data, get_unit_system(info))
        if not isinstance(data, dict):
            return reject_auto(data)
        if _get_canonical_keys(cls).issuperset(data) and None not in data.values():
            return data
        field_names = _map_keys_to_fields(cls)
        return {
            field_name or key: value
            for key, value in data.items()
            if not (field_name := field_names.get(normalize_name(str(key))))
            or not (value is None or (field_name in OPTIONAL_REINFORCEMENT_KEYS and is_marked_absent(value)))
        }


def is_auto(value: Any) -> bool:
    """Return whether ``value`` leaves reinforcement to ``rccheck design``."""
    return isinstance(value, str) and len(value) < 10 and normalize_name(value) == "auto"


def reject_auto[Value](value: Value) -> Value:
    if is_auto(value):
        raise FieldValidationError("is auto: give its value, or if it is a group of bars, run 'rccheck design' first")
    return value


OPTIONAL_REINFORCEMENT_KEYS = frozenset(
    ("side", "ring", "slab", "hoops", "haunch", "joint_stirrups", "bars", "ratio", "cross_legs")
)
"""The reinforcement keys for which a dash means "none"."""


def is_marked_absent(value: Any) -> bool:
    """Return whether the reinforcement entry ``value`` uses dashes to specify no reinforcement.

    This is true for a dash, and for a mapping that has ``bars`` or ``ratio`` and in which every non-null value other
    than ``steel`` is a dash.
    """
    if not isinstance(value, dict):
        return is_dash(value)
    if not any(map(is_dash, value.values())):
        return False
    entries = {normalize_name(str(key)): entry for key, entry in value.items() if entry is not None}
    amount_keys = entries.keys() & {"bars", "ratio"}
    return bool(amount_keys) and all(
        is_dash(entry) for key, entry in entries.items() if key in amount_keys or key != "steel"
    )


@cache
def _map_keys_to_fields(model: type[StrictModel]) -> dict[str, str]:
    keys = {normalize_name(name): name for name in model.model_fields}
    return keys | {normalize_name(name): keys[normalize_key(name)] for name in model.key_aliases}


@cache
def _get_canonical_keys(model: type[StrictModel]) -> frozenset[str]:
    """Return the field names of ``model`` that need no normalization: all except ``OPTIONAL_REINFORCEMENT_KEYS``.

    A mapping that has only these keys, as nearly every load does, takes the fast path in ``_normalize_keys``.
    """
    return frozenset(model.model_fields) - OPTIONAL_REINFORCEMENT_KEYS


def get_unit_system(info: Any) -> UnitSystem:
    """Return the unit system of the member that pydantic's ``info`` describes."""
    system: UnitSystem = context.get("units", "SI") if info and (context := info.context) else "SI"
    return system


class ScalarParser:
    """Base class of the annotations that parse a field's value from one string."""

    def parse_text(self, text: str, system: UnitSystem) -> Any:
        raise NotImplementedError

    def get_json_schema(self) -> dict[str, Any]:
        raise NotImplementedError

    def validate_value(self, value: Any, info: Any) -> Any:
        if type(value) is not str:
            if isinstance(value, dict | list):
                raise FieldValidationError(
                    f"expected one value, not a {'list' if isinstance(value, list) else 'mapping'}"
                )
            value = str(value)
        return self.parse_text(value, get_unit_system(info))

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.with_info_plain_validator_function(self.validate_value)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        return self.get_json_schema()


def quote_input(text: str) -> str:
    """Quote ``text`` for an error message, truncated to 40 characters; return "nothing" if it is blank."""
    return f"'{text if len(text) <= 40 else text[:37] + '...'}'" if text.strip() else "nothing"


def match_choice(text: str, choices: Collection[str], label: str) -> str:
    """Return the item of ``choices`` that matches ``text``, ignoring case.

    Raise ``FieldValidationError``, naming the value as ``label``, if there is no match.
    """
    for choice in choices:
        if normalize_name(choice) == normalize_name(text):
            return choice
    correction = suggest_typo_correction(text, choices)
    hint = f"did you mean '{correction}'?" if correction else f"expected one of {', '.join(choices)}"
    raise FieldValidationError(
        f"unknown {label} {quote_input(text)}; {hint}" if text.strip() else f"has no value; {hint}"
    )


@dataclass(frozen=True)
class ChoiceParser(ScalarParser):
    """A parser for one of ``choices``, which is a callable if the choices are registered at run time."""

    label: str
    choices: tuple[str, ...] | Callable[[], Collection[str]]

    def get_choices(self) -> Collection[str]:
        return self.choices() if callable(self.choices) else self.choices

    def parse_text(self, text: str, system: UnitSystem) -> str:
        choices, normalized = self.get_choices(), normalize_name(text)
        if normalized in choices:
            return normalized
        for choice in choices:
            if normalized in map(normalize_name, VALUE_ALIASES.get(choice, ())):
                return choice
        return match_choice(text, choices, self.label)

    def get_json_schema(self) -> dict[str, Any]:
        return {
            "enum": [spelling for choice in self.get_choices() for spelling in (choice, *VALUE_ALIASES.get(choice, ()))]
        }


_BOOLEAN_WORDS: Mapping[str, bool] = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def parse_boolean(value: Any) -> bool | None:
    """Parse ``value`` as true/false, yes/no or on/off, ignoring case; return None for any other value."""
    return _BOOLEAN_WORDS.get(normalize_name(str(value))) if isinstance(value, str | bool) else None


class _BooleanParser(ScalarParser):
    def parse_text(self, text: str, system: UnitSystem) -> bool:
        if (flag := parse_boolean(text)) is None:
            raise FieldValidationError(f"expected true or false, found {quote_input(text)}")
        return flag

    def get_json_schema(self) -> dict[str, Any]:
        return {"type": "boolean"}


class _TextParser(ScalarParser):
    def parse_text(self, text: str, system: UnitSystem) -> str:
        return _replace_surrogates(text)

    def get_json_schema(self) -> dict[str, Any]:
        return {"type": ["string", "number", "boolean"]}


Flag = Annotated[bool, _BooleanParser()]
Text = Annotated[str, _TextParser()]
