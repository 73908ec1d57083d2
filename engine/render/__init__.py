"""Results as pictures and words. Nothing here shows them: pages and the report do."""
