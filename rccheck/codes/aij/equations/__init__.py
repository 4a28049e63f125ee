"""The equations of the AIJ standard, as functions of numbers in N, mm and MPa."""
