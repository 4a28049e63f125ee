"""Wall checks by the AIJ standard."""
