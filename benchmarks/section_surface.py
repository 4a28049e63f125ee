"""Compare biaxial bending strength with structuralcodes: agreement on random outlines, and speed.

For the agreement test, structuralcodes uses its exact integrator at the neutral axis angle that rccheck found for each
load; its moment must equal rccheck's in magnitude and direction. Its bars displace no concrete, so rccheck is
configured likewise. For the speed test it uses its faster fibre integrator and solves one angle per load, whereas
rccheck also searches for the angle. Times are process CPU times from interleaved runs, with the kernel loaded.
"""

import math
import sys
import time
import warnings
from typing import Any

import numpy as np
import shapely
from measure import check_upper_limit
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic as Plastic
from structuralcodes.materials.constitutive_laws import ParabolaRectangle
from structuralcodes.sections import BeamSection

from rccheck.section import (
    Bar,
    CrossSection,
    ElasticPlastic,
    Parabola,
    Polygon,
    UltimateSurface,
    solve_biaxial_capacities,
)
from rccheck.section.runtime import RUNNER

Rng = np.random.Generator
SECTION_COUNT, LOAD_COUNT, REFERENCE_LOAD_COUNT = 200, 50, 2


def build_reference_calculator(section: CrossSection, integrator: str) -> Any:
    """Return a structuralcodes calculator for ``section``, with the centroid at the origin."""
    outline = section.outline
    assert isinstance(outline, Polygon)
    centre = np.array(outline.centroid)
    shape = shapely.Polygon(outline.corners - centre, [hole - centre for hole in outline.holes])
    steel = GenericMaterial(7850, Plastic(section.steel.Es, section.steel.fy, eps_su=0.1))
    geometry = SurfaceGeometry(shape, GenericMaterial(2400, ParabolaRectangle(section.concrete.fc)), concrete=True)
    for x, y, area, _ in section.bars:
        geometry = add_reinforcement(geometry, (x - centre[0], y - centre[1]), math.sqrt(4 * area / math.pi), steel)
    return BeamSection(geometry, integrator=integrator).section_calculator


def generate_star_section(rng: Rng) -> CrossSection:
    """Return a random star-shaped section: 4 to 12 corners, a bar near each, and an optional hole."""
    count = int(rng.integers(4, 13))
    angles = 2 * np.pi * (np.arange(count) + rng.uniform(0, 0.6, count)) / count
    corners = rng.uniform(250, 800, (count, 1)) * np.c_[np.cos(angles), np.sin(angles) * rng.uniform(0.4, 2.5)]

    def scale_corners(factor: float) -> tuple[tuple[float, float], ...]:
        return tuple((x, y) for x, y in (factor * corners).tolist())

    outline = Polygon(scale_corners(1), (scale_corners(0.4),) if rng.random() < 0.5 else ())
    bars = tuple(Bar(x, y, outline.area / count * rng.uniform(0.005, 0.03)) for x, y in scale_corners(0.8))
    steel = ElasticPlastic(rng.uniform(295, 590))
    return CrossSection(outline, Parabola(rng.uniform(20, 50)), bars, steel, deduct_bar_area=False)


def generate_column_section(rng: Rng) -> CrossSection:
    """Return a random rectangular section with 8 to 16 bars."""
    b, D, fc = rng.uniform((450, 450, 24), (900, 900, 48)).tolist()
    xs, ys = (np.linspace(65, side - 65, rng.integers(3, 6)).tolist() for side in (b, D))
    bars = tuple(Bar(x, y, 506.7) for x in xs for y in ys if x in (xs[0], xs[-1]) or y in (ys[0], ys[-1]))
    return CrossSection(Polygon.from_rectangle(b, D), Parabola(fc), bars, ElasticPlastic(390))


def generate_loads(rng: Rng, section: CrossSection, count: int) -> Any:
    force = section.outline.area * section.concrete.fc
    moments = rng.normal(size=(2, count)) * 0.05 * force * section.outline.area**0.5
    return np.vstack((rng.uniform(-0.03, 0.6, count) * force, moments))


def verify_agreement(rng: Rng, count: int = 40) -> bool:
    max_difference = 0.0
    for section in (generate_star_section(rng) for _ in range(count)):
        calculator, loads = build_reference_calculator(section, "marin"), generate_loads(rng, section, 3)
        capacities = solve_biaxial_capacities([UltimateSurface(section)], [0] * 3, *loads)
        for row, N in enumerate(loads[0]):
            capacity = capacities.get_row(row)
            assert capacity is not None
            result = calculator.calculate_bending_strength(theta=-capacity.plane.angle, n=-N)
            ratio = complex(-result.m_y, result.m_z) / complex(capacity.M, capacity.M_cross)
            max_difference = max(max_difference, abs(ratio - 1))
    return check_upper_limit(f"{count} outlines with 3 loads each: maximum difference, %", 100 * max_difference, 0.3)


def benchmark_speed(rng: Rng) -> bool:
    """Time both solvers. structuralcodes is timed on a sample of each section's loads, after meshing."""
    rccheck_seconds = reference_seconds = 0.0
    for _ in range(SECTION_COUNT):
        section = generate_column_section(rng)
        loads, calculator = generate_loads(rng, section, LOAD_COUNT), build_reference_calculator(section, "fiber")
        calculator.calculate_bending_strength()
        start = time.process_time()
        solve_biaxial_capacities([UltimateSurface(section)], [0] * LOAD_COUNT, *loads)
        middle = time.process_time()
        for N, M, M_cross in loads.T[:REFERENCE_LOAD_COUNT].tolist():
            calculator.calculate_bending_strength(theta=-math.atan2(M_cross, M), n=-N)
        reference_seconds += (time.process_time() - middle) * LOAD_COUNT / REFERENCE_LOAD_COUNT
        rccheck_seconds += middle - start
    print(
        f"{SECTION_COUNT * LOAD_COUNT:,} checks: {rccheck_seconds:.2f} s; structuralcodes {reference_seconds:.0f} s, "
        f"{reference_seconds / rccheck_seconds:.0f} times as long"
    )
    return check_upper_limit("time ratio, solver / structuralcodes", rccheck_seconds / reference_seconds, 1 / 250)


def main() -> int:
    warnings.simplefilter("ignore")
    RUNNER.switch_seconds = 0  # The agreement test then loads the compiled kernel.
    return 0 if all([verify_agreement(np.random.default_rng(1)), benchmark_speed(np.random.default_rng(2))]) else 1


if __name__ == "__main__":
    sys.exit(main())
