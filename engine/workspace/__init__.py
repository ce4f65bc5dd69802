"""Solves that run in a worker process, and the folder that they log to."""
