"""Tests of the notation table in the manual, and of rejected notation and its hints."""

import re

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from support import COLUMN, ROOT, copy_with_changes, make_member, make_raw_member
from wall_and_joint_members import KNEE, WALL

from rccheck.core import number_parsing
from rccheck.core.diagnostics import InputError
from rccheck.model.bars import Bars
from rccheck.model.base import StrictModel
from rccheck.model.force_table import ForceTable
from rccheck.model.loads import LoadInput
from rccheck.pipeline.validation import build_member, expand_shorthands


def iter_notation_entries():
    page = (ROOT / "docs" / "member-file.md").read_text(encoding="utf-8")
    for line in page.split("## Notation")[1].split("###")[0].splitlines():
        if line.startswith("| `"):
            (key,), notations, (equivalent,) = (re.findall("`([^`]+)`", cell) for cell in line.split("|")[1:4])
            yield from ((key, notation, equivalent) for notation in notations)


def make_member_with_value(key, text, base=COLUMN):
    if text[0] in "{[":
        text = yaml.load(text.replace(" -,", " '-',"), yaml.BaseLoader)
    if key.startswith("loads."):
        return make_member(base, loads=[{key.removeprefix("loads."): text}])
    return make_member(base, **{key.replace(".", "__"): None if text == "null" else text})


def flatten_values(value):
    """Return the leaf values of ``value`` that the checks use, without size and grade names."""
    if isinstance(value, StrictModel):
        return [item for key, child in value if key != "grade" for item in flatten_values(child)]
    if isinstance(value, ForceTable):
        return [getattr(load, key) for load in value for key in LoadInput.model_fields]
    if isinstance(value, Bars):
        return [item for bars in value.groups for item in (bars.area, bars.count, bars.diameter, bars.spacing)]
    return [item for child in value for item in flatten_values(child)] if isinstance(value, tuple) else [value]


@pytest.mark.parametrize(("key", "notation", "equivalent"), list(iter_notation_entries()))
def test_documented_notation_matches_its_equivalent(key, notation, equivalent):
    base = {"wall": WALL, "knee_joint": KNEE}.get(equivalent, COLUMN)
    assert flatten_values(make_member_with_value(key, notation, base)) == pytest.approx(
        flatten_values(make_member_with_value(key, equivalent, base))
    )


def test_mixed_size_row_depth_uses_largest_bar():
    layout = make_member(main_bars__top="2-D22+2-D25", main_bars__dt=None, main_bars__cover=40).layout
    top = [(row.depth, row.bars.area) for row in layout.rows if row.depth < 100]
    # 40 + 12.7 + 25.4 / 2, and the areas of JIS G 3112.
    assert top == [pytest.approx((65.4, 2 * 506.7)), pytest.approx((65.4, 2 * 387.1))]


@pytest.mark.parametrize(
    ("steel", "fy", "strain"),
    [
        ("B500A", 500, 0.025),
        ("B500B", 500, 0.05),
        ("B450C", 450, 0.075),
        ("B450A", 450, 0.025),
        ({"grade": "B500A", "Strain_at_fu": "4%"}, 500, 0.04),
        ("B500", 500, 0.1),
        ("SD295A", 295, 0.1),
        ("SD785R", 785, 0.1),
        ("Grade 420", 420, 0.1),
    ],
)
def test_ductility_class_sets_eurocode_2_annex_c_strain(steel, fy, strain):
    parsed_steel = make_member(main_bars__steel=steel).main_bars.steel
    assert (parsed_steel.fy, parsed_steel.strain_at_fu) == pytest.approx((fy, strain))


@pytest.mark.parametrize(("strength_class", "fc"), [("Fc24", 24), ("Fc210", 210 * 0.0980665), ("C30/37", 30)])
def test_concrete_class_keeps_its_unit_in_kgf_file(strength_class, fc):
    column = make_member(units="kgf", concrete=strength_class, section="60x60", main_bars__dt=6)
    assert (column.concrete.fc, *column.section.dimensions) == pytest.approx((fc, 600, 600))


@pytest.mark.parametrize(
    ("key", "notation", "expected_text"),
    [
        ("loads.V", "480/450", "one row or load for each"),
        ("loads.N", "480/450 kN", "one row or load for each"),
        ("loads.M", "620/-580", "one row or load for each"),
        ("measured.V", "480/450", "one row or load for each"),
        ("loads.V", "20 ton", "US ton"),
        ("loads.M", "20 km", "unknown unit"),
        ("clear_length", "20'-13\"", "finite number"),
        ("concrete.fc", "30/37 MPa", "is a fraction"),
        ("concrete.fc", "C30", "cube"),
        ("concrete.fc", "C37/30", "cylinder strength comes first"),
        ("concrete.fc", "Fc150", "'150 MPa' or '150 kgf/cm2'"),
        ("concrete.fc", "Fc210", "probably kgf/cm²"),
        ("section", "0.4x0.7", "probably metres"),
        ("section", "400", "b×D"),
        ("section.D", "700/600", "is a fraction"),
        ("hoops.bars", "D10@100/200", "not one spacing"),
        ("hoops.bars", "12-T10-200", "links"),
        ("hoops.bars", "2-D13+2-D10@100", "one count and one size"),
        ("main_bars.top", "□-D25", "closed hoop"),
        ("main_bars.top", "4/2-D25+2-D22", "write a list"),
        ("main_bars.top", "D25+2-D22", "give a bar count"),
        ("main_bars.top", "4-#20", "φ20"),
        ("main_bars.top", "['-', 2-D25]", "follows a dash"),
        ("main_bars.top", "[4/2-D25, 2-D25]", "several rows"),
        ("main_bars.side", "4/2-D25", "several rows"),
        ("main_bars.side", "2-D25+2-D22", "one size"),
        ("main_bars.steel", "SD280", "write '280 MPa'"),
        ("main_bars.steel", "Grade 500", "write '500 MPa'"),
        ("main_bars.steel", "SN490", "give the yield strength with its unit"),
        ("concrete", "{fcu: 30}", "cube"),
        ("concrete", "{fcd: 20}", "no factor"),
        ("concrete", "{fck: 30}", "cube"),
        ("concrete.Ec", "25000", "expected one of"),
        ("loads.Mx", "1", "x and y"),
        ("loads.Mcr", "1", "expected one of"),
        ("length", "3000", "centre to centre"),
        ("checks.shear.method", "aci-318-14", "expected one of"),
        ("type", "truss", "expected one of"),
    ],
)
def test_invalid_notation_gives_one_error_without_misleading_suggestion(key, notation, expected_text):
    with pytest.raises(InputError) as exc_info:
        make_member_with_value(key, notation)
    (error,) = exc_info.value.problems
    assert expected_text in error.message
    assert "did you mean" not in error.message


def test_dash_is_rejected_for_force_or_dimension():
    for key in ("loads.V", "section.b", "clear_length"):
        with pytest.raises(InputError):
            make_member_with_value(key, "-")


@pytest.mark.parametrize("key", ["concrete", "hoops.bars", "clear_length", "main_bars.steel", "section", "type"])
@pytest.mark.parametrize("text", ["c" + " " * 200_000 + "x", "1\ud800"], ids=["long", "surrogate"])
def test_oversized_or_surrogate_text_raises_input_error(key, text):
    with pytest.raises(InputError):
        make_member_with_value(key, text)


def test_expanded_shorthands_give_equal_member():
    shorthand = copy_with_changes(section="50x70 cm", concrete="Fc24", hoops="-")
    expanded = expand_shorthands(shorthand)
    assert (expanded["section"], expanded["hoops"]) == ({"b": "50 cm", "D": "70 cm"}, None)
    assert dict(build_member(make_raw_member(expanded))) == dict(build_member(make_raw_member(shorthand)))


@pytest.mark.parametrize(
    ("text", "number", "is_numeral", "is_unitless"),
    [
        ("-1.5e3", -1500, True, True),
        ("１２", 12, True, True),
        ("1,5", None, True, True),
        ("1 200", None, True, True),
        ("6000/2", None, False, True),
        ("400×700", None, False, True),
        ("12 mm", None, False, False),
        ("10³", None, False, False),
        ("1_000", None, False, False),
        ("nan", None, False, False),
    ],
)
def test_number_parsers_classify_text(text, number, is_numeral, is_unitless):
    assert number_parsing.parse_float(text) == number
    assert (number_parsing.is_numeral(text), number_parsing.is_unitless(text)) == (is_numeral, is_unitless)


TOKENS = [*"0124589 .,-+/@#()×x□φ'\"²%eDTC", "25", "100", "D13", "#8", "HD", "mm", "cm", "c/c", "Fc", "1e308", "２"]
KEYS = ["main_bars__top", "main_bars__side", "hoops__bars", "section", "concrete", "clear_length", "hoops__steel"]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.sampled_from(KEYS), st.lists(st.sampled_from(TOKENS), max_size=7).map("".join))
def test_arbitrary_text_parses_or_gives_located_error(key, text):
    try:
        locations = [make_member(**{key: text})._provenance.location]
    except InputError as error:
        locations = [diagnostic.location for diagnostic in error.problems]
    assert {location.line for location in locations} == {1}
