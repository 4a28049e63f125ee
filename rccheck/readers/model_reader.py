"""The ``Reader`` of a building model, whose members a load table can name in several ways."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rccheck.readers.raw_member import RawMember
from rccheck.readers.reader import Reader
lazy from rccheck.readers.schedule.load_table import LoadTable

# A type alias is evaluated lazily, so `dataclass` does not trigger the import of `LoadTable`.
type LoadRegrouper = Callable[[LoadTable, Sequence[RawMember]], None]


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelReader(Reader):
    regroup_loads: LoadRegrouper
    """Callback that regroups the rows of a load table under the names of the members that their aliases refer to."""
