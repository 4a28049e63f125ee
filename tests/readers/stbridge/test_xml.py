"""Encodings, corrupt characters, and XML that must be rejected."""

import pytest
from stb_models import make_girder_section, make_model
from support import run_rccheck

from rccheck.readers import ReadOptions, read_input_files
from rccheck.readers.stbridge import xml_tree

JAPANESE_MODEL = make_model(make_girder_section(name="大梁①"))


def add_declaration(encoding, text=JAPANESE_MODEL):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{text}'


@pytest.mark.parametrize(
    ("declaration", "actual"),
    [
        ("Shift_JIS", "cp932"),
        ("Windows-31J", "cp932"),
        ("Shift_JIS", "utf-8-sig"),
        ("UTF-8", "utf-8-sig"),
        ("UTF-16", "utf-16"),
        ("EUC-JIS-2004", "euc_jis_2004"),
    ],
)
def test_model_is_decoded_by_byte_order_mark_or_declaration(model_directory, declaration, actual):
    content = add_declaration(declaration).replace("\n", "\r\n").encode(actual)
    assert "2F/大梁①/3" in model_directory.read_members(content)


def test_only_scoped_encoding_overrides_declaration(model_directory):
    path = model_directory.write_file(add_declaration("UTF-8").encode("cp932"))
    assert "is not UTF-8 text" in read_input_files([path], ReadOptions(encodings=["cp932"])).errors[0].message
    assert read_input_files([path], ReadOptions(encodings=["*.stb=cp932"])).members[-1].data["name"] == "2F/大梁①/3"


@pytest.mark.parametrize(("encoding", "corrupt_bytes"), [("utf-8", "\ufffd".encode()), ("cp932", b"\x01")])
def test_corrupt_character_before_quote_emits_notice(model_directory, encoding, corrupt_bytes):
    content = (
        add_declaration(encoding)
        .encode(encoding)
        .replace(b"<StbCommon", b'<StbCommon app_name="' + corrupt_bytes + b'"')
    )
    read_result = model_directory.read_model(content)
    assert read_result.members[-1].data["name"] == "2F/大梁①/3"
    assert "corrupt characters, the first on line 3" in read_result.notices[-1].message


def test_corrupt_number_is_an_error(model_directory):
    [error] = model_directory.read_errors(make_model().encode().replace(b'depth="700"', b'depth="7\x0100"'))
    assert "depth: expected a number" in error


@pytest.mark.parametrize(
    "doctype",
    ['[<!ENTITY mark "G9">]', '[<!ENTITY mark SYSTEM "mark.txt">]', 'SYSTEM "mark.txt"'],
    ids=["entity", "external entity", "external definition"],
)
def test_entities_and_external_references_are_rejected(model_directory, doctype):
    model_directory.write_file("G9", "mark.txt")
    result = run_rccheck(
        model_directory.write_file(f"<!DOCTYPE ST_BRIDGE {doctype}>\n{make_model(make_girder_section(name='&mark;'))}")
    )
    assert result.exit_code == 2
    assert "model.stb:1: entities and external references are not allowed" in result.stderr
    assert "G9" not in result.stdout + result.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not well-formed XML"),
        (make_model()[:400], "not well-formed XML"),
        (add_declaration("klingon"), "unknown encoding 'klingon'"),
        (add_declaration("base64"), "unknown encoding 'base64'"),
        ("<ST_BRIDGE>" + "<a>" * 50, "deeper than the limit of 50 levels"),
        ("<ST_BRIDGE>" + "<a>" * 49 + "</a>" * 49 + "</ST_BRIDGE>", "the model has no members"),
    ],
    ids=range(6),
)
def test_invalid_xml_is_rejected(model_directory, text, message):
    [error] = model_directory.read_errors(text)
    assert message in error


def test_element_count_and_file_size_limits_are_enforced(model_directory, monkeypatch):
    monkeypatch.setattr(xml_tree, "MAX_NODES", 10)
    assert "more than the limit of 10 elements" in model_directory.read_errors(make_model())[0]
    with model_directory.write_file("").open("wb") as file:
        file.truncate(50_000_001)
    assert "larger than the limit of 50 MB" in str(read_input_files([model_directory.path]).errors[0])


def test_error_locates_attribute_on_later_line_after_wide_characters(model_directory):
    text = make_model(make_girder_section(depth="deep")).replace(
        ' depth="deep"', ' note="梁 > depth=1"\n  a="柱" depth="deep"'
    )
    for variant in (text, text.replace("\n<", "<")):
        [error] = model_directory.read_model(variant).errors
        assert variant.splitlines()[error.location.line - 1][error.location.column - 1 :].startswith('depth="deep"')


def test_plot_style_table_in_directory_is_skipped(model_directory):
    model_directory.write_file(make_model())
    model_directory.write_file(b"PIAFILEVERSION_2.0,STBVER1,compress\r\n\x00\x9c", "monochrome.stb")
    read_result = read_input_files([model_directory.path])
    assert (len(read_result.members), len(read_result.skipped), read_result.errors) == (5, 1, [])
