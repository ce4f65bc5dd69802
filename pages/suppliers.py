"""Pellet suppliers and their price tiers."""

from pages.frame import shell
from pages.views import editor

session = shell.enter()
editor.tables(session)
editor.prices(session, "supplier_tiers")
editor.places(session, "suppliers")
