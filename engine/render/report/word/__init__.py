"""A report as a Word file, in which all formatting is by named styles."""
