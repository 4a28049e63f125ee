"""The rules for punching at a column."""
