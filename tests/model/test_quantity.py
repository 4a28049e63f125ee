"""Tests of parsing quantities with units.

Expected values follow from the unit definitions: 1 kgf = 9.80665 N, 1 in = 25.4 mm and 1 lbf = 4.44822 N.
"""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, NUMBER, RATIO, STRESS
from rccheck.model.base import FieldValidationError
from rccheck.model.quantity import QuantityParser


@pytest.mark.parametrize(
    ("quantity_type", "text", "system", "expected"),
    [
        (STRESS, "210 kgf/cm2", "SI", 20.593965),
        (STRESS, "210", "kgf", 20.593965),
        (STRESS, "4 ksi", "SI", 27.579029),
        (STRESS, "4000", "US", 27.579029),
        (STRESS, "24 N/mm²", "kgf", 24),
        (STRESS, "24n/mm^2", "SI", 24),
        (STRESS, "３０ＭＰａ", "SI", 30),
        (LENGTH, "1.2 m", "SI", 1200),
        (LENGTH, "2,400", "SI", 2400),
        (LENGTH, "0600", "SI", 600),
        (LENGTH, "1e3", "SI", 1000),
        (LENGTH, "60㎝", "SI", 600),
        (LENGTH, "24", "US", 609.6),
        (AREA, "2.5 cm2", "SI", 250),
        (FORCE, "−480", "SI", -480e3),
        (FORCE, "10", "kgf", 98066.5),
        (FORCE, "10 kips", "SI", 44482.216),
        (MOMENT, "620 kN·m", "SI", 620e6),
        (MOMENT, "620 kN-m", "US", 620e6),
        (MOMENT, "620kNm", "SI", 620e6),
        (MOMENT, "1", "kgf", 9.80665e6),
        (MOMENT, "1", "US", 1.3558179e6),
        (RATIO, "0.35%", "SI", 0.0035),
        (RATIO, "1/200", "SI", 0.005),
        (NUMBER, "0.85/1.5", "SI", 0.5666667),
    ],
)
def test_quantity_is_converted_to_base_units(quantity_type, text, system, expected):
    assert QuantityParser(quantity_type, "any").parse_text(text, system) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("true", "finite number"),
        ("", "found nothing"),
        (".nan", "finite number"),
        ("inf", "finite number"),
        ("1e999", "finite number"),
        ("1/0", "finite number"),
        ("1,5", "with a point"),
        ("0,350", "with a point"),
        ("1.234,5", "with a point"),
        ("1 200", "finite number"),
        ("0", "above zero"),
        ("30 MPa", "unit of stress"),
        ("30 furlongs", "unknown unit"),
        ("30 -", "unknown unit"),
        ("1e-300", "too small"),
        ("1e300", "too large"),
        ("10³", "finite number"),
    ],
)
def test_invalid_length_is_rejected(text, message):
    with pytest.raises(FieldValidationError, match=message):
        QuantityParser(LENGTH).parse_text(text, "SI")


def test_explicit_unit_bypasses_plausibility_range():
    strength = QuantityParser(STRESS, low=5, high=150, likely_units=("kgf/cm²", "psi"))
    assert strength.parse_text("180 MPa", "SI") == 180
    with pytest.raises(FieldValidationError, match="probably psi"):
        strength.parse_text("4000", "SI")


@given(st.text("0123456789.,eE+-/ %mkN²１", max_size=12))
def test_arbitrary_text_gives_positive_length_or_validation_error(text):
    with contextlib.suppress(FieldValidationError):
        assert 0 < QuantityParser(LENGTH).parse_text(text, "SI") < float("inf")
