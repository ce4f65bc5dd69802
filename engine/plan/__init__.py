"""Plans, and the audit that every plan passes."""

from engine.plan.plan import Plan

__all__ = ["Plan"]
