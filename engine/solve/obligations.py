"""What a scenario obliges every plan to do, and so what can leave it without one."""

from typing import NamedTuple

from engine.scenario.schema import Scenario


class Obligation(NamedTuple):
    """`kind` is budget, quota, deadline or placement.

    `key` is the budget's name, the quota's or the site's id, or the placement's machine, site and period.
    """

    kind: str
    key: tuple[str, ...]


class Infeasibility(NamedTuple):
    """Obligations that no plan meets together. If it `is_minimal`, a plan meets all but any one of them.

    They conflict only because of these `settings`, and of the opening stocks of the places in `stocks`.
    """

    obligations: tuple[Obligation, ...] = ()
    is_minimal: bool = False
    settings: tuple[str, ...] = ()
    stocks: tuple[str, ...] = ()


def obligations_of(scenario: Scenario) -> tuple[Obligation, ...]:
    """A quota with a penalty is none, since a plan may pay instead."""
    return (
        *(Obligation("budget", (name,)) for name, limit in scenario.budgets if limit is not None),
        *(Obligation("quota", (quota.id,)) for quota in scenario.quotas if not quota.penalty),
        *(Obligation("deadline", (site.id,)) for site in scenario.sites if site.cut_by),
        *(Obligation("placement", (row.machine, row.site, row.period)) for row in scenario.placements),
    )
