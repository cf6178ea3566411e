"""What any method runs in: limits, progress, and teams of threads or ranks."""
