"""Test members under EN 1992-1-1."""

from support import get_results, make_member

BEAM = {
    "name": "B",
    "type": "beam",
    "code": {"name": "ec2-2004"},
    "concrete": {"fc": 30},
    "section": {"b": 300, "D": 500},
    "main_bars": {"steel": 500, "dt": 50, "top": "2-T20", "bottom": "3-T20"},
    "hoops": {"bars": "2-T10@150", "steel": 500},
    "clear_length": 6000,
}
COLUMN = BEAM | {
    "type": "column",
    "section": {"b": 400, "D": 400},
    "main_bars": {"steel": 500, "dt": 50, "top": "2-T25", "bottom": "2-T25"},
    "clear_length": 2000,
    "bracing": "braced",
}
CIRCULAR = {"section": {"diameter": 600}, "main_bars": {"steel": 500, "dt": 60, "ring": "12-T20"}}
TEE = {"section__flange": {"width": 1200, "thickness": 150}}


def get_results_by_check(base, load=None, **changes):
    """Return the results of ``base`` under ``load``, keyed by check ID."""
    member = make_member(base, **({"loads": [load]} if load else {}), **changes)
    return {result.check: result for result in get_results(member)}


def make_coverage_members():
    """Return members that together produce a result for every check of the code."""
    torsion_load = {"V": 97, "M": -61, "T": 23}
    biaxial_load = {"N": 1570, "V": 31, "M": 53, "M_far": -17, "V_cross": 13, "M_cross": 29, "T": 3}
    return {
        "ec2 tee": make_member(BEAM, **TEE, loads=[torsion_load, {"V": 83, "M": 0}, {"M": 83, "service": True}]),
        "ec2 column": make_member(COLUMN, clear_length=7100, loads=[biaxial_load, {"N": -310, "service": True}]),
        "ec2 circular": make_member(
            COLUMN,
            **CIRCULAR,
            concrete__fc=63,
            loads=[torsion_load | {"N": 7300, "T": 91}, {"M": 130, "service": True}],
        ),
    }
