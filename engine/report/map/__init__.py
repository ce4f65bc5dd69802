"""What to show on a map, and where."""
