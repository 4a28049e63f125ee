import json
import re

import pytest
import yaml
from support import SAMPLES, copy_with_changes, run_rccheck

BEAM = copy_with_changes(
    type="beam",
    section={"b": 350, "D": 600},
    main_bars={"steel": "SD345", "dt": 60, "top": "3-D22", "bottom": "3-D22"},
    hoops={"bars": "2-D10@200", "steel": "SD295"},
    clear_length=5000,
)
LAYERS = {"steel": "SD345", "layers": [{"bars": "3-D22", "depth": 60}, {"bars": "3-D22", "depth": 540}]}
US_BEAM = {
    "type": "beam",
    "units": "US",
    "Concrete": {"fc": 4000},
    "Section": {"b": 14, "D": 24},
    "main_bars": {"steel": "Grade 60", "dt": 2.5, "bottom": "3-#8"},
    "Stirrups": {"bars": "#3@10", "steel": "Grade 60"},
    "loads": [{"V": 75, "M": 260}],
}


def load_sample(name, **changes):
    return copy_with_changes(yaml.safe_load((SAMPLES / name).read_text("utf-8")), **changes)


CASES = {
    "shear": lambda: load_sample("failing/short-column.yaml"),
    "shear and both faces": lambda: copy_with_changes(BEAM, loads=[{"V": 260, "M": -330}, {"M": 260}]),
    "margin": lambda: copy_with_changes(
        BEAM, loads=[{"V": 100, "M": -150}], clear_length=2400, checks__shear__margin=1.3
    ),
    "no hoops": lambda: copy_with_changes(BEAM, hoops=None, loads=[{"V": 200, "M": 100}]),
    "hoops as a ratio": lambda: copy_with_changes(
        BEAM, hoops={"ratio": "0.2%", "steel": 295}, loads=[{"V": 240, "M": 100}]
    ),
    "no top bars": lambda: copy_with_changes(BEAM, main_bars__top=None, loads=[{"V": 50, "M": -100}]),
    "layers": lambda: copy_with_changes(BEAM, main_bars=LAYERS, loads=[{"M": 260}]),
    "US bars": lambda: US_BEAM,
    "circular": lambda: load_sample("round-pier.yaml", loads=[{"N": 1400, "M": 2900}]),
    "biaxial": lambda: load_sample("corner-column.yaml", loads=[{"V": 100, "V_cross": 900, "M": 900, "M_cross": 900}]),
    "wall": lambda: load_sample("wall.yaml", panel__thickness=150, panel__horizontal={"bars": "D10@300", "steel": 295}),
    "second leg": lambda: load_sample(
        "failing/culvert-corner-plain.yaml", second_leg={"section": {"D": 450}, "main_bars": {"dt": 80}}
    ),
    "inclined": lambda: copy_with_changes(BEAM, hoops__angle=45, loads=[{"V": 150, "M": 90}, {"V": -150, "M": 90}]),
    "knee joint": lambda: load_sample("failing/culvert-corner-plain.yaml"),
    "ductile knee joint": lambda: load_sample(
        "failing/culvert-corner-plain.yaml", checks={"knee_joint": {"ductile": True}}
    ),
}


def run_check(data, *flags):
    return run_rccheck("-", *flags, stdin=json.dumps(data).encode())


def apply_changes(data, changes):
    """Return a copy of the member ``data`` with the suggested ``changes`` from the JSON report applied."""
    data = copy_with_changes(data)
    for change in changes:
        *parents, last = [int(key) if key.isdigit() else key for key in re.findall(r"\w+", change["key"])]
        mapping = data
        for key in parents:
            mapping = mapping[key] if isinstance(key, int) else mapping.setdefault(key, {})
        new = change["new"]
        mapping[last] = new[1:-1].split(", ") if new and new.startswith("[") else new
    return data


@pytest.mark.parametrize("case", CASES)
def test_each_suggestion_passes_and_requires_all_of_its_changes(case):
    data = CASES[case]()
    result = run_check(data, "--suggest", "-f", "json")
    assert (result.exit_code > 0, result.json["errors"]) == (True, [])
    assert 1 <= len(result.json["suggestions"]) <= 3
    for suggestion in result.json["suggestions"]:
        after = run_check(apply_changes(data, suggestion["changes"]), "-f", "json")
        assert after.exit_code == 0
        passing_ratios = [entry["ratio"] for entry in after.json["results"] if entry["status"] == "pass"]
        assert max(passing_ratios) == suggestion["ratio"]
        for part in {change["key"].split(".")[0] for change in suggestion["changes"]} - {"main_bars"}:
            other_changes = [change for change in suggestion["changes"] if not change["key"].startswith(part)]
            assert run_check(apply_changes(data, other_changes)).exit_code > 0


def test_first_suggestion_is_largest_passing_standard_spacing():
    data = copy_with_changes(BEAM, main_bars__top="2-D29", main_bars__bottom="2-D29", loads=[{"V": 250, "M": 100}])
    passes = {
        s: run_check(copy_with_changes(data, hoops__bars=f"2-D10@{s}")).exit_code == 0
        for s in (200, 175, 150, 125, 100)
    }
    max_spacing = max(spacing for spacing, passed in passes.items() if passed)
    assert max_spacing < 200
    assert f"1. hoops.bars: 2-D10@{max_spacing} (now 2-D10@200)." in run_check(data, "--suggest").stdout


def test_suggested_bars_satisfy_minimum_clear_spacing():
    # 350 − 2 × 60 = 230 mm between the outer centres fits five D22, or four D25 or D29, at a clear spacing of
    # 1.5 diameters.
    suggestions = run_check(copy_with_changes(BEAM, loads=[{"V": 60, "M": 400}]), "--suggest", "-f", "json").json[
        "suggestions"
    ]
    new_values = " ".join(change["new"] for suggestion in suggestions for change in suggestion["changes"])
    rows = re.findall(r"(\d+)-D(2\d)", new_values)
    assert rows
    assert all(int(count) <= (5 if size == "22" else 4) for count, size in rows)


def test_failed_search_is_reported_and_file_is_unchanged(tmp_path):
    (path := tmp_path / "beam.json").write_text(text := json.dumps(copy_with_changes(BEAM, loads=[{"V": 90000}])))
    result = run_rccheck(path, "--suggest")
    assert (result.exit_code, path.read_text()) == (1, text)
    assert "No change in the search range" in result.stdout


STRIP = copy_with_changes(
    BEAM,
    section={"b": 1000, "D": 400},
    main_bars={"steel": "SD345", "dt": 100, "top": "D19@125", "bottom": "D16@250"},
    hoops=None,
    clear_length=4000,
)


def get_suggested_values(data):
    """Return the new values by key for each suggestion for the member ``data``."""
    suggestions = run_check(data, "--suggest", "-f", "json").json["suggestions"]
    assert suggestions
    return [{change["key"]: change["new"] for change in suggestion["changes"]} for suggestion in suggestions]


def test_shear_failure_without_hoops_suggests_hoops_not_main_bars():
    suggestions = get_suggested_values(copy_with_changes(STRIP, loads=[{"V": 260, "M": -200}]))
    assert suggestions[0] == {"hoops.bars": "4-D10@125", "hoops.steel": "SD295"}
    assert not any(key.startswith("main_bars") for suggestion in suggestions for key in suggestion)


def test_new_hoops_match_main_bar_family_and_are_not_suggested_for_thin_slab():
    without_hoops = copy_with_changes(US_BEAM, Stirrups=None, loads=[{"V": 55, "M": 160}])
    assert get_suggested_values(without_hoops)[0] == {"hoops.bars": "2-#3@7", "hoops.steel": "Grade 60"}
    thin_slab = copy_with_changes(STRIP, section__D=180, main_bars__dt=40, loads=[{"V": 80, "M": 20}])
    assert [set(suggestion) for suggestion in get_suggested_values(thin_slab)] == [{"section.D"}]


@pytest.mark.parametrize(("sign", "compression_face"), [(1, "main_bars.top"), (-1, "main_bars.bottom")])
def test_bars_are_added_only_on_tension_face(sign, compression_face):
    # The moment is so close to the capacity that the lever arm gained from compression bars would suffice.
    data = copy_with_changes(BEAM, loads=[{"V": 50, "M": sign * 210}])
    assert all(compression_face not in suggestion for suggestion in get_suggested_values(data))


def test_strip_suggestions_reduce_spacing_and_never_increase_width():
    suggestions = get_suggested_values(copy_with_changes(STRIP, loads=[{"V": 60, "M": 160}]))
    assert re.fullmatch(r"D\d+@\d+", suggestions[0]["main_bars.bottom"])
    assert all("section.b" not in suggestion for suggestion in suggestions)


def test_suggestion_adds_no_range_violation_to_out_of_range_result():
    # The concrete is already outside the knee joint's range, and the steel ratio is at its 1.5% limit.
    bars = {"steel": "SD345", "dt": 70, "inner": "8-D29", "outer": "8-D29"}
    corner = load_sample("failing/culvert-corner-plain.yaml", concrete={"fc": 50}, section={"b": 1000, "D": 420})
    data = copy_with_changes(corner, main_bars=bars, loads=[{"M": 300}])
    suggestions = run_check(data, "--suggest", "-f", "json").json["suggestions"]
    assert suggestions
    for suggestion in suggestions:
        results = run_check(apply_changes(data, suggestion["changes"]), "-f", "json").json["results"]
        assert not any("out of range: pt" in warning for result in results for warning in result["warnings"])


def test_member_without_loads_gets_suggestion_for_failing_detailing():
    # Once the hoops comply, every result is informational, because there is no demand.
    data = copy_with_changes(code="aij-2018", loads=None, hoops__bars="2-D10@200")
    assert run_check(data).exit_code == 1
    suggestion, *_ = run_check(data, "--suggest", "-f", "json").json["suggestions"]
    assert suggestion["ratio"] <= 1
    assert run_check(apply_changes(data, suggestion["changes"])).exit_code == 0
