import openpyxl
import pytest


@pytest.fixture
def write_file(tmp_path, monkeypatch):
    """Factory that writes a file into an empty working directory and returns its name."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return name

    return write_file


@pytest.fixture
def write_workbook(write_file):
    """Factory that writes sheets of rows to a workbook and returns its name.

    A cell may be ``(value, number_format)``. ``merge`` applies to the first sheet.
    """

    def write_workbook(name, merge=(), **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row_number, row in enumerate(rows, 1):
                for column, cell in enumerate(row, 1):
                    value, number_format = cell if isinstance(cell, tuple) else (cell, "General")
                    sheet.cell(row_number, column, value).number_format = number_format
        for cell_range in merge:
            book.worksheets[0].merge_cells(cell_range)
        book.save(name)
        return name

    return write_workbook
