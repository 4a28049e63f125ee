from rccheck.design.spaces.builder import Dimension

PLACEHOLDERS = {}


def add_variables(builder, pad):
    pass


def list_dimensions(pad, check):
    return [Dimension((("side",),), pad.side, ("b", "D"), 2 * pad.side)]
