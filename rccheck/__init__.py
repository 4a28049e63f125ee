"""Check reinforced-concrete members. The names in ``__all__`` are the whole public API."""

# Lazy, so that `rccheck --help` imports neither numpy nor pydantic.
lazy from rccheck.api import check, load, moment_curvature, moment_curvatures
lazy from rccheck.core.diagnostics import InputError

__version__ = "0.3.0"
__all__ = ["InputError", "check", "load", "moment_curvature", "moment_curvatures"]
