"""An evaluator for printed formulas, and example members that together exercise every method."""

import math
import re
from dataclasses import replace
from decimal import Decimal
from functools import cache

import yaml
from ec2_members import make_coverage_members
from floor_members import FOOTING, PUNCHING, SLAB, STUDS
from seismic_members import make_seismic_members
from support import COLUMN, SAMPLES, make_member

from rccheck.checks.settings import Settings
from rccheck.formulas.method import Method
from rccheck.members import get_member_type
from rccheck.pipeline.catalogue import list_method_metadata
from rccheck.pipeline.checking import check_member

EVAL_NAMESPACE = {
    "sqrt": math.sqrt,
    "cbrt": math.cbrt,
    "ln": math.log,
    "min": min,
    "max": max,
    "abs": abs,
    "π": math.pi,
}
EVAL_NAMESPACE |= {name: getattr(math, name) for name in ("sin", "cos", "atan")}
UNIT_SCALES = {"kN": 1e3, "kN·m": 1e6, "kPa": 1e-3, "%": 0.01}


def evaluate_expression(text):
    """Evaluate the printed numeric expression ``text``, using Python's operator precedence."""
    for symbol, operator in {"×": "*", "^": "**", "√": "sqrt", "∛": "cbrt", "−": "-"}.items():
        text = text.replace(symbol, operator)
    text = re.sub(r"(?<=[\d)])\|", ")", text).replace("|", "abs(")
    return eval(text, {"__builtins__": {}, **EVAL_NAMESPACE})


def matches_printed_value(value, printed):
    """Return whether ``value``, in N and mm, rounds to the text ``printed``, such as ``1,234 kN``.

    The comparison uses all printed digits, and at least four significant digits.
    """
    number, unit = re.fullmatch(r"(-?[\d,.]+(?:e[-+]?\d+)?) ?(.*)", printed).groups()
    printed_value = Decimal(number.replace(",", ""))
    last_digit = min(10.0 ** (printed_value.adjusted() - 3), 10.0 ** printed_value.as_tuple().exponent)
    if not printed_value:
        return abs(value) < 1e-6
    return abs(value / UNIT_SCALES.get(unit, 1.0) - float(printed_value)) <= 0.5000001 * last_digit


FRAME_PART = {key: COLUMN[key] for key in ("section", "main_bars", "hoops")}
WALL = {
    "name": "W1",
    "type": "wall",
    "concrete": {"fc": 27},
    "panel": {
        "thickness": 180,
        "clear_length": 5400,
        "clear_height": 2900,
        "vertical": {"bars": "2-D10@200", "steel": "SD295"},
        "horizontal": {"ratio": "0.37%", "steel": "SD295"},
    },
    "columns": FRAME_PART,
    "beam": FRAME_PART,
    "loads": [{"N": 2300, "V": 1900, "M": 9000}],
}
KNEE = {
    "name": "K1",
    "type": "knee_joint",
    "concrete": {"fc": 34.5},
    "section": {"b": 200, "D": 500},
    "main_bars": {"steel": "SD345", "dt": 60, "top": "3-D19", "bottom": "3-D19"},
    "shear_span": 2121,
    "loads": [{"M": 70, "V": 33}, {"M": -120}],
    "checks": {"knee_joint": {"ductile": True}},
}
CIRCULAR = {"section": {"diameter": 900}, "main_bars": {"steel": "SD345", "dt": 90, "ring": "24-D32"}}
ALL_DEMANDS = {"N": 1733, "V": 417, "M": -523, "V_cross": 91, "M_cross": 133, "ductility": 3}
ALL_DEMANDS |= {"curvature_ductility": 2, "drift": "1/75"}
CORE = yaml.safe_load((SAMPLES / "core-wall.yaml").read_text())
PLAIN_WALL = next(yaml.safe_load_all((SAMPLES / "special-wall.yaml").read_text()))
PLAIN_WALL["loads"] = [{"N": 4130, "V": 517, "M": 7230, "V_cross": 31, "M_cross": 47, "T": 13}]
AIJ_ACTIONS = [
    {"kind": "dead", "N": 933, "V": 17, "M": 31},
    {"kind": "seismic", "N": 211, "V": 117, "M": -223, "V_cross": 91, "M_cross": 133},
]
ENCASED = {"shape": "H-400x200x8x13", "fy": 235}


def _iter_floor_members():
    actions = [{"kind": "dead", "M": 23, "V": 11, "M_cross": 7, "M_twist": 3}, {"kind": "live", "M": 9, "V": 5}]
    spans = {"clear_length": 6100, "support": "simple", "anchorage": {"length": 410, "hook": True}, "lap_length": 730}
    edge = {"position": "edge", "shear_bars": STUDS, "loads": [{"V": 311, "M": 73, "M_cross": 17}]}
    for code in ("aci-318-19", "ec2-2004"):
        yield f"slab {code}", make_member(SLAB, code=code, loads=actions, **spans)
        yield f"punching {code}", make_member(PUNCHING, code=code, **edge)
        yield f"footing {code}", make_member(FOOTING, code=code, plan="2000x2300")


@cache
def get_example_members():
    """Return the example members, keyed by their distinguishing feature."""
    all_demands = {"loads": [ALL_DEMANDS], "checks__shear__margin": 1.25}
    tee = {"section__flange": {"width": 1500, "thickness": 150}, "main_bars__slab": {"bars": "8-D10"}}
    return {
        "column": make_member(**all_demands),
        **dict(_iter_floor_members()),
        "circular": make_member(**CIRCULAR, **all_demands, hoops__bars="D16@125", clear_length=7000),
        "confined": make_member(concrete__model="newrc", checks__section__safety_factor=1.15, **all_demands),
        "tube": make_member(concrete={"fc": 81, "model": "newrc"}, tube={"thickness": 9, "steel": 325}),
        "tee": make_member(type="beam", **tee, clear_length=9100, loads=[{"V": 217, "M": -411, "ductility": 2}]),
        "pier": make_member(hoops__bars="D10@150", clear_length=4700, loads=[{"N": 310, "V": 91, "ductility": 3}]),
        "short": make_member(hoops__bars="D10@250", clear_length=1130, **all_demands),
        "no hoops": make_member(type="beam", hoops=None, section__D=1710, loads=[{"V": 123, "M": 777}]),
        "slender": make_member(clear_length=9100, loads=[{"N": 2900, "V": 31, "M_cross": 77}]),
        "unequal": make_member(main_bars__top="5-D29", shear_span=1700, loads=[{"V": 310, "ductility": 2}]),
        "linear": make_member(**all_demands, checks__section__biaxial_method="linear-sum"),
        "resultant": make_member(**CIRCULAR, loads=[ALL_DEMANDS], checks__section__biaxial_method="resultant"),
        "inclined": make_member(type="beam", hoops__angle=55, main_bars__top="D25@140", loads=[{"V": 217}]),
        "joint": make_member(yaml.safe_load(get_member_type("joint").template_path.read_text())),
        "outer joint": make_member(yaml.safe_load((SAMPLES / "joint.yaml").read_text())),
        "core wall": make_member(CORE, loads=[{"N": 5230, "V": 417, "M": -923, "V_cross": 391, "M_cross": 2133}]),
        "slender core": make_member(CORE, clear_length=41000, loads=[{"N": 5230, "M": 923}]),
        "core in tension": make_member(CORE, loads=[{"N": -7900, "M": 23, "M_cross": 77}]),
        "mander": make_member(concrete__model="mander", hoops__cross_legs=3, **all_demands),
        "spiral": make_member(**CIRCULAR, concrete__model="mander", hoops__bars="D16@90", hoops__spiral=True),
        "heavy wall": make_member(WALL, loads=[{"N": 31000, "M": 9000}]),
        "tension": make_member(loads=[{"N": -377, "V": 123, "M": 77}]),
        "kgf": make_member(units="kgf", concrete__fc=243, section={"b": 55, "D": 63}, main_bars__dt=6.1),
        "src": make_member(steel_shape=ENCASED, loads=[{"N": 4100, "V": 417, "M": 523}, {"N": -900, "M": 77}]),
        "src beam": make_member(type="beam", steel_shape=ENCASED, checks__section__steel_factor=0.87),
        "sun": make_member(main_bars__steel="sun-d10", concrete__fc=63, checks__section__steel_factor=0.87),
        "aci": make_member(code="aci-318-19", clear_length=6100, loads=[ALL_DEMANDS | {"T": 97, "M_far": -311}]),
        "aci round": make_member(
            **CIRCULAR,
            code="aci-318-19",
            hoops={"bars": "D16@70", "steel": 490, "spiral": True},
            clear_length=9100,
            loads=[{"N": 4100, "V": 217, "V_cross": 91, "M": 77, "T": 211}, {"N": -310, "T": 7}],
        ),
        "aci tee": make_member(
            type="beam",
            **tee,
            code="aci-318-19",
            main_bars__bottom="3-D16",
            clear_length=9100,
            loads=[{"kind": "dead", "V": 117, "M": -211}, {"kind": "wind", "V": 31, "M": 233}],
        ),
        "aci us": make_member(
            type="beam",
            code="aci-318-19",
            units="US",
            concrete__fc=2300,
            section={"b": 17, "D": 33, "flange": {"width": 97, "thickness": 4}},
            main_bars={"steel": "Grade 60", "dt": 2.6, "top": "3-#8", "bottom": "4-#9"},
            hoops=None,
            clear_length=310,
            loads=[{"V": 23, "M": 171, "T": 1.3}],
        ),
        "small torsion": make_member(loads=[{"N": 310, "T": 7}]),
        "unloaded": make_member(loads=None),
        "wall": make_member(WALL, panel__openings=[{"width": 900, "height": 700}, {"width": 310, "height": 450}]),
        "windows": make_member(
            WALL,
            panel__openings=[{"width": 500, "height": 700, "x": x, "y": y} for x, y in ((400, 900), (3100, 1150))],
            shear_span=7300,
            loads=[{"V": 1100}, {"M": 7700}],
        ),
        "unequal column forces": make_member(
            WALL, loads=[{"N": 2300, "N_left": 710, "V": 1900, "M": 9000, "drift": "1/400"}]
        ),
        "encased": make_member(WALL, columns={**FRAME_PART, "steel_shape": ENCASED}),
        "lattice": make_member(
            WALL, beam={**FRAME_PART, "steel_shape": ENCASED | {"lattice": {"area": 600, "angle": 50}}}
        ),
        "aij column": make_member(code="aij", clear_length=10100, loads=AIJ_ACTIONS),
        "aij beam": make_member(
            code="aij",
            type="beam",
            **tee,
            far_end__main_bars=COLUMN["main_bars"] | {"top": "5-D25"},
            clear_length=6100,
            loads=[{"kind": "dead", "V": 83, "M": -97}, {"kind": "seismic", "V": 171, "M": 313}],
        ),
        **{
            f"plain wall, {name}": make_member(PLAIN_WALL, code=code, **changes)
            for name, code, changes in (
                ("no code", None, {"boundary": None}),
                ("aij", "aij", {"panel__clear_height": 5100, "loads": AIJ_ACTIONS}),
                ("special", PLAIN_WALL["code"], {}),
                ("stress method", PLAIN_WALL["code"], {"design_displacement": None}),
                ("dcm", {"name": "ec2-2004", "system": "dcm", "q0": 3.3, "T1": 0.7, "TC": 0.5}, {}),
            )
        },
        "aij wall": make_member(
            WALL,
            code="aij",
            panel__openings=[{"width": 900, "height": 700}],
            loads=[{"kind": "dead", "N": 2300, "N_left": 910}, {"kind": "seismic", "V": 710, "M": 9100}],
        ),
        "knee": make_member(KNEE, joint_stirrups={"bars": "10-D6", "steel": "SD295"}),
        "unequal legs": make_member(KNEE, second_leg={"section": {"D": 450}}),
        "knee with shear only": make_member(KNEE, haunch={"size": 300, "bars": "3-D19"}, loads=[{"V": 37}]),
        "haunch": make_member(KNEE, haunch={"size": 150, "bars": "3-D19"}),
        **make_coverage_members(),
        **make_seismic_members(),
    }


@cache
def get_member_settings():
    """Return pairs of member and settings that together produce a result for every method."""
    pairs = [(example, Settings(compare=("all",))) for example in get_example_members().values()]
    checks_without_comparison = {"ductility", "section.drift"}
    names = {
        metadata.name
        for metadata in list_method_metadata()
        if isinstance(metadata, Method) and metadata.check in checks_without_comparison
    }
    for name in sorted(names | {"moment-curvature"}):
        settings = Settings(only=tuple(checks_without_comparison), methods=(name,))
        pairs += [(get_example_members()[key], settings) for key in ("column", "pier")]
    return pairs


@cache
def get_explained_results():
    return [
        result
        for example, settings in get_member_settings()
        for result in check_member(example, replace(settings, explain=True)).results
    ]
