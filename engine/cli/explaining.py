"""What `forestplan explain` prints."""

from typing import Any

from engine.analysis.why.explain import Answers
from engine.analysis.why.margins import margins
from engine.plan import Plan
from engine.report.plan import margins as margin_tables
from engine.report.studies import reasons
from engine.report.style import words
from engine.scenario import Scenario


def shortfall_data(found: Answers, scenario: Scenario) -> list[dict[str, Any]]:
    return [
        {
            **s.model_dump(include={"product", "target", "lost", "regained"}),
            "causes": [
                cause.model_dump(mode="json", include={"path", "together_with", "rise"})
                | {"words": reasons.cause_words(cause, s.product, scenario)}
                for cause in s.causes
            ],
        }
        for s in found.shortfalls or ()
    ]


def empty(found: Answers, scenario: Scenario) -> list[str]:
    return ["", "The plan delivers nothing.", *reasons.shortfall_lines(found.shortfalls or (), scenario)]


def data(found: Answers, plan: Plan) -> dict[str, Any]:
    scenario, traced = plan.scenario, margins(plan) if plan.objectives else None
    return {
        **found.base.model_dump(mode="json", exclude={"leases"}),
        "closer": found.closer and found.closer.model_dump(mode="json"),
        "shortfalls": shortfall_data(found, scenario),
        "leases": [
            lease.model_dump(mode="json", exclude={"is_settled", "proof"})
            | {"settled": lease.is_settled, "words": reasons.lease_words(lease, scenario)}
            for lease in found.leases or ()
        ],
        "margins": {
            view: [line._asdict() for line in traced.by[view]] if traced else [] for view in margin_tables.RULES
        },
        "delivered": [sale._asdict() for sale in traced.delivered] if traced else [],
        "levers": [
            lever.model_dump(mode="json", include={"path", "step", "worth"})
            | {"settled": lever.is_settled, "words": reasons.lever_words(lever, scenario.currency)}
            for lever in found.levers or ()
        ],
    }


def text(found: Answers, plan: Plan) -> str:
    if plan.objectives is None:
        return plan.message
    scenario, currency, traced = plan.scenario, plan.scenario.currency, margins(plan)
    tables = [margin_tables.chart(traced, view, currency).table for view in margin_tables.RULES]
    tables.append(margin_tables.delivered(traced, scenario))
    lost = list(reasons.shortfall_lines(found.shortfalls or (), scenario)) or ["All demand is met."]
    sections = {
        "Why is demand lost?": [] if found.shortfalls is None else lost,
        "Why this site, and not that one?": [reasons.lease_words(lease, scenario) for lease in found.leases or ()],
        "Where is the money made?": ["\n\n".join(table.text() for table in tables if not table.frame.empty)],
        "What is one more worth?": [reasons.lever_words(lever, currency) for lever in found.levers or ()],
    }
    lead = f"{words.headline(plan)}.\n{words.proof(plan)}. {reasons.basis(found, currency)}".strip()
    return "\n\n".join([lead, *("\n".join([title, *lines]) for title, lines in sections.items() if lines)])
