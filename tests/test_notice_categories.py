"""Every notice and warning has a category, which states why it cannot stand in for a result."""

import notice_categories


def test_every_notice_and_warning_has_a_category():
    categories = notice_categories.read_categories()
    templates = notice_categories.collect_templates()
    missing = sorted(text for text in templates if categories.get(text) not in notice_categories.CATEGORIES)
    assert not missing, "run `python tools/regenerate.py notices`, and replace each ? in notice_categories.tsv"


def test_templates_are_collected_from_readers_and_from_checks():
    assert {
        "--map ignores these columns: {headers}",
        "this is the far end, which governs",
        "there is no capacity to resist {name}",
    } <= (notice_categories.collect_templates())
