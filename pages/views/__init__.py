"""The parts of one page, a folder for each subject."""
