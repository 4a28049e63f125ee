"""Waivers: the checks whose failed or unchecked results the engineer accepts in writing."""

from fnmatch import fnmatchcase
from typing import Any

from rccheck.core.normalization import normalize_name
from rccheck.model.base import FieldValidationError, ScalarParser, raise_validation_errors

Waivers = tuple[tuple[str, str], ...]
"""Pairs of a check ID or pattern, and the reason."""


def find_waiver(waivers: Waivers, check_id: str) -> str | None:
    """Return the reason for which ``check_id`` is waived, or None."""
    return next((reason for pattern, reason in waivers if fnmatchcase(check_id, pattern)), None)


class WaiverParser(ScalarParser):
    """A parser for a mapping of check IDs or patterns to reasons, which it returns as pairs."""

    def validate_value(self, value: Any, info: Any) -> Waivers:
        if not isinstance(value, dict):
            raise FieldValidationError('expected a mapping of check IDs to reasons, such as {shear: "tested on site"}')
        raise_validation_errors(
            FieldValidationError("a waiver requires a reason, as text", pattern)
            for pattern, reason in value.items()
            if not (isinstance(reason, str) and reason.strip())
        )
        return tuple((normalize_name(pattern), reason.strip()) for pattern, reason in value.items())

    def get_json_schema(self) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": {"type": "string", "minLength": 1}}
