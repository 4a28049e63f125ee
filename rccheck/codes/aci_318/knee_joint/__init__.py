"""The rules of chapter 15 for a knee joint."""
