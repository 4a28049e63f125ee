"""Chord rotations. Expected values are the EN 1998-3 expressions, evaluated here with literal numbers."""

import pytest

from rccheck.core.calculation_log import CalculationLog
from rccheck.formulas import drift, ductility
from rccheck.formulas.chord_rotation import ChordRotationInputs, HoopGeometry

COLUMN = ChordRotationInputs(
    b=400,
    D=400,
    d=350,
    jt=300,
    ah=1600,
    fc=25,
    fy=400,
    strain_at_fu=0.1,
    db=20,
    tension_area=1600,
    compression_area=800,
    pw=0.005,
    fwy=400,
    core=HoopGeometry(330, 330, 66, 3, 3),
    N=1e6,
    nu=0.25,
    phi_y=1e-5,
    peak_moment=240e6,
)
# Eight gaps of b0 / 2 leave 2/3 of the plan confined, and s = b0 / 5 leaves 0.9² of the length.
CONFINEMENT = 2 / 3 * 0.81 * 0.005 * 400 / 25
ULTIMATE = 0.016 * 0.3**0.25 * 12.5**0.225 * 4**0.35 * 25**CONFINEMENT
YIELD = 1e-5 * 1900 / 3 + 0.0014 * 1.375 + 1e-5 * 20 * 400 / 40
CALIBRATED = (0.6 + 7 * CONFINEMENT) * ULTIMATE


def evaluate_method(module, name, **changes):
    return module.METHODS[name](COLUMN._replace(**changes), CalculationLog())


def test_ductility_matches_en1998_expressions():
    assert evaluate_method(ductility, "en1998-3") == pytest.approx(ULTIMATE / YIELD)
    assert evaluate_method(ductility, "en1998-3-calibrated") == pytest.approx(CALIBRATED / YIELD)


def test_drift_matches_en1998_expressions():
    assert evaluate_method(drift, "en1998-3") == pytest.approx(ULTIMATE / 1.5)
    # P-Δ alone causes a 20% loss of 240 kN·m at a drift of 48 / (1,000 × 1.6) = 3%.
    assert evaluate_method(drift, "en1998-3-calibrated") == pytest.approx(1 / (1 / CALIBRATED + 1 / 0.03))


def test_calibrated_drift_is_limited_to_code_value():
    assert evaluate_method(drift, "en1998-3-calibrated", N=0, nu=0) == evaluate_method(drift, "en1998-3", N=0, nu=0)


@pytest.mark.parametrize(
    ("beyond_limit", "at_limit"),
    [
        ({"nu": -0.2}, {"nu": 0}),
        ({"fwy": 1275, "pw": 0.002}, {"fwy": 700, "pw": 0.002}),
        ({"pw": 0.025}, {"pw": 0.015}),
        ({"compression_area": 3200}, {"compression_area": 1600}),
        ({"fc": 90, "core": None, "db": 0}, {"fc": 50, "core": None, "db": 0}),
        ({"core": HoopGeometry(330, 330, 700, 3, 3)}, {"core": None}),
        ({"core": HoopGeometry(200, 1000, 100, 2, 2)}, {"core": None}),
    ],
)
def test_inputs_beyond_limits_give_same_ductility_as_limits(beyond_limit, at_limit):
    name = "en1998-3-calibrated"
    assert evaluate_method(ductility, name, **beyond_limit) == pytest.approx(
        evaluate_method(ductility, name, **at_limit)
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"nu": -0.001},
        {"ah": 300},
        {"ah": 4000},
        {"D": 700},
        {"fc": 18},
        {"fy": 685},
        {"strain_at_fu": 0.025},
        {"pw": 0},
        {"tension_area": 700, "compression_area": 700},
        {"compression_area": 300},
    ],
)
@pytest.mark.parametrize("module", [drift, ductility])
def test_inputs_outside_calibration_are_out_of_range(module, changes):
    in_range_log, out_of_range_log = CalculationLog(), CalculationLog()
    module.METHODS["en1998-3-calibrated"](COLUMN, in_range_log)
    module.METHODS["en1998-3-calibrated"](COLUMN._replace(**changes), out_of_range_log)
    assert (in_range_log.in_range, out_of_range_log.in_range) == (True, False)
