"""Generation and checking of random members, shared by the ACI 318-19 comparison benchmarks."""

import json
import random
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import rccheck
from rccheck.checks.result import Result
from rccheck.model.member import Member


def check_random_members(generate_member: Callable[[int, random.Random], dict]) -> tuple[list[Member], list[Result]]:
    """Create members with ``generate_member``, check them, and return the members and results.

    The member count is the first command-line argument, by default 300.
    """
    count, rng = int(sys.argv[1]) if sys.argv[1:] else 300, random.Random(318)
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "members.yaml")
        path.write_text(json.dumps({"members": [generate_member(index, rng) for index in range(count)]}, indent=1))
        return rccheck.load(path), rccheck.check(path).results
