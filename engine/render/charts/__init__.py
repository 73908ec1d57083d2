"""Plotly figures, a file for each subject."""
