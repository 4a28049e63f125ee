"""The check framework shared by all member types, which calculates results from a member context and a load."""
