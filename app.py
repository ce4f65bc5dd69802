"""The dashboard's entry point: navigation and nothing else."""

from pages.frame import shell

shell.run()
