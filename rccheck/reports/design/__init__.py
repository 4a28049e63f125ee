"""The output of ``rccheck design``: its summary, and the member file with the designed reinforcement."""
