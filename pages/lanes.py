"""The lanes that are entered, and all those that the plan assumes."""

from pages.frame import shell
from pages.views import editor, lane_list, road_distances

session = shell.enter()
editor.tables(session, road_distances.show)
lane_list.show(session)
