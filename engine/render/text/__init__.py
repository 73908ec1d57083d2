"""Sentences and table rows, a file for each subject."""
