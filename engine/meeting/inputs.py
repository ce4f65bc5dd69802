"""Telling which stored scenarios have the same inputs."""

import hashlib
from functools import lru_cache

from engine.scenario import Scenario
from engine.scenario.schema import TABLES
from engine.workspace.runs import Run
from engine.workspace.store import Workspace


@lru_cache(maxsize=64)
def fingerprint(scenario: Scenario) -> str:
    """Equal for scenarios that differ only in their budgets, name, description and the order of their rows."""
    tables = [sorted(row.model_dump_json() for row in getattr(scenario, table)) for table in TABLES]
    content = scenario.currency, scenario.periods, scenario.settings.model_dump_json(), tables
    return hashlib.sha256(repr(content).encode()).hexdigest()


def are_alike(a: Scenario | None, b: Scenario | None) -> bool:
    """Whether they have the same inputs, budgets aside. None, for a draft with errors, is like nothing."""
    return a is not None and b is not None and fingerprint(a) == fingerprint(b)


def are_same(a: Scenario, b: Scenario) -> bool:
    """Whether they have the same inputs and budgets."""
    return a.budgets == b.budgets and are_alike(a, b)


def family_runs(workspace: Workspace, scenario: int, kind: str) -> list[Run]:
    """Those of a scenario, its original and all their variants, deleted ones too. The newest first."""
    entries = workspace.scenarios.entries()

    def original(member: int) -> int:
        parent = entries[member].parent
        return original(parent) if parent else member

    members = (member for member in entries if original(member) == original(scenario))
    return sorted((run for member in members for run in workspace.runs.of(member, kind)), reverse=True)


def todays(workspace: Workspace, scenario: int) -> Scenario | None:
    """The inputs of its newest version. None for a draft with errors."""
    return workspace.scenarios.content(scenario, workspace.scenarios.head(scenario).number).scenario


def copied_from(workspace: Workspace, variant: int, original: int) -> Scenario | None:
    """The original's inputs when it was copied to make this variant, or the variant's own original."""
    entries = workspace.scenarios.entries()
    while (parent := entries[variant].parent) and parent != original:
        variant = parent
    return workspace.scenarios.content(variant, 1).scenario if parent else None
