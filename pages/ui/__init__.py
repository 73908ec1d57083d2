"""What several pages share. Nothing here imports `views`."""
