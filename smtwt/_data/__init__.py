"""What users hold: problems, schedules and results."""
