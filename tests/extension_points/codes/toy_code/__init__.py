"""A toy design code, discovered because its directory is on the ``rccheck.codes`` package path."""

NAMES = ("toy-2000", "toy")
