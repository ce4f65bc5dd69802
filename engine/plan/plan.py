"""The result of a solve: audited figures, and what the solver proved about them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from engine.plan.audit import audit
from engine.plan.decisions import Assignment, Decisions, Departure, Discard, Downgrade, Extra, Flow, Hire, Use
from engine.plan.tables import Figures
from engine.scenario.chain import standing_costs
from engine.scenario.schema import Scenario

Status = Literal["optimal", "feasible", "infeasible", "no_plan"]


@dataclass(frozen=True, kw_only=True)
class Plan(Figures):
    """`bound` is a proven limit on the score of any plan. It and `gap` are None where there is no plan."""

    scenario: Scenario = field(repr=False)
    status: Status
    message: str
    method: str
    seconds: float
    bound: float | None = None

    @property
    def gap(self) -> float | None:
        if self.objectives is None or self.bound is None:
            return None
        return relative_gap(self.objectives.score, self.bound, standing_costs(self.scenario))

    def to_data(self) -> dict[str, Any]:
        """What `forestplan solve --json` prints."""
        tables = {
            table.name: [row if isinstance(row, str) else dict(vars(row)) for row in getattr(self, table.name)]
            for table in fields(Figures)
            if table.name not in ("objectives", "ledger")
        }
        return {
            "status": self.status,
            "message": self.message,
            "objectives": self.objectives and dict(vars(self.objectives)),
            "bound": self.bound,
            "gap": self.gap,
            "method": self.method,
            "seconds": self.seconds,
            "scenario_version": self.scenario.version,
            **tables,
        }


def relative_gap(score: float, bound: float, standing: float = 0.0) -> float:
    """The `standing` costs within a score must not make it look less proven."""
    return (bound - score) / max(abs(score + standing), 1)


def restore(scenario: Scenario, data: Mapping[str, Any]) -> Plan:
    """The inverse of `Plan.to_data`. Only the decisions are trusted to the audit: every figure is computed anew."""
    if data["scenario_version"] != scenario.version:
        raise ValueError("The plan was made for another version of the scenario.")
    figures = Figures() if data["objectives"] is None else audit(scenario, decisions_in(data))
    proof = {name: data[name] for name in ("status", "message", "method", "seconds", "bound")}
    return Plan(scenario=scenario, **proof, **vars(figures))


def decisions_in(data: Mapping[str, Any]) -> Decisions:
    """A plan that an earlier release stored lacks the later tables."""
    return Decisions(
        leases=tuple(data["leases"]),
        assignments=tuple(Assignment(**row) for row in data["assignments"]),
        flows=tuple(Flow(**row) for row in data["flows"]),
        hires=tuple(Hire(row["cargo"], row["period"], row["hired"]) for row in data["trucks"]),
        extras=tuple(Extra(r["plant"], r["period"], r["extra_capacity"], r["extra_room"]) for r in data["production"]),
        discards=tuple(
            Discard(r["site"], r["assortment"], r["period"], r["discarded"])
            for r in data.get("roadside", ())
            if r["discarded"]
        ),
        uses=tuple(Use(r["plant"], r["cargo"], r["period"], r["used"]) for r in data.get("intakes", ())),
        roads=tuple(row["road"] for row in data.get("roads", ())),
        downgrades=tuple(Downgrade(**row) for row in data.get("downgrades", ())),
        open=tuple(data.get("open", ())),
        departures=tuple(
            Departure(r["origin"], r["destination"], r["period"], r["departures"]) for r in data.get("departures", ())
        ),
    )


def carried_over(data: Mapping[str, Any], scenario: Scenario) -> Plan:
    """A plan's data under a scenario that differs from its own in nothing that moves the score."""
    return restore(scenario, {**data, "scenario_version": scenario.version})
