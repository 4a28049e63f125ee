"""A toy member type: a square plain concrete pad, checked for bearing."""
