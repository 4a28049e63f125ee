"""Compare ACI 318-19 flexural strengths of random members with concreteproperties.

concreteproperties has no ACI 318 module, so it is given the stress block and solves the nominal section at Pn = Pu / φ
and at rccheck's neutral axis angle. φ is then recalculated from the neutral axis depth that concreteproperties finds.

Usage: python benchmarks/codes_aci.py [MEMBERS]
"""

import math
import random
import sys
import warnings

import numpy as np
from codes_members import check_random_members
from concreteproperties import stress_strain_profile as laws
from concreteproperties.concrete_section import ConcreteSection
from concreteproperties.material import Concrete, SteelBar
from concreteproperties.pre import add_bar
from sectionproperties.pre.geometry import Geometry
from sectionproperties.pre.library import circular_section_by_area
from shapely import Polygon

SHAPES = ("beam", "tee", "column", "circular", "biaxial")


def generate_member(index: int, rng: random.Random) -> dict:
    shape, fc = SHAPES[index % len(SHAPES)], rng.choice((21, 28, 35, 42, 55, 70))
    b, D, size = rng.randrange(350, 750, 50), rng.randrange(450, 950, 50), rng.choice((16, 20, 25, 32))
    top, bottom = (f"{rng.randint(2, 4)}-T{size}" for _ in range(2))
    section, bars = {"b": b, "D": D}, {"top": top, "bottom": bottom}
    load = {"M": rng.choice((100, -100))}
    if shape == "tee":
        section["flange"] = {"width": b + rng.randrange(200, 1200, 100), "thickness": rng.choice((80, 150))}
    elif shape == "circular":
        section, bars, b = {"diameter": D}, {"ring": f"{rng.choice((6, 8, 12))}-T{size}"}, 0.78 * D
    elif shape != "beam":
        bars = {"top": top, "bottom": top, "side": f"2-T{size}"}
        load |= {"M_cross": rng.uniform(20, 150)} if shape == "biaxial" else {}
    if is_column := shape not in ("beam", "tee"):
        load["N"] = round(rng.uniform(-0.01, 0.42) * b * D * fc / 1e3)
    return {
        "name": f"{shape} {index}",
        "type": "column" if is_column else "beam",
        "code": "aci-318-19",
        "concrete": {"fc": fc},
        "section": section,
        "main_bars": {"steel": rng.choice((280, 420, 550)), "dt": 65, **bars},
        "loads": [load],
        "checks": {"section": {"second_order": False}},
    }


def build_reference_section(member) -> ConcreteSection:
    fc, layout = member.concrete.fc, member.layout
    beta_1 = 0.65 if fc >= 55 else min(0.85, 0.85 - 0.05 * (fc - 28) / 7)
    block = laws.RectangularStressBlock(fc, alpha=0.85, gamma=beta_1, ultimate_strain=0.003)
    concrete = Concrete("concrete", 2.4e-6, laws.ConcreteLinear(4700 * fc**0.5), "grey", block, 0)
    steel = SteelBar("steel", 7.85e-6, laws.SteelElasticPlastic(member.main_bars.steel.fy, 2e5, 1), "black")
    if layout.is_circular:
        shape = circular_section_by_area(layout.area, 48, concrete).shift_section(layout.D / 2, layout.D / 2)
    else:
        shape = Geometry(Polygon(layout.polygon.rings[0]), concrete)
    centroid = shape.calculate_centroid()
    for bar in layout.bars:
        shape = add_bar(shape, bar.area, steel, bar.x, bar.y, n=8)
    return ConcreteSection(shape, moment_centroid=centroid)


def calculate_reference_strength(member, angle: float, phi: float) -> float:
    """Return φMn in kN·m. ``angle`` is the direction of the compression side, clockwise from the top."""
    section, layout = build_reference_section(member), member.layout
    result = section.ultimate_bending_capacity(theta=-angle, n=member.loads[0].N / phi)
    direction = np.array((math.sin(angle), math.cos(angle)))
    extreme = (np.array(section.compound_geometry.points) @ direction).max()
    tension_bar_depth = extreme - (np.array([bar[:2] for bar in layout.bars]) @ direction).min()
    excess_strain = 0.003 * (tension_bar_depth / result.d_n - 1) - member.main_bars.steel.fy / 2e5
    return float(np.interp(excess_strain, (0, 0.003), (0.65, 0.9))) * result.m_xy / 1e6


def get_rccheck_strength(member, results) -> tuple[float, float, float]:
    """Return rccheck's φMn in kN·m, neutral axis angle in radians, and φ for ``member``."""
    results_by_check = {result.check: result for result in results if result.member == member.name}
    if biaxial := results_by_check.get("section.flexure.biaxial"):
        values = biaxial.values
        strength = math.hypot(values["M_resisting"], values["M_cross_resisting"])
        return strength, math.radians(values["neutral_axis_angle"]), values["phi_n"]
    uniaxial = results_by_check["section.flexure"]
    return uniaxial.capacity, 0.0 if member.loads[0].M > 0 else math.pi, uniaxial.values["phi_n"]


def main() -> int:
    warnings.simplefilter("ignore")
    members, results = check_random_members(generate_member)
    differences: dict[str, list[float]] = {shape: [] for shape in SHAPES}
    for member in members:
        strength, angle, phi = get_rccheck_strength(member, results)
        difference = strength / calculate_reference_strength(member, angle, phi) - 1
        differences[member.name.split()[0]].append(abs(difference))
        if abs(difference) > 0.01:
            print(f"{member.name}: {difference:+.2%}, with φ = {phi:.3f}, {member.main_bars.steel.fy:g} MPa")
    for shape, values in differences.items():
        print(f"{shape}: {len(values)} members; median {np.median(values):.3%}, maximum {max(values):.2%}")
    return int(max(map(max, differences.values())) > 0.02)


if __name__ == "__main__":
    sys.exit(main())
