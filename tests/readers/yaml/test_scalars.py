"""The reader's values must equal those of independent parsers: ``json``, and PyYAML's ``BaseLoader``."""

import json

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from rccheck.readers import read_input_files

DIFFICULT_TEXT = st.text(st.sampled_from('a "\\/:#u\t\n\x7f\x85\x9f\u2028\ufeff\uffff😀'), max_size=8)


@given(
    notes=DIFFICULT_TEXT,
    key=st.sampled_from(["name", "k" * 2000]),
    colon=st.sampled_from([":", "\n:", " \t\r\n : "]),
    ensure_ascii=st.booleans(),
)
def test_valid_json_is_read(write_file, notes, key, colon, ensure_ascii):
    data = {"notes": notes, key: "B1", "section": {"b": "300"}}
    text = json.dumps(data, ensure_ascii=ensure_ascii, separators=(",", colon))
    assert read_input_files([write_file("m.json", text)]).members[0].data == data


@pytest.mark.parametrize(
    "text",
    [
        "name: 柱\nloads:\n- {name: U1 (a), N: -1.5e3, M: 2 kN·m}\n- {V: 3}\n- {name: 'x', V: 4}\n- V: 5\ntype: beam\n",
        "notes: |\n  loads:\n  - {V: 3}\nloads:\n  - {V: 4}\n",
        "notes: 'see\n  loads:\n  - {V: 3}\n  '\n",
    ],
)
def test_one_line_loads_are_read_like_other_yaml(write_file, text):
    assert read_input_files([write_file("m.yaml", text)]).members[0].data == yaml.load(text, yaml.BaseLoader)


def test_one_line_loads_keep_locations_and_duplicate_errors(write_file):
    (member,) = read_input_files([write_file("m.yaml", "loads:\n- {V: 1}\n- {N: 2, V: 3}\n")]).members
    assert str(member.locate(("loads", 1, "V"))) == "m.yaml:3:13"
    (error,) = read_input_files([write_file("m.yaml", "loads:\n- {V: 1}\n- {V: 2, q: 3}\n")]).errors
    assert (error.line, "duplicate key" in error.message) == (3, True)
