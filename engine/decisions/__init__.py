"""Alternatives against each other, and against the risk criteria."""
