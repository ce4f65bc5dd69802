"""Layers from a GIS. Its libraries are slow to import, so only `formats` may be imported at start-up."""
