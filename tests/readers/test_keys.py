"""Consistency of the readers' key table with the models."""

from typing import get_args

from rccheck.codes import get_all_codes
from rccheck.core.normalization import normalize_key
from rccheck.core.units import NUMBER
from rccheck.members import list_member_types
from rccheck.model.loads import DEMAND_KEYS, LoadInput
from rccheck.model.quantity import CountParser, QuantityParser
from rccheck.model.validation_errors import iter_nested_models
from rccheck.readers import keys


def iter_annotation_parts(annotation):
    yield annotation
    for argument in get_args(annotation):
        yield from iter_annotation_parts(argument)


def iter_model_fields(model):
    for name, field in model.model_fields.items():
        yield normalize_key(name), [*field.metadata, *iter_annotation_parts(field.annotation)]
        for inner in iter_nested_models(field.annotation):
            yield from iter_model_fields(inner)


MODELS = [*(member_type.model for member_type in list_member_types()), *(code.options for code in get_all_codes())]
FIELDS = [field for model in MODELS for field in iter_model_fields(model)]


def test_key_dimensions_match_models():
    declared = {
        (name, part.quantity_type.name if isinstance(part, QuantityParser) else NUMBER.name)
        for name, parts in FIELDS
        for part in parts
        if isinstance(part, QuantityParser | CountParser)
    }
    listed = {(name, key.dimension.name) for name, key in keys.KEYS.items() if key.dimension}
    assert declared == listed


def test_key_roles_match_models():
    assert set(map(normalize_key, DEMAND_KEYS)) == keys.DEMANDS
    assert {name for name, _ in FIELDS} >= keys.BAR_KEYS | keys.TEXT_KEYS


def test_cross_keys_match_load_fields():
    pairs = [(key.replace("_cross", ""), key) for key in LoadInput.model_fields if "_cross" in key]
    assert {normalize_key(a): b for pair in pairs for a, b in (pair, pair[::-1])} == keys.CROSS_KEYS
