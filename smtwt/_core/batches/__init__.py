"""Searches that plan by prices and a beam: which batches to run when, or which job next."""
