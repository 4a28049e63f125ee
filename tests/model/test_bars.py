"""Tests of bar mark parsing. Expected areas are from JIS G 3112 and ASTM A615, or equal πd²/4."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rccheck.model.bars import parse_bars
from rccheck.model.base import FieldValidationError


@pytest.mark.parametrize(
    ("text", "count", "area"),
    [
        ("4-D25", 4, 2026.8),
        ("4D25", 4, 2026.8),
        ("4 x d25", 4, 2026.8),
        ("４－Ｄ２５", 4, 2026.8),
        ("2-φ9", 2, 127.23),
        ("2-9φ", 2, 127.23),
        ("2-Ø9", 2, 127.23),
        ("2Φ9", 2, 127.23),
        ("3T20", 3, 942.48),
        ("3-H20", 3, 942.48),
        ("3-#8", 3, 1529.03),
        ("2-S13", 2, 253.4),
        ("2-U11.8", 2, 218.72),
        ("1500 mm2", None, 1500),
        ("2.136 cm²", None, 213.6),
    ],
)
def test_bar_mark_gives_count_and_area(text, count, area):
    bars = parse_bars(text)
    assert (bars.count, bars.area) == (count, pytest.approx(area, rel=1e-4))


@pytest.mark.parametrize(
    ("text", "legs", "spacing"),
    [
        ("4-D10@100", 4, 100),
        ("D10 @ 200", 2, 200),
        ("#4@6", 2, 152.4),
        ("#4@150mm", 2, 150),
        ("2-D13@10cm", 2, 100),
        ("2-D13@30 mm", 2, 30),
        ("2-φ6@25", 2, 25),
    ],
)
def test_hoop_mark_gives_legs_and_spacing(text, legs, spacing):
    bars = parse_bars(text, has_spacing=True, default_count=2)
    assert (bars.count, bars.spacing) == (legs, pytest.approx(spacing))
    assert parse_bars(str(bars).replace("@30", "@30mm"), has_spacing=True).spacing == pytest.approx(spacing, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "has_spacing", "message"),
    [
        ("4-D24", False, "no bar D24"),
        ("4-#12", False, "no bar #12"),
        ("D25", False, "give a bar count"),
        ("0-D25", False, "give a bar count"),
        ("4", False, "area with its unit"),
        ("4-D25@100", False, "without a spacing"),
        ("2-D10", True, "with a spacing"),
        ("2-D10@0", True, "above zero"),
        ("2-D10@15", True, "centimetres"),
        ("2-D10@0.15", True, "probably metres"),
        ("2-D6@5", True, "cannot lie"),
    ],
)
def test_invalid_marks_are_rejected(text, has_spacing, message):
    with pytest.raises(FieldValidationError, match=message):
        parse_bars(text, has_spacing=has_spacing)


@given(st.text("0123459-Dφ#@. m²x", max_size=12), st.booleans())
def test_arbitrary_text_gives_bars_or_validation_error(text, has_spacing):
    with contextlib.suppress(FieldValidationError):
        assert parse_bars(text, has_spacing=has_spacing, default_count=2).area > 0
