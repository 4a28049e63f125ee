"""Base wall and knee joint mappings for tests, and access to the published specimens."""

from functools import cache

from support import SAMPLES

import rccheck
from rccheck.checks.settings import Settings
from rccheck.model.loads import Load
from rccheck.pipeline.evaluation import bind_load, create_context, run_check
from rccheck.pipeline.planning import resolve_check_plan

WALL = {
    "name": "W1",
    "type": "wall",
    "code": "nominal",
    "concrete": {"fc": 24},
    "panel": {
        "thickness": 200,
        "clear_length": 5400,
        "clear_height": 2900,
        "vertical": {"ratio": 0.005, "steel": 300},
        "horizontal": {"ratio": 0.005, "steel": 300},
    },
    "columns": {
        "section": {"b": 600, "D": 600},
        "main_bars": {"steel": 400, "dt": 60, "top": "2500 mm2", "bottom": "2500 mm2"},
        "hoops": {"ratio": 0.004, "steel": 300},
    },
    "loads": [{"name": "L1", "N": 2000, "V": 2000, "M": 13200}],
}
"""A wall whose derived values are round numbers, for manual calculation.

The values are ℓ = 6 m, D = 6.6 m, A = 1.8 m², T = 2,000 kN, W = 1,620 kN and a / D = 1.
"""

BEAM = {"section": {"b": 500, "D": 800}, "main_bars": {"steel": 400, "dt": 50, "top": "3000 mm2", "bottom": "2000 mm2"}}

KNEE = {
    "name": "K1",
    "type": "knee_joint",
    "concrete": {"fc": 34.2, "splitting_strength": 2.6},
    "section": {"b": 200, "D": 500},
    "main_bars": {"steel": 379, "dt": 60, "outer": "3-D19", "inner": "3-D19"},
    "shear_span": 2121,
    "loads": [{"name": "L1", "M": 60}],
}
"""A knee joint with the properties of specimen 1 of Watanabe and Kawano."""


@cache
def load_specimens(name):
    return tuple(rccheck.load(SAMPLES / "specimens" / f"{name}.yaml"))


def get_results_by_method(member, check_name, **settings):
    """Return the results of check ``check_name`` by method, under the first load of ``member``."""
    (definition,) = (
        candidate for candidate in resolve_check_plan(member, Settings()).checks if candidate.id == check_name
    )
    context = create_context(member, Settings(**settings))
    load = bind_load(member.loads[0] if member.loads else Load(), member, context)
    return {result.method: result for result in run_check(context, definition, load)}


def has_warning(result, text):
    return any(text in warning for warning in result.warnings)
