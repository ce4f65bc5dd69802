"""Plants, and where they lie."""

from pages.widgets import editor, shell

desk = shell.enter()
editor.tables(desk)
editor.places(desk, "plants")
