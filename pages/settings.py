"""The name, the settings and the budgets."""

from pages.widgets import budget_help, editor, shell

desk = shell.enter()
editor.tables(desk)
budget_help.scales(desk)
