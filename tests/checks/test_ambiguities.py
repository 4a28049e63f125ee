"""Tests of ambiguous input: a result that depends on the interpretation is unchecked or out of range."""

import pytest
from support import COLUMN, copy_with_changes, get_results, make_member
from wall_and_joint_members import BEAM, KNEE, WALL

import rccheck

HIROSAWA = {"checks": {"wall": {"shear": "hirosawa-min"}}}
JOINT = copy_with_changes(KNEE, loads=[{"M": 60, "V": 28}, {"M": -60, "V": 28}])
PANEL = copy_with_changes(WALL, beam=BEAM)
T_BEAM = copy_with_changes(type="beam", section__flange={"width": 700, "thickness": 150})


def make_reinforcement(bars):
    return {"bars": bars, "steel": 300}


def list_ambiguities(member):
    return [(ambiguity.effect, ambiguity.message) for ambiguity in member._provenance.ambiguities]


@pytest.mark.parametrize(
    ("base", "key", "ambiguous_mark", "interpretations", "affected_check"),
    [
        (COLUMN, "hoops", "Ø8@20", ("φ8@20 mm", "φ8@20 cm"), "shear"),
        (copy_with_changes(concrete__model="newrc"), "hoops", "Ø8@20", ("φ8@20 mm", "φ8@20 cm"), "section.flexure"),
        (copy_with_changes(main_bars__dt=80), "hoops", "#10@150 mm", ("1638.7064 mm2@150", "φ10@150"), "shear"),
        (copy_with_changes(COLUMN, hoops__steel=300), "hoops", "#4@12/6", ("#4@2 in", "#4@12 in"), "shear"),
        (JOINT, "hoops", "D6@15", ("D6@15 mm", "D6@15 cm"), "shear"),
        (PANEL | HIROSAWA, "panel__horizontal", "φ8@20", ("φ8@20 mm", "φ8@20 cm"), "wall.shear"),
        (PANEL, "panel__vertical", "φ8@20", ("φ8@20 mm", "φ8@20 cm"), "wall.flexure"),
        (PANEL, "columns__hoops", "φ8@20", ("φ8@20 mm", "φ8@20 cm"), None),
        (JOINT, "joint_stirrups", "4-#8", ("2038.7056 mm2", "4-φ8"), "knee_joint.yield"),
    ],
)
def test_result_is_unchecked_only_if_interpretations_differ(base, key, ambiguous_mark, interpretations, affected_check):
    """The expected results are those of the member with each interpretation written explicitly."""
    results, first_results, second_results = (
        get_results(make_member(base, **{key: make_reinforcement(bars)})) for bars in (ambiguous_mark, *interpretations)
    )
    second_by_key = {(result.check, result.load_case): result for result in second_results}
    for result, first in zip(results, first_results, strict=True):
        second = second_by_key[result.check, result.load_case]
        if (first.capacity, first.demand) != (second.capacity, second.demand):
            assert (result.capacity, result.ratio, result.values) == (None, None, {})
            assert result.status in ("unchecked", "info")
            assert result.warnings[0].startswith(f"ambiguous input: {key.replace('__', '.')}.bars")
        else:
            assert (result.status, result.capacity) == (first.status, first.capacity)
    unchecked = [result.check for result in results if result.status == "unchecked"]
    assert affected_check in unchecked if affected_check else not unchecked


def test_warning_gives_both_interpretations_and_comparison_has_no_capacity():
    shear_results = [
        result for result in get_results(make_member(hoops__bars="Ø8@20"), compare=("jsce",)) if result.check == "shear"
    ]
    assert [(result.status, result.capacity) for result in shear_results] == [("unchecked", None), ("info", None)]
    assert "20 mm or 20 cm" in shear_results[0].warnings[0]


@pytest.mark.parametrize(
    ("base", "changes", "key"),
    [
        # 600 − 2 × (39.6 + 12.7) = 495.4 mm, and 20 × 25.4 = 508.
        (COLUMN, {"main_bars__top": "20-D25"}, "main_bars.top"),
        (COLUMN, {"main_bars__top": "10-D25+11-D22"}, "main_bars.top"),
        (COLUMN, {"main_bars__dt": None, "main_bars__cover": 100, "main_bars__top": "15-D25"}, "main_bars.top"),
        (COLUMN, {"main_bars__side": "36-D25"}, "main_bars.side"),
        (
            COLUMN,
            {"main_bars": {"steel": 345, "layers": [{"bars": "10-D25", "depth": 535}] * 2}},
            "main_bars.layers[0]",
        ),
        (T_BEAM, {"main_bars__slab": {"bars": "80-D10"}}, "main_bars.slab.bars"),
        (JOINT, {"haunch": {"size": 150, "bars": "7-D19"}}, "haunch.bars"),
        (JOINT, {"main_bars__inner": "7-D19"}, "main_bars.bottom"),
        (PANEL, {"beam__main_bars__top": "18-D25"}, "beam.main_bars.top"),
        (PANEL, {"columns__main_bars__top": "22-D25"}, "columns.main_bars.top"),
        (
            PANEL,
            {"panel__vertical": make_reinforcement("5-D22@200"), "panel__horizontal": make_reinforcement("5-D22@200")},
            "panel.horizontal.bars",
        ),
    ],
)
def test_bars_exceeding_available_width_leave_all_results_unchecked(base, changes, key):
    results = [result for result in get_results(make_member(base, **changes)) if result.status != "info"]
    assert {result.status for result in results} == {"unchecked"}
    assert all(result.warnings[0].startswith(f"ambiguous input: {key}: the bars need") for result in results)


@pytest.mark.parametrize(
    "changes",
    [
        {"main_bars__top": "19-D25"},
        {"main_bars__top": "19-D25", "main_bars__dt": 150},
        {"hoops__bars": "Ø8@20 mm"},
        {"hoops__bars": "Ø8@35"},
        {"hoops__bars": "Ø6@20", "section": "150x150", "main_bars": {"steel": 345, "dt": 25, "top": "2-D10"}},
        {"clear_length": "500 mm"},
        {"clear_length": 900},
        {"shear_span": 300},
        {"shear_span": 200, "measured": {"V": 900}},
        {"units": "US", "concrete": "Fc30", "section": "24x24", "main_bars__dt": 3, "hoops__bars": "#4@6"},
    ],
)
def test_unambiguous_input_has_no_ambiguities(changes):
    assert list_ambiguities(make_member(**changes)) == []


@pytest.mark.parametrize(("key", "span"), [("clear_length", 300), ("clear_length", "1000/2"), ("shear_span", 150)])
def test_short_unitless_span_is_unchecked(key, span):
    short_member = make_member(**{key: span}, loads=[{"N": 100, "V": 10, "M": 10}])
    *results, gap = get_results(short_member)
    assert {result.status for result in results} == {"pass"}
    assert (gap.check, gap.status, gap.warnings[0].partition(" = ")[0]) == ("coverage.input", "unchecked", key)


def test_astm_sizes_in_metric_file_produce_only_notices():
    column = make_member(main_bars__top="3-#10", hoops__bars="#4@15")
    (spacing_effect, spacing_message), (size_effect, size_message) = list_ambiguities(column)
    assert spacing_effect == size_effect == "notice"
    assert "15 in (381 mm), not as 15 cm" in spacing_message
    assert "#10 as 32.3 mm, #4 as 12.7 mm" in size_message
    assert all(result.capacity for result in get_results(column))


def test_laboratory_specimens_have_no_ambiguities(shared_directory):
    specimens = [specimen for table in (shared_directory / "labdata").glob("*.csv") for specimen in rccheck.load(table)]
    assert len(specimens) > 1800
    assert not [specimen.name for specimen in specimens if list_ambiguities(specimen)]
