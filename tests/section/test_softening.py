"""Folds and local extrema that a long step would miss. Expected values come from the layer solver."""

import pytest
from section.layers import LayerSolver

from rccheck.section import Circle, Core, ElasticPlastic, Layer, NewRC, Rectangle, Section, solve_curve


def make_layers(*layers):
    return tuple(Layer(*layer) for layer in layers)


CASES = {
    "fold as the flange softens to zero stress": (
        Section(
            (Rectangle(2025.86, 0, 132.305), Rectangle(398.349, 132.305, 694.238)),
            NewRC(51.5387),
            make_layers((601.328, 4522.63)),
            ElasticPlastic(402.83),
            Core(Rectangle(347.527, 65.037, 629.201), NewRC(51.5387, 0.05)),
        ),
        7967684,
    ),
    "curve continues beyond a fold": (
        Section(
            (Circle(1044, 522),),
            NewRC(106.7),
            make_layers((58, 23047), (348, 25705), (696, 2971), (986, 290)),
            ElasticPlastic(278.7),
        ),
        -2047560,
    ),
    "peak as the concrete at a bar softens to zero stress": (
        Section(
            (Circle(918, 459),),
            NewRC(119),
            make_layers((58.3, 1934), (459, 15034), (859.7, 605)),
            ElasticPlastic(924.5, fracture_strain=0.025),
        ),
        -2464464,
    ),
    "peak between the yield points of two bars": (
        Section(
            (Rectangle(879.4, 0, 1105),),
            NewRC(45.39),
            make_layers((92.3, 3106), (552.5, 6305), (1012.7, 34311)),
            ElasticPlastic(1206.1),
            Core(Rectangle(780.8, 64.6, 1040.4), NewRC(45.39, 0.3873)),
        ),
        23545626,
    ),
}


@pytest.mark.parametrize(("section", "N"), CASES.values(), ids=CASES)
def test_peak_and_ultimate_point_match_layer_solver(section, N):
    layers, actual = LayerSolver(section, 400), solve_curve(section, N, 200)
    expected = layers.trace_curve(N, growth=0.015)
    assert actual.points.peak.moment == pytest.approx(expected.moment.max(), rel=3e-3)
    assert actual.points.ultimate.curvature == pytest.approx(expected.curvature[-1], rel=5e-3)
    assert actual.points.ultimate_by == expected.ultimate_by
    assert layers.calculate_forces(actual.top_strain, actual.curvature)[0] == pytest.approx(
        N, abs=2e-4 * layers.force_scale
    )
