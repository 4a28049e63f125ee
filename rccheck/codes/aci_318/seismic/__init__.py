"""The rules of chapter 18 for the beams and columns of ordinary, intermediate and special moment frames."""
