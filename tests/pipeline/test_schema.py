import json
import re

import jsonschema
import pytest
import yaml
from support import COLUMN, ROOT, SAMPLES, copy_with_changes, run_rccheck

SCHEMA_PATH = ROOT / "schemas" / "member.schema.json"
MEMBER_FILES = sorted([*SAMPLES.rglob("*.yaml"), *(ROOT / "rccheck" / "members").rglob("*.yaml")])


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(SCHEMA_PATH.read_text("utf-8"))
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_every_key_has_a_description(validator):
    mappings = [
        alternative
        for definition in validator.schema["$defs"].values()
        for alternative in definition.get("anyOf", [definition])
    ]
    keys = [item for mapping in mappings for item in mapping.get("properties", {}).items()]
    assert len(keys) > 100
    assert [name for name, key in keys if not key.get("description")] == []


@pytest.mark.parametrize("path", MEMBER_FILES, ids=lambda path: path.name)
def test_samples_match_and_reference_schema(validator, path):
    text = path.read_text("utf-8")
    comment, _, schema_reference = text.splitlines()[0].partition("=")
    assert comment == "# yaml-language-server: $schema"
    assert SAMPLES not in path.parents or (path.parent / schema_reference).resolve() == SCHEMA_PATH
    for document in yaml.safe_load_all(text):
        validator.validate(document)


def iter_manual_examples():
    """Yield each YAML block of the manual, except the configuration of other programs."""
    for page in [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]:
        blocks = re.findall(r"^ *```ya?ml\n(.*?)^ *```", page.read_text("utf-8"), re.S | re.M)
        for number, block in enumerate(blocks):
            if not re.search(r"^(jobs|repos):", block, re.M):
                yield pytest.param(block, id=f"{page.name}-{number}")


@pytest.mark.parametrize("block", list(iter_manual_examples()))
def test_manual_examples_match_schema(validator, block):
    for document in yaml.safe_load_all(block):
        validator.validate({"main_bars": document} if "steel" in document else document)


def test_imported_members_match_schema(validator, tmp_path):
    run_rccheck("import", SAMPLES / "building.stb", "--loads", SAMPLES / "stbridge" / "loads.csv", "-o", tmp_path)
    documents = [document for path in tmp_path.iterdir() for document in yaml.safe_load_all(path.read_text("utf-8"))]
    assert documents
    for document in documents:
        validator.validate(document)


@pytest.mark.parametrize(
    "document",
    [
        COLUMN | {"hoops": None, "notes": None},
        copy_with_changes(type="Column", units="si", compression="POSITIVE"),
        copy_with_changes(main_bars__steel="sd390", hoops__steel={"GRADE": "grade60"}),
        copy_with_changes(main_bars__steel={"grade": "SD-390", "fu": None}),
        copy_with_changes(section={"B": 600, "d": 600}, loads=[{"n": 1, "q": 2, "M": None}]),
        copy_with_changes(
            checks={"Shear": {"method": "AIJ-A", "compare": ["JSCE"], "limits": "no"}, "ductility": "Off"}
        ),
        {"Units": "si", "Defaults": COLUMN, "MEMBERS": [{"Name": "C2", "hoops": None}]},
        copy_with_changes(type="柱", section="600×600", concrete="Fc30"),
        copy_with_changes(section={"b": 600, "H": 600}, concrete__fc="C30/37", clear_length="8'-0\""),
        copy_with_changes(main_bars__top="4/2-D25", main_bars__side="-", hoops__bars="□-D13@100"),
        copy_with_changes(hoops="-", main_bars__steel={"grade": "Grade 420"}),
        copy_with_changes(hoops={"bars": "-", "cross_legs": "-", "steel": "-"}),
    ],
    ids=range(12),
)
def test_accepted_input_matches_schema(validator, document):
    assert run_rccheck("-", "-f", "json", stdin=json.dumps(document).encode()).json["errors"] == []
    validator.validate(document)


@pytest.mark.parametrize(
    "changes",
    [
        {"clear_lenght": 1},
        {"section__b": -1},
        {"section": {"B": -1}},
        {"type": "columns"},
        {"hoops": "some"},
        {"checks__shear__method": "x"},
        {"checks__shear__limits": "maybe"},
        {"main_bars__steel": {"grade": "SD391"}},
    ],
    ids=str,
)
def test_schema_rejects_invalid_input(validator, changes):
    assert validator.is_valid(copy_with_changes())
    assert not validator.is_valid(copy_with_changes(**changes))


def test_schema_lists_each_enum_value_and_key_once(validator):
    keys = validator.schema["$defs"]["FrameMember"]["properties"]
    assert [alternative["enum"] for alternative in keys["units"]["anyOf"] if "enum" in alternative] == [
        ["SI", "kgf", "US"]
    ]
    assert len({name.lower() for name in keys}) == len(keys)
