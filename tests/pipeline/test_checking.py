"""Tests that checking members together, by columns, gives the results of checking each load on floats."""

import math
import random

import pytest
from random_members import CODES, generate_member
from support import COLUMN, copy_with_changes, make_member, make_raw_member

from rccheck.checks.settings import Settings
from rccheck.core import columns
from rccheck.pipeline import checking
from rccheck.pipeline.checking import check_member, check_members
from rccheck.pipeline.validation import MemberBuilder


def assert_same_results(actual_members, expected_members):
    for actual, expected in zip(actual_members, expected_members, strict=True):
        assert actual.notices == expected.notices
        for result, reference in zip(actual.results, expected.results, strict=True):
            fields, reference_fields = result.as_dict() | result.values, reference.as_dict() | reference.values
            assert list(fields) == list(reference_fields)
            # Where several loads of a member exceed its axial capacity, either may be the one that is named.
            for key in fields.keys() - {"values", "warnings" if result.check == "rank" else ""}:
                value, reference_value = fields[key], reference_fields[key]
                assert value == reference_value or math.isclose(value, reference_value, rel_tol=1e-7, abs_tol=1e-9)


@pytest.mark.parametrize("code", CODES)
def test_columns_equal_floats(code, monkeypatch):
    rng = random.Random(5)
    members = [make_member(generate_member(rng, code, rng.choice((0, 3, 12)))) for _ in range(80)]
    monkeypatch.setattr(columns, "MIN_COLUMN_LENGTH", 2)
    batched = check_members(members, Settings())
    monkeypatch.setattr(columns, "MIN_COLUMN_LENGTH", 10**9)
    assert_same_results(batched, [check_member(member, Settings()) for member in members])
    assert {result.status for checked in batched for result in checked.results} >= {"pass", "fail", "info"}


@pytest.mark.parametrize("code", CODES)
def test_members_with_one_section_share_a_context_but_not_their_loads(code, monkeypatch):
    """The shears range from none that needs hoops to one that halves their spacing, so the detailing differs."""
    contexts, create_context, builder = [], checking.create_context, MemberBuilder()
    loads = [{"N": 900, "V": 5 * index**2, "M": 90 - 15 * index, "duration": "short"} for index in range(16)]
    base = copy_with_changes(type="beam", clear_length=6000, hoops__bars="2-D13@200", code=code)
    members = [
        builder.build_member(make_raw_member(base | {"name": f"B{index}", "loads": [load]}))
        for index, load in enumerate(loads)
    ]
    expected = [check_member(member, Settings()) for member in members]
    monkeypatch.setattr(checking, "create_context", lambda *args: contexts.append(args) or create_context(*args))
    assert_same_results(check_members(members, Settings()), expected)
    assert len(contexts) == 1


def test_modified_copy_rebuilds_layout():
    original = make_member(COLUMN)
    assert original.layout.D != 1234
    deeper = original.model_copy(update={"section": original.section.model_copy(update={"D": 1234.0})})
    assert deeper.layout.D == 1234
