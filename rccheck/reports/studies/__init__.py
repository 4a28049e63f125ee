"""Output of the study commands: curves, size sweeps, accuracy and steel curve fitting."""
