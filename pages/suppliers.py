"""Pellet suppliers and their price tiers."""

from pages.frame import shell
from pages.views import editor

desk = shell.enter()
editor.tables(desk)
editor.prices(desk, "supplier_tiers")
editor.places(desk, "suppliers")
