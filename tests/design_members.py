"""Random members with ``auto`` reinforcement, and an exhaustive search to compare their designs with."""

import math
from itertools import product

import numpy as np
from support import make_raw_member

from rccheck.checks.settings import Settings
from rccheck.design.designing import design_members
from rccheck.design.requests import RequestCollector
from rccheck.design.spaces import build_space
from rccheck.design.trials import Trial, TrialRunner
from rccheck.pipeline.validation import build_member
from rccheck.readers.reader import ReadResult

CODES = ("aci-318-19", "ec2-2004", "aij-2018", None)
STEELS = {"aci-318-19": "Grade 420", "ec2-2004": "B500B", "aij-2018": "SD345", None: "SD345"}
SMALL_CATALOGUES = {
    "T": {"bar_sizes": ["T20", "T25"], "hoop_sizes": ["T10"]},
    "D": {"bar_sizes": ["D19", "D25"], "hoop_sizes": ["D13"]},
}
KG_PER_METRE_PER_MM2 = 7.85e-3


def _build_common_keys(member_type, code, rng):
    return {"type": member_type, "concrete": {"fc": rng.choice((27, 30, 36))}} | ({"code": code} if code else {})


def _finish_loads(code, loads):
    extra = {"duration": "short"} if code == "aij-2018" else {}
    rounded = [{key: round(value, 1) for key, value in load.items()} for load in loads]
    long_term = [{key: round(value / 3, 1) for key, value in rounded[0].items()} | {"duration": "long"}] * bool(extra)
    return [load | extra for load in rounded] + long_term


def generate_beam(code, rng):
    b, D, steel = rng.randrange(250, 450, 50), rng.randrange(450, 800, 50), STEELS[code]
    moment = b * D**2 * rng.uniform(0.6, 3.2) / 1e6
    shear = b * D * rng.uniform(0.4, 1.2 if code == "aij-2018" else 1.8) / 1e3
    loads = [{"M": -moment, "V": shear}, {"M": moment * rng.uniform(0.3, 0.9), "V": shear / 8}]
    return _build_common_keys("beam", code, rng) | {
        "section": {"b": b, "D": D},
        "main_bars": {"steel": steel, "cover": 40, "top": "auto", "bottom": "auto"},
        "hoops": {"bars": "auto", "steel": steel},
        "clear_length": 10 * D,
        "support": "interior_span",
        "loads": _finish_loads(code, loads),
    }


def generate_column(code, rng):
    b, D, steel = rng.randrange(400, 600, 50), rng.randrange(400, 650, 50), STEELS[code]
    loads = []
    for axial_stress in (rng.uniform(5, 10), rng.uniform(0.5, 4)):
        M, M_cross = b * D**2 * rng.uniform(0.8, 2.8) / 1e6, D * b**2 * rng.choice((0, 0.5, 1.2)) / 1e6
        loads.append(
            {"N": b * D * axial_stress / 1e3, "M": M, "V": M / 1.5, "M_cross": M_cross, "V_cross": M_cross / 1.5}
        )
    return _build_common_keys("column", code, rng) | {
        "section": {"b": b, "D": D},
        "main_bars": {"steel": steel, "cover": 40, "top": "auto", "bottom": "auto", "side": "auto"},
        "hoops": {"bars": "auto", "steel": steel},
        "clear_length": 3000,
        "bracing": "braced",
        "loads": _finish_loads(code, loads),
    }


def generate_knee_joint(code, rng):
    b, D, steel = rng.randrange(400, 700, 100), rng.randrange(450, 700, 50), STEELS[code]
    moment = b * D**2 * rng.uniform(0.4, 1.0) / 1e6
    return _build_common_keys("knee_joint", code, rng) | {
        "section": {"b": b, "D": D},
        "main_bars": {"steel": steel, "cover": 40, "inner": "auto", "outer": "auto"},
        "stirrups": {"bars": "auto", "steel": steel},
        "haunch": {"size": D // 2, "bars": "auto"},
        "joint_stirrups": "auto",
        "shear_span": 2000,
        "loads": _finish_loads(code, [{"M": moment, "V": moment / 2}, {"M": -moment, "V": moment / 2}]),
    }


def design_all(members):
    """Return the designs of the member mappings ``members``."""
    raws = [make_raw_member(data | {"name": f"M{index}"}, line=index + 1) for index, data in enumerate(members)]
    report = design_members(lambda collector: ReadResult(members=collector(raws)))
    assert not report.errors, report.errors[0]
    return report.designs


def add_small_catalogue(data):
    return data | {"design": SMALL_CATALOGUES["D" if data["main_bars"]["steel"].startswith("SD") else "T"]}


def _has_failure(outcome, is_relevant=lambda rule: True, min_ratio=0):
    results = [item.result for rule, item in outcome.findings.items() if is_relevant(rule)]
    return not outcome.is_valid or any(
        item.status != "pass" and (item.ratio or math.inf) > min_ratio for item in results
    )


def _is_hoop_rule(rule):
    return rule.check in ("shear", "detailing.min_hoops") or rule.description.endswith(("hoop spacing", "for shear"))


def _is_own_rule(variable, rule):
    """Return whether ``rule`` judges the main bars ``variable``, whatever the hoop spacing and the other face."""
    if "column.area" in variable.features:
        return rule.check.startswith("section.") or rule.check in ("detailing.min_steel", "detailing.leg_spacing")
    return rule.check == "section.flexure" and rule.sign == (-1 if "top.area" in variable.features else 1)


def find_lighter_mass(data, max_mass):
    """Return the minimum mass below ``max_mass`` of any passing candidate for the beam or column ``data``, or None.

    Every such candidate is checked, without the search's cuts. Left out are only main bars that fail their own rules
    with both the lightest and the heaviest opposite face, and a beam's hoops that fail theirs by more than 10% with
    both the deepest and the heaviest main bars.
    """
    collector, runner = RequestCollector(), TrialRunner(Settings(), "positive")
    frames = collector([make_raw_member(data)])
    (request,) = collector.requests.values()
    space, max_volume = build_space(build_member(frames[0]), request.placeholders), max_mass / KG_PER_METRE_PER_MM2

    def run_candidates(candidates):
        return runner.run_trials([Trial(frames, space.build_edits(candidate)) for candidate in candidates])

    options = [range(size) for size in space.sizes]
    areas = {
        v: v.features[name]
        for v in space.variables
        for name in ("column.area", "top.area", "bottom.area")
        if name in v.features
    }
    for variable, area in areas.items():
        remaining, options[variable.index] = np.flatnonzero(area < max_volume).tolist(), []
        for select_opposite in (np.argmin, np.argmax)[: len(areas)]:
            reference = [int(select_opposite(areas[v])) if v in areas else 0 for v in space.variables]
            candidates = [
                (*reference[: variable.index], index, *reference[variable.index + 1 :]) for index in remaining
            ]
            failures = [
                _has_failure(o, lambda rule, v=variable: _is_own_rule(v, rule)) for o in run_candidates(candidates)
            ]
            options[variable.index] += [index for index, fails in zip(remaining, failures, strict=True) if not fails]
            remaining = [index for index, fails in zip(remaining, failures, strict=True) if fails]
    candidates = np.array(list(product(*options)), int).reshape(-1, len(options))
    columns = candidates + space.offsets[:-1]
    volumes = space._volumes[:, columns].prod(axis=2).sum(axis=0)
    is_buildable = np.all([item.weights[columns].sum(axis=1) >= -1e-9 for item in space.constraints], axis=0)
    selected = np.flatnonzero(is_buildable & (volumes < max_volume))
    main_indices = [variable.index for variable in areas]
    groups = {}
    for index in selected.tolist():
        groups.setdefault(tuple(np.delete(candidates[index], main_indices)), []).append(index)
    if len(areas) > 1:
        keys = [key for key, indices in groups.items() if len(indices) > 3]
        depths = sum(space.get_log_feature(f"{face}.depth")[columns].sum(axis=1) for face in ("top", "bottom"))
        probes = [max(groups[key], key=scores.__getitem__) for key in keys for scores in (depths, volumes)]
        failures = [
            _has_failure(item, _is_hoop_rule, 1.1)
            for item in run_candidates(list(map(tuple, candidates[probes].tolist())))
        ]
        groups |= {key: [] for key, *fails in zip(keys, failures[::2], failures[1::2], strict=True) if all(fails)}
    selected = [index for indices in groups.values() for index in indices]
    outcomes = run_candidates(list(map(tuple, candidates[selected].tolist())))
    volume = min(
        (volumes[i] for i, item in zip(selected, outcomes, strict=True) if not _has_failure(item)), default=math.inf
    )
    return volume * KG_PER_METRE_PER_MM2 if volume < math.inf else None


def generate_wall(code, rng):
    t, length, steel = rng.choice((200, 250, 300)), rng.randrange(1500, 4500, 500), STEELS[code]
    moment = t * length**2 * rng.uniform(0.5, 1.6) / 1e6
    panel = {"thickness": t, "length": length, "clear_height": 2800, "cover": 30}
    return _build_common_keys("wall", code, rng) | {
        "panel": panel | {key: {"bars": "auto", "steel": steel} for key in ("vertical", "horizontal")},
        "boundary": "auto",
        "wall_height": 12000,
        "storeys": 4,
        "loads": _finish_loads(code, [{"N": t * length * rng.uniform(0.5, 2) / 1e3, "M": moment, "V": moment / 9}]),
    }


def _build_plate_keys(member_type, code, rng, thickness, cover, faces):
    bars = dict.fromkeys(faces, "auto")
    return _build_common_keys(member_type, code, rng) | {
        "thickness": thickness,
        "main_bars": {"steel": STEELS[code], "cover": cover, **bars},
        "cross_bars": bars,
    }


def generate_slab(code, rng):
    thickness = rng.randrange(180, 300, 20)
    moment = thickness**2 * rng.uniform(0.4, 1.0) / 1e3
    loads = _finish_loads(code, [{"M": moment, "V": thickness / 10}, {"M": -moment, "V": thickness / 5}])
    keys = _build_plate_keys("slab", code, rng, thickness, 30, ("top", "bottom"))
    return keys | {"clear_length": 18 * thickness, "support": "interior_span", "loads": loads}


def generate_punching(code, rng):
    thickness = rng.randrange(240, 320, 20)
    return _build_plate_keys("punching", code, rng, thickness, 30, ("top",)) | {
        "position": "interior",
        "column": {"section": "450x450"},
        "shear_bars": "auto",
        "loads": [{"V": round(thickness**2 * rng.uniform(0.007, 0.012)), "M": 20}],
    }


def generate_footing(code, rng):
    N = rng.randrange(500, 1000, 50)
    return _build_plate_keys("footing", code, rng, 650, 75, ("bottom",)) | {
        "plan": "2800x3000",
        "column": {"section": "450x450"},
        "allowable_pressure": "250 kPa",
        "loads": [{"kind": "dead", "N": N, "M": 40}, {"kind": "live", "N": N / 2, "M": 20}],
    }


def make_seismic(data):
    """Return the beam, column or wall ``data`` in the most ductile system of its code, with loads that suit it."""
    is_aci = data["code"] == "aci-318-19"
    system = {"system": "special"} if is_aci else {"system": "dcm", "q0": 3, "T1": 0.8, "TC": 0.5}
    loads = [{key: value * 0.6 for key, value in load.items()} for load in data["loads"]]
    hoops = {} if data["type"] == "wall" else {"end_hoops": "auto"}
    return data | hoops | {"code": {"name": data["code"], **system}, "loads": loads}


def generate_members(rng):
    """Return a member of each type under each code that has rules for it, and in each seismic system."""
    frames = (generate_beam, generate_column, generate_wall)
    return [
        *(generate(code, rng) for generate in (*frames, generate_knee_joint, generate_slab) for code in CODES),
        *(generate(code, rng) for generate in (generate_punching, generate_footing) for code in CODES[:2]),
        *(make_seismic(generate(code, rng)) for generate in frames for code in CODES[:2]),
    ]
