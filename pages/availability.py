"""Weather, breakdowns and shutdowns."""

from pages.widgets import editor, shell

editor.tables(shell.enter())
