"""Test sections: one named example of each type, and a random generator."""

import math
from dataclasses import replace

import pytest

from rccheck.section import (
    Circle,
    Core,
    ElasticPlastic,
    Layer,
    Mander,
    MenegottoPinto,
    NewRC,
    Parabola,
    Rectangle,
    Section,
    solve_drift_capacities,
    solve_key_point_arrays,
)

D13 = MenegottoPinto(915, 175000, 1106, 0.0529)
REFERENCE = Section((Rectangle(400, 0, 600),), Parabola(30), (Layer(60, 2028), Layer(540, 2028)), ElasticPlastic(345))
TEE = Section(
    (Rectangle(1200, 0, 150), Rectangle(400, 150, 700)),
    Parabola(24),
    (Layer(60, 1520), Layer(630, 4054)),
    ElasticPlastic(345),
)
RING = tuple(Layer(400 - 330 * math.cos(math.pi * (i + 0.5) / 6), 1013) for i in range(6))
CIRCULAR = Section((Circle(800, 400),), Parabola(36), RING, ElasticPlastic(390))
HOOPED = replace(REFERENCE, concrete=NewRC(30), core=Core(Rectangle(318, 41, 559), NewRC(30, 0.24)))

NAMED_SECTIONS = {
    "rectangle": REFERENCE,
    "fc 70": replace(REFERENCE, concrete=Parabola(70)),
    "fc 110": replace(REFERENCE, concrete=Parabola(110)),
    "factored": replace(REFERENCE, concrete=Parabola(30, 0.85 / 1.5), steel=ElasticPlastic(500, factor=1 / 1.15)),
    "rounded bars": replace(REFERENCE, steel=D13),
    "one-sided": replace(REFERENCE, bars=(Layer(540, 3000),)),
    "brittle bars": replace(REFERENCE, steel=ElasticPlastic(345, fracture_strain=0.01)),
    "T": TEE,
    "T, hogging": TEE.flip_vertically(),
    "T, newrc": replace(TEE, concrete=NewRC(24)),
    "round": CIRCULAR,
    "round, fc 80": replace(CIRCULAR, concrete=Parabola(80), steel=D13),
    "round, newrc": replace(CIRCULAR, concrete=NewRC(36)),
    "plain newrc": replace(REFERENCE, concrete=NewRC(60)),
    "floored newrc": replace(REFERENCE, concrete=NewRC(120)),
    "hooped": HOOPED,
    "hooped, rounded bars": replace(HOOPED, steel=D13),
    "mander": replace(REFERENCE, concrete=Mander(30), core=Core(Rectangle(318, 41, 559), Mander(30, 39, 0.018))),
    "round, mander": replace(CIRCULAR, concrete=Mander(36), core=Core(Circle(700, 400), Mander(36, 47, 0.015))),
    "tube": Section((Rectangle(250, 0, 250),), NewRC(80, 0.9), (Layer(30, 507), Layer(125, 253), Layer(220, 507)), D13),
}
parametrize_sections = pytest.mark.parametrize("section", NAMED_SECTIONS.values(), ids=NAMED_SECTIONS)


def get_rows(results):
    return [results.get_row(row) for row in range(len(results.status))]


def solve_key_points(section, N):
    return get_rows(solve_key_point_arrays([section], [0] * len(N), N))


def solve_drift_capacity(section, N, span, hinge_length):
    return get_rows(solve_drift_capacities([section], [0] * len(N), N, span, hinge_length))


def make_random_section(rng):
    """Return a section of random shape and materials, with 0.03% to 5% steel in each of up to four layers."""

    def sample_log_uniform(low, high):
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    D, b, fc = sample_log_uniform(200, 2000), sample_log_uniform(200, 1200), sample_log_uniform(15, 130)
    cover, outline = D * rng.uniform(0.04, 0.2), rng.choice(["rectangle", "T", "round"], p=[0.6, 0.25, 0.15])
    shapes = (Rectangle(b, 0, D),)
    if outline == "T":
        slab = D * rng.uniform(0.1, 0.35)
        shapes = Rectangle(b * rng.uniform(1.2, 6), 0, slab), Rectangle(b, slab, D)
    elif outline == "round":
        b, shapes = 0.6 * D, (Circle(D, D / 2),)
    depths = [[D - cover], [cover, D - cover], [cover, D / 2, D - cover], [cover, D / 3, D / 1.5, D - cover]]
    bars = tuple(Layer(depth, b * D * sample_log_uniform(3e-4, 0.05)) for depth in depths[rng.integers(4)])
    steel = ElasticPlastic(sample_log_uniform(235, 1275), 205000, rng.choice([0.1, 0.1, 0.025, 0.01]))
    if rng.random() < 0.35:
        fy = rng.uniform(600, 1300)
        steel = MenegottoPinto(fy, 190000, 1.2 * fy, rng.uniform(0.02, 0.08), sample_log_uniform(1.5, 12))
    law, core = rng.choice(["parabola", "plain", "tube", "hoops"], p=[0.4, 0.15, 0.15, 0.3]), None
    concrete = Parabola(fc) if law == "parabola" else NewRC(fc, sample_log_uniform(0.02, 3) if law == "tube" else 0)
    if law == "hoops" and outline != "round":
        core = Core(
            Rectangle(b * rng.uniform(0.6, 0.9), 0.7 * cover, D - 0.7 * cover), NewRC(fc, sample_log_uniform(0.02, 3))
        )
    section = Section(shapes, concrete, bars, steel, core)
    return section.flip_vertically() if rng.random() < 0.3 else section
