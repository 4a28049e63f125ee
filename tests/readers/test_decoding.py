"""Round-trip tests: text encoded by Python's codecs must decode to the original, or be refused."""

import pytest

from rccheck.readers import ReadOptions, read_input_files


def read_name(file, *encodings):
    (member,) = read_input_files([file], ReadOptions(encodings=encodings)).members
    return member.data["name"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_unicode_needs_no_option(write_file, encoding):
    assert read_name(write_file("m.yaml", "name: 柱é\r\ntype: beam\r\n", encoding)) == "柱é"


@pytest.mark.parametrize(
    ("name", "encoding"), [("大梁G1", "cp932"), ("Stütze", "cp1252"), ("Балка", "cp1251"), ("北京", "gbk")]
)
@pytest.mark.parametrize("line_ending", ["\r\n", "\r"])
def test_code_page_is_refused_at_its_line_until_it_is_named(write_file, name, encoding, line_ending):
    file = write_file("m.yaml", f"type: beam{line_ending}name: {name}", encoding)
    (error,) = read_input_files([file]).errors
    assert error.line == 2
    assert all(text in error.message for text in ("CSV UTF-8", "--encoding", encoding))
    assert read_name(file, encoding) == name


@pytest.mark.parametrize(
    "options",
    [("*.yaml=cp932",), ("M.YAML=cp932", "cp1252"), ("*=gbk", "d\\m.*=shift_jis"), ("*.csv=gbk", ".=gbk", "cp932")],
)
def test_scoped_encoding_applies_to_matching_files(write_file, options):
    assert read_name(write_file("d/m.yaml", "name: 髙橋①", "cp932"), *options) == "髙橋①"


def test_byte_order_mark_overrides_scoped_encoding(write_file):
    assert read_name(write_file("m.yaml", "name: 柱", "utf-8-sig"), "*.yaml=cp932") == "柱"


@pytest.mark.parametrize(
    ("content", "options", "expected_text"),
    [
        (b"name: a", ["klingon"], "unknown encoding"),
        (b"name: a", ["hex"], "unknown encoding"),
        (b"name: a", ["*.yaml="], "unknown encoding"),
        ("name: a".encode("utf-16-le"), [], "utf-16-le"),
    ],
)
def test_undecodable_file_error_names_cause(write_file, content, options, expected_text):
    (error,) = read_input_files([write_file("m.yaml", content)], ReadOptions(encodings=options)).errors
    assert expected_text in error.message
