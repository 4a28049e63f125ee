"""Input validation of walls and knee joints, including the key that each error names."""

import pytest
from support import make_member, run_rccheck
from wall_and_joint_members import BEAM, KNEE, WALL

from rccheck.core.diagnostics import InputError

MENEGOTTO_PINTO_STEEL = {"model": "menegotto-pinto", "fy": 915, "Es": 175000, "fu": 1106, "strain_at_fu": "5.29%"}
OPENING = {"width": 500, "height": 500, "x": 0, "y": 0}


def get_error_fields(base, changes):
    with pytest.raises(InputError) as exc_info:
        make_member(base, **changes)
    return [diagnostic.field for diagnostic in exc_info.value.problems]


def make_shape_changes(designation, **overrides):
    return {"columns__steel_shape": {"shape": designation, "fy": 235, **overrides}}


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"panel__thickness": 601}, "panel.thickness"),
        ({"panel__thickness": 0.2}, "panel.thickness"),
        ({"panel__thickness": 550, "beam": BEAM}, "panel.thickness"),
        ({"panel__openings": [{"width": 5500, "height": 500}]}, "panel.openings[0].width"),
        ({"panel__openings": [{"width": 500, "height": 3000}]}, "panel.openings[0].height"),
        ({"panel__openings": [{"width": 5000, "height": 2000}] * 2}, "panel.openings"),
        ({"panel__openings": [OPENING | {"x": 4901}]}, "panel.openings[0].x"),
        ({"panel__openings": [OPENING | {"y": 2401}]}, "panel.openings[0].y"),
        ({"panel__openings": [OPENING | {"x": -100}]}, "panel.openings[0].x"),
        ({"panel__openings": [OPENING | {"y": 0.9}]}, "panel.openings[0].y"),
        ({"panel__openings": [OPENING | {"y": None}]}, "panel.openings[0].x"),
        ({"panel__openings": [OPENING, OPENING | {"x": 499, "y": 499}]}, "panel.openings[1].x"),
        ({"panel__vertical__bars": "2-D13@200"}, "panel.vertical.ratio"),
        ({"panel__vertical__ratio": 0.5}, "panel.vertical.ratio"),
        ({"panel__vertical": {"bars": "20-D13@200", "steel": 300}}, "panel.vertical.bars"),
        (make_shape_changes("H-600x200x8x13"), "columns.steel_shape.shape"),
        (make_shape_changes("H-400x650x8x13"), "columns.steel_shape.shape"),
        (make_shape_changes("H-8x13x400x200"), "columns.steel_shape.shape"),
        (make_shape_changes("400x200"), "columns.steel_shape.shape"),
        (
            make_shape_changes("H-400x200x8x13", lattice={"area": 500, "angle": 120}),
            "columns.steel_shape.lattice.angle",
        ),
        (
            make_shape_changes("H-400x200x8x13", lattice={"area": 500, "angle": 1.05}),
            "columns.steel_shape.lattice.angle",
        ),
        ({"columns__section__flange": {"width": 900, "thickness": 100}}, "columns.section.flange"),
        ({"columns__main_bars__top": None}, "columns.main_bars"),
        ({"concrete__model": "newrc"}, "concrete.model"),
        ({"checks": {"wall": {"shear": "tokuhiro"}}}, "checks.wall.shear"),
        ({"checks": {"wall": {"shear": "arakawa-min"}}}, "checks.wall.shear"),
        ({"checks": {"shear": False}}, "checks.shear"),
        ({"loads": [{"V": 1, "ductility": 2}]}, "loads[0].ductility"),
    ],
)
def test_invalid_wall_is_reported_at_its_key(changes, field):
    assert get_error_fields(WALL, changes) == [field]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"main_bars__inner": None}, "main_bars"),
        ({"main_bars__steel": MENEGOTTO_PINTO_STEEL}, "main_bars.steel.model"),
        ({"concrete__model": "newrc"}, "concrete.model"),
        ({"section": {"diameter": 500}, "main_bars": {"steel": 345, "dt": 60, "ring": "8-D19"}}, "section.diameter"),
        ({"haunch": {"size": -1}}, "haunch.size"),
        ({"haunch": {"size": 0.3}}, "haunch.size"),
        ({"haunch": {"size": 300, "steel": 345}}, "haunch.steel"),
        ({"haunch": {"size": 300, "bars": "12-D19"}}, "haunch.bars"),
        ({"joint_stirrups": {"bars": "2-D10@100", "steel": 345}}, "joint_stirrups.bars"),
        ({"shear_span": None}, "loads[0].M"),
        ({"shear_span": None, "loads": [{"V": 10}]}, "loads[0].V"),
        ({"shear_span": None, "loads": None, "checks__knee_joint__ductile": True}, "checks.knee_joint.ductile"),
        ({"checks__knee_joint__margin": 1.2}, "checks.knee_joint.margin"),
        ({"checks__knee_joint": {"ductile": True, "margin": 0.9}}, "checks.knee_joint.margin"),
        ({"loads": [{"M": 1, "ductility": 4}]}, "loads[0].ductility"),
    ],
)
def test_invalid_knee_joint_is_reported_at_its_key(changes, field):
    assert get_error_fields(KNEE, changes) == [field]


@pytest.mark.parametrize(
    "designation",
    ["H-400x200x6.5x13", "h400×200×6.5×13", "BH-400 x 200 x 6.5 x 13", "Ｈ－４００ｘ２００ｘ６．５ｘ１３"],
)
def test_steel_shape_accepts_drawing_notations(designation):
    assert make_member(WALL, **make_shape_changes(designation)).columns.steel_shape.shape == (400, 200, 6.5, 13)


def test_face_given_under_both_aliases_is_rejected():
    text = run_rccheck("init", "knee_joint").stdout.replace("  outer: 4-D19", "  outer: 4-D19\n  bottom: 2-D19")
    result = run_rccheck("-", "--format", "json", stdin=text.encode())
    assert (result.exit_code, result.json["results"]) == (2, [])
