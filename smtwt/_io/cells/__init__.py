"""What cells say: numbers, durations and dates."""
