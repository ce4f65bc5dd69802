"""Harvesters and chippers."""

from pages.widgets import editor, shell

editor.tables(shell.enter())
