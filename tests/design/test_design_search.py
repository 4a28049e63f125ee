"""Properties of the search. The expected values come from the check itself and from an exhaustive search."""

import random
from itertools import product

import numpy as np
import pytest
from design_members import (
    CODES,
    add_small_catalogue,
    design_all,
    find_lighter_mass,
    generate_beam,
    generate_column,
    generate_members,
)
from support import get_results, make_member

from rccheck.design.edits import apply_edits
from rccheck.design.space import Constraint, SearchSpace, Variable


def test_random_members_of_each_type_and_code_pass_their_checks():
    members = generate_members(random.Random(1))
    for data, design in zip(members, design_all(members), strict=True):
        if (data["type"], data.get("code")) == ("knee_joint", "aij-2018"):  # That code has no rule for it.
            assert (design.edits, design.result.status) == (None, "unchecked")
            continue
        assert design.edits, (data, design.check)
        statuses = {result.status for result in get_results(make_member(apply_edits(data, design.edits)))}
        assert statuses - {"info"} == {"pass"}, data


def test_exhaustive_search_finds_nothing_three_percent_lighter():
    rng = random.Random(2)
    members = [
        add_small_catalogue(generate(code, rng)) for generate in (generate_beam, generate_column) for code in CODES[:2]
    ]
    designs = design_all(members)
    for data, design in zip(members, designs, strict=True):
        assert find_lighter_mass(data, design.steel_mass / 1.03) is None
    assert find_lighter_mass(members[-1], designs[-1].steel_mass * 1.001) <= designs[-1].steel_mass * (1 + 1e-9)


def test_max_utilization_limits_strength_and_waiver_lifts_a_check():
    beam = generate_beam("aci-318-19", random.Random(1))
    default, limited, waived = design_all(
        [
            beam,
            beam | {"design": {"max_utilization": 0.8}},
            beam | {"waive": {"shear": "by others", "section.flexure": "by others"}},
        ]
    )
    assert limited.result.ratio <= 0.8 < default.result.ratio
    assert waived.steel_mass < default.steel_mass < limited.steel_mass


@pytest.mark.parametrize("seed", range(10))
def test_branch_and_bound_equals_enumeration(seed):
    rng, sizes = np.random.default_rng(seed), (14, 3, 12)
    variables = [
        Variable(index, rng.random(size), {}, {"shared": 1 + rng.random(size)}) for index, size in enumerate(sizes)
    ]
    space = SearchSpace(variables, (), ())
    constraints = [Constraint(rng.random(sum(sizes)), 1.8) for _ in range(3)]
    feasible = [
        candidate
        for candidate in product(*map(range, sizes))
        if all(item.weights[space.get_options(candidate)].sum() >= item.threshold for item in constraints)
    ]
    assert space.find_cheapest(constraints, (), np.inf) == min(feasible, key=space.calculate_cost, default=None)
