"""The wall formulas compared with the results in Tokuhiro et al. (1983), in tf, and with other references."""

import statistics

import pytest
from support import get_result, make_member
from wall_and_joint_members import WALL, get_results_by_method, load_specimens

import rccheck

TF = 9.80665

# In the order RC, L3, F3 and F5, with the 6 cm panel and then the 10 cm one. Flexural strengths are the
# force at a height of 1 m. Two of yamada's are misprinted, and follow from the paper's own ratios.
PUBLISHED_STRENGTHS = {
    ("wall.flexure", "full-depth", 0.005): (98.7, 68.4, 68.4, 79.9, 99.3, 66.9, 66.9, 73.4),
    ("wall.flexure", "column-centres", 0.005): (94.2, 66.2, 66.2, 76.5, 94.2, 63.6, 63.6, 69.8),
    ("wall.flexure", "superposed", 0.035): (None, 64.2, 68.3, 91.3, None, 61.7, 65.2, 80.5),
    ("wall.shear", "tomii-esaki", 0.005): (33.7, 32.2, 32.2, 33.8, 48.1, 48.7, 48.7, 48.1),
    ("wall.shear", "sugano", 0.005): (39.4, 35.4, 35.4, 39.5, 91.6, 94.5, 94.5, 91.6),
    ("wall.shear", "yamada", 0.005): (46.9, 41.0, 41.0, 47.1, 74.1, 76.7, 76.7, 74.1),
    # The last is printed as 67.9, which its formula does not give.
    ("wall.shear", "hirosawa", 0.02): (43.6, 42.0, 47.1, 62.2, 49.8, 50.1, 54.6, None),
}


def load_tokuhiro_walls():
    return load_specimens("tokuhiro-walls")


@pytest.mark.parametrize(("check", "method", "tolerance"), PUBLISHED_STRENGTHS)
def test_wall_strengths_match_published_values(check, method, tolerance):
    for wall, expected in zip(load_tokuhiro_walls(), PUBLISHED_STRENGTHS[check, method, tolerance], strict=True):
        if expected:
            assert get_results_by_method(wall, check)[method].capacity / TF == pytest.approx(expected, rel=tolerance)


@pytest.mark.parametrize(
    ("name", "tolerance", "expected"),
    [
        ("frame_flexure", 0.015, (19.3, 13.2, 13.8, 17.0, 19.0, 12.7, 13.5, 15.4)),
        ("frame_shear", 0.055, (12.3, 14.2, 18.4, 32.4, 11.8, 14.5, 19.0, 28.5)),
    ],
)
def test_frame_strengths_match_published_values(name, tolerance, expected):
    strengths = [get_result(wall, "wall.frame_size").values[name] / TF for wall in load_tokuhiro_walls()]
    assert strengths == pytest.approx(expected, rel=tolerance)


def test_only_thin_panels_satisfy_recommended_frame_size():
    passes = [get_result(wall, "wall.frame_size").ratio <= 1 for wall in load_tokuhiro_walls()]
    assert passes == [True] * 4 + [False] * 4


def test_frame_mode_mispredicts_only_four_shear_failures():
    observed = ["shear", "shear", "flexure", "flexure", "shear", "shear", "shear", "shear"]
    predicted = [get_result(wall, "wall.frame_size").values["frame_mode"] for wall in load_tokuhiro_walls()]
    assert [mode for mode, prediction in zip(observed, predicted, strict=True) if mode != prediction] == ["shear"] * 4


def test_predicted_failure_mode_is_shear_for_every_specimen():
    modes = {get_results_by_method(wall, "wall.shear")["hirosawa"].values["mode"] for wall in load_tokuhiro_walls()}
    assert modes == {"shear"}


def test_hirosawa_matches_closed_form():
    """The expected value, with be limited to 1.5 t, is (2.1248 + 0.6445) × 300 × 7/8 × 4300."""
    wall = make_member(
        WALL,
        panel__clear_length=3400,
        panel__horizontal={"ratio": 0.0025, "steel": 345},
        columns__main_bars__top="2280.795 mm2",
        columns__main_bars__bottom="2280.795 mm2",
        shear_span=4600,
        loads=[{"V": 1000}],
        checks={"wall": {"shear": "hirosawa"}},
    )
    assert get_result(wall, "wall.shear").capacity == pytest.approx(3125.9, abs=0.06)


def test_laboratory_walls_reproduce_reference_mean_ratios(shared_directory):
    walls = rccheck.load(shared_directory / "labdata" / "walls.csv")
    assert len(walls) == 110
    results = [get_results_by_method(wall, "wall.shear", compare=("all",)) for wall in walls]
    reference = {"hirosawa": 1.07, "hirosawa-min": 1.35, "tomii-esaki": 1.02, "sugano": 0.80, "yamada": 0.70}
    for method, mean in reference.items():
        ratios = [w.measured.V / 1e3 / r[method].capacity for w, r in zip(walls, results, strict=True)]
        assert statistics.mean(ratios) == pytest.approx(mean, abs=0.006)
