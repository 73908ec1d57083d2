"""What can be said of one measure, whatever its model."""
