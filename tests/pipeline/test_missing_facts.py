"""A fact that the input omits is bounded, so omitting it cannot turn a failure into a pass."""

import math
import random
from copy import deepcopy

import pytest
from random_members import CODES, generate_member
from support import make_member

from rccheck.checks.settings import Settings
from rccheck.pipeline.checking import check_members

_CASE_COUNT = 40


def _generate_complete_member(rng, code, member_type):
    """Return a member with one load whose every fact is typed and lies within its bounds."""
    while (member := generate_member(rng, None, 1))["type"] != member_type:
        pass
    length, (load,) = member["clear_length"], member["loads"]
    member["hoops"] = {"bars": f"{rng.randint(3, 4)}-D13@100", "steel": "SD295"}
    member["concrete"]["fc"] = min(member["concrete"]["fc"], 48)
    member["bracing"] = "braced"
    M = rng.choice((-1, 1)) * rng.uniform(20, 500)
    max_shear = abs(M) * 1e3 / length * (2 if member_type == "column" else 4)
    load = {"N": load["N"] * rng.uniform(0, 1), "M": M, "V": max_shear * rng.uniform(0.5, 1)}
    if code == "aij-2018":
        load["duration"] = "short"
    return member | {"loads": [load]} | ({"code": code} if code else {})


def _omit_effective_length(rng, member):
    del member["bracing"]
    max_factor = 1 if member.get("code") == "aij-2018" else 2  # AIJ's slenderness is defined by the clear length.
    return member | {"effective_length": member["clear_length"] * rng.uniform(1, max_factor)}, member


def _omit_lateral_support(rng, member):
    member["section"]["b"], member["clear_length"] = 350, member["clear_length"] * 2.5
    return member | {"effective_length_cross": member["clear_length"] * rng.uniform(0.2, 1)}, member


def _omit_force(key):
    def omit_force(rng, member):
        member["hoops"]["bars"] = rng.choice(("2-D10@100", "2-D10@200", "4-D13@100"))
        reduced_member = deepcopy(member)
        del reduced_member["loads"][0][key]
        return member, reduced_member

    return omit_force


def _omit_bar_sizes(rng, member):
    reduced_member = deepcopy(member)
    for face in ("top", "bottom"):
        count, size = member["main_bars"][face].split("-D")
        reduced_member["main_bars"][face] = f"{math.floor(int(count) * _JIS_AREAS[int(size)])} mm2"
    return member, reduced_member


_JIS_AREAS = {19: 286.5, 22: 387.1, 25: 506.7, 29: 642.4}
_OMISSIONS = {
    "effective_length": ("column", _omit_effective_length),
    "effective_length_cross": ("beam", _omit_lateral_support),
    "column M": ("column", _omit_force("M")),
    "beam M": ("beam", _omit_force("M")),
    "column V": ("column", _omit_force("V")),
    "beam V": ("beam", _omit_force("V")),
    "bar marks": ("beam", _omit_bar_sizes),
}


@pytest.mark.parametrize("omission", _OMISSIONS)
def test_omitting_a_bounded_key_never_turns_a_failure_into_a_pass(omission):
    rng, (member_type, omit_key) = random.Random(omission), _OMISSIONS[omission]
    pairs = [
        omit_key(rng, _generate_complete_member(rng, code, member_type)) for code in CODES for _ in range(_CASE_COUNT)
    ]
    complete, reduced = (
        [checked.status for checked in check_members(list(map(make_member, members)), Settings())]
        for members in zip(*pairs, strict=True)
    )
    assert {"pass", "fail"} <= set(complete)
    outcomes = zip(pairs, complete, reduced, strict=True)
    assert [pair[0] for pair, *statuses in outcomes if statuses == ["fail", "pass"]] == []
