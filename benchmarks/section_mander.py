"""Compare rccheck's Mander concrete with OpenSeesPy's Concrete04: stress-strain law, section curves and speed.

For the agreement test, OpenSeesPy uses 200 layers and models cover spalling in 20 steps. Its fibres unload elastically
as the neutral axis moves, whereas rccheck's fibres unload along the loading curve, so OpenSeesPy is also run without
elastic unloading to isolate that effect. For the speed test, OpenSeesPy uses 25 layers.
"""

import math
import sys
from typing import Any

import numpy as np
import openseespy.opensees as ops
import section_others as others
from measure import check_upper_limit
from section_speed import benchmark_curve_batch, benchmark_single_curve, load_members, make_circular_column

from rccheck.core.calculation_log import CalculationLog
from rccheck.formulas import mander
from rccheck.section import Circle, Core, ElasticPlastic, Layer, Mander, Rectangle, Section, solve_curve
from rccheck.section.runtime import RUNNER

AXIAL_RATIOS = 0, 0.15, 0.3, 0.45
HOOPS = {"leg_area": 126.7, "dh": 12.7, "s": 100.0, "fwy": 295.0, "strain_at_fu": 0.1}


def build_square_section(fc: float, D: float = 600) -> Section:
    bars = tuple(Layer(65 + (D - 130) * i / 3, 506.7 * count) for i, count in enumerate((4, 2, 2, 4)))
    sizes = {"bc": D - 92, "dc": D - 92, "legs": 4, "cross_legs": 4, "bars": 4, "cross_bars": 4, "db": 25.4}
    confined = mander.calculate_rectangular_confinement(
        CalculationLog(), fc=fc, steel_area=12 * 506.7, **sizes, **HOOPS
    )
    core = Core(Rectangle(D - 92, 46, D - 46), Mander(fc, *confined))
    return Section((Rectangle(D, 0, D),), Mander(fc), bars, ElasticPlastic(390), core)


def build_spiral_section(fc: float, D: float = 800) -> Section:
    bars = tuple(Layer(D / 2 - (D / 2 - 65) * math.cos(math.pi * (i + 0.5) / 6), 2 * 642.4) for i in range(6))
    confined = mander.calculate_circular_confinement(
        CalculationLog(), fc=fc, ds=D - 88, spiral=True, steel_area=12 * 642.4, **HOOPS
    )
    core = Core(Circle(D - 88, D / 2), Mander(fc, *confined))
    return Section((Circle(D, D / 2),), Mander(fc), bars, ElasticPlastic(390), core)


SECTION_BUILDERS = {"square": build_square_section, "spiral": build_spiral_section}


def measure_law_difference(law: Mander) -> float:
    ops.wipe()
    others.define_concrete04(ops, 1, law, 1)
    ops.testUniaxialMaterial(1)
    max_difference = 0.0
    for strain in np.linspace(0, min(law.crushing_strain, 0.05 if law.fcc else 0.004), 500).tolist():
        ops.setStrain(-strain)
        max_difference = max(max_difference, abs(law.calculate_stress(strain) + ops.getStress()) / law.peak_stress)
    return max_difference


def measure_curve_difference(section: Section, N: float, path_dependent: bool) -> float:
    """Return the maximum difference between rccheck's and OpenSeesPy's moments, as a fraction of the peak moment."""
    actual = solve_curve(section, N, 400)
    assert actual is not None
    reference = others.solve_opensees_curve(
        section, N, actual.curvature[-1], 400, layers=200, path_dependent=path_dependent
    )
    return float(abs(actual.moment[1:] - np.array(reference)[:, 1]).max() / actual.points.peak.moment)


def make_square_column(b: float, D: float, fc: float, fy: float, top: float, _: float) -> dict[str, Any]:
    """Return a square column with 12 bars and Mander's concrete."""
    size = f"T{20 + round(1000 * top)}"
    return {
        "type": "column",
        "concrete": {"fc": min(fc, 50), "model": "mander"},
        "section": {"b": b, "D": b},
        "main_bars": {"steel": fy, "dt": 65, "top": f"4-{size}", "bottom": f"4-{size}", "side": f"4-{size}"},
        "hoops": {"bars": "4-D13@100", "cross_legs": 4, "steel": "SD295"},
    }


def make_spiral_column(b: float, D: float, fc: float, *bars: float) -> dict[str, Any]:
    hoops = {"bars": "2-D13@100", "spiral": True, "steel": "SD295"}
    return make_circular_column(b, D, fc, *bars) | {"concrete": {"fc": min(fc, 50), "model": "mander"}, "hoops": hoops}


def benchmark_speed() -> list[bool]:
    """Time ``rccheck.moment_curvature`` and ``rccheck.moment_curvatures``, with the kernel loaded."""
    targets_met = []
    for label, factory in ("square Mander", make_square_column), ("spiral Mander", make_spiral_column):
        (member,) = load_members(factory(600, 800, 30, 390, 0.005, 0.005))
        targets_met += [benchmark_single_curve(label, member, 5), benchmark_curve_batch(label, factory, 8)]
    return targets_met


def main() -> int:
    RUNNER.switch_seconds = 0
    max_law_difference, max_curve_differences = 0.0, {True: 0.0, False: 0.0}
    print("N / (A fc) =", *AXIAL_RATIOS)
    for label, build_section in SECTION_BUILDERS.items():
        for fc in 24, 36, 50:
            section = build_section(fc)
            assert section.core is not None
            for law in section.concrete, section.core.concrete:
                assert isinstance(law, Mander)
                max_law_difference = max(max_law_difference, measure_law_difference(law))
            for path_dependent in True, False:
                differences = [
                    measure_curve_difference(section, axial_ratio * section.area * fc, path_dependent)
                    for axial_ratio in AXIAL_RATIOS
                ]
                print(
                    f"{label}, fc = {fc}, {'with' if path_dependent else 'no'} unloading:",
                    *(f"{difference:.2%}" for difference in differences),
                )
                max_curve_differences[path_dependent] = max(
                    max_curve_differences[path_dependent], *differences[: 3 if path_dependent else None]
                )
    targets_met = [
        check_upper_limit("stress-strain law: maximum difference, %", 100 * max_law_difference, 0.01),
        check_upper_limit("curves up to N = 0.3 A fc, %", 100 * max_curve_differences[True], 1),
        check_upper_limit("all curves with no unloading, %", 100 * max_curve_differences[False], 1),
    ]
    targets_met += benchmark_speed()
    return 0 if all(targets_met) else 1


if __name__ == "__main__":
    sys.exit(main())
