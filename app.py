"""The dashboard's entry point: navigation and nothing else."""

from pages.widgets import shell

shell.run()
