"""Reading of YAML and JSON member files. Expected values are taken from the text of each file."""

import json
import pickle

import pytest
import yaml

from rccheck.readers import read_input_files

BUILDING = """\
units: kgf
defaults:
  type: column
  concrete: {Fc: 210, aggregate: 2}
  stirrups: &hoops
    bars: 2-D10@100
    steel: SD295
  loads: [{N: 1}, {N: 2}]
members:
  - name: 柱C1
    concrete: {fc: 240}
    loads:
      - {V: 5}
  - name: C2
    hoops:
      <<: *hoops
      steel: SD345
    beam: {hoops: *hoops}
"""


def test_scalars_are_not_implicitly_converted(write_file):
    text = "name: NO\na: 0600\nb: 1:30\nc: 2,400\nd: true\ne: 2020-01-01\n"
    text += "f:\ng: null\ni: '~'\nnotes: ~\ntop: 3-#8"
    assert read_input_files([write_file("m.yaml", text)]).members[0].data == {
        "name": "NO",
        "a": "0600",
        "b": "1:30",
        "c": "2,400",
        "d": "true",
        "e": "2020-01-01",
        "f": "",
        "g": None,
        "i": "~",
        "notes": "~",
        "top": "3-#8",
    }


def test_defaults_merge_by_normalized_key_and_lists_replace(write_file):
    first, second = (member.data for member in read_input_files([write_file("m.yaml", BUILDING)]).members)
    assert first["concrete"] == {"fc": "240", "aggregate": "2"}
    assert (first["units"], first["loads"]) == ("kgf", [{"V": "5"}])
    assert second["hoops"] == {"bars": "2-D10@100", "steel": "SD345"}
    assert "stirrups" not in second


@pytest.mark.parametrize(
    ("member", "path", "key", "expected"),
    [
        (0, (), False, (10, 5)),
        (0, ("concrete", "fc"), False, (11, 20)),
        (0, ("concrete", "FC"), True, (11, 16)),
        (0, ("concrete", "aggregate"), False, (4, 34)),
        (0, ("concrete", "absent"), False, (11, 5)),
        (0, ("loads", 0, "N"), False, (13, 9)),
        (0, ("units",), False, (1, 8)),
        (0, ("hoops", "steel"), False, (7, 12)),
        (1, ("loads", 1, "N"), False, (8, 23)),
        (1, ("hoops", "steel"), False, (17, 14)),
        (1, ("hoops", "bars"), False, (6, 11)),
        (1, ("beam", "hoops", "steel"), False, (7, 12)),
    ],
)
def test_locations_are_preserved_by_merging_and_pickling(write_file, member, path, key, expected):
    raw = pickle.loads(pickle.dumps(read_input_files([write_file("m.yaml", BUILDING)]).members[member]))
    location = raw.locate(path, key=key)
    assert (location.line, location.column) == expected
    assert location.excerpt == BUILDING.splitlines()[expected[0] - 1]


def test_pickled_member_excludes_text_of_other_members(write_file):
    text = "members:\n" + "".join(f"- {{name: C{n}, concrete: {{fc: 30}}}}\n" for n in range(2000))
    assert len(pickle.dumps(read_input_files([write_file("m.yaml", text)]).members[7])) < 1000


@pytest.mark.parametrize(
    ("text", "line", "field", "expected_message"),
    [
        ("concrete:\n  fc: 30\n  Fc: 21", 3, "concrete.Fc", "already given as 'fc' on line 2"),
        ("hoops: {}\nstirrups: {}", 2, "stirrups", "duplicate key"),
        ("loads:\n- {V: 1,200, M: 2}", 2, "loads[0].V", "splits '1,200' at the comma"),
        ("concrete: {fc: 30,5}", 1, "concrete.fc", "splits '30,5'"),
        ("hoops:\n  bars: #4@6\n  steel: 400", 2, "hoops.bars", "'#4@6' as a comment"),
        ("hoops: {bars: #4@6, steel: 400}\nname: a\ntype: beam", 1, None, "'#4@6' as a comment"),
        ("main_bars:\n  top: 3 #8", 2, "main_bars.top", "'#8' as a comment"),
        ("concrete:\n\tfc: 30", 2, None, "tab"),
        ("concrete: {fc:30}", 1, "concrete", "space after the colon"),
        ("name: a\nnotes: see: this", 2, None, "in quotes"),
        ("concrete: *mix", 1, "concrete", "no complete anchor"),
        ("concrete: &a [*a]", 1, "concrete[0]", "no complete anchor"),
        ("concrete: !include a.yaml", 1, "concrete", "tag"),
        ("name: a\x07", 1, None, "U+0007"),
        ("- concrete: {}", 1, None, "under 'members:'"),
        ("default: {}\nmembers: [{name: a}]", 1, "default", "did you mean 'defaults'"),
        ("members: []", 1, "members", "one or more"),
        ("defaults: {type: beam}", 1, "defaults", "needs a list of 'members'"),
        ("a: " + "[" * 5000, 1, None, "limit of 50"),
        ("a: " + "[" * 50 + "]" * 50, 1, None, "limit of 50"),
        ("a: &a " + "[" * 30 + "]" * 30 + "\nb: " + "[" * 30 + "*a" + "]" * 30, 2, None, "limit of 50"),
    ],
)
def test_syntax_errors_report_cause_and_location(write_file, text, line, field, expected_message):
    read_result = read_input_files([write_file("m.yaml", text)])
    (error,) = read_result.errors
    assert (error.location.line, error.field, read_result.members) == (line, field, [])
    assert expected_message in error.message


def test_alias_expansion_is_limited(write_file):
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]" for n in range(1, 8)]
    assert not read_input_files([write_file("m.yaml", "\n".join(["a0: &a0 x", *levels[:6]]))]).errors
    assert "10,000,000" in read_input_files([write_file("m.yaml", "\n".join(["a0: &a0 x", *levels]))]).errors[0].message


def test_error_excludes_only_affected_members(write_file):
    text = "members:\n- {name: A, concrete: &c {fc: 1, fc: 2}}\n- {name: B, concrete: *c}\n- {name: C}\n"
    read_result = read_input_files([write_file("m.yaml", text)])
    assert [member.data["name"] for member in read_result.members] == ["C"]
    assert [error.field for error in read_result.errors] == ["concrete.fc"]
    assert not read_input_files([write_file("m.yaml", "defaults: {a: 1, a: 2}\nmembers: [{name: A}]")]).members


def test_documents_after_a_syntax_error_are_read(write_file):
    read_result = read_input_files([write_file("m.yaml", "name: A\n---\nname: B\n  x: [\n---\nname: C\nb: 1\n---\n")])
    assert [member.data["name"] for member in read_result.members] == ["A", "C"]
    assert [error.location.line for error in read_result.errors] == [4]
    assert read_result.members[1].locate(("b",)).line == 7


def test_unnamed_members_are_numbered_and_duplicate_names_emit_notice(write_file):
    read_result = read_input_files(
        [write_file("g.yaml", "members: [{type: a}, {name: g-1}, {type: b}, {name: X}, {name: X}]")]
    )
    assert [member.default_name for member in read_result.members if "type" in member.data] == ["g-2", "g-3"]
    assert [notice.member for notice in read_result.notices] == ["X"]
    assert read_input_files([write_file("g.yaml", "type: a")]).members[0].default_name == "g"


@pytest.mark.parametrize("style", [{"indent": "\t"}, {"separators": (",", ":")}])
def test_tab_indented_and_compact_json_are_read(write_file, style):
    text = json.dumps({"$schema": "s.json", "name": "𠮷/1", "notes": None, "concrete": {"fc": 30.5}}, **style)
    assert read_input_files([write_file("m.json", text)]).members[0].data == {
        "name": "𠮷/1",
        "notes": None,
        "concrete": {"fc": "30.5"},
    }


@pytest.mark.parametrize(
    "text",
    [
        "concrete：\n\u3000fc：30\nloads:\n\u3000- N：\u30001\n\u3000\u3000V:\u30002",
        "concrete:\xa0\n\xa0\xa0fc:\xa030\xa0# MPa\n\u3000\nloads:\n-\xa0N: 1\n  V\u3000: 2\u3000",
        "concrete:\u3000{fc：30}\u3000\nloads：[\n\u3000{N:\u30001,\u3000V：2}\n]",
        "concrete:\n\u3000fc: 30\nloads:\n  - N: 1\n\u3000  V: 2",
    ],
)
def test_non_ascii_spaces_and_colons_are_normalized(write_file, text):
    (member,) = read_input_files([write_file("m.yaml", text)]).members
    assert member.data == {"concrete": {"fc": "30"}, "loads": [{"N": "1", "V": "2"}]}


@pytest.mark.parametrize(
    "text",
    [
        "notes: |\n  \u3000注意\n  fc：30\n\n  - a：b\nname: C1\u3000改",
        "notes:\n  fc：30\n  b：2\nname: a：b, c：d",
        'loads: [{name: "a, b：c"}, {name: X：Y}]\nnotes: "a\n  b：c"',
        "loads:\n- name: >\n    a：b\n  notes: x\u3000# y",
    ],
)
def test_names_and_notes_keep_their_full_width_characters(write_file, text):
    assert read_input_files([write_file("m.yaml", text)]).members[0].data == yaml.safe_load(text)


@pytest.mark.parametrize(("default", "is_rejected"), [("6000/2", True), ("400x700", True), ("6/2 m", False)])
def test_member_with_other_units_cannot_inherit_unitless_number(write_file, default, is_rejected):
    text = f"defaults: {{units: SI, section: {default}, drift: 1/100}}\nmembers: [{{name: A, units: kgf}}]"
    assert bool(read_input_files([write_file("m.yaml", text)]).errors) == is_rejected
