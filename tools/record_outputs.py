"""Record the output of every command and format on the samples, to compare two revisions.

python tools/record_outputs.py before; ...; python tools/record_outputs.py after; diff -r before after
"""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from support import run_rccheck  # noqa: E402

EXPORT = "samples/exports/sections.yaml --loads samples/exports/model.csv"
BUILDING = "samples/building.stb --loads samples/stbridge/loads.csv"
OFFICE = "samples/stbridge/office.stb --loads samples/stbridge/office-actions.csv --code aij-2018"


def iter_check_commands() -> Iterator[str]:
    for format_name in ("table", "json", "csv", "xlsx", "junit", "markdown", "github", "html"):
        yield f"samples -f {format_name}"
    for language in ("en", "ja"):
        yield f"samples --verbose --explain --compare all --units kgf --lang {language}"
        yield f"samples/failing --suggest --compare all -f html --lang {language}"
        yield from (f"{inputs} --brief -f html --lang {language}" for inputs in ("samples", EXPORT, OFFICE))
    yield from (f"samples -f {format_name} --lang ja" for format_name in ("markdown", "html"))
    yield "samples/failing --suggest --strict"
    yield from (f"{inputs} -f json" for inputs in (EXPORT, BUILDING, OFFICE))
    for code in ("aci-318-19", "ec2-2004", "aij-2018"):
        yield f"samples --code {code} -f json"
        yield f"samples/failing --code {code} --suggest -f json"
        yield f"{EXPORT} --code {code} --explain --units US"


def iter_study_commands() -> Iterator[str]:
    for format_name in ("plot", "csv", "json", "svg"):
        for flag in ("", "--interaction"):
            members = "samples/high-strength-column.yaml samples/t-beam.yaml samples/bridge-pier.yaml"
            yield f"curve {members} --steps 20 {flag} -f {format_name}"
        yield f"curve samples/corner-column.yaml samples/core-wall.yaml --contour -f {format_name}"
    for format_name in ("table", "csv", "json", "svg"):
        yield f"sweep samples/failing/foundation-beam.yaml -f {format_name}"
        yield f"sweep --size-factors -f {format_name}"
        yield f"accuracy samples/specimens --each -f {format_name}"
    yield from (f"fit-steel samples/coupon.csv -f {format_name}" for format_name in ("yaml", "json", "svg"))


def iter_reference_commands() -> Iterator[str]:
    yield from (f"methods -f {format_name}" for format_name in ("table", "markdown", "json"))
    methods = run_rccheck("methods", "-f", "json").json["results"]
    yield from (f"methods {name}" for name in dict.fromkeys(method["method"] for method in methods))
    yield from (f"init {member_type}" for member_type in ("beam", "column", "wall", "knee_joint", "joint"))
    yield "schema"
    for command in ("", "init", "methods", "curve", "sweep", "accuracy", "fit-steel", "import", "schema"):
        yield f"{command} --help"


def record_command(command: str, output_directory: Path, *arguments: str) -> None:
    """Write the exit code, standard error and standard output of ``command`` to one file."""
    result = run_rccheck(*command.split(), *arguments)
    streams = f"exit {result.exit_code}\n{result.stderr}\n".encode() + result.stdout_bytes
    path = output_directory / re.sub(r"\W+", "_", command).strip("_")
    path.write_bytes(streams.replace(bytes(output_directory), b"OUTPUT"))


def main(output_directory: Path) -> None:
    output_directory.mkdir(parents=True)
    os.chdir(ROOT)
    for command in (*iter_check_commands(), *iter_study_commands(), *iter_reference_commands()):
        record_command(command, output_directory)
    for command, name in (
        ("import samples/building.stb", "imported"),
        ("import samples/exports/model.csv", "imported.yaml"),
        ("init beam", "schedule.csv"),
        ("init column", "schedule.xlsx"),
    ):
        record_command(command, output_directory, "-o", str(output_directory / name))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
