"""A plan for people: on a terminal and in files."""
