import pytest
from support import copy_with_changes, make_member, make_raw_member

from rccheck import InputError
from rccheck.pipeline.validation import build_member

BARS = {"steel": "SD345", "dt": 60}
CIRCULAR = {"section": {"diameter": 600}}
MENEGOTTO_PINTO = {"model": "menegotto-pinto", "fy": 915, "Es": 175000, "fu": 1106, "strain_at_fu": "5.29%"}
NO_SPAN = {"clear_length": None}
CROSS = [{"V": 10, "M": 10, "M_cross": 10}]


@pytest.mark.parametrize(
    ("changes", "field", "expected_text"),
    [
        ({"version": 2, "new_key": 1}, "version", "upgrade rccheck"),
        ({"type": None}, "type", "is missing"),
        ({"type": None, "tpye": "beam"}, "tpye", "did you mean 'type'"),
        ({"type": "colum"}, "type", "did you mean 'column'"),
        ({"units": "metric"}, "units", "SI, kgf, US"),
        ({"concrete": None, "concret": {"fc": 30}}, "concret", "did you mean 'concrete'"),
        ({"concrete": None}, "concrete", "is missing"),
        ({"concrete": "30"}, "concrete", "expected a mapping"),
        ({"concrete__fc": [30]}, "concrete.fc", "not a list"),
        ({"concrete__fc": 300}, "concrete.fc", "probably kgf/cm²"),
        ({"concrete__fc": 4000}, "concrete.fc", "probably psi"),
        ({"clear_length": 2.4}, "clear_length", "probably metres"),
        ({"section__D": None}, "section.D", "is missing"),
        ({"section__diameter": 600}, "section.diameter", "no b, D"),
        ({"section__flange": {"width": 300, "thickness": 150}}, "section.flange.width", "less than b"),
        ({"main_bars__steel": "SD346"}, "main_bars.steel", "did you mean SD345"),
        ({"main_bars__steel": 60}, "main_bars.steel", "probably ksi"),
        ({"main_bars__steel": {"grade": "SD345", "fy": 380}}, "main_bars.steel.fy", "not both"),
        ({"main_bars__steel": {"fy": 390, "fu": 300}}, "main_bars.steel.fu", "below fy"),
        ({"main_bars__steel": MENEGOTTO_PINTO | {"strain_at_fu": 5.29}}, "main_bars.steel.strain_at_fu", "percent"),
        ({"main_bars__steel": MENEGOTTO_PINTO | {"fy": 700}}, "main_bars.steel.fy", "proof stress"),
        (
            {"main_bars__steel": MENEGOTTO_PINTO | {"strain_at_fu": "0.55%", "fy": 600, "fu": 420 + 200, "Es": 3e5}},
            "main_bars.steel.strain_at_fu",
            "εch",
        ),
        ({"main_bars__steel": {"model": "menegotto-pinto", "fy": 900}}, "main_bars.steel.model", "needs fu"),
        ({"main_bars__dt": 6.5}, "main_bars.dt", "outside the section"),
        ({"main_bars__dt": 535}, "main_bars.dt", "past mid-depth"),
        ({"main_bars__cover": 40}, "main_bars.dt", "one of dt"),
        ({"main_bars__top": "24-D25"}, "main_bars.top", "do not fit"),
        ({"main_bars__top": ["4-D25", "4-D26"]}, "main_bars.top[1]", "no bar D26"),
        ({"main_bars__top": ["4-D25"] * 2, "main_bars__row_spacing": 7}, "main_bars.row_spacing", "diameter"),
        ({"main_bars__top": "0.3 m2"}, "main_bars", "cannot fit"),
        ({"main_bars__side": "3-D25"}, "main_bars.side", "even number"),
        ({"main_bars__side": "500 mm2"}, "main_bars.side", "even number"),
        ({"main_bars": BARS}, "main_bars", "has no bars"),
        (
            {"main_bars__layers": [{"bars": "4-D25", "depth": 60}], "main_bars__dt": None},
            "main_bars.top",
            "together with layers",
        ),
        (
            {"main_bars": {"steel": 345, "layers": [{"bars": "4-D25", "depth": 595}]}},
            "main_bars.layers[0].depth",
            "outside",
        ),
        ({"main_bars__slab": {"bars": "8-D10"}}, "main_bars.slab", "needs a flange"),
        (CIRCULAR, "main_bars", "ring"),
        (CIRCULAR | {"main_bars": BARS | {"ring": "80-D25"}}, "main_bars.ring", "do not fit"),
        ({"hoops__ratio": "0.4%"}, "hoops.ratio", "one of bars"),
        ({"hoops__bars": "48-D13@100"}, "hoops.bars", "do not fit"),
        ({"hoops": ""}, "hoops", "found nothing"),
        ({"tube": {"thickness": 6, "steel": 300}, "section__b": 500}, "tube", "square"),
        ({"loads": {"V": 100}}, "loads", "expected a list"),
        ({"loads": [{"V": ""}]}, "loads[0].V", "found nothing"),
        ({"loads": [{"Mx": 100}]}, "loads[0].Mx", "M_cross"),
        ({"loads": [{"drift": 2}]}, "loads[0].drift", "percent"),
        (NO_SPAN | {"loads": [{"V": 100}]}, "loads[0].V", "clear_length or shear_span"),
        (NO_SPAN | {"loads": [{"ductility": 3}]}, "loads[0].ductility", "clear_length or shear_span"),
        (NO_SPAN | {"loads": None, "checks__shear__margin": 1.2}, "checks.shear.margin", "clear_length"),
        ({"checks__shear__safety_factor": 0.75}, "checks.shear.safety_factor", "1/0.75"),
        ({"checks__shear": "jsce"}, "checks.shear", "mapping of options"),
        ({"checks__shear__compare": ["jsec"]}, "checks.shear.compare", "did you mean 'jsce'"),
        ({"checks__shear__limits": "maybe"}, "checks.shear.limits", "true or false"),
    ],
)
def test_invalid_input_is_reported_at_its_key(changes, field, expected_text):
    with pytest.raises(InputError) as exc_info:
        make_member(**changes)
    (error,) = exc_info.value.problems
    assert error.field == field
    assert expected_text in error.message


def test_all_errors_are_reported_together():
    with pytest.raises(InputError) as exc_info:
        make_member(concrete__fc=300, section__b=0.6, hoops__steel="XY")
    assert {error.field for error in exc_info.value.problems} == {"concrete.fc", "section.b", "hoops.steel"}


@pytest.mark.parametrize(
    ("steel", "fy"),
    [("sd295a", 295), ("SD30", 295), ("SBPD1275/1420", 1275), ("Grade 60", 413.685), ("4000 kgf/cm2", 392.266)],
)
def test_steel_grade_or_strength_sets_fy(steel, fy):
    assert make_member(main_bars__steel=steel).main_bars.steel.fy == pytest.approx(fy, rel=1e-5)


def test_grade_strength_is_independent_of_unit_system():
    kgf = make_member(units="kgf", concrete__fc=300, section={"b": 60, "D": 60}, main_bars__dt=6.5)
    assert (kgf.main_bars.steel.fy, kgf.main_bars.steel.Es, kgf.hoops.bars.spacing) == (390, 205000, 100)


def test_keys_accept_aliases_and_any_letter_case():
    column = make_member(hoops=None, STIRRUPS={"Bars": "D10@200", "steel": 295}, loads=[{"q": 100, "m": 50}])
    assert (column.hoops.bars.count, column.loads[0].V, column.loads[0].M) == (2, 100e3, 50e6)


def test_loads_are_assigned_unique_names():
    loads = [{"name": "A"}, {}, {"name": "A"}, {"name": "A (2)"}]
    assert [load.name for load in make_member(loads=loads).loads] == ["A", "load 2", "A (3)", "A (2)"]


@pytest.mark.parametrize(
    ("file_sign", "run_sign", "global_load_count", "N"),
    [
        (None, "positive", 1, -1),
        (None, "negative", 1, 1),
        ("negative", "negative", 1, 1),
        ("negative", "positive", 0, 1),
        ("positive", "negative", 0, -1),
    ],
)
def test_member_compression_sign_overrides_run_default(file_sign, run_sign, global_load_count, N):
    raw_member = make_raw_member(copy_with_changes(compression=file_sign, loads=[{"N": -1}, {"N": -1}]))
    raw_member.global_load_count = global_load_count
    assert [load.N for load in build_member(raw_member, run_sign).loads] == [N * 1e3] * 2
