"""Harvesters and chippers, and their crews' homes."""

from pages.frame import shell
from pages.views import editor

session = shell.enter()
editor.tables(session)
if any("lat" in row for row in session.sheets["machines"].values()):
    editor.places(session, "machines")
