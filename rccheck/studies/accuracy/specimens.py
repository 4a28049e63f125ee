"""Test specimens and the attributes by which they are grouped."""

from dataclasses import dataclass, field
from functools import cached_property

from rccheck.core.diagnostics import InputDiagnostic, InputError
from rccheck.core.normalization import normalize_unicode
from rccheck.model.member import Compression, Member
from rccheck.pipeline.member_links import link_members
from rccheck.pipeline.validation import build_member
from rccheck.readers import ReadResult
from rccheck.readers.raw_member import RawMember
from rccheck.readers.schedule.headers import is_comment
from rccheck.readers.schedule.members import ScheduleLocator


@dataclass(frozen=True, eq=False)
class Specimen:
    member: Member
    comments: dict[str, str] = field(default_factory=dict)
    """The cells of the schedule's comment columns, keyed by header without the ``#``."""

    @property
    def N(self) -> float:
        """The axial force of the test, taken from the first load; 0 if there are no loads."""
        return self.member.loads[0].N if self.member.loads else 0.0

    @cached_property
    def _depth_and_area(self) -> tuple[float, float]:
        return self.member.get_depth_and_area()

    @property
    def depth(self) -> float:
        """The effective depth, or the overall length of a wall."""
        return self._depth_and_area[0]

    @property
    def a_over_d(self) -> float | None:
        span = self.member.shear_span or (getattr(self.member, "clear_length", None) or 0.0) / 2
        return span / self.depth if span else None

    @property
    def axial_ratio(self) -> float:
        return self.N / (self._depth_and_area[1] * self.member.concrete.fc)


def _read_comment_cells(raw: RawMember) -> dict[str, str]:
    if not isinstance(table := raw.locate, ScheduleLocator):
        return {}
    return {
        normalize_unicode(header).removeprefix("#").strip(): next(
            (row.cells[index] for row in table.rows if index < len(row.cells) and row.cells[index]), ""
        )
        for index, header in enumerate(table.header.row.cells)
        if is_comment(header)
    }


def build_specimens(
    read_result: ReadResult, compression: Compression = "positive"
) -> tuple[list[Specimen], list[InputDiagnostic]]:
    """Return a specimen for each valid member of ``read_result``, and all input errors.

    Members without measurements are included.
    """
    read_result = link_members(read_result, compression)
    specimens, diagnostics = [], list(read_result.errors)
    for raw in read_result.members:
        try:
            specimens.append(Specimen(build_member(raw, compression), _read_comment_cells(raw)))
        except InputError as error:
            diagnostics += error.problems
    return specimens, list(dict.fromkeys(diagnostics))
