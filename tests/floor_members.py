"""Slabs, slabs at columns and footings that satisfy both codes."""

_BARS = {"steel": 420, "cover": 25}
SLAB = {
    "type": "slab",
    "code": "ec2-2004",
    "concrete": {"fc": 30},
    "thickness": 200,
    "main_bars": _BARS | {"bottom": "T12@150", "top": "T12@150"},
    "cross_bars": {"bottom": "T12@150", "top": "T12@150"},
    "loads": [{"M": 30, "V": 30}],
}
PUNCHING = {
    "type": "punching",
    "code": "aci-318-19",
    "concrete": {"fc": 30},
    "position": "interior",
    "column": {"section": "400x400"},
    "thickness": 241,
    "main_bars": _BARS | {"top": "T16@150"},
    "cross_bars": {"top": "T16@150"},
    "loads": [{"V": 400, "M": 0}],
}
FOOTING = {
    "type": "footing",
    "code": "aci-318-19",
    "concrete": {"fc": 30},
    "plan": "2000x2000",
    "thickness": 500,
    "column": {"section": "400x400"},
    "main_bars": {"steel": 420, "cover": 75, "bottom": "12-T16"},
    "cross_bars": {"bottom": "12-T16"},
    "allowable_pressure": 300,
    "loads": [{"kind": "dead", "N": 400, "M": 30}, {"kind": "live", "N": 200, "M": 10}],
}
STUDS = {"type": "studs", "bars": "12-T10", "first": 80, "spacing": 100, "rows": 5, "steel": 420}
