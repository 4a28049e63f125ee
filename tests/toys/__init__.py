"""Toy plugins for the extension point tests."""
