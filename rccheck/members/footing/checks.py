"""A footing has no research method, so without a code that has rules for it, it is unchecked."""

from rccheck.checks import definitions
from rccheck.checks.registry import Check, register_checks
from rccheck.members.footing.context import FootingContext
from rccheck.members.punching.checks import NO_RULES, require_code

CONTEXT = FootingContext
_CHECK = Check(
    definitions.FOOTING_PRESSURE, require_code, (NO_RULES,), lambda _, load: bool(load.member_loads), is_supported=False
)
register_checks([_CHECK], "footing")
