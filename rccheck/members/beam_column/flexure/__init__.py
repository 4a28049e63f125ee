"""Flexural and axial strength of the section and of the slender member."""
