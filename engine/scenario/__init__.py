"""Scenarios: reading, checking, changing and saving them."""

from engine.scenario.editing.paths import scale_values, set_values
from engine.scenario.files.opening import load, save
from engine.scenario.problems import Problem, ScenarioError
from engine.scenario.schema import Scenario
from engine.scenario.validation import from_data
from engine.scenario.warnings import warnings_for

__all__ = [
    "Problem",
    "Scenario",
    "ScenarioError",
    "from_data",
    "load",
    "save",
    "scale_values",
    "set_values",
    "warnings_for",
]
