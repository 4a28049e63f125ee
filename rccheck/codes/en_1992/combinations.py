"""The load combinations of EN 1990."""

from collections.abc import Iterator
from functools import partial

from rccheck.codes.base import CombinationRule
from rccheck.codes.en_1992.options import Category, Ec2Options
from rccheck.model.loads import ActionKind, Load

SYMBOLS: dict[ActionKind, str] = {"dead": "G", "live": "Q", "roof": "Qr", "snow": "S", "wind": "W", "seismic": "E"}

_LIVE_PSI_FACTORS: dict[Category, tuple[float, float]] = {
    "A": (0.7, 0.3),
    "B": (0.7, 0.3),
    "C": (0.7, 0.6),
    "D": (0.7, 0.6),
    "E": (1.0, 0.8),
    "F": (0.7, 0.6),
    "G": (0.7, 0.3),
}
"""(ψ0, ψ2) by category of imposed load, from Table A1.1."""


def iter_combination_rules(options: Ec2Options) -> Iterator[CombinationRule]:
    """Yield the load combination rules of EN 1990.

    These are expression 6.10, or 6.10a and 6.10b, with each variable action in turn as the leading action; the seismic
    combination; and the quasi-permanent and characteristic service combinations.
    """
    psi: dict[ActionKind, tuple[float, float]] = {
        "live": _LIVE_PSI_FACTORS[options.category],
        "roof": (0.0, 0.0),
        "snow": (0.7, 0.2) if options.high_snow else (0.5, 0.0),
        "wind": (0.6, 0.0),
    }
    accompanying_terms = {kind: (round(1.5 * factors[0], 6), kind) for kind, factors in psi.items()}
    is_split = options.combination == "6.10ab"
    for dead_factor, favourable_factor in ((1.35, 1.0), (1.0, None)):
        make_rule = partial(CombinationRule, favourable_dead_factor=favourable_factor)
        yield make_rule(((dead_factor, "dead"),))
        if is_split:
            yield make_rule(((dead_factor, "dead"), *accompanying_terms.values()), optional_actions=tuple(psi))
        reduced_factor = options.xi * dead_factor if is_split and favourable_factor else dead_factor
        for leading in psi:
            accompanying = tuple(kind for kind in psi if kind != leading)
            yield make_rule(
                ((reduced_factor, "dead"), (1.5, leading), *(accompanying_terms[kind] for kind in accompanying)),
                optional_actions=accompanying,
                required_actions=(leading,),
            )
    quasi_permanent_terms = tuple((factors[1], kind) for kind, factors in psi.items())
    yield CombinationRule(((1.0, "dead"), (1.0, "seismic"), *quasi_permanent_terms), tuple(psi), ("seismic",))
    yield CombinationRule(((1.0, "dead"), *quasi_permanent_terms), optional_actions=tuple(psi), is_service=True)
    for leading in psi:
        accompanying = tuple(kind for kind in psi if kind != leading)
        terms = (1.0, "dead"), (1.0, leading), *((psi[kind][0], kind) for kind in accompanying)
        yield CombinationRule(terms, accompanying, (leading,), duration="short", is_service=True)


def is_characteristic(load: Load) -> bool:
    """Return whether ``load`` is a generated characteristic combination, as opposed to a quasi-permanent one."""
    return load.service and load.is_combination and load.duration == "short"
