"""The rules of chapters 15 and 18 for a beam-column joint."""
