"""The research checks of a slab, which are those of a beam in each direction."""

from rccheck.checks.registry import register_checks
from rccheck.members.beam_column import checks as beam_checks
from rccheck.members.slab.context import SlabContext
from rccheck.members.slab.strip_checks import build_strip_checks

CONTEXT = SlabContext
register_checks(build_strip_checks({check.definition: check for check in beam_checks.CHECKS}), "slab")
