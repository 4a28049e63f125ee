"""Curvature ductility: bar buckling, the upper bound in compression, continuity and monotonicity."""

from itertools import pairwise

import numpy as np
import pytest
from section.layers import LayerSolver
from support import REFERENCE, get_nominal_result, get_nominal_results, make_member

import rccheck
from rccheck.section import ElasticPlastic, Layer, NewRC, Parabola, Rectangle, Section
from rccheck.studies.curves import calculate_interaction_diagram

CHECK = "section.curvature_ductility"
NEWRC = {"concrete__model": "newrc"}


def make_loads(*forces):
    return [{"name": f"L{i}", "N": float(N), "M": 1, "curvature_ductility": 1} for i, N in enumerate(forces)]


def calculate_capacities(column):
    return [result.capacity for result in get_nominal_results(column, only=(CHECK,))]


@pytest.mark.parametrize("hoops", [{"hoops": None}, {"hoops__bars": "2-D10@204"}, {"hoops__bars": "D10@600"}])
def test_unrestrained_bars_buckle_at_strain_of_0_004(hoops):
    column = make_member(**NEWRC, **hoops, loads=make_loads(500))
    result = get_nominal_result(column, CHECK)
    for curve in rccheck.moment_curvature(column, 500), *rccheck.moment_curvatures([column] * 8, 500):
        assert (curve.top_strain[-1], curve.ultimate_by) == (pytest.approx(0.004), "bar buckling")
        assert curve.ultimate_curvature == pytest.approx(result.values["ultimate_curvature"])
    assert any("bars buckle" in warning for warning in result.warnings)


def test_buckling_curvature_matches_layer_integration():
    bars = Layer(60, 2028), Layer(540, 2028)
    layers = LayerSolver(Section((Rectangle(400, 0, 600),), NewRC(30), bars, ElasticPlastic(345)), 400)
    curvatures = np.linspace(6e-5, 1e-5, 500)
    expected = np.interp(720e3, layers.calculate_forces(np.full(500, 0.004), curvatures)[0], curvatures)
    curve = rccheck.moment_curvature(make_member(REFERENCE, **NEWRC), 720)
    assert curve.ultimate_curvature == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    "restraint",
    [
        {"hoops__bars": "2-D10@152.4"},
        {"hoops": {"ratio": "0.2%", "steel": "SD295"}},
        {"hoops": None, "tube": {"thickness": 6, "steel": 325}},
    ],
)
def test_close_hoops_hoop_ratio_or_tube_prevent_buckling(restraint):
    curve = rccheck.moment_curvature(make_member(**NEWRC, **restraint), 500)
    assert curve.ultimate_by != "bar buckling"
    assert curve.top_strain[-1] > 0.01


def test_smallest_compression_bars_govern_buckling():
    column = make_member(**NEWRC, main_bars__top="4-D16", hoops__bars="2-D10@150")
    assert rccheck.moment_curvature(column, 500).top_strain[-1] == pytest.approx(0.004)
    assert rccheck.moment_curvature(column, 500, hogging=True).top_strain[-1] > 0.01


@pytest.mark.parametrize("N", [500, 3000])
def test_ductility_decreases_continuously_with_hoop_spacing(N):
    spacings = 148 * 1.01 ** np.arange(35)
    capacities = [
        calculate_capacities(make_member(**NEWRC, hoops__bars=f"2-D10@{s:.3f}", loads=make_loads(N)))[0]
        for s in spacings
    ]
    mean_step_ratio = (capacities[-1] / capacities[0]) ** (np.log(1.01) / np.log(8 / 6))
    assert all(0.995 * mean_step_ratio * close < wide <= close * 1.001 for close, wide in pairwise(capacities))
    assert capacities[-1] < 0.6 * capacities[0]


def test_ductility_above_balanced_load_is_limited_to_balanced_value():
    """The expected ductility is the balanced ultimate curvature divided by the yield curvature under the balanced load.

    Layer integration gives both the balanced load and that yield curvature.
    """
    bars = Layer(60, 2028), Layer(540, 2028)
    layers = LayerSolver(Section((Rectangle(400, 0, 600),), Parabola(30), bars, ElasticPlastic(345)), 400)
    ultimate, curvatures = (0.0035 + 345 / 205000) / 540, np.linspace(1e-5, 1e-6, 500)
    N = layers.calculate_forces(0.0035, ultimate)[0]
    balanced = ultimate / np.interp(N, layers.calculate_forces(np.full(500, 0.002), curvatures)[0], curvatures)
    result = get_nominal_result(make_member(REFERENCE, loads=make_loads(7900)), CHECK)
    assert result.values["ultimate_curvature"] / result.values["yield_curvature"] > 2.5
    assert 0.99 * balanced < result.capacity < 1.001 * balanced
    assert any("is limited to" in warning for warning in result.warnings)


def sample_column_inputs(rng):
    """Return random column inputs that can be perturbed independently."""
    D = rng.uniform(350, 1200)
    sizes = {"b": D * rng.uniform(0.4, 1.3), "D": D, "dt": rng.uniform(45, 80), "fc": rng.uniform(18, 85)}
    areas = {face: sizes["b"] * D * rng.uniform(0.003, 0.018) for face in ("top", "bottom")}
    return {**sizes, **areas, "fy": rng.uniform(295, 590), "strain": rng.choice([0.025, 0.05, 0.1])}


def make_column(inputs, *forces):
    bars = {"top": f"{inputs['top']} mm2", "bottom": f"{inputs['bottom']} mm2", "dt": inputs["dt"]}
    return make_member(
        concrete__fc=inputs["fc"],
        section={"b": inputs["b"], "D": inputs["D"]},
        main_bars={**bars, "steel": {"fy": inputs["fy"], "strain_at_fu": float(inputs["strain"])}},
        loads=make_loads(*forces),
    )


@pytest.mark.parametrize("seed", range(20))
def test_ductility_does_not_increase_with_compression(seed):
    inputs = sample_column_inputs(np.random.default_rng(seed))
    forces = np.linspace(0, 1e-3, 60) * inputs["b"] * inputs["D"] * inputs["fc"]
    capacities = np.array(calculate_capacities(make_column(inputs, *forces)))
    assert (capacities <= 1.005 * np.minimum.accumulate(capacities)).all()


@pytest.mark.parametrize("seed", range(6))
def test_one_percent_input_change_alters_ductility_by_at_most_six_percent(seed):
    inputs = sample_column_inputs(np.random.default_rng(seed))
    forces = np.linspace(0, 0.95e-3, 12) * inputs["b"] * inputs["D"] * inputs["fc"]
    before = np.array(calculate_capacities(make_column(inputs, *forces)))
    perturbed = [make_column({**inputs, key: 1.01 * inputs[key]}, *forces) for key in inputs]
    for column in (*perturbed, make_column(inputs, *1.01 * forces)):
        assert (abs(calculate_capacities(column) - before) <= 0.06 * np.maximum(before, before[0])).all()


def test_section_without_stable_curve_is_unchecked():
    bars = {"steel": 1100, "dt": 60, "top": "15000 mm2", "bottom": "800 mm2"}
    column = make_member(
        REFERENCE,
        concrete={"fc": 40, "model": "newrc"},
        main_bars=bars,
        hoops={"ratio": "0.5%", "steel": "SD295"},
        loads=make_loads(19000),
    )
    for check in "section.flexure", CHECK:
        result = get_nominal_result(column, check)
        assert result.capacity is None
        assert any("no stable curve" in warning for warning in result.warnings)
    diagram = calculate_interaction_diagram(column, 20)
    assert np.isfinite(diagram.moment).all()
    assert any("no stable curve" in warning for warning in diagram.warnings)
