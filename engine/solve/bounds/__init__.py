"""Proven limits on the score. None of them looks for a plan."""
