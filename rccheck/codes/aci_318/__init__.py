"""ACI 318-19, in its SI form: normal-weight concrete, no prestress and no seismic detailing."""

NAMES = ("aci-318-19",)
