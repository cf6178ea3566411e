"""What every kernel stands on: the instance, run control, random numbers, memory and sorting."""
