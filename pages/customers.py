"""Customers and their demand."""

from pages.frame import shell
from pages.views import editor

desk = shell.enter()
editor.tables(desk)
editor.places(desk, "customers")
