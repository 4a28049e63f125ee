"""A section's kernel records as bytes, from which both the interpreted and the compiled records are read."""

from collections.abc import Sequence
from itertools import pairwise
from struct import Struct
from typing import Any, Protocol

from rccheck.section.kernel import records

type Point = tuple[float, float]
type Ring = Sequence[Point]
type PackedSection = tuple[bytes, bytes, bytes, bytes]  # The records of each of RECORD_TYPES.

RECORD_TYPES: tuple[Any, ...] = records.Header, records.Material, records.Edge, records.Bar
STRUCTS = [
    Struct("=" + "".join("q" if field_type is int else "d" for field_type in record_type.__annotations__.values()))
    for record_type in RECORD_TYPES
]
_pack_header, pack_material, pack_edge, pack_bar = (struct.pack for struct in STRUCTS)
_HEADER_DEFAULTS = tuple(records.Header._field_defaults.values())


class PackableSection(Protocol):
    @property
    def packed(self) -> PackedSection: ...


def pack_section(
    materials: list[bytes], edges: list[bytes], bars: list[bytes], concrete_count: int, *parameters: float
) -> PackedSection:
    """Join a section's records. ``parameters`` are the leading optional fields of the kernel's ``Header``."""
    if len(materials) > records.MAX_MATERIALS:
        raise ValueError(f"a section can have at most {records.MAX_MATERIALS} materials, not {len(materials)}")
    defaults = _HEADER_DEFAULTS[len(parameters) :]
    header = _pack_header(len(materials), len(edges), len(bars), concrete_count, *parameters, *defaults)
    return header, b"".join(materials), b"".join(edges), b"".join(bars)


def pack_outline(rings: Sequence[Ring], radius: float, origin: Point) -> list[bytes]:
    """Return the edges of a circle of ``radius`` about ``origin``, or else of ``rings`` relative to ``origin``.

    The concrete must lie to the left of each side of ``rings``.
    """
    if radius:
        return [pack_edge(0.0, 0.0, 0.0, 0.0, radius, 0.0, 1.0, 0)]
    x, y = origin
    return [
        pack_edge(x0 - x, y0 - y, x1 - x, y1 - y, 0.0, 0.0, 1.0, 0)
        for ring in rings
        for (x0, y0), (x1, y1) in pairwise((*ring, ring[0]))
    ]
