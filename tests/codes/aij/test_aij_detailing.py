"""The Enforcement Order's detailing limits. Expected values are calculated in the tests."""

import pytest
import yaml
from aij_members import BEAM, COLUMN, D10, D13, D25, WALL, find_result, make_long_term_loads
from support import SAMPLES, copy_with_changes, make_member, run_rccheck

from rccheck.checks.settings import Settings
from rccheck.pipeline.checking import check_member

ROUTE_2 = {"code": {"name": "aij", "route": 2}}
LIGHT_TOP_BARS = {"main_bars__top": "2-D13"}


@pytest.mark.parametrize(
    ("base", "change", "rule", "demand", "capacity", "clause"),
    [
        (COLUMN, {}, "min_steel", 2880, 8 * D25, "Order 77"),
        (
            COLUMN,
            {"section": {"b": 300, "D": 300}, "main_bars__top": "1-D25", "main_bars__bottom": "2-D25"},
            "min_steel",
            4,
            3,
            "Order 77",
        ),
        (COLUMN, {"section__D": 900}, "min_hoops", 0.002, 2 * D13 / 90000, "Order 77"),
        (COLUMN, ROUTE_2, "min_hoops", 0.003, 2 * D13 / 60000, "Notification 1791"),
        (COLUMN, {"hoops": None}, "min_hoops", 0.002, 0, "Order 77"),
        (COLUMN, {"main_bars__side": "2-φ6"}, "hoop_spacing", 100, 90, "Order 77"),
        (COLUMN, {"hoops__bars": "2-φ4@50"}, "hoop_size", 6, 4, "Order 77"),
        (COLUMN, {"effective_length": 15600}, "min_size", 26, 25, "Order 77"),
        (COLUMN, {"main_bars__top": "10-φ25"}, "bar_spacing", 37.5, 460 / 9 - 25, "AIJ 14"),
        (BEAM, {"loads": make_long_term_loads(M=-300)}, "min_steel", 0.004 * 400 * 640, 4 * D25, "AIJ 13"),
        (
            BEAM,
            LIGHT_TOP_BARS | {"loads": make_long_term_loads(M=-18)},
            "min_steel",
            24e6 / (215 * 560),
            2 * D13,
            "AIJ 13",
        ),
        (BEAM, LIGHT_TOP_BARS | {"loads": make_long_term_loads(M=-180)}, "min_steel", 1024, 2 * D13, "AIJ 13"),
        (BEAM, {"main_bars__top": None, "loads": make_long_term_loads(M=18)}, "min_steel", 2, 1, "Order 78"),
        (BEAM, ROUTE_2, "min_hoops", 0.002, 2 * D13 / 60000, "AIJ 15.2"),
        (BEAM, {"hoops__bars": "4-D13@300"}, "hoop_spacing", 300, 525, "Order 78"),
        (BEAM, {"main_bars__dt": None, "main_bars__cover": 25}, "cover", 30, 25, "Order 79"),
        (WALL, {"panel__thickness": 110}, "min_size", 120, 110, "Order 78-2"),
        (WALL, {"panel__vertical__bars": "φ6@100"}, "hoop_size", 9, 6, "Order 78-2"),
        (WALL, {"panel__vertical__bars": "D13@350"}, "bar_spacing", 350, 300, "Order 78-2"),
        (WALL, {}, "bar_spacing", 250, 450, "Order 78-2"),
        (WALL, {"panel__vertical__bars": "2-D10@300"}, "min_steel", 0.0025, D10 / 30000, "AIJ 19"),
        (WALL, ROUTE_2, "min_steel", 0.004, D13 / 25000, "Notification 1791"),
    ],
)
def test_detailing_rule_reports_demand_capacity_and_clause(base, change, rule, demand, capacity, clause):
    result = find_result(base, f"detailing.{rule}", **change)
    assert (result.demand, result.capacity) == pytest.approx((demand, capacity))
    assert (result.clause, result.status) == (clause, "pass" if demand <= capacity else "fail")


def test_stirrup_spacing_above_aij_limit_produces_warning():
    assert "at most 250 mm" in find_result(BEAM, "detailing.hoop_spacing", hoops__bars="4-D13@300").warnings[0]


def test_rules_with_insufficient_input_are_unchecked():
    hoops = {"ratio": 0.004, "steel": "SD295"}
    for check in ("detailing.hoop_spacing", "detailing.cover"):
        result = find_result(COLUMN, check, hoops=hoops)
        assert (result.status, "hoops" in result.warnings[0]) == ("unchecked", True)


def test_sample_passes_without_notices():
    result = run_rccheck(SAMPLES / "aij-2018.yaml", "--strict", "--format", "json")
    assert (result.exit_code, result.json["notices"]) == (0, [])


def test_insufficient_cover_produces_suggestion(tmp_path):
    column = copy_with_changes(
        COLUMN, main_bars__dt=None, main_bars__cover=20, loads=make_long_term_loads(N=900, V=30, M=40)
    )
    (path := tmp_path / "thin.yaml").write_text(yaml.safe_dump(column))
    assert "main_bars.cover: 30 mm" in run_rccheck(path, "--suggest").stdout


def test_shear_factor_below_route_value_produces_notice():
    (notice,) = check_member(
        make_member(BEAM, code={"name": "aij", "route": 2, "shear_factor": 1.5}), Settings()
    ).notices
    assert "below the route 2 value of 2" in notice.message


def test_html_report_draws_far_end_and_allowable_interaction_curves():
    html = run_rccheck(SAMPLES / "aij-2018.yaml", "--format", "html").stdout
    assert "Far end" in html
    assert "the inner line the long-term" in html
