"""The rules for pad footings."""
