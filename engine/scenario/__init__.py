"""Scenarios: reading, checking and changing them."""

from engine.scenario.files import load
from engine.scenario.paths import scale_values, set_values
from engine.scenario.problems import Problem, ScenarioError
from engine.scenario.schema import Scenario
from engine.scenario.validation import from_data
from engine.scenario.warnings import warnings_for

__all__ = ["Problem", "Scenario", "ScenarioError", "from_data", "load", "scale_values", "set_values", "warnings_for"]
