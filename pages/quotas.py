"""Allowable cuts, yearly contracts and stocks to keep."""

from pages.frame import shell
from pages.views import editor

editor.tables(shell.enter())
