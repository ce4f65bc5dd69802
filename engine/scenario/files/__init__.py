"""Scenario files: YAML, workbooks, CSV and the shipped examples."""
