"""A plan as text that travels in its workbook, so that whoever opens the workbook gets that same plan."""

import base64
import json
import math
import zlib
from dataclasses import replace

from engine.plan.plan import Plan, restore
from engine.scenario import Scenario, limits


def to_text(plan: Plan) -> str:
    return base64.b64encode(zlib.compress(json.dumps(plan.to_data()).encode())).decode()


def from_text(text: str, scenario: Scenario) -> Plan | None:
    """Audited anew. None where the scenario has been edited since, or the text has."""
    try:
        plan = restore(
            scenario, json.loads(zlib.decompressobj().decompress(base64.b64decode(text), limits.UNPACKED_BYTES))
        )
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
