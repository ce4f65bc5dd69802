"""A plan's schedule as the crews know it: who works where and when, whatever the hours."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from engine.plan.decisions import Assignment
from engine.plan.plan import Plan
from engine.scenario import Scenario
from engine.scenario.schema import Placement

_FIRST_PERIOD = 3  # a change in it counts as this many in the last


class Visit(NamedTuple):
    """A row of machines on a site in a period."""

    machine: str
    site: str
    period: str


class Schedule(NamedTuple):
    """The visits in some periods. It says nothing of any other period."""

    periods: tuple[str, ...]
    visits: tuple[Visit, ...]

    @classmethod
    def of(cls, plan: Plan) -> "Schedule":
        return cls(plan.scenario.periods, visits_in(plan.assignments))

    def weight(self, period: str) -> float:
        """How much a change in a period upsets the crews: 1 in the last, more before, and 0 outside the schedule."""
        if period not in self.periods:
            return 0
        return 1 + (_FIRST_PERIOD - 1) * self.periods[::-1].index(period) / max(len(self.periods) - 1, 1)

    def during(self, periods: Iterable[str]) -> "Schedule":
        shared = tuple(period for period in periods if period in self.periods)
        return Schedule(shared, tuple(visit for visit in self.visits if visit.period in shared))


class Change(NamedTuple):
    """The sites that a row of machines no longer visits in a period, and those that it now does."""

    period: str
    machine: str
    dropped: list[str]
    added: list[str]


def visits_in(assignments: Iterable[Assignment]) -> tuple[Visit, ...]:
    return tuple(dict.fromkeys(Visit(work.machine, work.site, work.period) for work in assignments))


def changes(old: Schedule, new: Schedule) -> list[Change]:
    """In the periods that both have, the earliest first."""
    found: dict[tuple[str, str], tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, (one, other) in enumerate(((old, new), (new, old))):
        shared = set(other.visits)
        for visit in (visit for visit in one.during(other.periods).visits if visit not in shared):
            found[visit.period, visit.machine][side].append(visit.site)
    keys = sorted(found, key=lambda key: (new.periods.index(key[0]), key[1]))
    return [Change(*key, *found[key]) for key in keys]


def held(scenario: Scenario, schedule: Schedule) -> Scenario:
    """The scenario with a placement for each visit, and frozen through the schedule's last period. It is not checked.

    Its own placements stay, and so do the periods that it has frozen already.
    """
    schedule, periods = schedule.during(scenario.periods), scenario.periods
    placed = {(row.machine, row.site, row.period) for row in scenario.placements}
    rows = (Placement(**visit._asdict()) for visit in schedule.visits if visit not in placed)
    last = max(filter(None, (*schedule.periods, scenario.settings.frozen_through)), key=periods.index, default=None)
    settings = scenario.settings.model_copy(update={"frozen_through": last})
    return scenario.model_copy(update={"placements": (*scenario.placements, *rows), "settings": settings})
