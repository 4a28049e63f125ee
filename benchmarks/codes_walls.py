"""Compare random walls with mento's ACI shear and concreteproperties' flexure, and time a wall's load.

The exit code is 1 if a strength differs by more than 1%, or if a wall's load costs more than twice a biaxial column's.
"""

import json
import random
import tempfile
import time
from math import pi
from pathlib import Path

import mento
from concreteproperties import stress_strain_profile as profiles
from concreteproperties.concrete_section import ConcreteSection
from concreteproperties.material import Concrete, SteelBar
from concreteproperties.pre import add_bar
from sectionproperties.pre.library import rectangular_section

import rccheck

WALL_COUNT, LOAD_COUNT = 12, 20_000
TOLERANCE, MAX_COST_RATIO = 0.01, 2
COVER, FY, BOUNDARY_LENGTH = 30, 420, 500


def check_member(data: dict) -> rccheck.Report:
    with tempfile.TemporaryDirectory() as directory:
        (path := Path(directory, "member.json")).write_text(json.dumps(data))
        return rccheck.check(rccheck.load(path))


def build_wall(t: int, length: int, fc: int, diameter: int, spacing: int, **keys) -> dict:
    bars = {"bars": f"2-T{diameter}@{spacing}", "steel": FY}
    panel = {
        "thickness": t,
        "length": length,
        "clear_height": 2800,
        "cover": COVER,
        "vertical": bars,
        "horizontal": bars,
    }
    return {"type": "wall", "code": "aci-318-19", "concrete": {"fc": fc}, "panel": panel, **keys}


def calculate_peer_shear(t: int, length: int, fc: int, diameter: int, spacing: int, height: int) -> float:
    mm, MPa = mento.mm, mento.MPa
    wall = mento.ShearWall(
        concrete=mento.Concrete_ACI_318_19(name="C", f_c=fc * MPa),
        steel_bar=mento.SteelBar(name="S", f_y=FY * MPa),
        c_c=COVER * mm,
        thickness=t * mm,
        length=length * mm,
        height=height * mm,
    )
    wall.set_horizontal_rebar(diameter * mm, spacing * mm)
    wall.set_vertical_rebar(diameter * mm, spacing * mm)
    row = wall.check_shear([mento.Forces(V_z=500 * mento.kN)]).iloc[-1]
    return 500 / float(row["DCR"])


def calculate_peer_moment(
    t: int, length: int, fc: int, diameter: int, spacing: int, has_boundary: bool, N: float
) -> float:
    """Return the nominal moment in kN·m, with the web's bars in 30 equal strips."""
    beta_1 = min(max(0.85 - 0.05 * (fc - 28) / 7, 0.65), 0.85)
    block = profiles.RectangularStressBlock(fc, 0.85, min(beta_1, 0.9999), 0.003)
    concrete = Concrete("C", 2.4e-6, profiles.ConcreteLinear(3e4), "grey", block, 3.0)
    steel = SteelBar("S", 7.85e-6, profiles.SteelElasticPlastic(FY, 2e5, 1.0), "black")
    geometry, end = rectangular_section(d=length, b=t, material=concrete), BOUNDARY_LENGTH * has_boundary
    strip = (length - 2 * end) / 30
    bars = [(end + (index + 0.5) * strip, pi * diameter**2 / 2 * strip / spacing) for index in range(30)]
    for y in (COVER + 10 + (end - 2 * COVER - 20) * index / 3 for index in range(4 * has_boundary)):
        bars += [(y, 200 * pi), (length - y, 200 * pi)]
    for y, area in bars:
        geometry = add_bar(geometry, area, steel, t / 2, y)
    return ConcreteSection(geometry).ultimate_bending_capacity(n=N * 1e3).m_x / 1e6


def compare_strengths(generator: random.Random) -> tuple[float, float]:
    """Return the relative differences in shear and in flexure for one random wall."""
    choices = (200, 250, 300), range(2500, 6000, 250), (25, 30, 40, 50), (10, 12, 16), (150, 200, 300)
    t, length, fc, *_ = sizes = [generator.choice(values) for values in choices]
    height, has_boundary = generator.randrange(2800, 3 * length), generator.random() < 0.5
    N = generator.uniform(0, 0.3) * t * length * fc / 1e3
    keys = {"boundary": {"length": BOUNDARY_LENGTH, "bars": "8-T20", "steel": FY}} if has_boundary else {}
    wall = build_wall(*sizes, wall_height=height, loads=[{"N": N, "V": 500, "M": 1000}], **keys)
    factored, nominal = (
        {
            result.check: result.capacity
            for result in check_member(wall | {"checks": {"wall": {"partial_factors": flag}}}).results
        }
        for flag in (True, False)
    )
    return (
        factored["wall.shear"] / calculate_peer_shear(*sizes, height) - 1,
        nominal["wall.flexure"] / calculate_peer_moment(*sizes, has_boundary, N) - 1,
    )


def measure_load_cost(data: dict, generator: random.Random, maxima: dict[str, float]) -> float:
    """Return the CPU time in µs to check one load of the member ``data``: the least of three runs."""
    times = []
    for _ in range(3):
        loads = [{key: generator.uniform(0.2, 1) * value for key, value in maxima.items()} for _ in range(LOAD_COUNT)]
        with tempfile.TemporaryDirectory() as directory:
            (path := Path(directory, "member.json")).write_text(json.dumps(data | {"loads": loads}))
            members = rccheck.load(path)
        start = time.process_time()
        rccheck.check(members)
        times.append(time.process_time() - start)
    return min(times) / LOAD_COUNT * 1e6


def main() -> int:
    generator = random.Random(1)
    differences = [compare_strengths(generator) for _ in range(WALL_COUNT)]
    shear, flexure = (max(values, key=abs) for values in zip(*differences, strict=True))
    print(f"Largest difference over {WALL_COUNT} walls: shear {shear:+.2%}, flexure {flexure:+.2%}")
    column = {"type": "column", "code": "aci-318-19", "concrete": {"fc": 35}, "section": "600x600"}
    column |= {"main_bars": {"steel": FY, "cover": 40, "top": "4-T25", "bottom": "4-T25", "side": "4-T25"}}
    column |= {"hoops": {"bars": "4-T12@100", "steel": FY}, "clear_length": 2800, "bracing": "braced"}
    boundary = {"length": BOUNDARY_LENGTH, "bars": "8-T20", "steel": FY}
    wall = build_wall(300, 4000, 35, 12, 200, wall_height=12000, boundary=boundary)
    wall_cost = measure_load_cost(wall, generator, {"N": 4000, "V": 900, "M": 7000, "V_cross": 40, "M_cross": 60})
    column_cost = measure_load_cost(column, generator, {"N": 3000, "V": 200, "M": 400, "V_cross": 150, "M_cross": 300})
    print(
        f"One biaxial load: wall {wall_cost:.0f} µs, column {column_cost:.0f} µs, ratio {wall_cost / column_cost:.2f}"
    )
    return int(max(abs(shear), abs(flexure)) > TOLERANCE or wall_cost > MAX_COST_RATIO * column_cost)


if __name__ == "__main__":
    raise SystemExit(main())
