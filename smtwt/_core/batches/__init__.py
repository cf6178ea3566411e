"""The search that decides which batches to run when."""
