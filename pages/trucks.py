"""Trucks and their hire tiers."""

from pages.frame import shell
from pages.views import editor

desk = shell.enter()
editor.tables(desk)
editor.prices(desk, "truck_tiers")
