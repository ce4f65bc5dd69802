"""What `forestplan explain` asks and prints."""

from collections.abc import Sequence
from typing import Any

import typer

from engine.analysis.why.break_evens import BreakEven
from engine.analysis.why.explain import Answers, Explain
from engine.analysis.why.margins import margins
from engine.plan import Plan
from engine.report.plan import margins as margin_tables
from engine.report.studies import choices, reasons
from engine.report.style import words
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.scenario.problems import did_you_mean, shown


def asked(scenario: Scenario, sites: Sequence[str], assets: Sequence[str], quotas: Sequence[str]) -> Explain:
    """Refuses a name that the scenario does not have."""
    chain = chain_of(scenario)
    for flag, noun, names, known in (
        ("--site", "site", sites, list(chain.sites)),
        ("--asset", "road, terminal or plant", assets, [*chain.roads, *chain.facilities]),
        ("--quota", "quota", quotas, [quota.id for quota in scenario.quotas]),
    ):
        for name in (name for name in names if name not in known):
            raise typer.BadParameter(f'There is no {noun} "{shown(name)}".{did_you_mean(name, known)}', param_hint=flag)
    sites, assets, quotas = (tuple(dict.fromkeys(names)) for names in (sites, assets, quotas))
    return Explain(sites=sites, assets=assets, quotas=quotas)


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
            {"site": lease.name, "leased": lease.is_chosen, **_break_even_data(lease, scenario)}
            for lease in found.leases or ()
        ],
        "assets": [
            {"id": asset.name, "kind": asset.kind, "chosen": asset.is_chosen, **_break_even_data(asset, scenario)}
            for asset in found.assets or ()
        ],
        "quotas": [
            quota.model_dump(mode="json", exclude={"is_settled", "proof"})
            | {"settled": quota.is_settled, "words": choices.quota_in_full(quota, scenario)}
            for quota in found.quotas or ()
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


def _break_even_data(found: BreakEven, scenario: Scenario) -> dict[str, Any]:
    fields = found.model_dump(mode="json", exclude={"name", "kind", "is_chosen", "is_settled", "proof"})
    return fields | {"settled": found.is_settled, "words": choices.in_full(found, scenario)}


def text(found: Answers, plan: Plan) -> str:
    if plan.objectives is None:
        return plan.message
    scenario, currency, traced = plan.scenario, plan.scenario.currency, margins(plan)
    tables = [margin_tables.chart(traced, view, currency).table for view in margin_tables.RULES]
    tables.append(margin_tables.delivered(traced, scenario))
    lost = list(reasons.shortfall_lines(found.shortfalls or (), scenario)) or ["All demand is met."]
    sections = {
        "Why is demand lost?": [] if found.shortfalls is None else lost,
        "Why this site, and not that one?": [choices.in_full(lease, scenario) for lease in found.leases or ()],
        "Is this road, terminal or plant worth its cost?": [choices.in_full(a, scenario) for a in found.assets or ()],
        "What does this quota cost us?": [choices.quota_in_full(quota, scenario) for quota in found.quotas or ()],
        "Where is the money made?": ["\n\n".join(table.text() for table in tables if not table.frame.empty)],
        "What is one more worth?": [reasons.lever_words(lever, currency) for lever in found.levers or ()],
    }
    lead = f"{words.headline(plan)}.\n{words.proof(plan)}. {reasons.basis(found, currency)}".strip()
    return "\n\n".join([lead, *("\n".join([title, *lines]) for title, lines in sections.items() if lines)])
