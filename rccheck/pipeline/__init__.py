"""The check pipeline, from raw members to a report."""
