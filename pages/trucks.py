"""Trucks and their hire tiers."""

from pages.widgets import editor, shell

desk = shell.enter()
editor.tables(desk)
editor.prices(desk, "truck_tiers")
