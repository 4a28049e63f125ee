"""Test members under aij-2018, with round dimensions for manual calculation."""

from support import get_results, make_member

D10, D13, D25 = 71.33, 126.7, 506.7
"""Nominal bar areas in mm², from JIS G 3112."""

BEAM = {
    "name": "G1",
    "type": "beam",
    "code": "aij-2018",
    "concrete": {"fc": 24},
    "section": {"b": 400, "D": 700},
    "main_bars": {"steel": "SD345", "dt": 60, "top": "4-D25", "bottom": "3-D25"},
    "hoops": {"bars": "2-D13@150", "steel": "SD295"},
    "clear_length": 6000,
    "loads": [{"kind": "dead", "V": 100, "M": -110}, {"kind": "seismic", "V": 70, "M": -210}],
}
COLUMN_SECTION = {
    "section": {"b": 600, "D": 600},
    "main_bars": {"steel": "SD345", "dt": 70, "top": "4-D25", "bottom": "4-D25"},
    "hoops": {"bars": "2-D13@100", "steel": "SD295"},
}
COLUMN = BEAM | COLUMN_SECTION | {"name": "C1", "type": "column", "clear_length": 3000}
COLUMN["loads"] = [{"kind": "dead", "N": 1000, "V": 20, "M": 30}, {"kind": "seismic", "V": 200, "M": 300}]
WALL = {
    "name": "W1",
    "type": "wall",
    "code": "aij-2018",
    "concrete": {"fc": 24},
    "panel": {
        "thickness": 200,
        "clear_length": 5400,
        "clear_height": 3000,
        "vertical": {"bars": "2-D13@200", "steel": "SD295"},
        "horizontal": {"bars": "2-D13@250", "steel": "SD295"},
    },
    "columns": COLUMN_SECTION,
    "loads": [{"kind": "dead", "N": 2000, "V": 50, "M": 0}, {"kind": "seismic", "V": 900, "M": 5000}],
}


def find_result(base, check, load_case=None, **changes):
    """Return the first result of ``check``, restricted to ``load_case`` if given; None if there is none."""
    results = get_results(make_member(base, **changes))
    return next((result for result in results if result.check == check and load_case in (None, result.load_case)), None)


def make_long_term_loads(**forces):
    return [{"name": "L", "duration": "long", **forces}]


def make_short_term_loads(**forces):
    return [{"name": "S", "duration": "short", **forces}]
