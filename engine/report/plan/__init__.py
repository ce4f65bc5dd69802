"""What to show of one plan."""
