"""Plants and terminals, and where they lie."""

from pages.frame import shell
from pages.views import editor

session = shell.enter()
editor.tables(session)
editor.places(session, "plants")
