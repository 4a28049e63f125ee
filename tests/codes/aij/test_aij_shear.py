"""AIJ combinations, design shears, bond, walls and ranks. Expected values are calculated from each rule."""

from math import pi, sqrt

import pytest
from aij_members import (
    BEAM,
    COLUMN,
    COLUMN_SECTION,
    D13,
    D25,
    WALL,
    find_result,
    make_long_term_loads,
    make_short_term_loads,
)
from support import get_result, make_member

from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import InputError
from rccheck.pipeline.checking import check_member

FS = 0.73
"""The long-term allowable shear stress of Fc24 concrete, in MPa."""
ACTIONS = {"dead": 100, "live": 30, "roof": 10, "snow": 20, "wind": 45, "seismic": 70}


def make_code_options(**options):
    return {"name": "aij", **options}


@pytest.mark.parametrize(
    ("heavy_snow", "long_term_moments", "short_term_moments"),
    [(False, [140], [160, 185, 95, 210, 70]), (True, [140, 154], [160, 185, 95, 192, 102, 217, 77, 210, 70])],
)
def test_load_combinations_match_article_82(heavy_snow, long_term_moments, short_term_moments):
    actions = [{"kind": kind, "M": M} for kind, M in ACTIONS.items()]
    loads = make_member(BEAM, code=make_code_options(heavy_snow=heavy_snow), loads=actions).loads
    for duration, expected in (("long", long_term_moments), ("short", short_term_moments)):
        assert sorted(load.M / 1e6 for load in loads if load.duration == duration) == pytest.approx(sorted(expected))


def test_loads_without_duration_give_one_error():
    with pytest.raises(InputError) as error:
        make_member(BEAM, loads=[*make_long_term_loads(M=1), {"M": 2}, {"M": 3}])
    (diagnostic,) = error.value.problems
    assert (diagnostic.field, "duration" in diagnostic.message) == ("loads[1]", True)


@pytest.mark.parametrize(
    ("base", "change", "key"),
    [
        (BEAM, {"code": make_code_options(route=4)}, "code.route"),
        (BEAM, {"code": make_code_options(shear_factor=0.9)}, "code.shear_factor"),
        (BEAM, {"far_end__main_bars": BEAM["main_bars"] | {"top": "20-D25"}}, "far_end.main_bars.top"),
        (WALL, {"shared_columns": 3}, "shared_columns"),
    ],
)
def test_invalid_value_error_names_key(base, change, key):
    with pytest.raises(InputError) as error:
        make_member(base, **change)
    assert error.value.problems[0].field.startswith(key)


@pytest.mark.parametrize(
    ("base", "change"), [(BEAM, {"far_end__main_bars": BEAM["main_bars"]}), (WALL, {"shared_columns": 1})]
)
def test_aij_only_key_produces_notice_without_aij_code(base, change):
    notices_by_code = [
        [
            notice.message
            for notice in check_member(make_member(base, **change, code=name, loads=None), Settings()).notices
        ]
        for name in (None, "aij")
    ]
    has_notice = [any("only aij-2018 reads it" in message for message in messages) for messages in notices_by_code]
    assert has_notice == [True, False]


def calculate_yield_moment(bar_count, fy=345):
    return 0.9 * bar_count * D25 * fy * 640 / 1e6


@pytest.mark.parametrize(
    ("options", "QD"),
    [
        ({}, 100 + 1.5 * 70),
        ({"route": 3, "shear_factor": 1.25}, 100 + 1.25 * 70),
        ({"route": "2-1"}, 100 + calculate_yield_moment(7) / 6),
        ({"route": 2, "overstrength": 1.1}, 100 + calculate_yield_moment(7, 379.5) / 6),
    ],
)
def test_beam_design_shear_depends_on_route_and_options(options, QD):
    assert find_result(BEAM, "shear.safety", "G + K", code=make_code_options(**options)).demand == pytest.approx(QD)


def test_design_shear_uses_far_end_bars_in_governing_sway_direction():
    far_end_bars = BEAM["main_bars"] | {"top": "2-D25", "bottom": "4-D25"}
    result = find_result(
        BEAM, "shear.safety", "G + K", code=make_code_options(route=2), far_end__main_bars=far_end_bars
    )
    assert result.demand == pytest.approx(100 + calculate_yield_moment(4 + 4) / 6)


def test_slab_bars_increase_design_shear_but_not_allowable_moment():
    tee = {"section__flange": {"width": 1500, "thickness": 150}, "main_bars__slab": {"bars": "4-D13"}}
    expected_sum = calculate_yield_moment(7 + 4 * D13 / D25)
    assert find_result(BEAM, "shear.safety", **tee).values["sum_My"] == pytest.approx(expected_sum)
    assert find_result(BEAM, "section.flexure", **tee).capacity == pytest.approx(4 * D25 * 215 * 560 / 1e6)


def estimate_stress_block_moment(N, fy=345):
    """Estimate the moment strength of ``COLUMN`` in kN·m under ``N`` in kN, to within a few percent.

    The estimate uses a rectangular stress block and assumes that the bars at both faces yield at ``fy``.
    """
    return (4 * D25 * fy * 460 + N * 1e3 * (300 - N * 1e3 / (2 * 0.9 * 24 * 600))) / 1e6


@pytest.mark.parametrize("overstrength", [1, 1.25])
def test_column_design_shear_is_limited_by_end_yield_moments(overstrength):
    loads = [{"kind": "dead", "N": 2000, "V": 20}, {"kind": "seismic", "V": 600}]
    result = find_result(COLUMN, "shear.safety", code=make_code_options(overstrength=overstrength), loads=loads)
    assert result.demand == pytest.approx(20 + 2 * estimate_stress_block_moment(2000, 345 * overstrength) / 3, rel=0.03)
    H = 0.5 * 295 * (2 * D13 / 60000 - 0.002)
    assert result.capacity == pytest.approx(600 * 463.75 * (1.5 * FS + H) / 1e3)
    assert find_result(COLUMN, "shear.safety").demand == 20 + 1.5 * 200


def test_cross_and_biaxial_design_shears_are_amplified():
    loads = [{"kind": "dead", "N": 900, "V": 30, "V_cross": 10}, {"kind": "seismic", "V": 40, "V_cross": 80}]
    along, across, biaxial = (
        find_result(COLUMN, f"shear.safety{suffix}", loads=loads) for suffix in ("", ".cross", ".biaxial")
    )
    assert (along.demand, across.demand) == (90, 130)
    assert biaxial.ratio == pytest.approx(sqrt(along.ratio**2 + across.ratio**2))


def test_design_shear_applies_only_to_seismic_or_explicit_short_term_loads():
    assert not find_result(BEAM, "shear.safety", loads=[{"kind": "dead", "V": 9}, {"kind": "wind", "V": 9}])
    result = find_result(BEAM, "shear.safety", loads=make_short_term_loads(V=-200, M=9))
    assert result.demand == 300
    assert "cannot be split" in result.warnings[0]


def test_implied_design_shear_is_reported_only_on_failure():
    def find_safety_result(M):
        loads = [{"kind": "dead", "M": 20}, {"kind": "seismic", "M": M}]
        return find_result(BEAM, "shear.safety", "G + K", clear_length=None, shear_span=1000, loads=loads)

    assert find_safety_result(50) is None
    assert (find_safety_result(300).status, find_safety_result(300).demand) == ("fail", pytest.approx(20 + 1.5 * 300))


@pytest.mark.parametrize(
    ("base", "loads", "fa", "bar_count", "d"),
    [
        (BEAM, make_long_term_loads(V=9, M=-9), 0.9 + 48 / 75, 4, 640),
        (BEAM, make_long_term_loads(V=9, M=9), 1.35 + 24 / 25, 3, 640),
        (BEAM, make_short_term_loads(V=9), 1.5 * 1.54, 4, 640),
        (COLUMN, make_short_term_loads(V=9, M=-9), 1.5 * 2.31, 4, 530),
    ],
)
def test_bond_capacity_matches_closed_form(base, loads, fa, bar_count, d):
    """The expected capacity is fa ψ j.

    The tolerance allows a D25 bar's diameter to be either its designation, 25 mm, or its nominal 25.4 mm.
    """
    expected = fa * bar_count * pi * 25.2 * 7 * d / 8e3
    assert find_result(base, "bond", loads=loads).capacity == pytest.approx(expected, rel=0.01)


QW = 2 * D13 / 250 * 5400 * 295 / 1e3
QC = 600 * 463.75 * (1.5 * 1.5 * FS + 0.5 * 295 * (2 * D13 / 60000 - 0.002)) / 1e3


@pytest.mark.parametrize("shared_column_count", [0, 1, 2])
def test_wall_shear_matches_closed_form(shared_column_count):
    long_term_result, seismic_result = (
        find_result(WALL, "wall.shear", load_case, shared_columns=shared_column_count) for load_case in ("G", "G + K")
    )
    assert (long_term_result.demand, long_term_result.capacity) == pytest.approx((50, 200 * 6 * FS))
    assert (seismic_result.demand, seismic_result.capacity) == pytest.approx(
        (50 + 2 * 900, QW + (2 - shared_column_count / 2) * QC)
    )


def test_concrete_strength_governs_thick_wall_shear():
    changes = {"panel__thickness": 500, "panel__horizontal__bars": "2-D10@300", "loads": None}
    assert find_result(WALL, "wall.shear", **changes).capacity == pytest.approx(500 * 6 * 1.5 * FS)


def test_wall_shear_is_not_amplified_on_route_3():
    assert find_result(WALL, "wall.shear", "G + K", code=make_code_options(route=3)).demand == 950
    assert find_result(WALL, "wall.shear", loads=make_short_term_loads(V=500)).demand == 1000


def test_openings_reduce_wall_capacities():
    with_opening = {"panel__openings": [{"width": 1500, "height": 600}]}
    assert find_result(WALL, "wall.shear", "G + K", **with_opening).capacity == pytest.approx(0.75 * (QW + 2 * QC))
    for check in ("wall.flexure", "wall.axial"):
        assert find_result(WALL, check, "G + K", **with_opening).capacity < find_result(WALL, check, "G + K").capacity
    result = find_result(WALL, "wall.shear", "G + K", panel__openings=[{"width": 2000, "height": 1500}])
    assert (result.status, result.demand) == ("unchecked", 1850)


def test_wall_axial_capacity_and_eccentric_moment_match_closed_form():
    steel_area = 16 * D25 + 27 * 2 * D13
    assert find_result(WALL, "wall.axial", "G").capacity == pytest.approx(0.008 * (1.8e6 + 14 * steel_area))
    tension_result = find_result(WALL, "wall.axial", loads=make_short_term_loads(N=-900))
    assert tension_result.capacity == pytest.approx(0.295 * steel_area)
    flexure_result = find_result(WALL, "wall.flexure", loads=make_short_term_loads(N=2000, N_left=700, M=500))
    assert flexure_result.demand == pytest.approx(500 + 300 * 6)


def test_encased_wall_is_unchecked():
    columns = COLUMN_SECTION | {"steel_shape": {"shape": "H-300x150x6.5x9", "fy": 235}}
    assert find_result(WALL, "wall.shear", columns=columns).status == "unchecked"


STRONG_HOOPS = {"hoops": {"bars": "4-D13@100", "steel": "KSS785"}}


@pytest.mark.parametrize(("length", "rank"), [(6000, "FA"), (1000, "FB"), (800, "FD")])
def test_beam_rank_depends_on_shear_stress_at_collapse(length, rank):
    result = find_result(BEAM, "rank", **STRONG_HOOPS, clear_length=length)
    Qm = 100 + calculate_yield_moment(7, 379.5) / length * 1e3
    assert (result.status, result.values["rank"]) == ("info", rank)
    assert result.values["tau/fc"] == pytest.approx(Qm * 1e3 / (400 * 560 * 24))


@pytest.mark.parametrize(
    ("change", "rank"),
    [
        ({}, "FA"),
        ({"loads": make_short_term_loads(N=0.4 * 8640), "clear_length": 4000}, "FB"),
        ({"loads": make_short_term_loads(N=0.5 * 8640), "clear_length": 4000}, "FC"),
        ({"loads": make_short_term_loads(N=0.6 * 8640), "clear_length": 4000}, "FD"),
        ({"main_bars__top": "6-D25"}, "FB"),
        ({"loads": make_short_term_loads(N=1), "clear_length": 1400}, "FB"),
        ({"hoops": {"bars": "2-D10@200", "steel": "SD295"}, "clear_length": 1800}, "FD"),
    ],
)
def test_column_rank_follows_governing_limit(change, rank):
    """Each case after the first exceeds a rank limit on axial ratio, reinforcement ratio, length or shear.

    The axial forces are fractions of A fc = 8,640 kN, and 6-D25 gives a reinforcement ratio of 0.84%.
    """
    assert find_result(COLUMN, "rank", **STRONG_HOOPS | change).values["rank"] == rank


@pytest.mark.parametrize(("span", "rank"), [(15000, "WA"), (3000, "WD")])
def test_wall_rank_depends_on_shear_span(span, rank):
    result = find_result(WALL, "rank", loads=make_short_term_loads(N=2000, V=100, M=span / 10))
    Mu = (8 * D25 * 345 + 0.5 * 27 * 2 * D13 * 295 + 0.5 * 2e6) * 6000
    assert (result.values["rank"], result.values["tau/fc"]) == (rank, pytest.approx(Mu / span / (200 * 6000 * 24)))


def test_indeterminate_rank_has_info_status():
    result = get_result(make_member(COLUMN, loads=make_short_term_loads(N=20000)), "rank")
    assert (result.status, result.values["rank"]) == ("info", None)
    assert find_result(COLUMN, "rank", loads=make_long_term_loads(N=200)) is None
