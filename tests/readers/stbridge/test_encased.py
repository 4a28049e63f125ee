"""SRC members. Element names follow the ST-Bridge 2.0 and 2.1 specifications."""

import pytest
from stb_models import (
    COLUMN_BARS,
    COLUMN_COVER,
    GIRDER_BARS,
    GIRDER_COVER,
    list_skip_messages,
    make_column,
    make_element,
    make_girder,
    make_model,
)
from support import run_rccheck

SHAPES = make_element(
    "StbSecSteel",
    make_element("StbSecRoll-H", name="H400", type="H", A=400, B=200, t1=8, t2=13, r=13),
    make_element("StbSecBuild-H", name="BH400", A=400, B=250, t1=22, t2=45),
    make_element("StbSecRoll-BOX", name="BOX", A=300, B=300, t=12),
)
SHAPE_ATTRIBUTES = {"shape": "H400", "strength_main": "SN490B"}
X, Y, GIRDER = "1F/C1/1/X", "1F/C1/1/Y", "2F/G1/3"


def make_column_steel(element="StbSecColumn_SRC_SameShapeH", **changes):
    return make_element(
        "StbSecSteelColumn_SRC_Same", make_element(element, **SHAPE_ATTRIBUTES | {"direction_type": "H"} | changes)
    )


def make_src_model(column_steel=None, girder_steel=None, **figure_attributes):
    """Return the default portal model with an SRC first column and girder."""
    sections = (
        make_element(
            "StbSecColumn_SRC",
            make_element("StbSecFigureColumn_SRC", make_element("StbSecColumn_SRC_Rect", width_X=800, width_Y=600)),
            make_element(
                "StbSecBarArrangementColumn_SRC",
                make_element("StbSecBarColumn_SRC_RectSame", **COLUMN_BARS),
                **COLUMN_COVER,
            ),
            make_element("StbSecSteelFigureColumn_SRC", column_steel or make_column_steel(), **figure_attributes),
            id=1,
            name="C1",
        ),
        make_element(
            "StbSecBeam_SRC",
            make_element("StbSecFigureBeam_SRC", make_element("StbSecBeam_SRC_Straight", width=400, depth=700)),
            make_element(
                "StbSecBarArrangementBeam_SRC", make_element("StbSecBarBeam_SRC_Same", **GIRDER_BARS), **GIRDER_COVER
            ),
            make_element(
                "StbSecSteelFigureBeam_SRC",
                girder_steel or make_element("StbSecSteelBeam_SRC_Straight", **SHAPE_ATTRIBUTES),
            ),
            id=1,
            name="G1",
        ),
    )
    members = (
        make_column(1, 1, 3, kind_structure="SRC"),
        make_column(2, 2, 4),
        make_girder(3, 3, 4, kind_structure="SRC"),
    )
    return make_model(*sections, SHAPES, members=members)


def make_steel_segments(*shapes):
    return "".join(
        make_element(
            "StbSecSteelBeam_SRC_Shape",
            make_element("StbSecSteelBeamStraight", **SHAPE_ATTRIBUTES | {"shape": name}),
            order=order,
        )
        for order, name in enumerate(shapes, 1)
    )


@pytest.mark.parametrize(("direction", "strong", "weak"), [("H", X, Y), ("I", Y, X)])
@pytest.mark.parametrize("element", ["StbSecColumn_SRC_SameShapeH", "StbSecSteelColumn_SRC_ShapeH"])
def test_direction_type_sets_column_web_direction(model_directory, element, direction, strong, weak):
    members = model_directory.read_members(make_src_model(make_column_steel(element, direction_type=direction)))
    assert members[strong].data["steel_shape"] == {"shape": "H-400x200x8x13", "fy": "325"}
    assert members[weak].data["steel_shape"]["web_along"] == "b"
    assert "steel_shape" not in members["1F/C1/2/X"].data


def test_src_member_matches_rc_member_except_for_steel_shape(model_directory):
    encased = model_directory.read_members(make_src_model(girder_steel=make_steel_segments("H400", "H400")))
    reinforced = model_directory.read_members(make_model())
    for name in (X, Y, GIRDER):
        assert encased[name].data.pop("steel_shape")
        assert encased[name].data == reinforced[name].data


def test_plate_strength_depends_on_thickness_and_web_grade(model_directory):
    shape = model_directory.read_members(make_src_model(make_column_steel(shape="BH400")))[X].data["steel_shape"]
    assert (shape["fy"], shape["web_fy"]) == ("295", "325")
    shape = model_directory.read_members(make_src_model(make_column_steel(strength_web="SS400")))[X].data["steel_shape"]
    assert (shape["fy"], shape["web_fy"]) == ("325", "235")


def test_unknown_steel_grade_requires_assumption(model_directory):
    content = make_src_model(make_column_steel(strength_main="TMCP385B"))
    assert "--assume grade.TMCP385B=" in model_directory.read_errors(content)[0]
    assert model_directory.read_members(content, **{"grade.TMCP385B": "385"})[X].data["steel_shape"]["fy"] == "385"


def test_undefined_steel_shape_is_a_located_error(model_directory):
    [error] = model_directory.read_errors(make_src_model(make_column_steel(shape="H500")))
    assert "SameShapeH.shape: the model has no steel shapes named 'H500'" in error


UNSUPPORTED_CASES = [
    ("not a single H shape: 1F/C1/1", make_src_model(make_column_steel("StbSecColumn_SRC_SameShapeCross"))),
    ("not a single H shape: 2F/G1/3", make_src_model(girder_steel=make_steel_segments("BOX"))),
    ("varies along the member: 2F/G1/3", make_src_model(girder_steel=make_steel_segments("BH400", "H400", "BH400"))),
    ("varies along the member: 1F/C1/1", make_src_model(make_element("StbSecSteelColumn_SRC_NotSame", pos="TOP"))),
    ("offset from the section centre: 1F/C1/1", make_src_model(make_column_steel(offset_X=100))),
    ("not embedded: 1F/C1/1", make_src_model(base_type="UNEMBEDDED")),
    ("in version 2 format: 1F/C1/1", make_src_model(" ")),
]


@pytest.mark.parametrize(("reason", "content"), UNSUPPORTED_CASES, ids=[reason for reason, _ in UNSUPPORTED_CASES])
def test_unsupported_src_member_is_listed_with_reason(model_directory, reason, content):
    cause, _, name = reason.partition(": ")
    assert any(cause in text and name in text for text in list_skip_messages(model_directory.read_model(content)))


@pytest.mark.parametrize("offset", [0, 100])
def test_eccentric_girder_shape_is_a_coverage_gap(model_directory, offset):
    shape = make_element("StbSecSteelBeamStraight", **SHAPE_ATTRIBUTES, vertical_offset=offset)
    model = make_src_model(girder_steel=make_element("StbSecSteelBeam_SRC_Shape", shape, order=1))
    results = run_rccheck(model_directory.write_file(model), "-f", "json").json["results"]
    statuses = {result["status"] for result in results if "eccentric," in " ".join(result["warnings"])}
    assert statuses == ({"unchecked"} if offset else set())


def test_weak_axis_shear_and_flexure_are_unchecked(model_directory):
    loads = model_directory.write_file("member,N,V,M\n1F/C1/1,1000,100,150\n", "loads.csv")
    command_result = run_rccheck(model_directory.write_file(make_src_model()), "--loads", loads, "-f", "json")
    results = command_result.json["results"]
    statuses = {(result["member"], result["check"]): result["status"] for result in results if result["demand"]}
    assert statuses == {
        **{(X, check): "pass" for check in ("shear", "section.axial", "section.flexure")},
        (Y, "shear"): "unchecked",
        (Y, "section.axial"): "pass",
        (Y, "section.flexure"): "unchecked",
    }
    assert command_result.exit_code
