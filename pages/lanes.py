"""The lanes that are entered, and all those that the plan assumes."""

from pages.frame import shell
from pages.views import editor, lane_list

session = shell.enter()
editor.tables(session)
lane_list.show(session)
