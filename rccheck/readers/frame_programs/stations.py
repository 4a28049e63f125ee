"""Stations of the layouts that name a node or a part instead of giving a distance."""

import re
from array import array
from collections import Counter

from rccheck.readers.frame_programs.forces import ROW_WIDTH, ExportFrame

_PART_FRACTIONS = {"I": 0.0, "1/4": 0.25, "2/4": 0.5, "1/2": 0.5, "3/4": 0.75, "J": 1.0}


def resolve_named_stations(frame: ExportFrame, names: list[str], *, has_odd_run: bool) -> str | None:
    """Replace the stations of ``frame``, which are indices in ``names``, with fractions of its length.

    Nodes, and parts that a spreadsheet has converted to dates, are spaced evenly in their order of appearance. End
    forces are converted to internal forces. ``has_odd_run`` is whether the table has an odd number of consecutive rows
    of ``frame``. Return an error message if the two ends cannot be identified.
    """
    indices = frame.rows[1::ROW_WIDTH]
    labels = {index: names[int(index)] for index in dict.fromkeys(indices)}
    fractions = {index: position / max(len(labels) - 1, 1) for position, index in enumerate(labels)}
    if "node" in frame.layout.headers:
        if len(labels) > 2:
            return "a member has more than two nodes: export the table again, from one model"
        labels = {index: f"node {label}" for index, label in labels.items()}
    else:
        parts = {index: re.sub(r"\s*\[.*", "", label).upper() for index, label in labels.items()}
        if all(part in _PART_FRACTIONS for part in parts.values()):
            fractions = {index: _PART_FRACTIONS[part] for index, part in parts.items()}
    frame.station_names = {fractions[index]: label for index, label in labels.items()}
    stations = frame.rows[1::ROW_WIDTH] = array("d", map(fractions.__getitem__, indices))
    if not (frame.layout.has_end_forces and stations):
        return None
    steps = frame.rows[::ROW_WIDTH]
    counts, first_stations = (
        Counter(zip(steps, stations, strict=True)),
        dict(zip(steps[::-1], stations[::-1], strict=True)),
    )
    if has_odd_run or any(station or counts[step, 0] != counts[step, 1] for step, station in first_stations.items()):
        return (
            "the rows are not pairs of a start and an end, whose signs are opposite: export all end forces, without "
            "sorting or filtering them"
        )
    matrix = frame.matrix
    matrix[:, 3:] *= 1 - 2 * matrix[:, 1:2]
    return None
