"""Trucks and their hire tiers."""

from pages.frame import shell
from pages.views import editor

session = shell.enter()
editor.tables(session)
editor.prices(session, "truck_tiers")
