"""Frame-level data that the AIJ standard requires: walls, joints and the reinforcement at span ends."""
