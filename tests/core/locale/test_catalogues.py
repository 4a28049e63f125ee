"""Tests that each translation catalogue is current, complete and preserves placeholders."""

import io
import re
from string import Formatter

import catalogues
import pytest
from babel.messages.catalog import Catalog
from babel.messages.extract import extract

from rccheck.core import locale
from rccheck.core.messages import Message, PluralMessage, join_with_commas, translate

REGENERATE_HINT = "run python tools/regenerate.py locale, fill in each empty msgstr, and run it again"


@pytest.fixture(scope="module", params=catalogues.list_catalogue_files(), ids=lambda path: path.parents[1].name)
def catalogue(request):
    return request.param, catalogues.build_updated_catalogue(request.param)


def iter_translation_pairs(catalogue):
    for entry in filter(lambda entry: entry.id, catalogue):
        english, translations = (entry.id[1], entry.string) if entry.pluralizable else (entry.id, [entry.string])
        yield from ((english, translation) for translation in translations if translation)


def extract_invariant_tokens(text):
    """Return the placeholders with their formats, the markup and the command-line flags in ``text``."""
    fields = {parts[1:] for parts in Formatter().parse(text) if parts[1] is not None}
    return fields, sorted(re.findall(r"</?\w+|&|\*\*", text)), set(re.findall(r"--[a-z]+", text))


def test_catalogue_has_no_untranslated_entries(catalogue):
    assert [entry.id for entry in catalogues.find_untranslated_entries(catalogue[1])] == [], REGENERATE_HINT


def test_compiled_catalogue_is_current(catalogue):
    path, current = catalogue
    assert path.with_suffix(".mo").read_bytes() == catalogues.serialize_mo(current), REGENERATE_HINT


def test_translation_preserves_placeholders_markup_and_flags(catalogue):
    assert [
        pair
        for pair in iter_translation_pairs(catalogue[1])
        if extract_invariant_tokens(pair[0]) != extract_invariant_tokens(pair[1])
    ] == []


@pytest.mark.parametrize(
    "mismatched", ["{value}", "{count}", "{count:,} {unit}", "<b>{count:,}", "{count:,} --verbose", "{count.real:,}"]
)
def test_token_mismatch_is_detected(mismatched):
    assert extract_invariant_tokens(mismatched) != extract_invariant_tokens("{count:,} rows")


def test_extractor_finds_literals_in_all_message_positions():
    source = b"""
REASON = "a named reason"
log.record_result("d", d, LENGTH, "a note" if d else "another note")
log.apply_bound("fc", fc, high=50, rationale=REASON)
log.check_validity_range("length / minimum side", 1)
log.add_warning(Message("{N} is too large", N=format_value("not a message")))
PluralMessage("{count} bar", "{count} bars", count=2), Term("allowable", "capacity")
"""
    assert [
        (text, context) for _, text, _, context in extract(catalogues.extract_python_messages, io.BytesIO(source))
    ] == [
        ("a note", None),
        ("another note", None),
        ("a named reason", None),
        ("length / minimum side", None),
        ("{N} is too large", None),
        (("{count} bar", "{count} bars"), None),
        ("capacity", "allowable"),
    ]


def test_new_language_requires_only_a_catalogue(tmp_path, monkeypatch):
    """Adding a compiled catalogue makes a language available. Polish is used because it has three plural forms."""
    polish = Catalog("pl", fuzzy=False)
    polish.add(("{count} bar", "{count} bars"), ("{count} pręt", "{count} pręty", "{count} prętów"))
    polish.add("{load} needs {bars}", "{load} wymaga: {bars}")
    (directory := tmp_path / "pl" / "LC_MESSAGES").mkdir(parents=True)
    (directory / "rccheck.mo").write_bytes(catalogues.serialize_mo(polish))
    monkeypatch.setattr(locale, "LOCALE_DIRECTORY", tmp_path)
    bars = join_with_commas(PluralMessage("{count} bar", "{count} bars", count=count) for count in (1, 3, 5))
    message = Message("{load} needs {bars}", load="{count} bar", bars=bars)
    assert locale.list_languages() == ["en", "pl"]
    with locale.use_language("pl"):
        assert translate(message) == "{count} bar wymaga: 1 pręt, 3 pręty, 5 prętów"
    assert translate(message) == "{count} bar needs 1 bar, 3 bars, 5 bars"
