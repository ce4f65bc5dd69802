"""Which machine works where, short enough for a slide."""

import math
from itertools import groupby

from engine.plan import Plan
from engine.report.exhibits import distinct, table_of
from engine.report.plan.frames import Table
from engine.report.plan.schedule import Crew, crews
from engine.report.style import words

_MOST_COLUMNS, _LINES = 6, 16


def headline(plan: Plan) -> str:
    working = crews(plan)
    lead = f"{words.count(len(working), words.machine(plan.scenario))} work{'s' * (len(working) == 1)}"
    sites = words.count(len({stop.site for crew in working for stop in crew.stops}), words.site(plan.scenario))
    staying = sum(len({stop.site for stop in crew.stops}) == 1 for crew in working)
    rest = f", and {staying} of them {'stays' if staying == 1 else 'stay'} on one" * (0 < staying < len(working))
    return f"{lead} on {sites}{rest}"


def table(plan: Plan) -> Table:
    """Neighbouring periods share a column where there are many, and machines with the same sites share a row."""
    periods, working = plan.scenario.periods, crews(plan)
    step = math.ceil(len(periods) / _MOST_COLUMNS)
    spans = [periods[at : at + step] for at in range(0, len(periods), step)]

    def route(crew: Crew) -> tuple[str, bool, list[list[str]]]:
        sites = [list(dict.fromkeys(stop.site for stop in crew.stops if stop.period in span)) for span in spans]
        return crew.machine.id, crew.rented, sites

    groups = [(key, list(alike)) for key, alike in groupby(working, route)]
    rows = [
        (
            alike[0].name if len(alike) == 1 else f"{len(alike)} × {machine}{' (rented)' * rented}",
            *("\n".join(words.first_few(each, max(_LINES // len(groups), 2))) or "–" for each in sites),
        )
        for (machine, rented, sites), alike in groups
    ]
    return table_of(distinct(["Machine", *(" to ".join(dict.fromkeys((s[0], s[-1]))) for s in spans)]), {}, rows)
