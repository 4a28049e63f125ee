"""The example member schedule written by ``rccheck init schedule``."""

from rccheck.reports.delimited import encode_csv_file
from rccheck.reports.workbook import WorksheetColumn, build_worksheet, encode_workbook

_TEXT_FORMAT = "@"
"""Excel's text format, which prevents bar marks and names from being converted to dates."""

# Dimension and strength headers have no unit, since an explicit unit disables the check for unit errors.
_WORKSHEET_COLUMNS = (
    WorksheetColumn("name", 10, _TEXT_FORMAT, "Rows with one name are one member: give a row for each load case."),
    WorksheetColumn("type", 10, _TEXT_FORMAT, "beam or column"),
    WorksheetColumn("units", 8, _TEXT_FORMAT, "SI: mm and MPa. kgf: cm and kgf/cm². US: in and psi."),
    WorksheetColumn("concrete.fc", note="Cylinder strength, MPa."),
    WorksheetColumn("section.b", note="Width, mm."),
    WorksheetColumn("section.D", note="Depth in the plane of bending, mm."),
    WorksheetColumn("main_bars.steel", 12, _TEXT_FORMAT, "A grade such as SD345, or the yield strength."),
    WorksheetColumn("main_bars.dt", note="From the face to the bars' centre, mm."),
    WorksheetColumn("main_bars.top", 12, _TEXT_FORMAT, "Such as 4-D25."),
    WorksheetColumn("main_bars.bottom", 12, _TEXT_FORMAT),
    WorksheetColumn("main_bars.side", 12, _TEXT_FORMAT, "Both side faces together."),
    WorksheetColumn("hoops.bars", 12, _TEXT_FORMAT, "legs-size@spacing, such as 2-D13@100."),
    WorksheetColumn("hoops.steel", 12, _TEXT_FORMAT),
    WorksheetColumn("clear_length", note="Between the faces of the supports, mm."),
    WorksheetColumn("bracing", 12, _TEXT_FORMAT, "braced (also with a P-Δ analysis) or cantilever"),
    WorksheetColumn("load.name", 14, _TEXT_FORMAT),
    WorksheetColumn("load.N [kN]", note="Compression is positive. Loads are already factored."),
    WorksheetColumn("load.V [kN]"),
    WorksheetColumn("load.M [kN.m]", note="Positive compresses the top face."),
    WorksheetColumn("# remarks", 30, _TEXT_FORMAT, "Columns that start with # are comments."),
)
_COLUMN_ROW = ("C1", "column", "SI", 30, 600, 600, "SD390", 65, "4-D25", "4-D25", "4-D25", "4-D13@100", "SD295", 2400)
_BEAM_ROW = ("G1", "beam", "SI", 27, 400, 750, "SD345", 65, "5-D25", "4-D25", None, "2-D13@150", "SD295", 6000)
_EXAMPLE_ROWS = (
    (*_COLUMN_ROW, "braced", "seismic X+", 1800, 515, 620, "Replace these rows with your own."),
    (*_COLUMN_ROW, "braced", "seismic X-", 400, -420, -510, None),
    (*_BEAM_ROW, None, "support", None, 260, -460, None),
    (*_BEAM_ROW, None, "midspan", None, 40, 330, None),
)


def build_schedule_template(*, as_csv: bool = False) -> bytes:
    if as_csv:
        return encode_csv_file([column.title for column in _WORKSHEET_COLUMNS], _EXAMPLE_ROWS)
    return encode_workbook([build_worksheet("Members", _WORKSHEET_COLUMNS, _EXAMPLE_ROWS)])
