"""The plans that ship beside the example scenarios, so that the dashboard opens with nothing to wait for."""

import json
from pathlib import Path

from engine.plan.audit import AuditError
from engine.plan.plan import Plan, restore
from engine.scenario import Scenario


def stored_plan(scenario: Scenario, source: Path) -> Plan | None:
    """The audited plan in `NAME.plan.json`, the output of `solve --json`, unless the scenario has changed since."""
    try:
        return restore(scenario, json.loads(source.with_suffix(".plan.json").read_bytes()))
    except (OSError, ValueError, AuditError):
        return None
