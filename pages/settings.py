"""The name, the settings and the budgets."""

from pages.frame import shell
from pages.views import budget_help, editor

desk = shell.enter()
editor.tables(desk)
budget_help.scales(desk)
