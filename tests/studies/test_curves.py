import math

import numpy as np
import pytest
from support import REFERENCE, SAMPLES, get_nominal_result, make_member

import rccheck
from rccheck.studies.curves import AxialCapacityError, calculate_interaction_diagram, calculate_load_curve

ASYMMETRIC_BARS = {"main_bars__top": "600 mm2"}


def test_reference_curve_matches_fibre_analysis():
    curve = rccheck.moment_curvature(make_member(REFERENCE), N=720, steps=400)
    assert len(curve.curvature) == len(curve.moment) == 401
    assert (curve.curvature[0], curve.curvature[-1]) == (0, pytest.approx(36.56e-6, rel=2e-4))
    moments = np.interp([2e-6, 5e-6, 10e-6, 20e-6], curve.curvature, curve.moment)
    assert moments == pytest.approx([255.30, 482.49, 512.74, 523.67], rel=5e-4)
    assert (curve.yield_curvature, curve.yield_moment) == pytest.approx((5.132e-6, 492.09), rel=2e-4)
    assert (curve.peak_moment, curve.ultimate_moment) == pytest.approx((527.40, 527.40), rel=2e-4)
    assert (curve.N, curve.ultimate_by, curve.warnings, curve.in_range) == (720, "concrete crushing", (), True)


def test_neutral_axis_at_crushing_equals_strain_over_curvature():
    curve = rccheck.moment_curvature(make_member(REFERENCE), 720, 10)
    assert curve.top_strain[-1] == pytest.approx(0.0035)
    assert curve.neutral_axis[-1] == pytest.approx(0.0035 / 36.56e-6, rel=2e-4)
    assert math.isnan(curve.neutral_axis[0])


@pytest.mark.parametrize("span", [{"shear_span": 1500}, {"clear_length": 3000}])
def test_force_and_drift_match_lumped_hinge_model(span):
    curve = rccheck.moment_curvature(make_member(REFERENCE, **span), 720, 10)
    drift = 36.56e-6 * 600 * (1 - 600 / 3000)
    assert (curve.drift[-1], curve.V[-1]) == pytest.approx((drift, 527.40 / 1.5 - 720 * drift), rel=2e-4)


def test_force_and_drift_are_none_without_sufficient_span():
    assert rccheck.moment_curvature(make_member(REFERENCE)).V is None
    short_span_curve = rccheck.moment_curvature(make_member(REFERENCE, shear_span=300))
    assert short_span_curve.drift is None
    assert "V and drift are omitted" in short_span_curve.warnings[0]


def test_hogging_equals_sagging_of_flipped_section():
    hogging = rccheck.moment_curvature(make_member(REFERENCE, **ASYMMETRIC_BARS), 300, 10, hogging=True)
    flipped = rccheck.moment_curvature(make_member(REFERENCE, main_bars__bottom="600 mm2"), 300, 10)
    assert (hogging.tension_face, flipped.tension_face) == ("top", "bottom")
    assert hogging.moment == pytest.approx(flipped.moment)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"N": 9000}, "cannot carry N = 9,000 kN"),
        ({"N": -1400}, "1,399 kN in tension"),
        ({"N": math.nan}, "finite"),
        ({"steps": 0}, "steps"),
        ({"steps": 2.5}, "steps"),
    ],
)
def test_invalid_force_or_steps_raises_value_error(arguments, message):
    with pytest.raises(ValueError, match=message):
        rccheck.moment_curvature(make_member(REFERENCE), **arguments)


def test_wall_curve_raises_value_error():
    wall = rccheck.load(SAMPLES / "wall.yaml")[0]
    with pytest.raises(ValueError, match="a wall has no section analysis"):
        rccheck.moment_curvature(wall)
    with pytest.raises(ValueError, match=wall.name):
        rccheck.moment_curvatures([make_member(), wall])


def test_batch_curves_match_individual_curves():
    members = [make_member(REFERENCE, **ASYMMETRIC_BARS), make_member(), make_member(concrete__model="newrc")]
    first, second, third = rccheck.moment_curvatures(iter(members), np.array([100, 1e6, 900]), 8, hogging=True)
    assert second is None
    for curve, column in ((first, members[0]), (third, members[2])):
        individual = rccheck.moment_curvature(column, curve.N, 8, hogging=True)
        assert curve.moment == pytest.approx(individual.moment, rel=1e-6, abs=1e-6)
    assert [curve.N for curve in rccheck.moment_curvatures(members, 50, 4)] == [50, 50, 50]
    assert rccheck.moment_curvatures([]) == []
    with pytest.raises(ValueError, match="one for each of the 3 members"):
        rccheck.moment_curvatures(members, [1, 2])


@pytest.mark.parametrize(("M", "face"), [(100, "bottom"), (-100, "top")])
def test_load_curve_matches_flexure_check(M, face):
    options = {"section": {"concrete_factor": 0.6}}
    column = make_member(REFERENCE, **ASYMMETRIC_BARS, checks=options, clear_length=7000, loads=[{"N": 1000, "M": M}])
    curve, result = calculate_load_curve(column, column.loads[0]), get_nominal_result(column, "section.flexure")
    assert (curve.tension_face, curve.peak_moment) == (face, pytest.approx(result.capacity))
    assert not curve.in_range
    assert curve.warnings == result.warnings


def test_load_without_moment_uses_weaker_direction():
    column = make_member(REFERENCE, **ASYMMETRIC_BARS, loads=[{"N": 100}, {"N": 90_000}])
    assert calculate_load_curve(column, column.loads[0]).tension_face == "top"
    with pytest.raises(AxialCapacityError):
        calculate_load_curve(column, column.loads[1])


def test_envelope_is_closed_and_ends_match_closed_form():
    diagram = calculate_interaction_diagram(make_member(REFERENCE, **ASYMMETRIC_BARS), 21)
    compression_capacity, tension_capacity = 30 * 400 * 600 + (345 - 30) * 2628, 345 * 2628
    assert (diagram.N[0], diagram.moment[0]) == (diagram.N[-1], diagram.moment[-1])
    assert (diagram.N.min(), diagram.N.max()) == pytest.approx(
        (-tension_capacity / 1e3, compression_capacity / 1e3), rel=1e-4
    )
    assert diagram.axial_limit == pytest.approx(0.8 * compression_capacity / 1e3)
    lever = (2028 - 600) * 240 / 1e6
    for N, moment in ((diagram.N.min(), 345 * lever), (diagram.N.max(), -315 * lever)):
        assert diagram.moment[np.isclose(diagram.N, N)] == pytest.approx(moment, rel=2e-3)


@pytest.mark.parametrize("model", ["parabola", "newrc"])
def test_every_laboratory_column_has_finite_curve(shared_directory, model):
    columns = [
        column.model_copy(update={"concrete": column.concrete.model_copy(update={"model": model})})
        for column in rccheck.load(shared_directory / "labdata" / "columns.csv")
    ]
    curves = rccheck.moment_curvatures(columns, [column.loads[0].N / 1e3 for column in columns], steps=10)
    assert len(curves) == 238
    for column, curve in zip(columns, curves, strict=True):
        assert curve is not None, column.name
        assert np.isfinite([curve.moment, curve.V, curve.drift]).all(), column.name
        assert 0 < curve.moment.max() <= curve.peak_moment * (1 + 1e-6), column.name
    measured_pairs = [
        (column.measured.M, curve)
        for column, curve in zip(columns, curves, strict=True)
        if column.measured and column.measured.M
    ]
    assert 1 < np.mean([M / 1e6 / curve.peak_moment for M, curve in measured_pairs]) < 1.25
