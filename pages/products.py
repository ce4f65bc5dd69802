"""Products and their prices."""

from pages.widgets import editor, shell

editor.tables(shell.enter())
