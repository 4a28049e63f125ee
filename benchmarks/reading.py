"""Compare the CPU time to read 100,000 rows in each frame program's layout with the time for a tenth of them.

Reading includes matching the frames to members, but no check.
"""

import json
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from exports import COMMON, SECTIONS, write_export
from measure import check_upper_limit

from rccheck.pipeline.member_summary import build_member_summary
from rccheck.readers import ReadOptions, read_input_files

ROW_COUNT, CASE_COUNT, ROUND_COUNT = 100_000, 50, 3
GRID_UNITS = ("m", "kN", "kN", "kN", "kN-m", "kN-m", "kN-m")
GRID_COLUMNS = map("{}\n{}".format, ("Station", "P", "V2", "V3", "T", "M2", "M3"), GRID_UNITS, strict=True)
LAYOUTS = {
    "midas Gen": (
        "Elem,Load,Part,Axial (kN),Shear-y (kN),Shear-z (kN),Torsion (kN*m),Moment-y (kN*m),Moment-z (kN*m)",
        "{member},U{case},{part}[{node}],",
    ),
    "STAAD table": ("Beam,L/C,Node,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm", "{member},{case},{node},"),
    "STAAD output": (
        "ALL UNITS ARE -- KN METE\nMEMBER LOAD JT AXIAL SHEAR-Y SHEAR-Z TORSION MOM-Y MOM-Z",
        "{member} {case} {node} ",
    ),
    "Robot": (
        "Member/Node/Case;FX (kN);FY (kN);FZ (kN);MX (kNm);MY (kNm);MZ (kNm)",
        " {member}/ {node}/ {case} (C);",
    ),
    "SAF, as CSV": (
        "Member,Load combination,Section at [m],N [kN],Vy [kN],Vz [kN],Mx [kNm],My [kNm],Mz [kNm]",
        "{member},U{case},{end},",
    ),
    "Design Forces": ("Beam,Combo,Station m,P kN,V2 kN,V3 kN,T kN-m,M2 kN-m,M3 kN-m", "{member},U{case}-1,{end},"),
    "copied grid": (
        "Beam\n\tOutput Case\n\tCase Type\n\t" + "\t".join(GRID_COLUMNS),
        "{member}\tU{case}\tCombination\t{end}\t",
    ),
}
"""The header of each layout, and the start of a row, whose last character is the delimiter."""


def iter_lines(header: str, row_start: str, row_count: int) -> Iterator[str]:
    rng = random.Random(1)
    yield header
    for index in range(row_count):
        member, case, end = index // (2 * CASE_COUNT), index // 2 % CASE_COUNT, index % 2
        forces = row_start[-1].join(f"{rng.uniform(-99, 99):.2f}" for _ in range(6))
        yield row_start.format(member=member, case=case, end=end, node=2 * member + end, part="IJ"[end]) + forces


def time_reading(export: Path, names: list[str]) -> float:
    members = export.with_name("members.json")
    defaults = COMMON | SECTIONS["Column"]
    members.write_text(json.dumps({"defaults": defaults, "members": [{"name": name} for name in names]}))
    seconds = []
    for _ in range(ROUND_COUNT):
        start = time.process_time()
        result = read_input_files([members], ReadOptions(loads=export, summarize_member=build_member_summary))
        seconds.append(time.process_time() - start)
        if result.errors or result.unchecked_inputs:
            raise SystemExit(f"{export.name} was not read: {result.errors[:1]}")
    return min(seconds)


def time_layout(directory: Path, name: str, row_count: int) -> float:
    if name not in LAYOUTS:
        write_export(export := directory / name, row_count)
        return time_reading(export, list(SECTIONS))
    (export := directory / "forces.txt").write_text("\n".join(iter_lines(*LAYOUTS[name], row_count)))
    return time_reading(export, [*map(str, range(row_count // (2 * CASE_COUNT)))])


def main() -> int:
    targets_met = []
    with tempfile.TemporaryDirectory() as directory:
        for name in (*LAYOUTS, "ETABS.csv", "ETABS.xlsx"):
            small, large = (time_layout(Path(directory), name, count) for count in (ROW_COUNT // 10, ROW_COUNT))
            targets_met.append(
                check_upper_limit(f"{name}, {large:.2f} s: time ratio, 10× / 1× size", large / small, 13)
            )
    return 0 if all(targets_met) else 1


if __name__ == "__main__":
    sys.exit(main())
