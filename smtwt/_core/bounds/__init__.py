"""Lower bounds by Lagrangian relaxation, of the machine's capacity or of "each job once"."""
