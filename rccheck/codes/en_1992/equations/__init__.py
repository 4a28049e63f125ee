"""The equations of EN 1992-1-1, as functions of numbers in N, mm and MPa."""
