"""Solves and studies in worker processes, watched from this one."""
