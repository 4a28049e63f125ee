import json

import pytest

from rccheck.formulas.accuracy_records import TABLE_PATH, AccuracyRecord, describe_method_accuracy
from rccheck.pipeline.catalogue import list_method_metadata


@pytest.mark.parametrize(
    ("n", "unsafe", "expected"),
    [(110, 13, "12% of 110"), (1032, 0, "none of 1,032"), (628, 1, "0.2% of 628"), (8, 1, "1 of 8")],
)
def test_record_formats_overestimate_rate(n, unsafe, expected):
    assert str(AccuracyRecord("shear", "niwa", "beams", n, unsafe)) == f"overestimated {expected} beams"


def test_accuracy_records_match_parent_and_child_checks():
    assert describe_method_accuracy("shear.margin.cross", "jsce") == describe_method_accuracy("shear", "jsce") != []
    flexure, drift = (
        describe_method_accuracy(check, "moment-curvature") for check in ("section.flexure", "section.drift")
    )
    assert flexure
    assert drift
    assert describe_method_accuracy("section", "moment-curvature") == flexure + drift
    assert (
        describe_method_accuracy("section.axial", "moment-curvature")
        == describe_method_accuracy("shear", "machida")
        == []
    )


def test_table_references_only_registered_methods():
    method_names = {method.name for method in list_method_metadata()} | {"auto"}
    assert {entry["method"] for entry in json.loads(TABLE_PATH.read_text(encoding="utf-8"))} <= method_names
