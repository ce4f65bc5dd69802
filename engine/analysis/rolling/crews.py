"""Where the crews stand once some periods have passed, and which stands they have finished.

`old` is the chain that is rolled, and `new` the one that is left, with its volumes lowered by what was cut.
"""

from typing import NamedTuple

from engine.analysis.rolling.past import Past
from engine.plan.books import exceeds
from engine.scenario.chain import Chain


class Start(NamedTuple):
    """Where a crew stands. If that is a half-cut stand, `period` is the first in which it can go on there."""

    site: str | None
    period: str | None = None


def starts(old: Chain, new: Chain, past: Past) -> dict[str, Start]:
    """By crew. One that has several stands half cut is taken to be in the last of them."""
    found = {}
    for crew, stands in _begun(old, past).items():
        half_cut = (
            Start(site, periods[0])
            for site in reversed(stands)
            if (periods := _workable(new, crew, site)) and not _is_remnant(new, site, crew)
        )
        found[crew] = next(half_cut, Start(_last_site(old, past, crew)))
    return found


def finished(old: Chain, new: Chain, past: Past) -> set[str]:
    """The worked sites with no wood left, or with under an hour's work that a rule would oblige someone to cut."""
    crew_of = {site: crew for crew, stands in _begun(old, past).items() for site in stands}
    obliged = {site.id for site in old.sites.values() if site.cut_by or old.settings.one_go}
    return {
        site
        for site in past.worked
        if not new.sites[site].volume or (site in obliged and _is_remnant(new, site, crew_of.get(site)))
    }


def _begun(old: Chain, past: Past) -> dict[str, list[str]]:
    """By crew, the stands to be cut in one go that it has entered, in the order of the plan."""
    entered = {
        crew: [site]
        for crew in old.crews
        if (site := old.machines[crew].start_site) and any((crew, site, p) in old.placed for p in past.periods)
    }
    for visit in past.visits:
        if visit.site in past.worked:
            entered.setdefault(visit.machine, []).append(visit.site)
    return {crew: [site for site in entered.get(crew, ()) if not old.sites[site].in_parts] for crew in old.crews}


def _last_site(old: Chain, past: Past, crew: str) -> str | None:
    """None for a crew that stood idle in its last period, because it cannot carry on after that."""
    periods = [period for period in old.crews[crew] if period in past.periods]
    visits = [visit for visit in past.visits if visit.machine == crew and visit.period in periods]
    if periods and not any(visit.period == periods[-1] for visit in visits):
        return None
    return next((visit.site for visit in reversed(visits) if visit.site in past.worked), old.machines[crew].start_site)


def _workable(new: Chain, name: str, site: str) -> list[str]:
    """The periods in which a row of machines could be given an hour's work on a site, frozen or not."""
    machine = new.machines[name]
    if not (machine.owned + machine.rentable and new.is_in_reach(name, site)):
        return []
    hours = machine.regular_hours + machine.overtime_hours
    has_time = (p for p in new.periods if new.share(name, p) and (new.share(name, p) * hours >= 1 or not machine.moves))
    return [period for period in has_time if new.output_rate(name, site, period)]


def _is_remnant(new: Chain, site: str, crew: str | None) -> bool:
    """Whether it is too little for the next hour of the crew that is on the site, or else for any harvester's."""
    if crew and (periods := _workable(new, crew, site)):
        return exceeds(new.output_rate(crew, site, periods[0]), new.sites[site].volume)
    least = [
        new.output_rate(machine.id, site, period) * (1 if machine.moves else new.share(machine.id, period))
        for machine in new.machines.values()
        if machine.kind == "harvester"
        for period in _workable(new, machine.id, site)
    ]
    return exceeds(min(least, default=0), new.sites[site].volume)
