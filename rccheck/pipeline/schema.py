"""The JSON Schema of a member file, for editors.

Editors autocomplete from ``properties`` and ``enum``, so those keywords list only the documented spellings of keys and
values. Other letter cases are accepted through regular expression patterns.
"""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from rccheck.codes import get_all_codes, get_code, get_code_packages
from rccheck.core.normalization import normalize_key, normalize_name
from rccheck.members import list_member_types
from rccheck.model.base import OPTIONAL_REINFORCEMENT_KEYS, StrictModel
from rccheck.model.grades import GRADES
from rccheck.model.member import NOMINAL, CodeOptions, Member
from rccheck.model.validation_errors import iter_nested_models
from rccheck.model.waivers import WaiverParser
from rccheck.readers.yaml.project import PROJECT_KEYS
from rccheck.readers.yaml.shared_defaults import GROUP_KEYS


class _SchemaGenerator(GenerateJsonSchema):
    """A JSON Schema generator that omits field titles, null alternatives and default values.

    Default values are stored in mm and MPa, so they would be wrong for a file in another unit system.
    """

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def default_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])

    def nullable_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])


def _iter_reachable_models(model: type[StrictModel]) -> Iterator[type[StrictModel]]:
    yield model
    for field in model.model_fields.values():
        for nested in iter_nested_models(field.annotation):
            yield from _iter_reachable_models(nested)


def _build_caseless_pattern(words: Iterable[str], separator: str = "") -> str:
    """Build a regular expression that matches any of ``words`` in any letter case.

    JSON Schema patterns have no case-insensitive flag, so each letter becomes a character class. The pattern
    ``separator``, if given, is inserted between the alphabetic and other parts of each word.
    """

    def build_character_pattern(character: str) -> str:
        if character.isascii() and character.isalpha():
            return f"[{character.lower()}{character.upper()}]"
        return f"\\{character}" if character in "\\^$.|?*+()[]{}" else character

    def build_word_pattern(word: str) -> str:
        parts = re.findall(r"[A-Za-z]+|[^A-Za-z ]+", word) if separator else [word]
        return separator.join("".join(map(build_character_pattern, part)) for part in parts)

    return f"(?:{'|'.join(map(build_word_pattern, words))})$"


def _iter_alternatives(schema: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield the alternatives of ``schema``, and a pattern for the other spellings of its enumerated values."""
    if "anyOf" in schema:
        yield from (alternative for subschema in schema["anyOf"] for alternative in _iter_alternatives(subschema))
        return
    items = list(_iter_alternatives(schema["items"])) if "items" in schema else []
    value_schema = {key: value for key, value in schema.items() if key != "description"}
    yield value_schema | {"items": {"anyOf": items}} if items[1:] else value_schema
    words = ["true", "false", "yes", "no", "on", "off"] if schema.get("type") == "boolean" else []
    if words := words or [word for word in schema.get("enum", ()) if isinstance(word, str)]:
        separator = "[ -]*" if set(words) >= GRADES.keys() else ""
        yield {"type": "string", "pattern": f"^{_build_caseless_pattern(words, separator)}"}


def _relax_mapping_schema(schema: dict[str, Any], pointer: str) -> dict[str, Any]:
    """Return the object ``schema`` with case-insensitive keys, each of which also accepts null.

    In a member file, null removes a value inherited from ``defaults``. ``pointer`` is the JSON pointer of ``schema``.
    """
    properties = {
        name: {
            "description": property_schema["description"],
            "anyOf": [*_iter_alternatives(property_schema), {"type": "null"}],
        }
        for name, property_schema in schema["properties"].items()
    }
    for name in properties:
        if normalize_key(name) in OPTIONAL_REINFORCEMENT_KEYS:
            properties[name]["anyOf"].append({"type": "string", "pattern": "^-{1,3}$"})
    pattern_properties = {
        f"^(?!{name}$){_build_caseless_pattern([name])}": {"$ref": f"{pointer}/properties/{name}"}
        for name in properties
    }
    return schema | {"properties": properties, "patternProperties": pattern_properties}


def _build_model_schema(model: type[StrictModel], schema: dict[str, Any]) -> dict[str, Any]:
    """Return ``schema`` extended with the key aliases and shorthand forms that ``model`` accepts."""
    properties = schema["properties"]
    for name, field in model.model_fields.items():
        properties[name]["description"] = field.description
    by_normalized_key = {normalize_name(key): key for key in properties}
    for name in model.key_aliases:
        properties[name] = properties[by_normalized_key[normalize_key(name)]]
    if issubclass(model, Member):
        list_schema = {key: value for key, value in properties["loads"].items() if key != "description"}
        properties["loads"] = {
            "description": properties["loads"]["description"],
            "anyOf": [list_schema, {"type": "string"}],
        }
    # Any key may come from `defaults`, so only rccheck itself can detect a missing key.
    schema.pop("required", None)
    schema.pop("title", None)
    pointer = f"#/$defs/{model.__name__}"
    if not model.get_shorthand_schemas():
        return _relax_mapping_schema(schema, pointer)
    return {
        "anyOf": [
            _relax_mapping_schema(schema, f"{pointer}/anyOf/0"),
            *_iter_alternatives({"anyOf": model.get_shorthand_schemas()}),
        ]
    }


def _build_code_schema(definitions: dict[str, Any]) -> dict[str, Any]:
    """Build the schema of ``code``: a code name, or a mapping of any code's options."""
    alternatives = list(_iter_alternatives({"enum": [*get_code_packages(), NOMINAL]}))
    for code in get_all_codes():
        model_name = code.options.__name__
        if code.options is not CodeOptions:
            code_names = [name for name in get_code_packages() if get_code(name) is code]
            definitions[model_name]["properties"]["name"]["anyOf"] = list(_iter_alternatives({"enum": code_names}))
            alternatives.append({"$ref": f"#/$defs/{model_name}"})
    return {"anyOf": alternatives}


def render_member_schema() -> str:
    """Return the contents of ``schemas/member.schema.json``."""
    members = list(dict.fromkeys(member_type.model for member_type in list_member_types()))
    options = [code.options for code in get_all_codes()]
    _, generated = models_json_schema(
        [(model, "validation") for model in (*members, *options)], schema_generator=_SchemaGenerator
    )
    models = {model.__name__: model for member in (*members, *options) for model in _iter_reachable_models(member)}
    common_properties = generated["$defs"][members[0].__name__]["properties"]
    definitions = {name: _build_model_schema(models[name], schema) for name, schema in generated["$defs"].items()}
    definitions["CodeOptions"] = _build_code_schema(definitions)
    definitions["Member"] = {"anyOf": [{"$ref": f"#/$defs/{model.__name__}"} for model in members]}
    multi_member_schema = {
        "type": "object",
        "additionalProperties": False,
        "properties": {
            "version": common_properties["version"],
            "units": common_properties["units"],
            "defaults": {
                # With these keys, the others may belong to several member types.
                "anyOf": [{"$ref": "#/$defs/Member"}, *({"type": "object", "required": [key]} for key in GROUP_KEYS)],
                "description": "Keys merged under each member. steel and cover apply to every group of bars.",
            },
            "members": {"type": "array", "items": {"$ref": "#/$defs/Member"}, "description": "The members."},
            "project": {
                "type": "object",
                "additionalProperties": False,
                "properties": {
                    key: {"type": ["string", "number", "null"], "description": description}
                    for key, description in PROJECT_KEYS.items()
                },
                "description": "The title block of the HTML report.",
            },
            "exclude": {
                **WaiverParser().get_json_schema(),
                "description": "Patterns of member names or Section/NAME, each with the reason to leave it out.",
            },
        },
    }
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "rccheck member file",
        "anyOf": [{"$ref": "#/$defs/Member"}, _relax_mapping_schema(multi_member_schema, "#/anyOf/1")],
        "$defs": definitions,
    }
    return json.dumps(schema, indent=2, ensure_ascii=False) + "\n"
