"""A plan as a PowerPoint deck, in native shapes, tables and charts."""
