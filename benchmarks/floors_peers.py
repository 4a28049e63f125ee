"""Compare punching stresses with wthisj, and slab strengths with mento, on random members.

Usage: python benchmarks/floors_peers.py [MEMBERS]

The differences, and the tolerance that each is given:

- wthisj integrates d ∫x² ds along the perimeter, as ACI 421.1R does. rccheck uses the Jc of the code's commentary,
  which adds the sides' b d³/12, so its stress is slightly lower.
- At a corner, wthisj rotates the moments to the principal axes before it applies γv, and rccheck applies γv in the
  column's axes. With this and the previous difference removed, the two agree within 1%.
- wthisj receives the moments about the perimeter's centroid. With ``consider_ecc``, an edge column under V alone has
  its maximum stress on the inner side, although the reaction lies between the centroid and the free edge.
- mento's slabs have one layer here, so that neither program counts compression bars. Under EN it uses the rectangular
  stress block and rccheck the parabola-rectangle law (2%). mento also rounds the number of bars in the strip up, so the
  spacings divide its width.
"""

import random
import sys
import warnings

import mento
import numpy as np
import wthisj
from codes_members import check_random_members
from mento import MPa, kN, kNm, mm

from rccheck.checks.settings import Settings
from rccheck.codes.aci_318.punching.stresses import CriticalSection, calculate_shear_stress
from rccheck.core.calculation_log import CalculationLog
from rccheck.members.punching.perimeters import trace_perimeter
from rccheck.pipeline.evaluation import create_context

CONDITIONS = {"interior": "I", "edge": "W", "corner": "SW"}
COVER = 25


def generate_punching(index: int, rng: random.Random) -> dict:
    position, V = rng.choice(list(CONDITIONS)), rng.uniform(150, 500)
    return {
        "name": f"column {index}",
        "type": "punching",
        "code": "aci-318-19",
        "concrete": {"fc": 30},
        "position": position,
        "column": {"section": {"b": rng.randrange(300, 800, 50), "D": rng.randrange(300, 800, 50)}},
        "thickness": rng.randrange(180, 340, 20),
        "main_bars": {"steel": 420, "cover": COVER, "top": "T16@150"},
        "cross_bars": {"top": "T16@150"},
        "loads": [{"V": V, "M": V * rng.uniform(0, 0.4), "M_cross": V * rng.uniform(0, 0.3)}],
    }


def calculate_reference_stress(member, d: float, gamma_v: tuple[float, float] | None = None) -> float:
    """Return wthisj's maximum stress. With ``gamma_v``, the moments are multiplied by it before any rotation."""
    (load,), (c1, c2) = member.loads, member.column.equivalent_sides
    section = wthisj.PunchingShearSection(c1, c2, d, CONDITIONS[member.position], PATCH_SIZE=2)
    section.update_properties()
    M, M_cross = load.M - load.V * section.x_centroid, load.M_cross - load.V * section.y_centroid
    (factor, cross_factor), own_factor = gamma_v or (1, 1), 1.0 if gamma_v else "auto"
    section.solve(
        -load.V, -cross_factor * M_cross, factor * M, own_factor, own_factor, consider_ecc=False, verbose=False
    )
    return max(map(abs, section.perimeter["v_total"]))


def compare_punching() -> bool:
    members, results = check_random_members(generate_punching)
    stresses = {result.member: result.demand for result in results if result.check == "punching.shear"}
    differences = {position: [] for position in CONDITIONS}
    for member in members:
        d = create_context(member, Settings()).depths[-1]
        reference, (load,), (c1, c2) = (
            calculate_reference_stress(member, d),
            member.loads,
            member.column.equivalent_sides,
        )
        segments = trace_perimeter(member.position, c1, c2, d / 2, "square")
        extents = tuple(np.ptp(np.array(segments).reshape(-1, 2), axis=0))
        # A section of unit depth has no significant d³ term.
        section = CriticalSection(segments, extents, 1.0)
        thin = calculate_shear_stress(section, load.V, load.M, load.M_cross, CalculationLog()) / d
        aligned = calculate_reference_stress(member, d, section.gamma_v)
        differences[member.position].append((stresses[member.name] / reference - 1, thin / aligned - 1))
    for position, pairs in differences.items():
        (low, thin_low), (high, thin_high) = np.min(pairs, axis=0), np.max(pairs, axis=0)
        print(f"{len(pairs)} {position} columns: {low:+.1%} to {high:+.1%}", end="; ")
        print(f"without these differences {thin_low:+.1%} to {thin_high:+.1%}")
    return all(np.abs(differences[position])[:, 1].max() < 0.01 for position in CONDITIONS)


def generate_slab(index: int, rng: random.Random) -> dict:
    bars = f"T{rng.choice((10, 12, 16))}@{rng.choice((100, 125, 200))}"
    return {
        "name": f"slab {index}",
        "type": "slab",
        "code": ("aci-318-19", "ec2-2004")[index % 2],
        "concrete": {"fc": rng.choice((25, 30, 35))},
        "thickness": rng.randrange(180, 400, 20),
        "main_bars": {"steel": 420, "cover": COVER, "bottom": bars},
        "loads": [{"M": 20, "V": 30}],
    }


def calculate_reference_strengths(member) -> tuple[float, float]:
    """Return mento's design moment (kN·m) and shear strength (kN) for ``member``."""
    is_aci, bars = member.code.name == "aci-318-19", member.main_bars.bottom
    concrete_class = mento.Concrete_ACI_318_19 if is_aci else mento.Concrete_EN_1992_2004
    slab = mento.OneWaySlab(
        label=member.name,
        concrete=concrete_class(name="concrete", f_c=member.concrete.fc * MPa),
        steel_bar=mento.SteelBar(name="steel", f_y=420 * MPa),
        width=1000 * mm,
        height=member.thickness * mm,
        c_c=COVER * mm,
    )
    slab.set_slab_longitudinal_rebar_bot(d_b1=bars.diameter * mm, s_b1=bars.spacing * mm)
    forces = [mento.Forces(V_z=30 * kN, M_y=20 * kNm)]
    slab.check_flexure(forces)
    slab.check_shear(forces)
    moment, shear = (slab._phi_M_n_bot, slab._phi_V_n) if is_aci else (slab._M_Rd_bot, slab._V_Rd_c)
    return moment.to("kN*m").magnitude, shear.to("kN").magnitude


def compare_slabs() -> bool:
    members, results = check_random_members(generate_slab)
    capacities, differences = {(result.member, result.check): result.capacity for result in results}, {}
    for member in members:
        for check, reference in zip(("section.flexure", "shear"), calculate_reference_strengths(member), strict=True):
            differences.setdefault((member.code.name, check), []).append(capacities[member.name, check] / reference - 1)
    for (code, check), values in differences.items():
        print(f"{len(values)} slabs, {code} {check}: {min(values):+.2%} to {max(values):+.2%}")
    return all(np.abs(values).max() < 0.02 for values in differences.values())


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    sys.exit(not all([compare_punching(), compare_slabs()]))
