"""The best set of alternatives within a budget."""
