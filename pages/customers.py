"""Customers and their demand."""

from pages.frame import shell
from pages.views import editor

session = shell.enter()
editor.tables(session)
editor.places(session, "customers")
