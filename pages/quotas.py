"""Allowable cuts, yearly contracts and stocks to keep."""

from pages.frame import shell
from pages.views import editor, quota_view

session = shell.enter()
editor.tables(session, quota_view.form)
quota_view.beside_the_plan(session)
