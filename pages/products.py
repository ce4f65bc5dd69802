"""Products and their prices."""

from pages.frame import shell
from pages.views import editor

editor.tables(shell.enter())
