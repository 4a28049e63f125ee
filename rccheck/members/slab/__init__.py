"""A one-way or two-way slab, checked as a strip in each direction."""
