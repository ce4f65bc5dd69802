"""Weather, breakdowns and shutdowns."""

from pages.frame import shell
from pages.views import editor, shortcuts

editor.tables(shell.enter(), shortcuts.closure)
