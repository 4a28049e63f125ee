"""Builders of small test exports in the ETABS and SAP2000 layouts."""

import json
from fnmatch import fnmatchcase

from support import copy_with_changes, run_rccheck

BEAM_MEMBER = copy_with_changes(name="G40", type="beam", section={"b": 400, "D": 700}, clear_length=None, loads=None)
COLUMN_MEMBER = copy_with_changes(name="C60", clear_length=None, loads=None)
FORCE_HEADERS = "P,V2,V3,T,M2,M3"
FORCE_UNITS = "kN,kN,kN,kN-m,kN-m,kN-m"


def build_table(title, *lines):
    return "\n".join([f"TABLE:  {title}", *lines, ""])


def build_force_table(kind, *rows):
    """Build the element force table for frames of ``kind``, such as ``Column``, from the CSV lines ``rows``.

    Each row has the story, label, unique name, output case, case type, step type, station and six forces.
    """
    header = f"Story,{kind},Unique Name,Output Case,Case Type,Step Type,Station,{FORCE_HEADERS}"
    return build_table(f"Element Forces - {kind}s", header, f",,,,,,m,{FORCE_UNITS}", *rows)


def build_pier_table(*rows, kind="Pier"):
    header = f"Story,{kind},Output Case,Case Type,Location,{FORCE_HEADERS}"
    return build_table(f"{kind} Forces", header, f",,,,,{FORCE_UNITS}", *rows)


def build_assignment_table(*rows):
    header = "Story,Label,UniqueName,Shape,Section Property"
    return build_table("Frame Assignments - Section Properties", header, ",,,,", *rows)


def build_section_table(*rows):
    title = "Frame Section Property Definitions - Concrete Rectangular"
    return build_table(title, "Name,Material,Depth,Width", ",,mm,mm", *rows)


def build_pattern_table(*rows):
    return build_table("Load Pattern Definitions", "Name,Type", ",", *rows)


COLUMN_FORCES = build_force_table(
    "Column", "L1,C1,7,U,Combination,,0,-900,50,0,0,0,70", "L1,C1,7,U,Combination,,2.8,-880,50,0,0,0,-70"
)
COLUMN_ASSIGNMENT = build_assignment_table("L1,C1,7,Concrete Rectangular,C60")


def write_members(write_file, *members):
    return write_file("m.json", json.dumps({"members": members or [COLUMN_MEMBER]}))


def run_with_loads(write_file, export, *members, flags=()):
    """Run rccheck on ``members`` with ``export`` as the load file and JSON output."""
    return run_rccheck(
        write_members(write_file, *members), "--loads", write_file("e.csv", export), "-f", "json", *flags
    )


def join_messages(result, category="notices"):
    return "\n".join(diagnostic["message"] for diagnostic in result.json[category])


def join_gaps(result, cause="*"):
    """Return the warnings of the results ``coverage.CAUSE``."""
    rows = (row for row in result.json["results"] if fnmatchcase(row["check"], f"coverage.{cause}"))
    return "\n".join(warning for row in rows for warning in row["warnings"])


def get_forces(member, *keys):
    """Return the values of ``keys`` for each load of ``member``, in kN and kN·m."""
    return [
        tuple(
            None if (value := getattr(load, key)) is None else round(value / (1e3 if key[0] in "NV" else 1e6), 3)
            for key in keys
        )
        for load in member.loads
    ]
