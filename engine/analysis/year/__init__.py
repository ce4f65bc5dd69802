"""Tracking a year: the approved plan, what has happened so far, and the forecast for the rest."""
