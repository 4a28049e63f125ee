"""Recognition of rccheck's own output by its whole header."""

import re
from collections.abc import Sequence

lazy from rccheck.checks.result import RESULT_KEYS

_REQUIRED_RESULT_KEY_COUNT = 12
"""The number of leading ``RESULT_KEYS`` that the report of every release has."""
_OTHER_HEADERS = frozenset(
    {
        "count of,count",
        "file,member,message",
        "kind,subject,reason,members",
        "scope",
        "drawing,section name,position,member type,size,concrete strength,reinforcement,frames,"
        "frames with no quantities,concrete, m3,main bars, kg,transverse bars, kg",
        "file,line,column,field,message",
        "member,load_case,curvature,moment,top_strain,neutral_axis,V,drift",
        "member,load_case,N,moment,inside",
        "member,load_case,N,M,M_cross,ratio,inside",
        "file,member,load_case,method,basis,d,b,own_size,capacity,stress,in_range,warnings",
        "name,d,factor,relative",
        "check,method,group,tests,n,no_value,mean,median,cov,fractile_5,unsafe",
        "file,member,check,method,group,measured,calculated,unit,ratio,in_range,depth,a/d,axial_ratio,warnings",
    }
)
"""The headers of a workbook report's other sheets, and of the CSV output of `curve`, `sweep` and `accuracy`."""
_JSON_START = re.compile(r'\s*\{\s*"schema_version"\s*:\s*\d+\s*,\s*"summary"')


def is_report_header(cells: Sequence[str]) -> bool:
    if ",".join(cells) in _OTHER_HEADERS:
        return True
    return (
        "load_case" in cells
        and tuple(cells[:_REQUIRED_RESULT_KEY_COUNT]) == RESULT_KEYS[:_REQUIRED_RESULT_KEY_COUNT]
        and all(cell.partition(".")[0] in RESULT_KEYS for cell in cells)
    )


def is_report_text(text: str) -> bool:
    """Return whether ``text`` starts like a JSON report, or with the header of a CSV report."""
    head = text[:1000].removeprefix("\ufeff")
    return bool(_JSON_START.match(head)) or is_report_header(head.partition("\n")[0].rstrip().split(","))
