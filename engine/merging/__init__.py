"""Comparing a study with a colleague's copy of it, and taking some of their changes."""
