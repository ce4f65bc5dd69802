"""Changing a scenario: by path, by a person's edit, or as a what-if."""
