"""A plan as text that travels in its workbook, so that whoever opens the workbook gets that same plan."""

import base64
import json
import math
import zlib
from dataclasses import replace
from typing import Any

from engine.plan.plan import Plan, decisions_in, restore
from engine.plan.schedule import Schedule, visits_in
from engine.scenario import Scenario, limits


def to_text(plan: Plan) -> str:
    return base64.b64encode(zlib.compress(json.dumps(plan.to_data()).encode())).decode()


def _data_in(text: str) -> Any:
    return json.loads(zlib.decompressobj().decompress(base64.b64decode(text), limits.UNPACKED_BYTES))


def schedule_in(text: str, periods: tuple[str, ...]) -> Schedule | None:
    """That of a plan for these periods, even if its scenario has been edited since. None for a damaged text."""
    try:
        visits = visits_in(decisions_in(_data_in(text)).assignments)
    except Exception:
        return None
    return Schedule(periods, visits) if all(isinstance(name, str) for visit in visits for name in visit) else None


def from_text(text: str, scenario: Scenario) -> Plan | None:
    """Audited anew. None where the scenario has been edited since, or the text has."""
    try:
        plan = restore(scenario, _data_in(text))
        is_sound = plan.status in ("optimal", "feasible") and plan.gap is not None and -1e-9 <= plan.gap < math.inf
        is_sound &= 0 <= plan.seconds < math.inf and plan.method in ("direct", "lagrangian")
        return replace(plan, message=str(plan.message)) if is_sound else None
    except Exception:  # damaged text fails in whatever way its reader does
        return None


def preferred(solved: Plan, carried: Plan | None, gap: float) -> Plan:
    """The carried plan, where the new solve's bound proves it good enough, or the new plan is no better."""
    if carried is None or carried.objectives is None or solved.objectives is None or solved.bound is None:
        return solved
    proof = {name: getattr(solved, name) for name in ("status", "message", "method", "seconds")}
    kept = replace(carried, **proof, bound=max(solved.bound, carried.objectives.score))
    return kept if kept.gap is not None and kept.gap <= max(gap, solved.gap or 0) + 1e-12 else solved
