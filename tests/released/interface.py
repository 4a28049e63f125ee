"""Collect the interface that rccheck shows to other programs: commands, flags, keys, columns and signatures.

Run this file in a release's directory, with `tests` on PYTHONPATH, to write its `interface.json`.
"""

import csv
import inspect
import io
import json
import re
import shutil
from collections import defaultdict
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
from support import run_rccheck

import rccheck as public_api

MODEL = "samples/building.stb --loads samples/stbridge/loads.csv"
CHECK_COMMANDS = ["samples others.yaml --compare all", MODEL, "samples/failing --suggest", "exit-2.yaml"]
CSV_COMMANDS = [
    "check samples/column.yaml",
    "curve samples/column.yaml --steps 4",
    "curve samples/column.yaml --steps 4 --interaction",
    "sweep samples/t-beam.yaml",
    "sweep samples/t-beam.yaml --size-factors",
    "accuracy samples/specimens/watanabe-knee-joints.yaml",
    "accuracy samples/specimens/tokuhiro-walls.yaml --each --by depth",
]
JSON_ONLY_COMMANDS = ["methods", "fit-steel samples/coupon.csv"]


def _run_command(command):
    return run_rccheck(*command.split())


def _iter_key_paths(value, prefix=""):
    """Yield the dotted path of each key in the JSON document `value`."""
    for item in value if isinstance(value, list) else ():
        yield from _iter_key_paths(item, prefix)
    for key, item in value.items() if isinstance(value, dict) else ():
        yield prefix + key
        yield from _iter_key_paths(item, f"{prefix}{key}.") if key != "values" else ()


def collect_commands():
    """Return the command names, and each command's flags and formats."""
    command_list = _run_command("--help").stdout.partition("Other commands")[2]
    commands = re.findall(r"^ +([a-z-]+)  +[A-Z]", command_list, re.M)
    names = {"commands": commands}
    for command in ("check", *commands):
        options = _run_command(f"{command} --help").stdout.partition("Options:")[2]
        names[f"flags of {command}"] = [
            flag for pair in re.findall(r"^  (?:(-\w), )?(--[\w-]+)", options, re.M) for flag in pair if flag
        ]
        if "--format" in options:
            error = _run_command(f"{command} samples/column.yaml --format ?").stderr
            names[f"formats of {command}"] = re.search(r"takes (.*);", error)[1].split(", ")
    names["types of init"] = re.search(r"takes (.*);", _run_command("init ?").stderr)[1].split(", ")
    return names


def collect_exit_codes():
    commands = [f"check exit-{code}.yaml" for code in "012"] + ["exit-0.yaml exit-1.yaml exit-2.yaml"]
    commands += ["missing.yaml", "--no-such-flag", "--version", "curve exit-0.yaml", "curve exit-2.yaml"]
    commands += ["sweep exit-2.yaml", "accuracy exit-0.yaml", "fit-steel exit-0.yaml", "init beam", "schema"]
    commands += ["import samples/building.stb -o imported", "import exit-0.yaml -o imported"]
    return {f"exit code of {command}": [str(_run_command(command).exit_code)] for command in commands}


def collect_methods():
    names = defaultdict(list)
    for method in _run_command("methods -f json").json["results"]:
        names[f"methods of {method['check']}"].append(method["method"])
    return names


def collect_member_file_keys():
    """Return each key of a member file, and its enumerated values, from the JSON Schema."""
    schema, names = _run_command("schema").json, defaultdict(set)

    def visit_node(node, path):
        if "$ref" in node:
            visit_node(schema["$defs"][node["$ref"].rpartition("/")[2]], path)
        for child in (*node.get("anyOf", ()), *filter(None, [node.get("items")])):
            visit_node(child, path)
        for value in (*node.get("enum", ()), node.get("const")):
            if isinstance(value, str) and path[0] not in ("defaults", "members"):
                names[f"words of {'.'.join(path)}"].add(value)
        for key, child in node.get("properties", {}).items():
            if not {"defaults", "members"} & set(path):
                names[f"keys of {'.'.join(path) or 'a file'}"].add(key)
                visit_node(child, (*path, key))

    visit_node(schema, ())
    return names


def collect_json_report_contract():
    """Return the members, loads, checks and keys of the JSON report. The governing method may change."""
    names = defaultdict(set)
    for command in CHECK_COMMANDS:
        report = _run_command(f"{command} -f json").json
        names["JSON of check"] |= set(_iter_key_paths(report))
        names["schema_version"].add(str(report["schema_version"]))
        names[f"errors of {command}"].add(str(len(report["errors"])))
        for result in report["results"]:
            check, member = result["check"], result["member"]
            names["checks"].add(check)
            names[f"unit of {check}"].add(result["unit"])
            names[f"read from {Path(result['file']).as_posix()}"] |= {
                member,
                *([f"{member}: {result['load_case']}"] if result["load_case"] else []),
            }
            method_suffix = "" if check.endswith((".margin", ".biaxial")) else f" by {result['method']}"
            names[f"values of {check}{method_suffix}"] |= set(result["values"])
    return names


def collect_other_output_keys():
    """Return the JSON keys, CSV and xlsx columns, and JUnit attributes of the remaining outputs."""
    names = {}
    for command in CSV_COMMANDS + JSON_ONLY_COMMANDS:
        names[f"JSON of {command}"] = set(_iter_key_paths(_run_command(f"{command} -f json").json))
    for command in CSV_COMMANDS:
        text = _run_command(f"{command} -f csv").stdout.lstrip("\ufeff")
        names[f"CSV of {command}"] = next(csv.reader(io.StringIO(text)))
    workbook = openpyxl.load_workbook(io.BytesIO(_run_command("exit-0.yaml exit-2.yaml -f xlsx").stdout_bytes))
    names |= {f"xlsx sheet {sheet.title}": [*filter(None, next(sheet.values))] for sheet in workbook}
    junit = ElementTree.fromstring(_run_command("exit-0.yaml exit-1.yaml exit-2.yaml -f junit").stdout_bytes)
    names["JUnit"] = {f"{element.tag}.{name}" for element in junit.iter() for name in element.attrib}
    return names


def collect_python_signatures():
    """Return each public function's parameters, with their defaults and, if positional, their indices."""
    names = {"__all__": public_api.__all__}
    for name in public_api.__all__:
        if not isinstance(function := getattr(public_api, name), type):
            names[f"parameters of {name}"] = [
                ("" if parameter.kind is parameter.KEYWORD_ONLY else f"{index}: ")
                + str(parameter.replace(annotation=parameter.empty))
                for index, parameter in enumerate(inspect.signature(function).parameters.values())
            ]
    return names


COLLECTORS = {
    "commands": collect_commands,
    "exit_codes": collect_exit_codes,
    "methods": collect_methods,
    "member_file": collect_member_file_keys,
    "reports": collect_json_report_contract,
    "other_outputs": collect_other_output_keys,
    "python": collect_python_signatures,
}


def write_interface():
    """Write `interface.json` to the current directory, with one line per group of names."""
    to_json = partial(json.dumps, ensure_ascii=False)
    sections = []
    for section, collect_names in COLLECTORS.items():
        groups = sorted(collect_names().items())
        lines = ",\n".join(f"    {to_json(group)}: {to_json(sorted(set(names)))}" for group, names in groups)
        sections.append(f'  "{section}": {{\n{lines}\n  }}')
    Path("interface.json").write_text("{\n" + ",\n".join(sections) + "\n}\n", "utf-8")
    shutil.rmtree("imported")


if __name__ == "__main__":
    write_interface()
