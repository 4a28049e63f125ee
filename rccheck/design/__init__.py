"""The search for reinforcement that passes the check plan, which serves ``rccheck design`` and ``--suggest``."""
