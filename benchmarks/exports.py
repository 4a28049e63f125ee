"""Measure the time and memory to check an ETABS export of a million rows, against one of 100,000.

Times are CPU times including workers, to reduce the effect of other processes on the machine.
"""

import json
import random
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import xlsxwriter
from measure import RCCHECK, check_upper_limit, measure_command

ROW_COUNT, COMBINATION_COUNT = 100_000, 20
COMBINATIONS = [f"ULS{index}" for index in range(COMBINATION_COUNT)]
ACTIONS = {"Dead": "Dead", "Live": "Live", "EQX": "Seismic", "EQY": "Seismic"}
SECTIONS = {
    "Column": {
        "type": "column",
        "section": {"b": 700, "D": 700},
        "main_bars": {"steel": "SD490", "dt": 70, "top": "5-D25", "bottom": "5-D25", "side": "6-D25"},
    },
    "Beam": {
        "type": "beam",
        "section": {"b": 400, "D": 750},
        "main_bars": {"steel": "SD490", "dt": 70, "top": "4-D25", "bottom": "3-D25"},
    },
}
COMMON = {"concrete": {"fc": 30}, "hoops": {"bars": "3-D13@100", "steel": "SD490"}}
STATIONS = {"Column": (0, 1.4, 2.8), "Beam": (0, 1, 2, 3, 4, 5, 6)}
HEADER = "Unique Name,Output Case,Case Type,Step Type,Station,P,V2,V3,T,M2,M3,Element,Elem Station"
UNITS = ",,,,,,m,kN,kN,kN,kN-m,kN-m,kN-m,,m"

Row = list[str | float]


def iter_frames(frame_type: str, row_count: int) -> Iterator[tuple[str, str, int]]:
    """Yield each frame's storey, label and unique name. A storey has 50 columns and 50 beams."""
    for number in range(row_count // (COMBINATION_COUNT * sum(map(len, STATIONS.values())))):
        yield f"Story{number // 50 + 1}", f"{frame_type[0]}{number % 50 + 1}", 2 * number + (frame_type == "Beam")


def iter_force_rows(frame_type: str, unique_name: int, cases: Iterable[str]) -> Iterator[Row]:
    """Yield the load case, station and six force components of each row. Columns bend biaxially."""
    rng, length = random.Random(unique_name), STATIONS[frame_type][-1]
    for case in cases:
        P, V3 = (-rng.uniform(500, 5000), rng.uniform(-90, 90)) if frame_type == "Column" else (0, 0)
        V2, T = rng.uniform(-120, 120), rng.uniform(-2, 2)
        for station in STATIONS[frame_type]:
            arm = 0.45 * length - station
            yield [case, station, *(round(force, 4) for force in (P, V2, V3, T, V3 * arm, V2 * arm))]


def iter_tables(row_count: int, *, has_actions: bool = False) -> Iterator[tuple[str, Iterator[Row]]]:
    """Yield each table's title and rows. With ``has_actions``, the same frames have four unfactored cases."""
    cases, case_type = (ACTIONS, "LinStatic") if has_actions else (COMBINATIONS, "Combination")

    def iter_force_table(frame_type: str) -> Iterator[Row]:
        yield from (f"Story,{frame_type},{HEADER}".split(","), UNITS.split(","))
        for story, label, unique_name in iter_frames(frame_type, row_count):
            for case, station, *values in iter_force_rows(frame_type, unique_name, cases):
                yield [story, label, unique_name, case, case_type, "", station, *values, unique_name, station]

    def iter_section_table() -> Iterator[Row]:
        yield from (["Story", "Label", "UniqueName", "Section Property"], [""])
        yield from ([*frame, frame_type] for frame_type in SECTIONS for frame in iter_frames(frame_type, row_count))

    yield from ((f"Element Forces - {frame_type}s", iter_force_table(frame_type)) for frame_type in SECTIONS)
    yield "Frame Assignments - Section Properties", iter_section_table()
    if has_actions:
        yield "Load Pattern Definitions", iter([["Name", "Type"], [""], *map(list, ACTIONS.items())])


def write_export(path: Path, row_count: int, *, has_actions: bool = False) -> None:
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8") as file:
            for title, lines in iter_tables(row_count, has_actions=has_actions):
                file.write(f"TABLE:  {title}\n")
                file.writelines(",".join(map(str, line)) + "\n" for line in lines)
        return
    with xlsxwriter.Workbook(path, {"constant_memory": row_count > ROW_COUNT}) as book:
        for title, lines in iter_tables(row_count, has_actions=has_actions):
            sheet = book.add_worksheet(title[:31])
            sheet.write(0, 0, f"TABLE:  {title}")
            for number, line in enumerate(lines, 1):
                sheet.write_row(number, 0, line)


def write_sections(path: Path) -> None:
    members = [{"name": frame_type, **COMMON, **section} for frame_type, section in SECTIONS.items()]
    path.write_text(json.dumps({"members": members}))


def main() -> int:
    targets_met = []
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name)
        write_sections(sections := directory / "sections.json")
        for suffix in ("csv", "xlsx"):
            export, measurements = directory / f"model.{suffix}", []
            for row_count in (ROW_COUNT, 10 * ROW_COUNT):
                write_export(export, row_count)
                command = [RCCHECK, str(sections), "--loads", str(export), "--code", "aci-318-19"]
                measurements.append(measurement := measure_command(command, watch_memory=True))
                print(
                    f"{row_count:,} rows of {suffix}: {measurement.cpu_seconds:.1f} s, {measurement.megabytes:.0f} MB"
                )
            small, large = measurements
            targets_met += [
                check_upper_limit("time ratio, 10× / 1× size", large.cpu_seconds / small.cpu_seconds, 12),
                check_upper_limit("peak MB at 10× size, including workers", large.megabytes, 2000),
            ]
    return 0 if all(targets_met) else 1


if __name__ == "__main__":
    sys.exit(main())
