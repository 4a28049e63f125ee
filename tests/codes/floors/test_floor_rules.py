"""Rules for slabs, punching and footings. Expected values are closed-form calculations."""

import json
import random

import pytest
from floor_members import FOOTING, PUNCHING, SLAB, STUDS
from support import SAMPLES, copy_with_changes, get_result, get_results, make_member, run_rccheck

from rccheck.core.diagnostics import InputError
from rccheck.members.slab.context import calculate_wood_armer_moment

CODES = ("aci-318-19", "ec2-2004")


@pytest.mark.parametrize(
    ("moments", "expected"),
    [((50, 30, -10), 60), ((50, -40, 10), 52.5), ((-50, 30, 10), 0), ((0, 0, 10), 10), ((5, 0, 0), 5)],
)
def test_wood_armer_moment(moments, expected):
    assert calculate_wood_armer_moment(*moments) == expected


@pytest.mark.parametrize("changes", [{"main_bars__top": None}, {"cross_bars": None}])
def test_twist_fails_a_face_without_bars(changes):
    results = get_results(make_member(SLAB, loads=[{"M": 0, "V": 0, "M_twist": 10}], **changes))
    assert any(result.check.startswith("section.flexure") and result.status == "fail" for result in results)


@pytest.mark.parametrize("code", [None, "aij-2018", *CODES])
def test_sound_slab_passes(code):
    loads = [{"M": 12, "V": 20, "M_cross": -8, "V_cross": 15, "duration": "long"}]
    assert {result.status for result in get_results(make_member(SLAB, code=code, loads=loads))} <= {"pass", "info"}


@pytest.mark.parametrize("code", CODES)
def test_deep_slab_has_the_size_effect_check(code):
    assert get_result(make_member(SLAB, code=code, thickness=900), "shear.size_effect").demand == 30


@pytest.mark.parametrize(("length", "status"), [(3600, "pass"), (4800, "unchecked")])
def test_missing_support_is_bounded(length, status):
    assert get_result(make_member(SLAB, code=CODES[0], clear_length=length), "deflection").status == status


def test_opening_removes_its_shadow():
    openings = [{"x": x, "y": 0, "width": 300, "height": 300} for x in (600, -600, 2000)]
    assert get_result(make_member(PUNCHING, openings=openings), "punching.shear").values["b0"] == pytest.approx(2000)


@pytest.mark.parametrize(("V", "status"), [(200, "unchecked"), (900, "fail")])
def test_aci_edge_column_needs_its_moment(V, status):
    assert get_result(make_member(PUNCHING, position="edge", loads=[{"V": V}]), "punching.shear").status == status


@pytest.mark.parametrize("base", [PUNCHING, FOOTING])
@pytest.mark.parametrize("code", [None, "aij-2018"])
def test_other_codes_are_unchecked(base, code):
    member = make_member(base, code=code, loads=[{"V": 100, "duration": "long"}])
    assert {result.status for result in get_results(member)} == {"unchecked"}


def test_pressure_with_uplift_at_a_corner():
    """The pressure is a tetrahedron with sides of 4 × 400 mm, so its peak is 6 N / 1.6²."""
    member = make_member(FOOTING, loads=[{"service": True, "N": 52, "M": 60, "M_cross": -60}])
    assert get_result(member, "footing.pressure").demand == pytest.approx(600 / 1.6**2, rel=1e-4)


def test_weight_takes_the_dead_load_factor_of_each_combination():
    member = make_member(FOOTING, loads=[{"kind": "dead", "N": 100, "M": 0}, {"kind": "wind", "N": 0, "M": 50}])
    forces = {r.load_case: r.values["N_base"] for r in get_results(member) if r.check == "footing.overturning"}
    assert (forces["0.9D + W"], forces["0.6D + 0.6W (service)"]) == pytest.approx((0.9 * 148, 0.6 * 148))


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(
    ("base", "keys", "changes"),
    [
        (SLAB, ("M", "V", "M_cross", "V_cross", "M_twist"), {"clear_length": 4000}),
        (PUNCHING, ("V", "M", "M_cross"), {"position": "corner", "shear_bars": STUDS}),
        (FOOTING, ("N", "M", "M_cross", "V"), {}),
    ],
)
def test_columns_equal_floats(code, base, keys, changes):
    rng = random.Random(1)
    loads = [
        {key: rng.uniform(0 if key == keys[0] else -60, 150 if key == keys[0] else 60) for key in keys}
        for _ in range(24)
    ]
    member = make_member(base, code=code, loads=loads, **changes)
    by_columns, by_floats = (get_results(member, explain=explain) for explain in (False, True))
    assert [result.status for result in by_columns] == [result.status for result in by_floats]
    assert [result.ratio for result in by_columns] == pytest.approx([result.ratio for result in by_floats])


@pytest.mark.parametrize(
    ("base", "changes", "key"),
    [
        (SLAB, {"thickness": 90}, "thickness"),
        (SLAB, {"loads": [{"T": 5}]}, "loads[0].T"),
        (FOOTING, {"main_bars__bottom": "150-T16"}, "main_bars.bottom"),
        (FOOTING, {"column__section": "2100x400"}, "column.section"),
        (PUNCHING, {"openings": [{"x": 100, "y": 0, "width": 300, "height": 300}]}, "openings[0]"),
    ],
)
def test_input_error_names_its_key(base, changes, key):
    with pytest.raises(InputError) as error:
        make_member(base, **changes)
    assert error.value.problems[0].field == key


def test_office_sample_passes_and_is_drawn():
    result = run_rccheck("check", SAMPLES / "office-floor.yaml", "--format", "html")
    assert result.exit_code == 0
    assert "control perimeters" in result.stdout
    assert "The soil pressure under" in result.stdout


def test_accuracy_compares_the_concentric_strength(tmp_path):
    """The nominal strength is 0.33 √30 × 2,400 × 200 N."""
    path = tmp_path / "test.json"
    path.write_text(json.dumps(copy_with_changes(PUNCHING, code=None, loads=None, measured={"V": 1000})))
    assert "867.5" in run_rccheck("accuracy", path, "--code", CODES[0], "--each", "--format", "csv").stdout
