"""Plants, and where they lie."""

from pages.frame import shell
from pages.views import editor

desk = shell.enter()
editor.tables(desk)
editor.places(desk, "plants")
