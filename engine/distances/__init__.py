"""Distances by road for a scenario's lanes, from a layer of roads or from a routing server."""
