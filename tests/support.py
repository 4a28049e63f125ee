"""Shared test helpers: build a member from a mapping, get its check results, and run the CLI."""

import contextlib
import copy
import io
import json
import sys
from functools import partial
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from rccheck.checks.settings import Settings
from rccheck.cli import main
from rccheck.core.diagnostics import SourceLocation
from rccheck.pipeline.checking import check_member
from rccheck.pipeline.validation import build_member
from rccheck.readers.raw_member import RawMember

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = ROOT / "samples"

COLUMN = {
    "name": "C1",
    "type": "column",
    "concrete": {"fc": 30},
    "section": {"b": 600, "D": 600},
    "main_bars": {"steel": "SD390", "dt": 65, "top": "4-D25", "bottom": "4-D25", "side": "4-D25"},
    "hoops": {"bars": "4-D13@100", "steel": "SD295"},
    "clear_length": 2400,
    "loads": [{"name": "L1", "N": 1800, "V": 520, "M": 620}],
}

REFERENCE = {
    "name": "R",
    "type": "column",
    "concrete": {"fc": 30},
    "section": {"b": 400, "D": 600},
    "main_bars": {"steel": 345, "dt": 60, "top": "2028 mm2", "bottom": "2028 mm2"},
}
"""The reference column, for tests whose expected values come from an independent fibre analysis."""


def copy_with_changes(base=COLUMN, **changes):
    """Return a copy of the member mapping ``base`` with ``changes`` applied.

    ``main_bars__top="2-D25"`` sets a nested key, and a value of None removes the key.
    """
    data = copy.deepcopy(base)
    for path, value in changes.items():
        *parents, key = path.split("__")
        mapping = data
        for parent in parents:
            mapping = mapping.setdefault(parent, {})
        if value is None:
            mapping.pop(key, None)
        else:
            mapping[key] = value
    return data


def make_raw_member(data, line=1):
    return RawMember(data, "member.yaml", "member", lambda path, key=False: SourceLocation("member.yaml", line, 1))


def make_member(base=COLUMN, **changes):
    return build_member(make_raw_member(copy_with_changes(base, **changes)))


def get_results(member, **settings):
    return list(check_member(member, Settings(**settings)).results)


def get_result(member, check, method=None, **settings):
    """Return the first result of ``check``: the governing one, unless ``method`` is given."""
    return next(
        result
        for result in get_results(member, **settings)
        if result.check == check and method in (None, result.method)
    )


get_nominal_results = partial(get_results, is_nominal=True)
get_nominal_result = partial(get_result, is_nominal=True)


class CommandResult(NamedTuple):
    exit_code: int
    stdout_bytes: bytes
    stderr: str

    @property
    def stdout(self):
        return self.stdout_bytes.decode()

    @property
    def json(self):
        return json.loads(self.stdout_bytes)


def run_rccheck(*arguments, stdin=b""):
    """Run the CLI in-process with ``arguments``, and return its exit code and output."""
    stdout, stderr = io.TextIOWrapper(io.BytesIO(), "utf-8", newline=""), io.TextIOWrapper(io.BytesIO(), "utf-8")
    exit_code = 0
    with (
        mock.patch.multiple(sys, argv=["rccheck", *map(str, arguments)], stdin=io.TextIOWrapper(io.BytesIO(stdin))),
        contextlib.redirect_stdout(stdout),
        contextlib.redirect_stderr(stderr),
    ):
        try:
            main()
        except SystemExit as system_exit:
            exit_code = system_exit.code or 0
    stdout.flush()
    stderr.flush()
    return CommandResult(exit_code, stdout.buffer.getvalue(), stderr.buffer.getvalue().decode())
