"""Functionality shared by the design codes."""
