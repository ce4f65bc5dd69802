"""The forestplan engine.

The public interface is what `engine.scenario`, `engine.solve` and `engine.plan` list in `__all__`.
Every other module is internal and may change.
"""
