"""A plan in words, tables, charts and maps."""
