"""Lower bounds, from prices of time."""
