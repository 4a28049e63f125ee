"""Measure the speed and the economy of ``rccheck design``. Times are CPU times of whole processes.

Usage: python benchmarks/design.py [beams] [building] [exhaustive] [suggest=DIRECTORY]

DIRECTORY holds the source of release 0.2.0. With no argument, the first three run.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

from measure import check_upper_limit, measure_command
lazy import mento

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "tests"))

lazy import design_members  # noqa: E402

COMMAND = [sys.executable, "-P", "-m", "rccheck"]
BEAM_COUNT, REFERENCE_BEAM_COUNT, EXHAUSTIVE_COUNT, SUGGESTION_COUNT = 200, 10, 104, 3
FRAME_COUNT, SECTION_COUNT, COMBINATION_COUNT = 1000, 24, 20
ACI = "aci-318-19"


def write_members(path: Path, members: list[dict]) -> str:
    lines = (json.dumps({"name": f"M{index}"} | member) for index, member in enumerate(members))
    path.write_text('{"members": [\n' + ",\n".join(lines) + "\n]}\n")
    return str(path)


def design_with_mento(member: dict) -> mento.RectangularBeam:
    beam = mento.RectangularBeam(
        label="beam",
        concrete=mento.Concrete_ACI_318_19(name="concrete", f_c=member["concrete"]["fc"] * mento.MPa),
        steel_bar=mento.SteelBar(name="steel", f_y=420 * mento.MPa),
        width=member["section"]["b"] * mento.mm,
        height=member["section"]["D"] * mento.mm,
        c_c=member["main_bars"]["cover"] * mento.mm,
    )
    beam.design([mento.Forces(V_z=load["V"] * mento.kN, M_y=load["M"] * mento.kNm) for load in member["loads"]])
    return beam


def copy_mento_bars(member: dict, beam: mento.RectangularBeam) -> tuple[dict, float]:
    """Return ``member`` with the bars of ``beam``, and their mass in kg/m."""
    main_bars, squared_diameters = member["main_bars"] | {"row_spacing": 60}, 0.0
    for face in ("top", "bottom"):
        groups = [(getattr(beam, f"_n{n}_{face[0]}"), getattr(beam, f"_d_b{n}_{face[0]}")) for n in (1, 2, 3, 4)]
        groups = [(int(count), size.m_as("mm") if count else 0) for count, size in groups]
        rows = ("+".join(f"{count}-T{size:g}" for count, size in row if count) for row in (groups[:2], groups[2:]))
        main_bars[face] = list(filter(None, rows))
        squared_diameters += sum(count * size**2 for count, size in groups)
    legs, size, spacing = 2 * int(beam._stirrup_n), beam._stirrup_d_b.m_as("mm"), beam._stirrup_s_l.m_as("mm")
    b, D = (member["section"][key] - 2 * main_bars["cover"] for key in ("b", "D"))
    squared_diameters += size**2 * (legs * D + 2 * b) / spacing
    hoops = member["hoops"] | {"bars": f"{legs}-T{size:g}@{spacing:g}"}
    return member | {"main_bars": main_bars, "hoops": hoops}, 0.7854 * squared_diameters * 7.85e-3


def run_json(*arguments: str) -> dict:
    return json.loads(subprocess.run([*COMMAND, *arguments, "-f", "json"], capture_output=True, check=False).stdout)


def measure_beams(directory: Path) -> list[bool]:
    warnings.simplefilter("ignore")
    rng = random.Random(1)
    members = [design_members.generate_beam(ACI, rng) for _ in range(BEAM_COUNT)]
    path = write_members(directory / "beams.json", members)
    seconds = measure_command([*COMMAND, "design", path, "-o", str(directory / "bars.json")]).cpu_seconds / BEAM_COUNT
    references = members[:REFERENCE_BEAM_COUNT]
    design_with_mento(references[0])
    start = time.process_time()
    beams = list(map(design_with_mento, references))
    mento_seconds = (time.process_time() - start) / len(references)
    print(f"per beam: {seconds * 1e3:.1f} ms; mento {mento_seconds * 1e3:.0f} ms")
    copies, masses = zip(*map(copy_mento_bars, references, beams, strict=True), strict=True)
    results = run_json(write_members(directory / "mento.json", list(copies)))["results"]
    passing = {row["member"] for row in results} - {
        r["member"] for r in results if r["status"] in ("fail", "unchecked")
    }
    pairs = [
        (design.steel_mass, mass)
        for design, mass in zip(design_members.design_all(references), masses, strict=True)
        if design.request.name in passing
    ]
    print(f"{len(pairs)} of mento's {len(references)} designs pass")
    return [
        check_upper_limit("time ratio, rccheck / mento", seconds / mento_seconds, 0.1),
        check_upper_limit("mass ratio, rccheck / mento", sum(a for a, _ in pairs) / sum(b for _, b in pairs), 1.02),
    ]


def write_export(path: Path) -> None:
    rng, sections = random.Random(1), []
    lines = ["TABLE:  Element Forces - Frames", "Frame,Station,OutputCase,CaseType,P,V2,V3,T,M2,M3"]
    lines.append(",m,,,kN,kN,kN,kN-m,kN-m,kN-m")
    for frame in range(FRAME_COUNT):
        sections.append(f"F{frame},M{frame % SECTION_COUNT}")
        is_column, scale = frame % 2, rng.uniform(0.5, 1) * (1 + frame % SECTION_COUNT / 20)
        for case in range(COMBINATION_COUNT):
            V2, V3, P = scale * rng.uniform(-120, 120), scale * rng.uniform(-70, 70), -scale * rng.uniform(300, 1800)
            for x in (0, 1.5, 3) if is_column else (0, 1.75, 3.5, 5.25, 7):
                forces = (P, V2, V3, 0, V3 * (1.5 - x), V2 * (1.5 - x))
                if not is_column:
                    w = 25 * scale
                    forces = (0, V2 / 5 + w * (x - 3.5), 0, 0, 0, V2 / 5 * (3.5 - x) + w * (x * (7 - x) / 2 - 4))
                lines.append(f"F{frame},{x},ULS{case},Combination," + ",".join(f"{force:.2f}" for force in forces))
    path.write_text("\n".join([*lines, "TABLE:  Frame Section Assignments", "Frame,AnalSect", *sections]) + "\n")


def measure_building(directory: Path) -> list[bool]:
    write_export(export := directory / "model.csv")
    bars = {"steel": 420, "cover": 40, "top": "auto", "bottom": "auto", "side": "auto"}
    common = {"code": ACI, "concrete": {"fc": 30}, "main_bars": bars, "hoops": {"bars": "auto", "steel": 420}}
    members = [
        common | {"type": "column", "section": {"b": 500 + index // 8 * 50, "D": 600}, "bracing": "braced"}
        if index % 2
        else common | {"type": "beam", "section": {"b": 350, "D": 600 + index // 8 * 50}, "support": "interior_span"}
        for index in range(SECTION_COUNT)
    ]
    path, output = write_members(directory / "sections.json", members), str(directory / "building.json")
    design = measure_command([*COMMAND, "design", path, "--loads", str(export), "-o", output])
    check = measure_command([*COMMAND, output, "--loads", str(export)])
    print(f"building: design {design.cpu_seconds:.1f} s; check {check.cpu_seconds:.1f} s")
    return [check_upper_limit("time ratio, design / check", design.cpu_seconds / check.cpu_seconds, 10)]


def measure_exhaustive(directory: Path) -> list[bool]:
    rng, generators = random.Random(2), (design_members.generate_beam, design_members.generate_column)
    members = [
        design_members.add_small_catalogue(generators[index // 4 % 2](design_members.CODES[index % 4], rng))
        for index in range(EXHAUSTIVE_COUNT)
    ]
    heavy_count = blocked_count = 0
    for member, design in zip(members, design_members.design_all(members), strict=True):
        blocked_count += design.edits is None
        if design.steel_mass and (mass := design_members.find_lighter_mass(member, design.steel_mass / 1.03)):
            heavy_count += 1
            print(f"{design.request.name}: {design.steel_mass / mass:.3f} times the minimum, with {design.edits}")
    print(f"{len(members) - blocked_count} members designed, {blocked_count} blocked")
    return [check_upper_limit("members more than 3% above the minimum", heavy_count, 0)]


def measure_suggestions(directory: Path, release: str) -> list[bool]:
    rng, members = random.Random(3), []
    for index in range(10 * SUGGESTION_COUNT):
        member = (design_members.generate_column, design_members.generate_beam)[index % 2](ACI, rng)
        bars = {key: "2-T16" if value == "auto" else value for key, value in member["main_bars"].items()}
        member |= {"main_bars": bars, "hoops": member["hoops"] | {"bars": "2-T8@300"}}
        members.append({key: value for key, value in member.items() if key not in ("support", "bracing")})
        members[-1] |= {"effective_length": 3000, "effective_length_cross": 3000}
    seconds = []
    for source, count in ((ROOT, len(members)), (release, SUGGESTION_COUNT)):
        command = [*COMMAND, write_members(directory / "failing.json", members[:count]), "--suggest", "-j", "1"]
        seconds.append(measure_command(command, env=os.environ | {"PYTHONPATH": str(source)}).cpu_seconds / count)
    print(f"--suggest per member: {seconds[0]:.2f} s; release 0.2.0 {seconds[1]:.1f} s")
    return [check_upper_limit("time ratio, --suggest / 0.2.0", seconds[0] / seconds[1], 1 / 20)]


def main() -> int:
    parts = {"beams": measure_beams, "building": measure_building, "exhaustive": measure_exhaustive}
    targets_met = []
    with tempfile.TemporaryDirectory() as directory:
        for argument in sys.argv[1:] or parts:
            name, _, release = argument.partition("=")
            targets_met += measure_suggestions(Path(directory), release) if release else parts[name](Path(directory))
    return 0 if all(targets_met) else 1


if __name__ == "__main__":
    sys.exit(main())
