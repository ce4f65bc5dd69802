"""What a rolled plan changes for the crews and why, in sentences and a table."""

from collections.abc import Iterator, Sequence

from engine.analysis.rolling.changes import Changes, Move, Surprise, moved_sites
from engine.analysis.rolling.past import Past, running_quotas
from engine.report.exhibits import table_of
from engine.report.plan.frames import Table
from engine.report.style import words
from engine.scenario import Scenario
from engine.scenario.cargoes import LOGS
from engine.scenario.chain import chain_of

_MOST_SURPRISES = 8
_BROKEN = {
    "site volume": "a site has too little wood left",
    "stock": "it uses wood that is not in stock",
    "storage": "a store would overflow",
    "quota's least": "it falls short of a quota",
    "quota's most": "it goes over a quota",
    "deadline": "it misses a deadline",
    "whole stand": "it leaves a stand half cut",
    "carrying on": "it leaves a stand half cut",
    "one entry": "it enters a stand twice",
    "placement": "a machine is not where it is placed",
    "frozen period": "it moves a machine in a frozen period",
    "co2 budget": "it breaks the CO₂ budget",
    "social budget": "it breaks the social shortfall budget",
    "lost_demand budget": "it breaks the lost demand budget",
}


def span(periods: Sequence[str]) -> str:
    """Names the first period too: a scenario that was rolled before does not begin with the year."""
    return f"in {periods[0]}" if len(periods) == 1 else f"from {periods[0]} to {periods[-1]}"


def preview(old: Scenario, new: Scenario, past: Past) -> list[str]:
    """What the next scenario will hold, a sentence to a subject."""
    before, after = chain_of(old), chain_of(new)
    worked = [site for site in before.sites if site in past.worked]
    remnants = [s for s in worked if not after.sites[s].volume and before.sites[s].volume - past.cut[s] >= 0.5]
    lists = {
        "Left to plan": list(new.periods),
        "Leased and paid for": worked,
        "Counted as finished, with under an hour's work left": remnants,
        "Roads built and paid for": [road.id for road in old.roads if road.cost and not after.roads[road.id].cost],
        "Staying open": [name for name in past.open if before.facilities[name].open == "auto"],
        "Where the crews start": [f"{crew} at {at}" for crew in after.crews if (at := after.machines[crew].start_site)],
    }
    said = [f"{lead}: {words.some(names, 4)}." for lead, names in lists.items() if names]
    return [*said, *overdue(old, new), *_quotas_left(old, new, past), *_budgets_left(old, new)]


def overdue(old: Scenario, new: Scenario) -> Iterator[str]:
    due = {site.id: site.cut_by for site in old.sites if site.cut_by and site.cut_by not in new.periods}
    for site in (site for site in new.sites if site.id in due and site.cut_by):
        left = f"{site.id} was to be cut by {due[site.id]}, and has {words.number(site.volume)} m³ left."
        yield f"{left} It must now be cut by {site.cut_by}."


def _quotas_left(old: Scenario, new: Scenario, past: Past) -> Iterator[str]:
    chain, left = chain_of(old), {quota.id: quota for quota in new.quotas}
    for quota in (left[quota.id] for quota in running_quotas(chain, past.periods[-1])):
        limits = {"at least": quota.least, "at most": quota.most}
        amounts = [f"{lead} {words.number(limit)}" for lead, limit in limits.items() if limit is not None]
        yield f"Left of {quota.id}: {words.listing(amounts)} {chain.unit(quota.cargo or LOGS)}."
    if ended := [quota.id for quota in old.quotas if quota.id not in left]:
        yield f"Quotas that have ended: {words.some(ended, 4)}."
    to_the_end = (quota for quota in old.quotas if quota.is_a_sum and quota.last in (None, old.periods[-1]))
    if new.periods[-1] != old.periods[-1] and (names := [quota.id for quota in to_the_end]):
        yield f"The new periods lie outside {words.some(names, 4)}: give them quotas of their own."


def _budgets_left(old: Scenario, new: Scenario) -> Iterator[str]:
    for name, budget in (pair for pair in new.budgets if pair[1] is not None):
        yield f"{words.title(name)} budget left: {words.objective(name, budget)} {words.unit(name, '')}."
    if new.periods[-1] != old.periods[-1] and (new.budgets.co2, new.budgets.lost_demand) != (None, None):
        yield "New periods bring no budget of their own: raise it on Plan."


def headline(c: Changes) -> str:
    moves = [move for move in c.moves if move.period not in c.added]
    if not moves:
        return "The crews keep to the old plan" + (f", and go on in {words.some(c.added, 3)}" if c.moves else "")
    if sent := [move for move in moves if move.before.keys() != move.after.keys()]:
        machines = list(dict.fromkeys(move.machine for move in sent))
        return f"Other sites for {words.some(machines, 3)}, first in {sent[0].period}"
    machines = list(dict.fromkeys(move.machine for move in moves))
    return f"The same sites, with other hours for {words.some(machines, 3)}"


def reasons(c: Changes) -> list[str]:
    """What differs from what was planned, and then what that does to the old plan and its leases."""
    largest = sorted(c.surprises, key=lambda surprise: -abs(surprise.actual - surprise.planned))
    said = [f"{_surprise(surprise)}." for surprise in largest[:_MOST_SURPRISES]]
    if more := largest[_MOST_SURPRISES:]:
        said.append(f"Smaller differences in volumes and stocks: {len(more):,}.")
    if c.added:
        said.append(f"New at the end: {words.some(c.added)}.")
    if c.edits:
        said.append(f"Also changed: {words.listing(list(dict.fromkeys(change.subject for change in c.edits)))}.")
    old, new = c.old.leases, c.new.leases
    leases = {"Now leased": [s for s in new if s not in old], "No longer leased": [s for s in old if s not in new]}
    moved = " ".join(f"{lead}: {words.some(sites)}." for lead, sites in leases.items() if sites)
    return [*(said or ["All went as planned."]), _verdict(c), *filter(None, [moved])]


def _surprise(s: Surprise) -> str:
    amount = f"{words.number(abs(s.actual - s.planned))} m³ {'more' if s.actual > s.planned else 'less'}"
    what = f"{amount} wood left" if s.wood is None else f"{amount} {words.cargo_spoken(s.wood)} in stock"
    return f"{s.place} has {what} than planned"


def _verdict(c: Changes) -> str:
    if c.kept is None:
        faults = dict.fromkeys(_BROKEN.get(rule, f"it breaks the rule on {rule}") for rule in c.broken)
        return f"The old plan no longer fits as it was: {words.listing(list(faults))}."
    assert c.new.objectives is not None
    gain, new = c.new.objectives.score - c.kept.score, c.new.objectives
    if abs(gain) < 0.5:
        return "The old plan still fits, and the new one earns the same."
    verb = "earns" if abs(new.profit - c.kept.profit - gain) < 0.5 else "scores"
    amount = f"{words.money(abs(gain), c.new.scenario.currency)} {'more' if gain > 0 else 'less'}"
    idle = ", with no work in the new periods" if c.added else ""
    chance = "" if gain > 0 and (c.surprises or c.added or c.edits) else " That comes from where the solver stopped."
    return f"The old plan still fits{idle}, and the new one {verb} {amount}.{chance}"


def local_reason(c: Changes, move: Move) -> str:
    """What differs in that period, or on the sites whose hours moved. Blank where the change follows from others."""
    if move.period in c.added:
        return "A new period"
    sites, said = chain_of(c.new.scenario).sites, []
    for s in (s for s in c.surprises if s.place in moved_sites(move)):
        if s.wood is None and (wanted := c.wanted.get(s.place, 0)) > sites[s.place].volume + 0.5:
            said.append(f"{s.place} has {words.number(s.actual)} m³ left, and was to give {words.number(wanted)}")
        else:
            said.append(_surprise(s))
    return "; ".join(words.first_few(said, 3))


def table(c: Changes) -> Table:
    def work(hours: dict[str, float], move: Move) -> str:
        """Only the sites that changed, where a crew has many."""
        sites = list(hours) if len(hours) <= 3 else [site for site in moved_sites(move) if site in hours]
        named = [f"{site} {words.number(hours[site])} h" for site in sorted(sites)]
        return (
            ", ".join([*named, *([f"{len(hours) - len(sites)} unchanged"] if len(sites) < len(hours) else [])])
            or "Idle"
        )

    rows = [(m.period, m.machine, work(m.before, m), work(m.after, m), local_reason(c, m)) for m in c.moves]
    return table_of(["Period", "Machine", "Old plan", "New plan", "What differs there"], {}, rows)
