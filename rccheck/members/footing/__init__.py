"""A rectangular pad footing under one concentric column."""
