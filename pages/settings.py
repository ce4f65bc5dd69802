"""The name, the settings and the budgets."""

from pages.frame import shell
from pages.views import budget_help, editor

session = shell.enter()
editor.tables(session)
budget_help.scales(session)
