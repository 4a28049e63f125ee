"""Fuzz test: reading any file content yields members or errors with a location."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rccheck.readers import read_input_files

FRAGMENTS = [
    *',;:\t\n"#&*[]{}-?|.@ 　：²\0',
    ": ",
    "\n  ",
    "- ",
    "<<: ",
    "&a ",
    "*a",
    "\n---\n",
    "1,200",
    "0",
    "name",
    "loads",
]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.yaml", "defaults: &d\n  concrete: {fc: 30}\nmembers:\n- {name: A, <<: *d, loads: [{V: 1}]}\n"),
        ("s.csv", 'name,concrete.fc [MPa],panel.a.0,load.V\nA,"30,5",1,2\nA,,,3\n'),
    ],
)
@given(edits=st.lists(st.tuples(st.integers(0, 80), st.integers(0, 3), st.sampled_from(FRAGMENTS)), max_size=5))
def test_corrupted_file_yields_members_or_located_errors(write_file, name, text, edits):
    for start, length, fragment in edits:
        text = text[:start] + fragment + text[start + length :]
    result = read_input_files([write_file(name, text)])
    assert result.members or result.errors
    assert all(error.location.file == name for error in result.errors)
    for member in result.members:
        assert 1 <= member.locate(("loads", 0, "V")).line <= text.count("\n") + 1
