"""The Lagrangian method. `docs/performance.md` describes it."""
