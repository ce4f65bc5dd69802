"""Listed lanes."""

from pages.widgets import editor, shell

editor.tables(shell.enter())
