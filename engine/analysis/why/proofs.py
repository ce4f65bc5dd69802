"""The plan that showed an answer to be true. Solving the change again could end on another plan within the gap."""

import base64
import json
import math
import zlib
from typing import Self

from engine.analysis.study import Stored
from engine.plan import Plan
from engine.plan.plan import carried_over
from engine.scenario import Scenario


class Proof(Stored):
    """A changed scenario's plan, compressed because a study holds dozens.

    It was measured against the closer solve, or if not `is_against_closer`, against the plan that was asked about.
    """

    profit: float
    bound: float | None
    packed: str
    is_against_closer: bool = True

    @classmethod
    def of(cls, plan: Plan, *, is_against_closer: bool = True) -> Self:
        assert plan.objectives is not None
        packed = base64.b64encode(zlib.compress(json.dumps(plan.to_data()).encode())).decode()
        return cls(profit=plan.objectives.profit, bound=plan.bound, packed=packed, is_against_closer=is_against_closer)

    def plan(self, scenario: Scenario) -> Plan:
        """Audited anew under the changed scenario."""
        return carried_over(json.loads(zlib.decompress(base64.b64decode(self.packed))), scenario)

    def matches(self, plan: Plan) -> bool:
        """Whether a stored plan is this one, and not a later solve of its scenario."""
        return bool(plan.objectives and math.isclose(plan.objectives.profit, self.profit) and plan.bound == self.bound)
