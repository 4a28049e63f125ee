"""Compare ultimate moments and curvatures of circular and T sections with concreteproperties.

rccheck models a bar layer as a line, whereas concreteproperties cuts a hole of finite depth for each bar. The results
differ if the neutral axis passes through the bars, so both solvers are given the same geometry: concreteproperties
meshes the bars, and rccheck divides them into thin slices. The last two output columns show how rccheck's results
change when the layers are modelled as lines.
"""

import math
import sys
import warnings

from measure import check_upper_limit
from section_others import build_concreteproperties_section, distribute_bar_layers

from rccheck.section import Circle, ElasticPlastic, Layer, Parabola, Rectangle, Section, solve_key_point_arrays

RING = tuple(Layer(500 - 400 * math.cos(math.pi * (i + 0.5) / 8), 2 * 506.7) for i in range(8))
CIRCULAR = Section((Circle(1000, 500),), Parabola(30), RING, ElasticPlastic(345))
TEE = Section(
    (Rectangle(1200, 0, 150), Rectangle(400, 150, 700)),
    Parabola(24),
    (Layer(60, 1520), Layer(630, 4054)),
    ElasticPlastic(345),
)
CASES = [
    ("circular", CIRCULAR, (-1000e3, 0.0, 3000e3, 10000e3, 18000e3)),
    ("T, sagging", TEE, (0.0, 2000e3, 5000e3)),
    ("T, hogging", TEE.flip_vertically(), (-500e3, 0.0, 2000e3)),
]


def main() -> int:
    warnings.simplefilter("ignore")
    max_difference = 0.0
    print(f"{'':12}{'N, kN':>7}{'M, kN·m':>10}{'peer':>10}{'φ, 1e-6/mm':>12}{'peer':>10}  as lines: M, φ")
    for name, section, loads in CASES:
        reference_section = build_concreteproperties_section(section, segment_count=40, lumped=False)
        for N in loads:
            points = solve_key_point_arrays([distribute_bar_layers(section)], [0], N).get_row(0)
            lumped_points = solve_key_point_arrays([section], [0], N).get_row(0)
            assert points is not None
            assert lumped_points is not None
            reference, actual = reference_section.ultimate_bending_capacity(n=N), points.ultimate
            curvature = 0.0035 / reference.d_n
            max_difference = max(
                max_difference, abs(actual.moment / reference.m_x - 1), abs(actual.curvature / curvature - 1)
            )
            print(
                f"{name:12}{N / 1e3:7.0f}{actual.moment / 1e6:10.2f}{reference.m_x / 1e6:10.2f}"
                f"{actual.curvature * 1e6:12.3f}{curvature * 1e6:10.3f}"
                f"{lumped_points.ultimate.moment / actual.moment - 1:+9.2%}"
                f"{lumped_points.ultimate.curvature / actual.curvature - 1:+8.2%}"
            )
    return 0 if check_upper_limit("maximum difference, %", 100 * max_difference, 0.2) else 1


if __name__ == "__main__":
    sys.exit(main())
