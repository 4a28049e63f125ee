"""The equations of ACI 318-19, as functions of numbers in N, mm and MPa."""
