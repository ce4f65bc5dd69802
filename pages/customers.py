"""Customers and their demand."""

from pages.widgets import editor, shell

desk = shell.enter()
editor.tables(desk)
editor.places(desk, "customers")
