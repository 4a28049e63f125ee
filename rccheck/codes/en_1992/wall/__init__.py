"""Wall checks by EN 1992-1-1."""
