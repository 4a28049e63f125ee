"""Compare EN 1992-1-1 results for random members with structuralcodes.

Run: python benchmarks/codes_ec2.py [COUNT]. The exit code is 1 if a value differs by more than 1% for a reason not
documented in docs/ec2-2004.md. structuralcodes takes the strut angle as input, so this script searches for the optimum
angle, and likewise for the neutral axis angle under biaxial bending.
"""

import json
import math
import random
import sys
import tempfile
import warnings
from collections import defaultdict
from pathlib import Path
from typing import Any

from scipy.optimize import brentq, minimize_scalar
from shapely import Point, Polygon
from structuralcodes.codes import ec2_2004
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import Elastic, ElasticPlastic, ParabolaRectangle, UserDefined
from structuralcodes.sections import BeamSection

import rccheck

Member = dict[str, Any]
DT, ES = 55, 200_000
MIN_STRUT_ANGLE, MAX_STRUT_ANGLE = math.degrees(math.atan(1 / 2.5)), 45.0
FULL_COMPRESSION_LABEL = "flexure, fully compressed"


def generate_member(rng: random.Random, number: int) -> Member:
    shape, fc = rng.choice(("rectangle", "rectangle", "T", "circular")), rng.choice(range(20, 95, 5))
    b, D, size = rng.randrange(300, 800, 10), rng.randrange(350, 1200, 10), rng.choice((16, 20, 25))
    section: Member = {"b": b, "D": D}
    bars = {face: f"{rng.randint(2, b // 70)}-T{size}" for face in ("top", "bottom")}
    if shape == "T":
        section["flange"] = {"width": 3 * b, "thickness": 150}
    elif shape == "circular":
        section, bars = {"diameter": D}, {"ring": f"{rng.choice((8, 12, 16))}-T{size}"}
    elif rng.random() < 0.6:
        bars["top"] = bars["bottom"]
    is_column = shape == "circular" or (bars["top"] == bars["bottom"] and shape != "T")
    member = {
        "name": f"M{number}",
        "type": "column" if is_column else "beam",
        "code": {"name": "ec2-2004", "alpha_cc": rng.choice((0.85, 1))},
        "concrete": {"fc": fc},
        "section": section,
        "main_bars": {"steel": rng.choice((400, 500, 600)), "dt": DT, **bars},
        "clear_length": 12 * D,
        "checks": {"section": {"second_order": False}},
    }
    if rng.random() < 0.7:
        member["hoops"] = {"ratio": round(0.0005 * 40 ** rng.random(), 6), "steel": 500}
    area, steel = build_outline(member).area, sum(math.pi * size**2 / 4 for _ in calculate_bar_positions(member))
    N = round(rng.uniform(-250 * steel, 0.55 * fc * area) / 1e3) if is_column else 0
    M, moment_angle = max(abs(N), 100) * D / 5e3, rng.uniform(0.3, 1.25)
    member["loads"] = [{"name": "uniaxial", "N": N, "V": 100, "M": M * (1 if is_column else rng.choice((1, -1)))}]
    if is_column:
        member["loads"].append(
            {"name": "biaxial", "N": N, "M": M * math.cos(moment_angle), "M_cross": M * math.sin(moment_angle)}
        )
    if shape != "circular":
        M = rng.uniform(150, 300) * int(bars["bottom"].split("-")[0]) * 0.7 * size**2 * (D - DT) / 1e6
        member["loads"].append({"name": "service", "service": True, "N": round(M * 500 / D) * is_column, "M": M})
    return member


def build_outline(member: Member) -> Polygon:
    """Return the section polygon of ``member``, with its centroid at the origin."""
    section = member["section"]
    if "diameter" in section:
        return Point(0, 0).buffer(section["diameter"] / 2, quad_segs=24)
    b, D, flange = section["b"] / 2, section["D"] / 2, section.get("flange")
    half = [(b, -D), (b, D)]
    if flange:
        half[1:] = [(b, D - 150), (flange["width"] / 2, D - 150), (flange["width"] / 2, D)]
    points = [*half, *((-x, y) for x, y in reversed(half))]
    return Polygon([(x, y - Polygon(points).centroid.y) for x, y in points])


def calculate_bar_positions(member: Member) -> list[tuple[float, float, float]]:
    """Return the x, y and diameter of each bar of ``member``."""
    (_, bottom, _, top), positions = build_outline(member).bounds, []
    for key, y in (("top", top - DT), ("bottom", bottom + DT), ("ring", top - DT)):
        if key in member["main_bars"]:
            count, size = map(int, member["main_bars"][key].split("-T"))
            for index in range(count):
                if key == "ring":
                    angle = 2 * math.pi * index / count
                    positions.append((y * math.sin(angle), y * math.cos(angle), size))
                else:
                    positions.append(((member["section"]["b"] - 2 * DT) * (index / (count - 1) - 0.5), y, size))
    return positions


def build_section_calculator(member: Member, concrete: Any, steel: Any) -> Any:
    geometry = SurfaceGeometry(build_outline(member), GenericMaterial(2400, concrete), concrete=True)
    for x, y, size in calculate_bar_positions(member):
        geometry = add_reinforcement(geometry, (x, y), size, GenericMaterial(7850, steel))
    return BeamSection(geometry).section_calculator


def calculate_fcd(member: Member) -> float:
    return float(ec2_2004.fcd(member["concrete"]["fc"], member["code"]["alpha_cc"], 1.5))


def calculate_reference_flexure(member: Member, load: Member) -> tuple[float, bool]:
    """Return structuralcodes' moment strength in kN·m, and whether the whole section is then in compression.

    The strength is in the direction of the resultant moment of ``load``.
    """
    fck, ultimate = member["concrete"]["fc"], ec2_2004.eps_cu2(member["concrete"]["fc"])
    peak, exponent = min(ec2_2004.eps_c2(fck), ultimate), ec2_2004.n_parabolic_rectangular(fck)
    concrete = ParabolaRectangle(calculate_fcd(member), peak, ultimate, exponent)
    section = build_section_calculator(
        member, concrete, ElasticPlastic(ES, member["main_bars"]["steel"] / 1.15, eps_su=1.0)
    )

    def solve_strength_at_angle(theta: float) -> Any:
        return section.calculate_bending_strength(theta, -1e3 * load["N"], tol=1.0)

    def calculate_angle_error(theta: float) -> float:
        result = solve_strength_at_angle(theta)
        return math.atan2(abs(result.m_z), abs(result.m_y)) - math.atan2(load["M_cross"], load["M"])

    theta = brentq(calculate_angle_error, 0, math.pi / 2, xtol=1e-3) if "M_cross" in load else math.pi * (load["M"] < 0)
    result = solve_strength_at_angle(theta)
    strains = [result.eps_a + result.chi_y * y - result.chi_z * x for x, y in build_outline(member).exterior.coords]
    return math.hypot(result.m_y, result.m_z) / 1e6, max(strains) < 0


def calculate_reference_shear(member: Member, load: Member, fcd: float, reduce_alpha_cw: bool) -> float:
    """Return the shear strength in kN. With ``reduce_alpha_cw``, compression above 0.6 fcd lowers αcw."""
    b, D, fc = member["section"]["b"], member["section"]["D"], member["concrete"]["fc"]
    count, size = map(int, member["main_bars"]["bottom" if load["M"] > 0 else "top"].split("-T"))
    d, N, area = D - DT, 1e3 * load["N"], build_outline(member).area
    concrete = max(ec2_2004.VRdc(fc, d, count * math.pi * size**2 / 4, b, N, area, fcd), 0.0)
    if "hoops" not in member:
        return float(concrete / 1e3)

    def calculate_truss_strength(theta: float) -> float:
        hoops = ec2_2004.VRds(member["hoops"]["ratio"] * b, 1.0, 0.9 * d, theta, member["hoops"]["steel"])
        # The recommended αcw is 1 without prestress, which structuralcodes returns for NEd = 0.
        struts = ec2_2004.VRdmax(b, 0.9 * d, fc, theta, N * (reduce_alpha_cw and 0.6 * fcd * area < N), area, fcd)
        return float(min(hoops, struts))

    search = minimize_scalar(
        lambda theta: -calculate_truss_strength(theta),
        bounds=(MIN_STRUT_ANGLE, MAX_STRUT_ANGLE),
        method="bounded",
        options={"xatol": 1e-8},
    )
    return float(max(concrete, calculate_truss_strength(search.x)) / 1e3)


def calculate_reference_crack_width(member: Member, load: Member) -> float:
    b, D, fck = member["section"]["b"], member["section"]["D"], member["concrete"]["fc"]
    Ecm, (_, bottom, _, top) = ec2_2004.Ecm(fck + 8), build_outline(member).bounds
    section = build_section_calculator(member, UserDefined([-1, 0, 1], [-Ecm, 0, 0]), Elastic(ES))
    # At its default tolerance, structuralcodes stops after one iteration if the curvature is small.
    plane = section.calculate_strain_profile(-1e3 * load["N"], -1e6 * load["M"], 0, max_iter=50, tol=1e-12)
    x, stress = top + plane.eps_a / plane.chi_y, ES * (plane.eps_a + plane.chi_y * (bottom + DT))
    count, size = map(int, member["main_bars"]["bottom"].split("-T"))
    rho, cover = count * math.pi * size**2 / 4 / (b * ec2_2004.hc_eff(D, D - DT, x)), DT - size / 2
    is_closely_spaced = (b - 2 * DT) / (count - 1) <= ec2_2004.w_spacing(cover, size)
    spacing = ec2_2004.sr_max_close(cover, size, rho, 0.8, 0.5) if is_closely_spaced else ec2_2004.sr_max_far(D, x)
    return float(ec2_2004.wk(spacing, ec2_2004.eps_sm_eps_cm(stress, ES / Ecm, rho, 0.4, ec2_2004.fctm(fck), ES)))


def check_members_with_rccheck(members: list[Member], **options: Any) -> dict[tuple[str, str | None, str], Any]:
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / "members.json"
        path.write_text(json.dumps({"members": members}))
        report = rccheck.check(path, **options)
    if report.errors:
        raise SystemExit(str(report.errors[0]))
    return {(result.member, result.load_case, result.check): result for result in report.results}


def compare_members(members: list[Member]) -> dict[str, list[float]]:
    """Return the relative differences of rccheck from structuralcodes, keyed by quantity."""
    code_results, differences = check_members_with_rccheck(members), defaultdict(list)
    members_without_code = [
        member | {"code": None, "loads": member["loads"][:1], "checks": {"shear": {"method": "ec2-2004"}}}
        for member in members
    ]
    research_results = check_members_with_rccheck(members_without_code, checks="shear")

    def record_difference(quantity: str, value: float, reference: float) -> None:
        differences[quantity].append(difference := value / reference - 1 if reference else float(value != 0))
        if abs(difference) > 0.01:
            print(f"{member['name']}, fck {member['concrete']['fc']}, {quantity}: {difference:+.1%}", flush=True)

    for member in members:
        for load in member["loads"]:
            key = member["name"], load["name"]
            if load["name"] == "service":
                reference = calculate_reference_crack_width(member, load)
                record_difference("crack width", code_results[*key, "crack_width"].demand, reference)
                continue
            reference, is_fully_compressed = calculate_reference_flexure(member, load)
            if load["name"] == "biaxial":
                value = math.hypot(load["M"], load["M_cross"]) / code_results[*key, "section.flexure.biaxial"].ratio
                record_difference(
                    FULL_COMPRESSION_LABEL if is_fully_compressed else "biaxial flexure", value, reference
                )
                continue
            value = code_results[*key, "section.flexure"].capacity
            record_difference(FULL_COMPRESSION_LABEL if is_fully_compressed else "flexure", value, reference)
            if "b" in member["section"]:
                reference = calculate_reference_shear(member, load, calculate_fcd(member), True)
                record_difference("shear", code_results[*key, "shear"].capacity, reference)
                reference = calculate_reference_shear(member, load, member["concrete"]["fc"] / 1.5, False)
                record_difference("shear method without a code", research_results[*key, "shear"].capacity, reference)
    return differences


def main() -> None:
    warnings.simplefilter("ignore")
    rng = random.Random(2004)
    members = [generate_member(rng, number) for number in range(int(sys.argv[1]) if sys.argv[1:] else 200)]
    differences_by_quantity = compare_members(members)
    for quantity, differences in sorted(differences_by_quantity.items()):
        mismatch_count = sum(abs(difference) > 0.01 for difference in differences)
        span = f"{min(differences):+.3%} to {max(differences):+.3%}"
        print(f"{quantity:34} {len(differences):4}  {span}  {mismatch_count} over 1%")
    # Under full compression structuralcodes omits the strain limit of 6.1(5), so only its strength may be higher.
    raise SystemExit(
        any(
            (difference if quantity == FULL_COMPRESSION_LABEL else abs(difference)) > 0.01
            for quantity in differences_by_quantity
            for difference in differences_by_quantity[quantity]
        )
    )


if __name__ == "__main__":
    main()
