"""Span selection for each check. The column has d = 535 mm and a default clear length of 2,400 mm."""

import pytest
from support import get_nominal_result, make_member


@pytest.mark.parametrize(
    ("changes", "load", "span", "source"),
    [
        ({"shear_span": 900}, {"V": 100, "M": 50}, 900, "shear_span"),
        ({"shear_span": 900}, {"V": 100, "M": 500}, 5000, "|M/V|"),
        ({"shear_span": 900}, {"V": 100}, 900, "shear_span"),
        ({}, {"V": 100, "M": -500}, 5000, "|M/V|"),
        ({}, {"V": 100, "M": 5}, 1200, "clear_length / 2"),
        ({}, {"V": 100, "M": 0}, 1200, "clear_length / 2"),
        ({}, {"V": 0, "M": 5}, 1200, "clear_length / 2"),
        ({}, {"V": 100}, 2400, "clear_length"),
        ({"clear_length": None}, {"V": 100, "M": 5}, 3 * 535, "3d"),
        ({}, {}, 1200, "clear_length / 2"),
    ],
)
def test_shear_span_is_selected_from_member_and_load(changes, load, span, source):
    values = get_nominal_result(make_member(loads=[load], **changes), "shear").values
    assert (values["a"], values["a_from"]) == (span, source)


@pytest.mark.parametrize(
    ("changes", "span", "source"),
    [
        ({"shear_span": 1900}, 1900, "shear_span"),
        ({}, 1200, "clear_length / 2"),
        ({"clear_length": None}, 5000, "|M/V|"),
    ],
)
def test_hinge_span_applies_to_ductility_and_margin_demand_and_capacity(changes, span, source):
    column = make_member(loads=[{"V": 100, "M": 500, "ductility": 2}], checks__shear__margin=1.25, **changes)
    values, margin = get_nominal_result(column, "ductility").values, get_nominal_result(column, "shear.margin")
    assert (values["ah"], values["ah_from"], margin.values["a"]) == (span, source, span)
    assert margin.demand == pytest.approx(1.25 * get_nominal_result(column, "section.flexure").capacity / (span / 1000))


def test_material_factors_do_not_reduce_margin_demand():
    factors = {"concrete_factor": "0.85/1.5", "steel_factor": "1/1.15"}
    nominal, factored = (make_member(checks={"shear": {"margin": 1}, "section": options}) for options in ({}, factors))
    assert (
        get_nominal_result(factored, "section.flexure").capacity
        < 0.9 * get_nominal_result(nominal, "section.flexure").capacity
    )
    assert get_nominal_result(factored, "shear.margin").demand == get_nominal_result(nominal, "shear.margin").demand


def test_weaker_face_governs_without_moment():
    unequal_faces = {"main_bars__top": "2-D19", "shear_span": 1200}
    face_capacities = [
        get_nominal_result(make_member(loads=[{"V": 100, "M": M}], **unequal_faces), "shear").capacity for M in (1, -1)
    ]
    result = get_nominal_result(make_member(loads=[{"V": 100}], **unequal_faces), "shear")
    assert face_capacities[1] < face_capacities[0]
    assert (result.capacity, result.values["tension_face"]) == (face_capacities[1], "top")
