"""The methods for a wall's strength out of its plane, with no design code."""

from rccheck.formulas.method import MethodMetadata

STRIP_SECTION = MethodMetadata(
    check="wall.flexure.cross",
    name="nominal-curvature",
    basis="analysis",
    source="Plane sections, with the parabola and the nominal curvature of EN 1992-1-1",
    evidence=1,
    summary=(
        "The whole section's strength out of plane, and under both moments. The wall is braced over its clear "
        "height, and deflects at the curvature that yields its bars. Creep and steel shapes are neglected."
    ),
)
CROSS_SHEAR = MethodMetadata(
    check="wall.shear.cross",
    name="slab-strip",
    basis="design",
    source="EN 1992-1-1:2004, clause 6.2.2",
    evidence=1,
    summary="The panel as a slab without stirrups, over the wall's whole length.",
)
