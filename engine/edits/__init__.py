"""How a study changes: pure functions from a study to a study, a file for each subject."""
