"""A manager's decisions about the schedule, as rows of the scenario, where they can be seen, edited and undone."""

from collections.abc import Iterator, Sequence

from engine.analysis.rolling.past import periods_through
from engine.plan.schedule import Schedule, held
from engine.scenario import Scenario, from_data, limits
from engine.scenario.chain import chain_of
from engine.scenario.editing.patches import Patch, patched
from engine.scenario.editing.what_ifs import close, fix_lease
from engine.scenario.problems import refusal


def freeze(scenario: Scenario, schedule: Schedule, through: str) -> Scenario:
    """The visits up to that period become placements. Later periods that were frozen are free again."""
    periods, frozen = periods_through(scenario, through), chain_of(scenario).frozen
    if missing := [period for period in periods if period not in schedule.periods]:
        raise refusal(f"The plan has no period {missing[0]}. Solve first, and then freeze.")
    thawed = _without_placements(scenario, frozen.difference(periods))
    return from_data(held(thawed, schedule.during(periods)).to_data())


def unfreeze(scenario: Scenario) -> Scenario:
    """The frozen periods lose their placements."""
    return _without_placements(scenario, chain_of(scenario).frozen)


def _without_placements(scenario: Scenario, periods: set[str]) -> Scenario:
    removed = (Patch("placements", {"period": period}, None) for period in periods)
    return patched(scenario, [*removed, Patch("settings", {}, {"frozen_through": None})])


def pin(scenario: Scenario, site: str, crew: str | None, periods: Sequence[str]) -> Scenario:
    """The site is worked, by no other crew and in no other periods. Either may be left open."""
    chain = chain_of(scenario)
    _require_known(scenario, site, crew, periods)
    if not (crew or periods):
        raise refusal("Choose a crew, periods or both to pin the stand to.")
    patches = [Patch("sites", {"id": site}, {"lease": "auto"})] if chain.sites[site].lease == "never" else []
    if crew:
        others = [row.id for row in scenario.machines if row.kind == "harvester" and row.id != crew]
        patches += [patch for other in others for patch in _barring(site, other)]
        patches += [Patch("site_rates", {"site": site, "machine": crew}, {"factor": 1})] * (
            not chain.factor(crew, site)
        )
    closed = [period for period in periods if not chain.share(site, period)]
    patches += [Patch("availability", {"item": site, "period": period}, {"share": 1}) for period in closed]
    if crew and periods:
        patches.append(
            Patch("placements", {"machine": crew, "site": site, "period": min(periods, key=chain.periods.index)}, {})
        )
    else:  # a placement needs both
        patches.append(Patch("quotas", {"id": _quota_of(site)}, {"measure": "cut", "place": site, "least": 1}))
    scenario = patched(scenario, patches)
    elsewhen = [period for period in chain.periods if period not in periods]
    return close(scenario, site, elsewhen) if periods and elsewhen else scenario


def bar(scenario: Scenario, site: str, crew: str | None, periods: Sequence[str]) -> Scenario:
    """The site is not worked by this crew, or in these periods, or with neither at all."""
    _require_known(scenario, site, crew, periods)
    if crew and periods:
        raise refusal("A stand is barred to a crew in all periods, or in some periods to all crews. Choose one.")
    if crew:
        return patched(scenario, _barring(site, crew))
    if periods:
        return close(scenario, site, periods)
    return fix_lease(patched(scenario, [Patch("quotas", {"id": _quota_of(site)}, None)]), site, "never")


def overridden(before: Scenario, after: Scenario, site: str) -> Iterator[str]:
    """The earlier decisions and limits that a pin or a bar on this site does away with."""
    old, new = chain_of(before), chain_of(after)
    for machine, _, period in sorted(old.placed - new.placed):
        yield f"{machine} is no longer placed on {site} in {period}{', a frozen period' * (period in old.frozen)}."
    for machine in (name for name in old.machines if new.factor(name, site) > old.factor(name, site)):
        yield f"{machine} could not work on {site}. It now can, at its usual rate."
    for period in (name for name in old.periods if new.share(site, name) > old.share(site, name)):
        yield f"{site} was closed in {period}. It is now open."
    if old.sites[site].lease != new.sites[site].lease != "never":
        yield f"{site} was ruled out. It may now be leased."
    if old.sites[site].cut_by != new.sites[site].cut_by:
        yield f"{site} no longer has to be cut by {old.sites[site].cut_by}."


def _barring(site: str, crew: str) -> list[Patch]:
    key = {"site": site, "machine": crew}
    return [Patch("site_rates", key, {"factor": 0}), Patch("placements", key, None)]


def _quota_of(site: str) -> str:
    return f"Pinned: {site}"[: limits.NAME_LENGTH]


def _require_known(scenario: Scenario, site: str, crew: str | None, periods: Sequence[str]) -> None:
    chain = chain_of(scenario)
    if site not in chain.sites or (crew and crew not in chain.machines) or not set(periods) <= set(chain.periods):
        raise refusal("That stand, crew or period has just been renamed or deleted. Choose again.")
