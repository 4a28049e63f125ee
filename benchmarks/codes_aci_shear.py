"""Compare ACI 318-19 shear strengths of random rectangular beams with mento.

The beams include cases with no stirrups, too few stirrups, strut crushing, axial compression and axial tension.

Usage: python benchmarks/codes_aci_shear.py [MEMBERS]
"""

import random
import sys
import warnings

import mento
import numpy as np
from codes_members import check_random_members
from mento import MPa, kN, kNm, mm

COVER = 40


def generate_member(index: int, rng: random.Random) -> dict:
    b, D, fc = rng.randrange(250, 750, 50), rng.randrange(400, 1300, 50), rng.choice((21, 28, 35, 42, 55, 65))
    bars, fy = f"{rng.randint(2, 4)}-T{rng.choice((16, 20, 25, 32))}", rng.choice((280, 420, 550))
    hoops = f"{rng.choice((2, 2, 4))}-T{rng.choice((6, 8, 10, 12, 16))}@{rng.choice((75, 100, 150, 200, 300))}"
    N = rng.choice((0, 0, rng.uniform(-0.03, 0), rng.uniform(0, 0.4))) * b * D * fc / 1e3
    return {
        "name": f"beam {index}",
        "type": "beam",
        "code": "aci-318-19",
        "concrete": {"fc": fc},
        "section": {"b": b, "D": D},
        "main_bars": {"steel": fy, "cover": COVER, "top": bars, "bottom": bars},
        "hoops": {"bars": hoops, "steel": fy} if rng.random() < 0.85 else None,
        "loads": [{"N": round(N), "V": round(0.2 * fc**0.5 * b * D / 1e3), "M": 50}],
    }


def build_reference_beam(member) -> mento.RectangularBeam:
    (bars,) = member.main_bars.bottom
    beam = mento.RectangularBeam(
        label=member.name,
        concrete=mento.Concrete_ACI_318_19(name="concrete", f_c=member.concrete.fc * MPa),
        steel_bar=mento.SteelBar(name="steel", f_y=member.main_bars.steel.fy * MPa),
        width=member.layout.b * mm,
        height=member.layout.D * mm,
        c_c=COVER * mm,
    )
    if hoops := member.layout.hoops:
        beam.set_transverse_rebar(hoops.count // 2, hoops.diameter * mm, hoops.spacing * mm)
    else:
        beam.set_transverse_rebar()
    beam.set_longitudinal_rebar_bot(bars.count, bars.diameter * mm)
    beam.set_longitudinal_rebar_top(bars.count, bars.diameter * mm)
    return beam


def calculate_reference_strength(member) -> float:
    """Return mento's φVn for ``member``, in kN."""
    (load,), beam = member.loads, build_reference_beam(member)
    beam.check_shear([mento.Forces(N_x=load.N / 1e3 * kN, V_z=load.V / 1e3 * kN, M_y=load.M / 1e6 * kNm)])
    return min(beam._phi_V_n, beam._phi_V_max).to("kN").magnitude


def main() -> int:
    warnings.simplefilter("ignore")
    members, results = check_random_members(generate_member)
    results_by_member, differences = {result.member: result for result in results if result.check == "shear"}, []
    for member in members:
        result, reference = results_by_member[member.name], calculate_reference_strength(member)
        differences.append(abs(result.capacity - reference) / max(reference, 1))
        if differences[-1] > 0.01:
            print(f"{member.name}: {result.capacity:.1f} kN, mento {reference:.1f}; {'; '.join(result.warnings)}")
    print(f"{len(members)} beams; median {np.median(differences):.3%}, maximum {max(differences):.2%}")
    return int(max(differences) > 0.01)


if __name__ == "__main__":
    sys.exit(main())
