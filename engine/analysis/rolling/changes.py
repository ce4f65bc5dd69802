"""How the plan of a rolled scenario differs from the rest of the old plan, and what was checked about why."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from engine.analysis.rolling.forward import Copy, rolled
from engine.analysis.rolling.past import DATED, as_planned, during, with_volumes
from engine.analysis.sides import audited_under
from engine.plan import Plan
from engine.plan.audit import AuditError
from engine.plan.tables import Objectives
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.scenario.editing.differences import Difference, differences

_NOTICEABLE = 0.5  # hours, or m³


class Move(NamedTuple):
    """One row of machines in one period, with its hours by site."""

    machine: str
    period: str
    before: dict[str, float]
    after: dict[str, float]


class Surprise(NamedTuple):
    """A site's volume, where `wood` is None, or else an opening stock."""

    place: str
    wood: str | None
    planned: float
    actual: float


@dataclass(frozen=True, kw_only=True)
class Changes:
    """`kept` is what the rest of the old plan achieves in the new scenario, unless it has `broken` rules there.

    `wanted` is what it would still cut on each site. `edits` are the differences that are no surprise or added period.
    """

    old: Plan
    new: Plan
    moves: list[Move]
    surprises: list[Surprise]
    added: tuple[str, ...]
    edits: list[Difference]
    wanted: dict[str, float]
    kept: Objectives | None
    broken: tuple[str, ...]


def last_passed(old: Scenario, new: Scenario) -> str | None:
    """None unless `new` could have been rolled from `old`."""
    gone = [period for period in old.periods if period not in new.periods]
    return gone[-1] if gone and tuple(gone) == old.periods[: len(gone)] else None


def changes(old: Plan, new: Plan, through: str) -> Changes:
    added = tuple(period for period in new.scenario.periods if period not in old.scenario.periods)
    past, copies = as_planned(old, through), [Copy(period, through) for period in added]
    expected = rolled(old.scenario, past, copies)
    unedited = rolled(old.scenario, with_volumes(past, old.scenario, expected, new.scenario), copies)
    rest, kept, broken = during(old, new.scenario.periods), None, tuple[str, ...]()
    try:
        kept = audited_under(new.scenario, rest).objectives
    except AuditError as error:
        broken = tuple(dict.fromkeys(violation.rule for violation in error.violations))
    before, after, planned, actual = _hours(rest), _hours(new), _wood(expected), _wood(new.scenario)
    order = {period: at for at, period in enumerate(new.scenario.periods)}
    keys = sorted(before | after, key=lambda key: (order[key[1]], key[0]))
    wanted: dict[str, float] = defaultdict(float)
    for pile in rest.roadside:
        wanted[pile.site] += pile.cut
    edits = differences(_without(unedited, added), _without(new.scenario, added))
    return Changes(
        old=old,
        new=new,
        moves=[move for key in keys if moved_sites(move := Move(*key, before.get(key, {}), after.get(key, {})))],
        surprises=[
            Surprise(*key, amount, actual[key])
            for key, amount in planned.items()
            if abs(actual.get(key, amount) - amount) >= _NOTICEABLE
        ],
        added=added,
        edits=[d for d in edits if d.field not in ("Volume", "Opening stock")],
        wanted=dict(wanted),
        kept=kept,
        broken=broken,
    )


def moved_sites(move: Move) -> list[str]:
    sites = move.before | move.after
    return [site for site in sites if abs(move.after.get(site, 0) - move.before.get(site, 0)) >= _NOTICEABLE]


def _without(scenario: Scenario, periods: tuple[str, ...]) -> Scenario:
    rows = {name: tuple(row for row in getattr(scenario, name) if row.period not in periods) for name in DATED}
    return scenario.model_copy(update=rows)


def _hours(plan: Plan) -> dict[tuple[str, str], dict[str, float]]:
    """Machines of one row are alike, so it is no change when two of them trade places."""
    hours: dict[tuple[str, str], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for work in plan.assignments:
        hours[work.machine, work.period][work.site] += work.working_hours
    return {key: dict(sites) for key, sites in hours.items()}


def _wood(scenario: Scenario) -> dict[tuple[str, str | None], float]:
    found: dict[tuple[str, str | None], float] = {(site.id, None): site.volume for site in scenario.sites}
    for place, store in chain_of(scenario).stores.items():
        found |= {(place, wood): stock for wood, stock in store.opening.items()}
    return found
