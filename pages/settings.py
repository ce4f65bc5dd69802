"""The name, the settings and the budgets."""

from pages.widgets import editor, shell

editor.tables(shell.enter())
