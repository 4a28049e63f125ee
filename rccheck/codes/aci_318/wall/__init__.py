"""Wall checks by ACI 318-19."""
