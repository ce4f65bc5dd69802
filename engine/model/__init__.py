"""The planning model in Pyomo: one module per family of rules."""
