"""The Lagrangian method for a forest: too many sites to go through their lease sets."""
