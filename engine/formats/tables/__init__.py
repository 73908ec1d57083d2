"""Cells from CSV and Excel, and back. `imports` gives them their meaning."""
