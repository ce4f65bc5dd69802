"""Pellet suppliers and their price tiers."""

from pages.widgets import editor, shell

desk = shell.enter()
editor.tables(desk)
editor.prices(desk, "supplier_tiers")
editor.places(desk, "suppliers")
