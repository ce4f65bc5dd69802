"""What to show of several plans: comparisons, fronts, tornadoes and stress tests."""
