"""The data layer's loops. They work by the clock, and share no code with the search."""
