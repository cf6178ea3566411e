"""What a sequence costs, and what a move changes."""
